"""From the context vectors, and any chains of the sampler, to a few senses that differ."""

from collections.abc import Sequence

import numpy as np

from .linear import group_sums, leading_axes, unit

_CHAIN_WEIGHT = 0.4
_AXES = 8
_RESTARTS, _STEPS = 8, 30


def consolidate(
    chances: Sequence[np.ndarray],
    vectors: np.ndarray,
    groups: int,
    merge_above: float,
    rng: np.random.Generator,
) -> np.ndarray:
    """A sense for each occurrence, numbered from 0 without gaps.

    An occurrence is described by its vector and by what each chain makes of it. The leading
    axes of those descriptions are what the sources agree on, and the groups are found there.
    """
    points = _directions(vectors)
    if chances:
        opinions = np.hstack(chances).astype(np.float32)
        points = np.hstack([points, _CHAIN_WEIGHT * _directions(opinions)])
    axes, _ = leading_axes(points, max(_AXES, groups), rng)
    return merge(points, cluster(unit(points @ axes), groups, rng), merge_above)


def _directions(rows: np.ndarray) -> np.ndarray:
    return unit(rows - rows.mean(axis=0))


def cluster(
    points: np.ndarray, groups: int, rng: np.random.Generator, restarts: int = _RESTARTS
) -> np.ndarray:
    """Spherical k-means, from the best of several k-means++ starts."""
    best, best_fit = np.zeros(len(points), np.int64), 0.0
    for _ in range(restarts):
        labels = (points @ _spread_centres(points, groups, rng).T).argmax(axis=1)
        for _ in range(_STEPS):
            sums, previous = group_sums(points, labels, groups), labels
            labels = (points @ unit(sums).T).argmax(axis=1)
            if np.array_equal(labels, previous):
                break
        fit = float(np.linalg.norm(sums, axis=1).sum())
        if fit > best_fit:
            best, best_fit = labels, fit
    return best


def _spread_centres(points: np.ndarray, groups: int, rng: np.random.Generator) -> np.ndarray:
    chosen, distances = [], np.full(len(points), 2.0)
    for _ in range(groups):
        running = np.cumsum(distances)
        chosen.append(np.searchsorted(running[:-1], rng.random() * running[-1], "right"))
        distances = np.minimum(np.maximum(1 - points @ points[chosen[-1]], 1e-9), distances)
    return points[chosen]


def merge(points: np.ndarray, labels: np.ndarray, above: float) -> np.ndarray:
    """Join the two groups whose centres are most alike, while their cosine is `above` this."""
    while True:
        present, labels = np.unique(labels, return_inverse=True)
        centres = unit(group_sums(points, labels, len(present)))
        cosines = np.minimum(centres @ centres.T, 1.0)
        np.fill_diagonal(cosines, -np.inf)
        kept, dropped = np.unravel_index(cosines.argmax(), cosines.shape)
        if cosines[kept, dropped] <= above:
            return labels
        labels[labels == dropped] = kept
