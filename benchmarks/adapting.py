"""What a corpus adds to a base, the user's own resources, and text as PDF and OCR leave it."""

import unicodedata
from collections.abc import Iterator
from pathlib import Path

import spacy_unseg
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.files import read_documents

from ._common import TEST_SETS, Cut, base, gold, print_table, raw, trained, training_text, word_f1

SIZES = (10_000, 100_000)
WITH_CORPUS = ("dermatology", "novel")
_WIDTH = 30  # of a wrapped line
_LEAST_QUOTE = 10  # characters. A shorter sentence may recur by chance.


def run(data: Path) -> None:
    print_table(["Change in word F1", *TEST_SETS], _gains(data))
    print_table(["Change in word F1, on unread text", *WITH_CORPUS], _curve(data))
    print_table(["The user's own resource", "Test", "Word F1"], _resources(data), digits=2)
    print_table(["Word F1 on the novel, from raw text", ""], _as_found(data), digits=2)


def _adapted(corpus: list[str], kind: str = "general") -> Cut:
    return spacy_unseg.train(corpus, base=kind).tokenizer.cut


def _change(data: Path, name: str, f1: float, kind: str = "general") -> str:
    return f"{f1 - word_f1(base(kind), gold(data, name)):+.2f}"


def _gains(data: Path) -> Iterator[list[object]]:
    def read(name: str, kind: str) -> float:
        return word_f1(trained(data, name, f"--base {kind}").tokenizer.cut, gold(data, name))

    def unread(name: str, kind: str) -> float:
        """Where the test is all the text there is, each half is the corpus for the other."""
        test = gold(data, name)
        if name in WITH_CORPUS:
            return word_f1(_adapted(without_test(data, name), kind), test)
        first, second = raw(test[: len(test) // 2]), raw(test[len(test) // 2 :])
        words = [*map(_adapted(second, kind), first), *map(_adapted(first, kind), second)]
        return 100 * score_words(words, test).f1

    for kind in ("general", "news"):
        for score in (read, unread):
            changes = (_change(data, name, score(name, kind), kind) for name in TEST_SETS)
            yield [f"{kind}, {score.__name__} text", *changes]


def without_test(data: Path, name: str) -> list[str]:
    """The corpus, less each line that holds a test sentence or is a part of one."""
    test = raw(gold(data, name))
    whole, quotes = "\n".join(test), [line for line in test if len(line) >= _LEAST_QUOTE]
    lines = (document.text for document in read_documents(data / name / "raw.txt"))
    return [line for line in lines if line not in whole and not any(q in line for q in quotes)]


def _curve(data: Path) -> Iterator[list[object]]:
    corpora = {name: "\n".join(without_test(data, name)) for name in WITH_CORPUS}

    def change(name: str, size: int) -> str:
        cut = _adapted(corpora[name][:size].splitlines())
        return _change(data, name, word_f1(cut, gold(data, name)))

    for size in SIZES:
        yield [f"general, {size:,} characters", *(change(name, size) for name in WITH_CORPUS)]


def _resources(data: Path) -> Iterator[list[object]]:
    sentences, words = data / "novel" / "dev.seg.txt", data / "pku" / "words.txt"
    for label, name, options in (
        ("300 sentences as --segmented, with general", "novel", {"segmented": sentences}),
        ("PKU's words as --lexicon, with general", "pku", {"lexicon": words}),
        ("PKU's words as --lexicon, with no base", "pku", {"lexicon": words, "base": None}),
    ):
        nlp = spacy_unseg.train(training_text(data, name), **{"base": "general"} | options)
        yield [label, name, word_f1(nlp.tokenizer.cut, gold(data, name))]


def _as_found(data: Path) -> Iterator[list[object]]:
    lines, test = training_text(data, "novel"), gold(data, "novel")
    wrapped = [line[i : i + _WIDTH] for line in lines for i in range(0, len(line), _WIDTH)]
    corpora = {"Hard-wrapped": wrapped, "A space between characters": list(map(" ".join, lines))}
    for name, corpus in corpora.items():
        nlp = spacy_unseg.train(corpus, unwrap=True)
        yield [f"{name}, with --unwrap", word_f1(nlp.tokenizer.cut, test)]

    radicals = {ord(unicodedata.normalize("NFKC", chr(r))): r for r in range(0x2F00, 0x2FD6)}
    test = [[word.translate(radicals) for word in words] for words in test]
    cut = trained(data, "novel", "Raw text").tokenizer.cut
    yield ["Kangxi radicals in the test", word_f1(cut, test)]
