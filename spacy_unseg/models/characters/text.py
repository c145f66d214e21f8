"""Text as the character model reads it, and the tags that it gives."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline

# A tag's high bit says that a word starts at the unit, and its low bit that one ends there.
M, E, B, S = range(4)
TAGS = 4


class UnitText(NamedTuple):
    """n units, and two views of the n + 1 gaps around them."""

    symbols: np.ndarray  # int32
    gaps: np.ndarray  # uint8; a CUT or a JOIN is binding
    marks: np.ndarray  # uint8, the gaps as the closed-class rules see them
    listed: np.ndarray  # int64 (n,), from `listing.match_list`


@inline
def tag_at(cuts: np.ndarray, i: int) -> int:
    return 2 * cuts[i] + cuts[i + 1]


def excerpt(text: UnitText, start: int, end: int) -> UnitText:
    gaps = slice(start, end + 1)
    return UnitText(
        text.symbols[start:end], text.gaps[gaps], text.marks[gaps], text.listed[start:end]
    )


def tags_of(cuts: np.ndarray) -> np.ndarray:
    """The tags of n units from the n + 1 cuts around them."""
    return 2 * cuts[:-1] + cuts[1:]
