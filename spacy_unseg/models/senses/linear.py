"""Small pieces of linear algebra."""

import numpy as np


def unit(rows: np.ndarray) -> np.ndarray:
    """The rows at length 1. Those that are next to zero stay so."""
    return rows / np.maximum(np.sqrt(np.einsum("...i,...i", rows, rows))[..., None], 1e-4)


def leading_axes(
    rows: np.ndarray, most: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Up to `most` right singular vectors, as columns, and their values (Halko et al. 2011)."""
    basis = rng.standard_normal((rows.shape[1], most + 10), np.float32)
    for _ in range(3):
        basis = np.linalg.qr(rows.T @ (rows @ basis))[0]
    _, values, rotation = np.linalg.svd(rows @ basis, full_matrices=False)
    most = min(most, int(np.sum(values > 1e-3)))
    return basis @ rotation[:most].T, values[:most]


def group_sums(rows: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    """The sum of the rows that have each label."""
    return (labels == np.arange(groups)[:, None]).astype(rows.dtype) @ rows
