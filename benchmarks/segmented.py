"""The tokenizer with segmented text: the paper's model, the default, and a few lines only."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import spacy_unseg
from spacy_unseg.files import read_documents

from ._common import CONFIGS, gold, print_table, raw, training_text, word_f1, write_lines

FEW_LINES = 500
TESTS = ("pku", "dermatology")
_SYSTEMS: dict[str, dict[str, Any]] = {
    "The paper's model": {"config": CONFIGS / "segmented-paper.cfg"},
    "The default": {},
    "The default with self-training": {
        "config": {"nlp": {"tokenizer": {"characters": {"rounds": 3}}}}
    },
}


def run(data: Path) -> None:
    print_table(["Segmented news", *TESTS], _ablation(data), digits=2)
    with TemporaryDirectory() as folder:
        print_table(["Trained on", "pku"], _few_lines(data, Path(folder)), digits=2)


def _ablation(data: Path) -> Iterator[list[object]]:
    """One model a row serves both tests, so its corpus is the raw text of both."""
    tests = [gold(data, name) for name in TESTS]
    corpus = [document.text for document in read_documents(data / "dermatology" / "raw.txt")]
    corpus += [line for test in tests for line in raw(test)]
    for name, options in _SYSTEMS.items():
        nlp = spacy_unseg.train(corpus, segmented=data / "news" / "train.seg.txt", **options)
        yield [name, *(word_f1(nlp.tokenizer.cut, test) for test in tests)]


def _few_lines(data: Path, folder: Path) -> Iterator[list[object]]:
    """The first lines of the news are segmented, and the rest is raw."""
    few = write_lines(folder / "few.txt", map(" ".join, gold(data, "news")[:FEW_LINES]))
    corpora = {"alone": None, "and raw text": training_text(data, "pku")[FEW_LINES:]}
    for name, corpus in corpora.items():
        nlp = spacy_unseg.train(corpus, segmented=few)
        yield [f"{FEW_LINES} segmented lines {name}", word_f1(nlp.tokenizer.cut, gold(data, "pku"))]
