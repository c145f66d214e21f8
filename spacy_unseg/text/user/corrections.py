"""The user's corrections: strings, each with the words that it should be.

A correction holds only where the text has a word boundary at both ends of its string. So it is
applied after a model has cut the text, and 中/将 leaves 其中 and 将军 alone.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from ...errors import InputError
from ...kernels.jit import inline, loop
from ...kernels.packed import Packed
from ...kernels.trie import NOWHERE, entry, step
from ...settings import MAX_ENTRY_LENGTH
from ..scan.folding import Folding
from ..scan.units import CUT, FREE, JOIN
from .entries import Entries
from .matching import Matcher
from .suffixes import is_boundary, suffix_gaps, suffix_votes

Answer = tuple[str, ...]


class Corrections:
    """Of two answers for one string, in any spelling, the later counts."""

    def __init__(self, folding: Folding) -> None:
        self._entries = Entries(folding)
        self._joins: Counter[str] = Counter()
        self.suffixes = suffix_gaps(self._joins)

    def __len__(self) -> int:
        return len(self._entries.items)

    def __iter__(self) -> Iterator[Answer]:
        return iter(self.latest(len(self)))

    def latest(self, n: int) -> list[Answer]:
        """The answers for the last `n` strings, in their order."""
        with self._entries.lock:
            items = islice(reversed(self._entries.items.values()), n)
            return [tuple(item.entry) for item in items][::-1]

    @property
    def matcher(self) -> Packed:
        return self._entries.matcher

    def add(self, answers: Iterable[str | Sequence[str]]) -> list[Answer]:
        """Add all of the answers or, if one is not valid, none. The result is the new ones."""
        if isinstance(answers, str):
            raise InputError(f"Give a list of answers, such as [({answers!r},)], not one string.")
        items, folding = self._entries.by_key(list(map(_checked, answers))), self._entries.folding
        with self._entries.lock:
            old = self._entries.put(items)
            self._joins.subtract(suffix_votes((item.entry for item in old.values()), folding))
            self._joins.update(suffix_votes((item.entry for item in items.values()), folding))
            self.suffixes = suffix_gaps(self._joins)
        return [tuple(item.entry) for key, item in items.items() if old.get(key) != item]


def _checked(given: str | Sequence[str]) -> Answer:
    words = [given] if isinstance(given, str) else given
    if not (words and isinstance(words, list | tuple) and all(isinstance(w, str) for w in words)):
        raise InputError(f"An answer is a list of words, such as ('中', '将'), not {given!r:.60}.")
    if any(len(word.split()) != 1 for word in words):
        raise InputError(
            f"A word of the answer {given!r:.60} is empty or has a space inside. "
            "Give each word as a string of its own, as in ('中', '将')."
        )
    answer = tuple(word.strip() for word in words)
    if len(text := "".join(answer)) > MAX_ENTRY_LENGTH:
        raise InputError(
            f"An answer has up to {MAX_ENTRY_LENGTH} characters, but {text[:20]!r} has {len(text)}."
        )
    return answer


@loop
def correct_gaps(matcher: Matcher, rows: np.ndarray, gaps: np.ndarray) -> None:
    """`gaps` has one for each folded character and one for the end, and is changed in place.

    `rows` are from `spell`.
    LOOSE is a boundary that the model chose, and FREE is none. CUT and JOIN are settled, by the
    dictionary or by a correction. The leftmost correction goes first, and there the longest.
    One that makes a new boundary can let another hold, so then the text is gone through again.
    """
    again = matcher.roots[0] != NOWHERE
    while again:
        again = False
        for start in range(len(gaps) - 1):
            if is_boundary(gaps[start]):
                end, shift = start, 0
                for row in range(len(rows)):
                    found = _longest(matcher, rows[row], gaps, start)
                    end, shift = found if found[0] > end else (end, shift)
                for i in range(start + 1, end):
                    again |= gaps[i] == FREE and matcher.cuts[shift + i] != 0
                    gaps[i] = CUT if matcher.cuts[shift + i] else JOIN


@inline
def _longest(matcher: Matcher, codes: np.ndarray, gaps: np.ndarray, start: int) -> tuple[int, int]:
    """The end of the longest correction that holds, and what to add to a gap to find its cut."""
    node, best = matcher.roots[0], (start, 0)
    for end in range(start + 1, len(gaps)):
        node = step(matcher.trie, node, codes[end - 1])
        if node == NOWHERE:
            break
        found = entry(matcher.trie, node)
        if found >= 0 and is_boundary(gaps[end]):
            shift, holds = matcher.offsets[found] + 1 - start, True
            for i in range(start + 1, end):
                holds &= gaps[i] != (JOIN if matcher.cuts[shift + i] else CUT)
            best = (end, shift) if holds else best
    return best
