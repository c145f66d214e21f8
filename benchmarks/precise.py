"""Word F1 of `precise` and of the models that it teaches, what these forget, and their speed."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

import spacy_unseg
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.tokenizers.training.choosing import choose_at_random

from ._common import TEST_SETS, base, gold, print_table, raw, speeds, word_f1
from .adapting import WITH_CORPUS, without_test
from .doubts import auc

_BUDGET = 100_000
_FIELD = "dermatology"
_SKIPPING = TEST_SETS[2:]  # those whose scores the heads can keep whole


def run(data: Path) -> None:
    print_table(["Word F1", *TEST_SETS], _rows(data), digits=2)
    print_table(["Word F1 on unread text", *WITH_CORPUS], _choices(data), digits=2)
    taught, general = _taught_on_field(data, _FIELD).cut, base("general")
    changes = (word_f1(taught, gold(data, n)) - word_f1(general, gold(data, n)) for n in TEST_SETS)
    print_table(["Change in word F1", *TEST_SETS], [[f"Taught on {_FIELD}", *changes]], digits=2)
    print_table(["precise", *_SKIPPING], _skipping(data), digits=2)
    models = {"general": spacy_unseg.load_general(), "precise": spacy_unseg.load_precise()}
    print_table(
        ["AUC", *WITH_CORPUS],
        ([k, *(auc(m.tokenizer, gold(data, n)) for n in WITH_CORPUS)] for k, m in models.items()),
        digits=3,
    )
    adapted = spacy_unseg.train(without_test(data, _FIELD), base="general").tokenizer.cut
    found = speeds({"Adapted": adapted, "Taught": taught}, raw(gold(data, _FIELD)), rounds=30)
    print_table(["`cut`", "Million characters a second"], map(list, found.items()), digits=2)


def _taught(corpus: list[str], budget: int = _BUDGET) -> Any:
    return spacy_unseg.train(corpus, teacher="precise", teacher_budget=budget).tokenizer


@cache
def _taught_on_field(data: Path, name: str) -> Any:
    return _taught(without_test(data, name))


def _rows(data: Path) -> Iterator[list[object]]:
    precise = spacy_unseg.load_precise().tokenizer

    def unread(name: str) -> float:
        """Where the test is all the text there is, each half is the corpus for the other."""
        test = gold(data, name)
        if name in WITH_CORPUS:
            return word_f1(_taught_on_field(data, name).cut, test)
        first, second = raw(test[: len(test) // 2]), raw(test[len(test) // 2 :])
        words = [*map(_taught(second).cut, first), *map(_taught(first).cut, second)]
        return 100 * score_words(words, test).f1

    def read(name: str) -> float | str:
        lines = raw(test := gold(data, name))
        return word_f1(_taught(lines).cut, test) if sum(map(len, lines)) <= _BUDGET else ""

    tests = [gold(data, name) for name in TEST_SETS]
    yield ["precise", *(100 * score_words(precise.cut_many(raw(t)), t).f1 for t in tests)]
    yield ["Taught, on text that it has not read", *map(unread, TEST_SETS)]
    yield ["Taught on the test's text, where that fits the budget", *map(read, TEST_SETS)]


def _skipping(data: Path) -> Iterator[list[object]]:
    """What it costs and saves to read only the sentences in doubt."""

    def measure(name: str) -> tuple[float, float]:
        test, tokenizer = gold(data, name), spacy_unseg.load_precise().tokenizer
        f1, heads = (
            100 * score_words(tokenizer.cut_many(raw(test)), test).f1,
            tokenizer.learned.heads,
        )
        return f1, sum(map(len, heads._kept.values()))

    doubtful = list(map(measure, _SKIPPING))
    with patch("spacy_unseg.tokenizers.cutters.precise._DOUBT", float("inf")):
        pairs = list(zip(doubtful, map(measure, _SKIPPING), strict=True))
    yield ["Share of the text that is read", *(some[1] / whole[1] for some, whole in pairs)]
    yield ["Change in word F1", *(some[0] - whole[0] for some, whole in pairs)]


def _choices(data: Path) -> Iterator[list[object]]:
    def scores(budget: int) -> Iterator[float]:
        for name in WITH_CORPUS:
            yield word_f1(_taught(without_test(data, name), budget).cut, gold(data, name))

    for budget in (_BUDGET // 4, _BUDGET):
        yield [f"{budget:,} characters, chosen by doubt", *scores(budget)]
        with patch(
            "spacy_unseg.tokenizers.training.teaching.choose_by_doubt",
            lambda _, *arguments: choose_at_random(*arguments),
        ):
            yield [f"{budget:,} characters, chosen at random", *scores(budget)]
