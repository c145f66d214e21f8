"""Preferred words, which context may overrule: 华为, but not in 中华为此.

The text is cut once without them and once with them forced. Wherever the two differ, a unigram
model chooses, in which a preferred word is at least a fairly common one.
The lattice needs none of this, as it takes preferred words among its candidates.
"""

from itertools import pairwise

import numpy as np

from ...text.scan.known import UNKNOWN_CHARACTER, KnownWords, word_cost
from ...text.splitter import Splitter
from ...text.user.dictionary import UserDictionary

_PREFERRED_COST = 8.0  # nats: once in 3,000 words
_PER_FURTHER_UNIT = 3.0  # of an unknown word
_BREAKING_COST = 3.0  # of each new cut inside a word that the model chose


def arbitrate(
    text: str,
    free: np.ndarray,
    forced: np.ndarray,
    dictionary: UserDictionary,
    splitter: Splitter,
    known: KnownWords,
) -> np.ndarray:
    """The better of two arrays of word starts, for each stretch between cuts that they share."""
    if np.array_equal(free, forced):
        return free
    _, left, right = np.intersect1d(free, forced, assume_unique=True, return_indices=True)
    stretches = [
        (free[left[i] : left[i + 1] + 1].tolist(), forced[right[i] : right[i + 1] + 1].tolist())
        for i in np.flatnonzero((np.diff(left) > 1) | (np.diff(right) > 1)).tolist()
    ]

    def words(starts: list[int]) -> list[str]:
        return [text[start:end] for start, end in pairwise(starts)]

    found = list({word for both in stretches for starts in both for word in words(starts)})
    symbols, offsets = splitter.spell(found)
    costs = {}
    for word, preferred, start, end in zip(
        found, dictionary.prefers(found), offsets.tolist(), offsets[1:].tolist(), strict=False
    ):
        unknown = UNKNOWN_CHARACTER + _PER_FURTHER_UNIT * (end - start - 1)
        usual = word_cost(known, symbols, start, end) if end > start else np.inf
        costs[word] = min(usual, _PREFERRED_COST if preferred else unknown)

    is_start = np.zeros(len(text) + 1, np.bool_)
    is_start[free] = True
    for old, new in stretches:
        before, after = (sum(map(costs.__getitem__, words(starts))) for starts in (old, new))
        if after + _BREAKING_COST * (len(new) - 2) < before:
            is_start[old], is_start[new] = False, True
    return np.flatnonzero(is_start).astype(np.int32)
