"""From the scores of the encoder's tokens to those of words, for the tagger and the entities."""

from collections.abc import Sequence

import numpy as np

from ...text.lexical.entities import BEGIN, END, INSIDE, OUTSIDE, PLACES, SINGLE
from .heads import Heads

# Tuned on the benchmarks: what the encoder's log probabilities weigh, beside a chain's own scores
_TAG_WEIGHT, _MARK_WEIGHT = 2.0, 2.0


def tag_scores(
    heads: Heads, text: str, starts: np.ndarray, ends: np.ndarray, tags: Sequence[str]
) -> np.ndarray:
    """float32 (words, tags). A tag that the heads do not have scores as their best one does."""
    reading = heads.read(text)
    first, end = np.searchsorted(reading.starts, [starts, ends])
    means = _sums(reading.tags, first, end) / (end - first).clip(1)[:, None]
    means = np.column_stack([means, means.max(axis=1)])
    return _TAG_WEIGHT * means[:, [_place_of(tag, heads.tags) for tag in tags]]


def mark_scores(
    heads: Heads, text: str, starts: np.ndarray, ends: np.ndarray, labels: Sequence[str]
) -> np.ndarray:
    """float32 (words, marks). A label that the heads do not have scores as their OUTSIDE does.

    A word's mark fixes those of its tokens, and scores as these do on average.
    """
    reading = heads.read(text)
    first, end = np.searchsorted(reading.starts, [starts, ends])
    marks = np.pad(reading.marks, [(0, 1), (0, 0)])  # for a word after the last token
    sums, lengths = _sums(marks, first, end), (end - first)[:, None]
    shape = len(first), len(heads.labels), PLACES
    at_first, at_last = (marks[at, 1:].astype(np.float32).reshape(shape) for at in (first, end - 1))
    inside = sums[:, 1:].reshape(shape)[..., INSIDE]
    opens = at_first[..., BEGIN] - at_first[..., INSIDE]
    closes = at_last[..., END] - at_last[..., INSIDE]
    scores = np.empty((len(first), len(heads.labels) + 1, PLACES), np.float32)
    scores[:, :-1, BEGIN], scores[:, :-1, END] = inside + opens, inside + closes
    scores[:, :-1, INSIDE] = inside
    scores[:, :-1, SINGLE] = np.where(lengths > 1, inside + opens + closes, at_first[..., SINGLE])
    scores[:, -1] = sums[:, OUTSIDE, None]
    scores = scores[:, [_place_of(label, heads.labels) for label in labels]]
    scores = np.column_stack([sums[:, OUTSIDE], scores.reshape(len(first), PLACES * len(labels))])
    return scores * np.where(lengths, _MARK_WEIGHT / lengths.clip(1), 0).astype(np.float32)


def _sums(scores: np.ndarray, first: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Of the rows from each `first` to its `end`. All rows between two words belong to neither."""
    padded = np.pad(scores, [(0, 1), (0, 0)])
    sums = np.add.reduceat(padded, np.stack([first, end], axis=1).ravel(), dtype=np.float32)[::2]
    return sums * (end > first)[:, None]


def _place_of(name: str, names: Sequence[str]) -> int:
    return names.index(name) if name in names else -1
