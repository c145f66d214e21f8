"""The weights as bytes, for decoding. Eight are added at once, and a row is in one cache line."""

from typing import NamedTuple

import numpy as np

from ..jit import kernel
from ..prefetch import prefetch_row

STEP = 1 / 16  # doubled as often as the largest weight needs
_ZERO = 128  # the byte for a weight of 0
_LINE = 64  # bytes in a line of the processor's cache
_EVEN_BYTES = 0x00FF_00FF_00FF_00FF


class Rounded(NamedTuple):
    octets: np.ndarray  # int64 (rows, n): a byte for each label, the first in the lowest bits
    step: float
    labels: int


def round_weights(weights: np.ndarray) -> Rounded:
    (rows, labels), step = weights.shape, STEP
    while max(weights.max(), -weights.min()) > 127 * step:
        step *= 2
    width = 32 * -(-labels // 32)
    room = np.zeros(rows * width + _LINE, np.uint8)
    table = room[-room.ctypes.data % _LINE :][: rows * width].reshape(rows, width)
    table[:, :labels] = np.rint(weights / step) + _ZERO
    table[0] = _ZERO
    return Rounded(table.view("<i8"), step, labels)


@kernel
def rounded_scores(weights: Rounded, features: np.ndarray) -> np.ndarray:
    """As `scores_of`. `even` and `odd` each hold four sums of 16 bits."""
    (words, templates), octets = features.shape, weights.octets
    scores = np.empty((words, weights.labels), np.float32)
    for i in range(words):
        for template in range(templates if i + 1 < words else 0):
            prefetch_row(octets, features[i + 1, template])
        for first in range(0, weights.labels, 8):
            even = odd = 0
            for template in range(templates):
                octet = octets[np.uint32(features[i, template]), np.uint32(first >> 3)]
                even += octet & _EVEN_BYTES
                odd += octet >> 8 & _EVEN_BYTES
            for place in range(min(8, weights.labels - first)):
                total = (odd if place & 1 else even) >> 16 * (place >> 1) & 0xFFFF
                scores[i, np.uint32(first + place)] = (total - _ZERO * templates) * weights.step
    return scores
