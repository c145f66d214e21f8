"""Keywords against those that authors gave, by exact match with case folded."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class KeywordScores(NamedTuple):
    precision: float
    recall: float
    f1: float


def score_keywords(
    predicted: Iterable[Sequence[str]], gold: Iterable[Iterable[str]], k: int = 5
) -> KeywordScores:
    """The first k keywords of each document, micro-averaged.

    A gold keyword that the text does not hold still counts against recall.
    """
    right = given = wanted = 0
    for ranked, listed in zip(predicted, gold, strict=True):
        ours, theirs = _folded(ranked[:k]), _folded(listed)
        right, given, wanted = right + len(ours & theirs), given + len(ours), wanted + len(theirs)
    return KeywordScores(
        right / max(given, 1), right / max(wanted, 1), 2 * right / max(given + wanted, 1)
    )


def _folded(strings: Iterable[str]) -> set[str]:
    return {string.strip().casefold() for string in strings}
