"""How well confidences find wrong words, and what answers to the doubts mend."""

import pickle
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ._common import Sentences, gold, print_table, raw, spans, trained, word_f1

TESTS = ("novel", "dermatology")
ROUNDS, QUESTIONS = 4, 50


def run(data: Path) -> None:
    def tokenizer(name: str, option: str = "--base general") -> Any:
        return pickle.loads(pickle.dumps(trained(data, name, option).tokenizer))

    print_table(
        ["AUC", *TESTS],
        (
            [option, *(auc(tokenizer(name, option), gold(data, name)) for name in TESTS)]
            for option in ("--base general", "Raw text")
        ),
        digits=3,
    )
    answers = [f"{QUESTIONS * n} answers" for n in range(ROUNDS + 1)]
    print_table(
        ["Word F1", *answers, "Errors removed", "Without training"], _curves(data, tokenizer)
    )


def _curves(data: Path, tokenizer: Any) -> Iterator[list[object]]:
    for name in (*TESTS, "wiki"):
        sentences = gold(data, name)
        first, second = sentences[: len(sentences) // 2], sentences[len(sentences) // 2 :]
        for text, pairs in (
            ("the same text", [(sentences, sentences)]),
            ("the other half", [(first, second), (second, first)]),
        ):
            scores, untrained = (
                np.mean([curve(tokenizer(name), *pair, singly=singly) for pair in pairs], axis=0)
                for singly in (False, True)
            )
            shares = (f"{removed(each):.1%}" for each in (scores, untrained))
            yield [f"{name}, {text}", *scores.tolist(), *shares]


def removed(scores: Sequence[float]) -> float:
    return (scores[-1] - scores[0]) / (100 - scores[0])


def curve(
    tokenizer: Any, asked: Sentences, scored: Sentences, *, singly: bool = False
) -> list[float]:
    """F1 before the first round and after each. The tokenizer sees only the answers.

    Answers that are given `singly` train no weights.
    """
    text, cuts = "\n".join(raw(asked)), _cuts(asked)
    scores = [word_f1(tokenizer.cut, scored)]
    for _ in range(ROUNDS):
        doubts = tokenizer.doubts(raw(asked), n=QUESTIONS)
        answers = [majority(doubt.text, text, cuts) for doubt in doubts]
        for given in [[answer] for answer in answers] if singly else [answers]:
            tokenizer.correct(given)
        scores.append(word_f1(tokenizer.cut, scored))
    return scores


def majority(string: str, text: str, cuts: set[int]) -> tuple[str, ...]:
    """The gold's commonest cut of a string, where it has a boundary at both ends if it ever has."""
    votes: dict[bool, Counter[tuple[str, ...]]] = {True: Counter(), False: Counter()}
    start = -1
    while (start := text.find(string, start + 1)) >= 0:
        end = start + len(string)
        bounds = [start, *(gap for gap in range(start + 1, end) if gap in cuts), end]
        votes[start in cuts and end in cuts][tuple(text[a:b] for a, b in pairwise(bounds))] += 1
    return (votes[True] or votes[False]).most_common(1)[0][0]


def _cuts(sentences: Sentences) -> set[int]:
    return set(accumulate((len(word) for words in sentences for word in (*words, "\n")), initial=0))


def auc(tokenizer: Any, sentences: Sentences) -> float:
    """The probability that a right word has a higher confidence than a wrong one."""
    right: list[float] = []
    wrong: list[float] = []
    for words, text in zip(sentences, raw(sentences), strict=True):
        expected = set(spans(words))
        found = zip(spans(tokenizer.cut(text)), tokenizer.confidences(text), strict=True)
        for span, confidence in found:
            (right if span in expected else wrong).append(confidence)
    lower = [np.searchsorted(sorted(wrong), right, side) for side in ("left", "right")]
    return float(np.mean(lower)) / len(wrong)
