"""The tokenizer with segmented text: accuracy, the ablation, and what it costs."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import spacy
from spacy.language import Language

import spacy_unseg
from spacy_unseg.evaluation.words import align, score_by_vocabulary
from spacy_unseg.files import read_documents

from ._common import (
    Sentences,
    cost,
    gold,
    jieba_dictionary,
    print_table,
    raw,
    spacy_jieba,
    speeds,
    training_text,
    word_f1,
    write_lines,
)

FEW_LINES = 500
TESTS = ("pku", "dermatology")
_PAPER = {"autonomy": False, "cohesion": False, "boundaries": False, "rules": False}
_STEPS: dict[str, dict[str, Any]] = {
    "Trigram model alone": _PAPER | {"rounds": 0, "alpha": 1.0, "margin": 1000.0, "epochs": 1},
    "Maximum entropy alone": _PAPER | {"rounds": 0, "alpha": 0.0},
    "Joint model": _PAPER | {"rounds": 0},
    "Joint model with self-training (the paper)": _PAPER,
    "Joint model + `autonomy`": _PAPER | {"rounds": 0, "autonomy": True},
    "+ `cohesion`": {"rounds": 0, "boundaries": False, "rules": False},
    "+ `boundaries`": {"rounds": 0, "rules": False},
    "+ `rules`": {"rounds": 0},
    "+ self-training (the default)": {},
}


def run(data: Path) -> None:
    with TemporaryDirectory() as folder:
        defaults(data, Path(folder))
        few_lines(data, Path(folder))
    ablation(data)


def defaults(data: Path, folder: Path) -> None:
    """The command as a user runs it, with all of the news as segmented text."""
    known = {word for words in gold(data, "news") for word in words}
    jieba, rows = spacy_jieba(), []
    for name in TESTS:
        corpus, out = write_lines(folder / "raw.txt", training_text(data, name)), folder / name
        used = cost("-m", "spacy", "unseg", "train", corpus, out, "--segmented", _news(data))
        nlp, test = spacy.load(out), gold(data, name)
        lines = list(align(map(nlp.tokenizer.cut, raw(test)), test))
        speed = speeds({"ours": nlp, "jieba": jieba}, raw(test))
        rows.append(
            [
                name,
                word_f1(nlp.tokenizer.cut, test),
                100 * score_by_vocabulary(lines, known)[1].recall,
                round(used.seconds),
                round(used.megabytes),
                round(sum(file.stat().st_size for file in out.rglob("*")) / 1e6),
                speed["ours"],
                speed["ours"] / speed["jieba"],
            ]
        )
    header = ["Test", "F1", "OOV recall", "Training, s", "Memory, MB", "Model, MB"]
    print_table([*header, "M characters/s", "Times spaCy with jieba"], rows, digits=2)


def few_lines(data: Path, folder: Path) -> None:
    """The first lines of the news are segmented, and the rest is raw."""
    few = write_lines(folder / "few.txt", map(" ".join, gold(data, "news")[:FEW_LINES]))
    text, test = training_text(data, "pku"), gold(data, "pku")
    systems = {
        "Raw text alone": (text, None),
        f"{FEW_LINES} segmented lines alone": (None, few),
        "Both": (text[FEW_LINES:], few),
    }
    rows = (
        [name, *_scores(spacy_unseg.train(corpus, segmented=segmented), [test])]
        for name, (corpus, segmented) in systems.items()
    )
    print_table(["Trained on", "PKU"], rows, digits=2)


def ablation(data: Path) -> None:
    """One model a row serves both tests, so its corpus is the raw text of both."""
    tests = [gold(data, name) for name in TESTS]
    unseen = [document.text for document in read_documents(data / "dermatology" / "raw.txt")]
    corpus = unseen + [line for test in tests for line in raw(test)]

    def row(name: str, texts: list[str], settings: dict[str, Any], **files: Any) -> list[Any]:
        config = {"nlp": {"tokenizer": {"characters": settings}}}
        nlp = spacy_unseg.train(texts, segmented=_news(data), config=config, **files)
        return [name, *_scores(nlp, tests)]

    def rows() -> Iterator[list[Any]]:
        yield from (row(name, corpus, settings) for name, settings in _STEPS.items())
        yield row("The default, tests unseen", unseen, {})
        yield row("The default + jieba's word list", corpus, {}, lexicon=jieba_dictionary())

    print_table(["Model", "PKU", "Dermatology"], rows(), digits=2)


def _news(data: Path) -> Path:
    return data / "news" / "train.seg.txt"


def _scores(nlp: Language, tests: list[Sentences]) -> list[float]:
    return [word_f1(nlp.tokenizer.cut, test) for test in tests]
