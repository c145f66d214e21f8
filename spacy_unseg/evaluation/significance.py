"""How far an F1 can be trusted. Lines are the unit that is resampled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from .words import Line

RESAMPLES = 2000


@dataclass(frozen=True)
class Comparison:
    """One F1 minus another, the 95% interval of that difference, and its two-sided p-value."""

    difference: float
    interval: tuple[float, float]
    p_value: float


def f1_interval(
    lines: Sequence[Line], *, resamples: int = RESAMPLES, seed: int = 0
) -> tuple[float, float]:
    """The percentile bootstrap 95% interval of F1."""
    return _central(_bootstrap(_counts(lines), resamples, seed))


def compare(
    first: Sequence[Line], second: Sequence[Line], *, resamples: int = RESAMPLES, seed: int = 0
) -> Comparison:
    """Compare two systems on the same lines.

    The interval is a paired bootstrap. The p-value comes from swapping the two systems' outputs
    on random lines, which, unlike the bootstrap, stays valid for a handful of lines.
    """
    if [line.text for line in first] != [line.text for line in second]:
        raise InputError("A paired test needs both systems' output for the same lines.")
    ours, theirs = _counts(first), _counts(second)
    our_sum, their_sum, gap = ours.sum(axis=0), theirs.sum(axis=0), ours - theirs
    difference = _f1(our_sum) - _f1(their_sum)

    rng = np.random.default_rng(seed)
    swapped = np.array([rng.integers(2, size=len(gap)) @ gap for _ in range(resamples)])
    by_chance = _f1(our_sum - swapped) - _f1(their_sum + swapped)
    as_large = np.count_nonzero(np.abs(by_chance) >= abs(difference))

    # One seed draws the same lines for both systems.
    differences = _bootstrap(ours, resamples, seed) - _bootstrap(theirs, resamples, seed)
    p_value = (int(as_large) + 1) / (resamples + 1)
    return Comparison(float(difference), _central(differences), p_value)


def _counts(lines: Sequence[Line]) -> np.ndarray:
    """The numerator and denominator of F1 for each line, shape (lines, 2)."""
    if not lines:
        raise InputError("There are no sentences to score.")
    return np.array([(2 * len(x.correct), len(x.predicted) + len(x.gold)) for x in lines])


def _f1(sums: np.ndarray) -> np.ndarray:
    return sums[..., 0] / np.maximum(sums[..., 1], 1)


def _bootstrap(counts: np.ndarray, resamples: int, seed: int) -> np.ndarray:
    rng, n = np.random.default_rng(seed), len(counts)
    draws = (np.bincount(rng.integers(n, size=n), minlength=n) for _ in range(resamples))
    return _f1(np.array([times @ counts for times in draws]))


def _central(values: np.ndarray) -> tuple[float, float]:
    low, high = np.percentile(values, [2.5, 97.5])
    return float(low), float(high)
