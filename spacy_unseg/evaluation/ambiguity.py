"""Errors at combinational and overlapping ambiguities (Chen et al. 2014, section 4.4).

As in the paper, the vocabulary is that of the gold text, so every system faces the same cases.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .words import Line, Span

Case = tuple[Span, ...]
"""The gold words that cover one ambiguous string."""


@dataclass(frozen=True)
class Ambiguities:
    """How many ambiguous strings the gold text has, and how many were cut wrongly."""

    cases: int
    errors: int


class _Vocabulary:
    def __init__(self, lines: Iterable[Line]) -> None:
        self.words = {line.text[start:end] for line in lines for start, end in line.gold}
        self.lengths = sorted({len(word) for word in self.words})

    def splits(self, text: str) -> Iterator[int]:
        """The places at which `text` falls into two words."""
        for at in self.lengths:
            if at >= len(text):
                return
            if text[:at] in self.words and text[at:] in self.words:
                yield at

    def combinational(self, line: Line) -> Iterator[Case]:
        """AB or A B, where A, B and AB are all words."""
        for start, end in line.gold:
            if any(self.splits(line.text[start:end])):
                yield ((start, end),)
        for left, right in pairwise(sorted(line.gold)):
            if line.text[left[0] : right[1]] in self.words:
                yield left, right

    def overlapping(self, line: Line) -> Iterator[Case]:
        """A JB or AJ B, where A, B, AJ and JB are all words."""
        for left, right in pairwise(sorted(line.gold)):
            start, cut = left
            if any(start + at != cut for at in self.splits(line.text[start : right[1]])):
                yield left, right


def score_ambiguities(lines: Sequence[Line]) -> dict[str, Ambiguities]:
    """Count the "combinational" and "overlapping" cases, and the errors at them.

    A case is right if each of its gold words was predicted exactly.
    """
    vocabulary = _Vocabulary(lines)
    kinds = {"combinational": vocabulary.combinational, "overlapping": vocabulary.overlapping}
    scores = {}
    for kind, find in kinds.items():
        right = [line.predicted.issuperset(case) for line in lines for case in find(line)]
        scores[kind] = Ambiguities(cases=len(right), errors=right.count(False))
    return scores
