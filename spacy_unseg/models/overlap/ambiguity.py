"""An ambiguous string and the vote on it, as plain data."""

from itertools import pairwise
from typing import NamedTuple

CLASSIFIERS = 9
MILLI = 1000  # kernels give a lead in whole thousandths


class Ambiguity(NamedTuple):
    """Each pair has the reading of forward matching first, and that of backward matching second."""

    text: str
    start: int  # the character offset
    candidates: tuple[list[str], list[str]]
    votes: tuple[int, int]
    ballots: list[int]  # at 3·l + r, the candidate that NBC(l, r) chose
    lead: float  # of the winner, in nats, averaged over the classifiers
    changed: bool = False  # whether tokens were cut anew

    @property
    def winner(self) -> list[str]:
        return self.candidates[self.votes[1] > self.votes[0]]


def describe(
    text: str, start: int, forward: int, backward: int, ballots: int, lead: int, changed: int = 0
) -> Ambiguity:
    """Unpack the numbers that `find_ambiguities` gives for the string `text`."""
    votes = ballots.bit_count()
    return Ambiguity(
        text,
        start,
        (cut(text, forward), cut(text, backward)),
        (votes, CLASSIFIERS - votes),
        [1 - (ballots >> i & 1) for i in range(CLASSIFIERS)],
        (lead if 2 * votes > CLASSIFIERS else -lead) / MILLI,
        bool(changed),
    )


def cut(text: str, cuts: int) -> list[str]:
    """The words of `text`, where bit i of `cuts` is set if one starts at character i."""
    starts = [i for i in range(len(text)) if cuts >> i & 1]
    return [text[start:end] for start, end in pairwise([*starts, len(text)])]
