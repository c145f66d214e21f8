"""Pairs of words that a corpus treats as one word, which `retokenize` merges.

One of the two is the field's own, and seldom occurs outside the pair, as 沉着 in 色素沉着.
Merging every term instead would lower word F1 under any usual standard.
"""

import numpy as np

from .phrases.candidates import COUNT, LEFT, RIGHT
from .phrases.text import CHINESE
from .phrases.traits import GENERAL_SIZE, Traits, general_counts
from .terms import Candidates

_LEAST_FREE = 3
_BOUND_SHARE = 0.6  # of the part's occurrences that are in the pair
_FIELD_RATIO = 20.0  # how much commoner the part is than in general Chinese
_LONGEST = 5


def find_compounds(found: Candidates, traits: Traits) -> np.ndarray:
    """Their keys."""
    words, (keys, first, end), rows = found.passage.words, found.firsts, found.census.rows
    is_pair = (end - first == 2) & (rows[:, [LEFT, RIGHT]].min(axis=1) >= _LEAST_FREE)
    pairs = np.flatnonzero(is_pair & (np.diff(found.places)[:, 0] <= _LONGEST))
    parts = np.stack([first[pairs], first[pairs] + 1])
    distinct, counts = np.unique(words.keys, return_counts=True)
    here = counts[np.searchsorted(distinct, words.keys[parts])]
    expected = general_counts(words.traits[parts]) * len(words.keys) / GENERAL_SIZE
    is_bound = (rows[pairs, COUNT] >= _BOUND_SHARE * here) & (here >= _FIELD_RATIO * expected)
    is_chinese = (words.kinds[parts] == CHINESE).all(axis=0)
    return keys[pairs[is_bound.any(axis=0) & is_chinese]]
