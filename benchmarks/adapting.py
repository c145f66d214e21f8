"""The base with little text and with segmented text, and corpora as PDF and OCR leave them."""

import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import spacy_unseg
from spacy_unseg.evaluation.words import score_words

from ._common import gold, print_table, raw, trained, training_text, word_f1

SIZES = (1000, 10_000, 100_000)
TESTS = ("cityu", "dermatology", "novel", "forum", "cantonese")
_WIDTH = 30  # of a wrapped line


def run(data: Path) -> None:
    print_table(["Adapted to", *TESTS], _curve(data), digits=2)
    print_table(["Word F1 on the novel, from raw text", ""], _as_found(data), digits=2)
    segmented = data / "novel" / "dev.seg.txt"
    nlp = spacy_unseg.train(training_text(data, "novel"), base="general", segmented=segmented)
    f1 = word_f1(nlp.tokenizer.cut, gold(data, "novel"))
    print(f"\nThe novel, with the base and its 300 development sentences: {f1:.2f}")


def _curve(data: Path) -> Iterator[list[object]]:
    def score(name: str, size: int) -> float:
        start = "\n".join(training_text(data, name))[:size].splitlines()
        return word_f1(spacy_unseg.train(start, base="general").tokenizer.cut, gold(data, name))

    for size in SIZES:
        yield [f"{size:,} characters", *(score(name, size) for name in TESTS)]


def _as_found(data: Path) -> Iterator[list[object]]:
    lines, test = training_text(data, "novel"), gold(data, "novel")
    wrapped = [line[i : i + _WIDTH] for line in lines for i in range(0, len(line), _WIDTH)]
    corpora = {"Hard-wrapped": wrapped, "A space between characters": list(map(" ".join, lines))}
    for name, corpus in corpora.items():
        nlp = spacy_unseg.train(corpus, unwrap=True)
        yield [f"{name}, with --unwrap", word_f1(nlp.tokenizer.cut, test)]

    radicals = {ord(unicodedata.normalize("NFKC", chr(r))): r for r in range(0x2F00, 0x2FD6)}
    test = [[word.translate(radicals) for word in words] for words in test]
    tokenizer: Any = trained(data, "novel", "Raw text").tokenizer
    yield ["Kangxi radicals in the test", 100 * score_words(map(tokenizer.cut, raw(test)), test).f1]
