"""The user's corrections: strings, each with the words that it should be.

A correction holds only where the text has a word boundary at both ends of its string. So it is
applied after a model has cut the text, and 中/将 leaves 其中 and 将军 alone.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...files import MAX_ENTRY_LENGTH
from ...kernels.jit import inline, loop
from ...kernels.packed import Packed
from ...kernels.trie import NOWHERE, entry, step
from ..scan.folding import Folding
from ..scan.units import CUT, FREE, JOIN
from .matching import Matcher, build_matcher, spellings, split_offsets
from .suffixes import is_boundary, suffix_gaps

Answer = tuple[str, ...]


class Corrections:
    """It never changes. Of two answers for one string, in any spelling, the later counts."""

    def __init__(self, answers: Iterable[str | Sequence[str]], folding: Folding) -> None:
        checked = list(map(_checked, answers))
        self.folding = folding
        keys, strict = spellings(list(map("".join, checked)), folding)
        self._answers = dict(zip(keys, checked, strict=True))
        self._keys = dict(zip(strict, keys, strict=True)) | {key: key for key in keys}

    def __len__(self) -> int:
        return len(self._answers)

    def __iter__(self) -> Iterator[Answer]:
        return iter(self._answers.values())

    def updated(self, answers: Iterable[str | Sequence[str]]) -> "Corrections":
        if isinstance(answers, str):
            raise InputError(f"Give a list of answers, such as [({answers!r},)], not one string.")
        return Corrections([*self, *answers], self.folding)

    @cached_property
    def matcher(self) -> Packed:
        answers = [self._answers[key] for key in self._keys.values()]
        splits = {
            n: split_offsets(words, self.folding) for n, words in enumerate(answers) if words[1:]
        }
        modes = np.zeros(len(answers), np.int32)
        return Packed(build_matcher(list(self._keys), modes, splits, self.folding))

    @cached_property
    def suffixes(self) -> np.ndarray:
        return suffix_gaps(self, self.folding)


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
        if entry(matcher.trie, node) >= 0 and is_boundary(gaps[end]):
            shift, holds = matcher.offsets[entry(matcher.trie, node)] + 1 - start, True
            for i in range(start + 1, end):
                holds &= gaps[i] != (JOIN if matcher.cuts[shift + i] else CUT)
            best = (end, shift) if holds else best
    return best
