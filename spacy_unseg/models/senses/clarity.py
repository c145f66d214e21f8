"""How clearly a word has several senses.

The left contexts are split in two along their main axis. If the word has several senses, that split
also separates the right contexts, and the other way round. This counts less if all the contexts are
alike. The form is tuned on pseudo-words from news, a novel and a medical book.
"""

import numpy as np

from .contexts import Reader, context_vectors
from .corpus import EDGE
from .settings import REACH

SAMPLE = 300  # occurrences that suffice
_POWER_STEPS, _MEANS_STEPS = 8, 4
_LEAST_LIKENESS = 0.02
_SCALE = 1.6


def clarity(windows: np.ndarray, reader: Reader, rng: np.random.Generator) -> float:
    """From 0, for no sign of a second sense, towards 1, which it never reaches."""
    # A set phrase is no sense, so each pair of neighbours counts once.
    windows = windows[np.unique(windows[:, [REACH - 1, REACH + 1]], axis=0, return_index=True)[1]]
    before, after = windows.copy(), windows.copy()
    before[:, REACH + 1 :] = after[:, :REACH] = EDGE
    both, left, right = np.split(context_vectors(np.vstack([windows, before, after]), reader), 3)
    topic, role = reader.vectors.topics.shape[1], reader.vectors.roles.shape[1]
    left[:, topic + role :] = right[:, topic : topic + role] = 0  # the role of the made-up EDGE
    across = _contrast(right, _halves(left, rng)) + _contrast(left, _halves(right, rng))
    centre = both.mean(axis=0)
    spread = max(1 - centre @ centre, 0)
    evidence = max(_SCALE * spread * across, 0)
    return float(evidence / (1 + evidence))


def _halves(points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """bool: 2-means, started from the sides of the first principal axis."""
    centred = points - points.mean(axis=0)
    axis = rng.standard_normal(points.shape[1], np.float32)
    for _ in range(_POWER_STEPS):
        axis = centred.T @ (centred @ axis)
        axis /= np.linalg.norm(axis) + 1e-9
    sides = centred @ axis > 0
    for _ in range(_MEANS_STEPS):
        if sides.all() or not sides.any():
            break
        one, other = (
            sides @ points / np.float32(sides.sum()),
            ~sides @ points / np.float32((~sides).sum()),
        )
        sides = points @ (one - other) > (one + other) @ (one - other) / 2
    return sides


def _contrast(points: np.ndarray, sides: np.ndarray) -> float:
    """1 − likeness across the sides / likeness within them, times the evenness of the split."""
    groups = points[sides], points[~sides]
    m, n = map(len, groups)
    if min(m, n) < 2:
        return 0.0
    sums = [group.sum(axis=0) for group in groups]
    within = sum(
        (total @ total - np.vdot(group, group)) / (len(group) * (len(group) - 1))
        for total, group in zip(sums, groups, strict=True)
    )
    across = sums[0] @ sums[1] / (m * n)
    return float(4 * m * n / (m + n) ** 2 * (1 - across / max(within / 2, _LEAST_LIKENESS)))
