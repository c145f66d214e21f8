"""Senses from an encoder's vectors, and a classifier that finds them again without the encoder."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .consensus import consolidate
from .contexts import Contexts
from .model import Classifier

Encode = Callable[[Sequence[tuple[str, str, str]]], np.ndarray]
"""Gives a vector for each word, which comes with the text before it and after it."""

CONTEXT = 14  # characters that the encoder reads on each side of a word

# Tuned on the Chinese sense benchmark.
_MORE_ALIKE = 0.2  # added to `merge_above`, as an encoder's senses have closer centres
_PENALTY = 1.0
_FEATURE_VALUE = 0.2  # of a word in the context, beside a context vector of about length 1
_SHARPNESS = 7.0  # from the regression's values to log probabilities


class Encoded(NamedTuple):
    """The K occurrences of a target that the encoder has read."""

    rows: np.ndarray  # (K,) their numbers among all its occurrences
    vectors: np.ndarray  # (K, width)


def encoded_senses(
    vectors: np.ndarray, senses: int, merge_above: float, rng: np.random.Generator
) -> np.ndarray:
    """A sense for each vector, numbered from 0 without gaps."""
    return consolidate([], vectors, senses, merge_above + _MORE_ALIKE, rng)


def imitate(contexts: Contexts, rows: np.ndarray, senses: np.ndarray) -> Classifier:
    """Ridge regression from the contexts of `rows` to their senses: W = Xᵀ (X Xᵀ + λI)⁻¹ Y."""
    offsets, size = contexts.words.offsets, len(contexts.features)
    counts = [
        np.bincount(contexts.words.values[offsets[m] : offsets[m + 1]], None, size) for m in rows
    ]
    x = np.hstack([_FEATURE_VALUE * np.array(counts, np.float32), contexts.vectors[rows]])
    y = np.eye(senses.max() + 1, dtype=np.float32)[senses]
    mean, shares = x.mean(axis=0), y.mean(axis=0)
    x -= mean
    w = x.T @ np.linalg.solve(x @ x.T + _PENALTY * np.eye(len(x), dtype=np.float32), y - shares)
    w, bias = _SHARPNESS * w, _SHARPNESS * (shares - mean @ w)
    weights = (_FEATURE_VALUE * w[:size]).astype(np.float16)  # as it is saved
    return Classifier(contexts.features, weights.astype(np.float32), w[size:], bias)
