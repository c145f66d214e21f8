"""Where each kind of feature has its weights, in one flat array. Saved models rely on this."""

import numpy as np

from ...kernels.jit import inline
from .classes import BROAD_CLASSES, CLASSES
from .letters import N_LETTERS

SPELLING_FEATURES, GAP_FEATURES, TRANSITION_FEATURES = 14, 7, 4
PRIOR = 0.3  # a word's score begins at this share of its log probability; tuned

_SLOTS = 8  # for each letter: its four places around a gap, and four in an unlisted word
_PAIR_BITS, WORD_BITS = 19, 20
_SMALL = 8 * 32 * 32

NOTHING = 0  # the feature that fills unused places. Its weight stays 0.
_FIRST_SMALL = 1
_FIRST_TRANSITION = _FIRST_SMALL + SPELLING_FEATURES * _SMALL
_SIDE = CLASSES + BROAD_CLASSES
FIRST_LETTER = _FIRST_TRANSITION + _SIDE * _SIDE
FIRST_PAIR = FIRST_LETTER + _SLOTS * N_LETTERS
FIRST_WORD = FIRST_PAIR + (3 << _PAIR_BITS)
N_WEIGHTS = FIRST_WORD + (1 << WORD_BITS)


@inline
def small_feature(template: int, length: int, first: int, second: int) -> int:
    """For a `length` below 8 and two values below 32."""
    return _FIRST_SMALL + template * _SMALL + (length * 32 + first) * 32 + second


@inline
def letter_feature(letter: int, slot: int) -> int:
    return FIRST_LETTER + _SLOTS * letter + slot


@inline
def pair_feature(first: int, second: int) -> int:
    """The first of three features of two letters. Pairs are hashed, so a few share theirs."""
    spread = np.uint64(first * N_LETTERS + second) * np.uint64(0x9E3779B97F4A7C15)
    return FIRST_PAIR + 3 * np.int64(spread >> np.uint64(64 - _PAIR_BITS))  # type: ignore[return-value]


@inline
def transition_feature(broad: np.ndarray, before: int, after: int, which: int) -> int:
    """Each side of a transition counts as its class and as its broad class."""
    row = CLASSES + broad[after] if which & 1 else after
    return _FIRST_TRANSITION + _SIDE * row + (CLASSES + broad[before] if which & 2 else before)


def sum_transitions(weights: np.ndarray, broad: np.ndarray) -> np.ndarray:
    """float32 (CLASSES, CLASSES): the score of a class, the row, after another."""
    table = weights[_FIRST_TRANSITION:FIRST_LETTER].reshape(_SIDE, _SIDE)
    rows = table[:CLASSES] + table[CLASSES + broad]
    return np.ascontiguousarray(rows[:, :CLASSES] + rows[:, CLASSES + broad])
