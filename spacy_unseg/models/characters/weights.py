"""Trained weights as whole numbers, packed so that one addition serves all the tags.

Only differences between tags matter, so the first tag's weight is taken off the others,
and those three share an int64.
"""

import numpy as np

from ...kernels.jit import inline
from .text import TAGS

STEP = 1 / 512  # nats
LIMIT = 2**14  # steps; 64 such weights still add up within a lane
_LANE = 21  # bits
_HALF = 1 << _LANE - 1
_HALVES = sum(_HALF << _LANE * lane for lane in range(TAGS - 1))


def quantize(weights: np.ndarray) -> np.ndarray:
    """From (features, TAGS) in nats to int16 (features, TAGS − 1) in steps."""
    steps = np.rint((weights[:, 1:] - weights[:, :1]) / STEP)
    return steps.clip(-LIMIT, LIMIT - 1).astype(np.int16)


def to_nats(steps: np.ndarray) -> np.ndarray:
    """Undo `quantize`, up to a constant for each feature."""
    weights = np.pad(steps * np.float32(STEP), ((0, 0), (1, 0)))
    return weights - weights.mean(axis=1, keepdims=True)


def pack_lanes(steps: np.ndarray) -> np.ndarray:
    return steps @ (1 << _LANE * np.arange(TAGS - 1, dtype=np.int64))


@inline
def unpack_lanes(total: int, scores: np.ndarray, unit: int) -> None:
    """Write a sum of packed weights to `scores[unit]`, in nats."""
    total += _HALVES  # makes every lane positive, so that none borrows from the next
    scores[unit, 0] = 0.0
    for lane in range(TAGS - 1):
        scores[unit, lane + 1] = STEP * ((total >> _LANE * lane & 2 * _HALF - 1) - _HALF)
