"""Counting how segmented text cuts each string."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.ragged import concatenate, gather
from ...kernels.trie import build_trie
from ...text.scan.units import CUT, Units
from .candidates import match
from .vocabulary import LOG_COUNT, LONGEST, MOST_LABELS, SPLIT, WHOLE, Vocabulary


class Labelled(NamedTuple):
    units: Units
    labels: np.ndarray  # uint8: CUT, JOIN, or FREE where it is not known, for each gap


def count_labels(
    known: Vocabulary, texts: Sequence[Labelled]
) -> tuple[Vocabulary, list[np.ndarray]]:
    """The vocabulary with the texts' words, and for each text the columns of `labelled`."""
    words = []
    for units, labels in texts:
        cuts = np.flatnonzero(labels == CUT)
        longer = np.diff(cuts) > 1
        words.append(gather(units.symbols, cuts[:-1][longer], np.diff(cuts)[longer]))
    vocabulary = known.updated(Vocabulary.of(concatenate(words)))
    trie = build_trie(vocabulary.words)
    return vocabulary, [_count(trie, vocabulary.size, text) for text in texts]


def _count(trie: np.ndarray, size: int, text: Labelled) -> np.ndarray:
    found, is_cut = match(trie, text.units.symbols), np.pad(text.labels == CUT, (0, LONGEST))
    cuts_before, counts = np.cumsum(is_cut, dtype=np.int32), np.zeros((size, 2), np.int32)
    for length in range(1, LONGEST + 1):
        at = np.flatnonzero(found[:, length - 1] >= 0)
        at = at[is_cut[at] & is_cut[at + length]]
        is_whole = cuts_before[at + length] - cuts_before[at] == 1
        np.add.at(counts, (found[at, length - 1], np.where(is_whole, WHOLE, SPLIT)), 1)
    return counts


def with_labels(vocabulary: Vocabulary, counts: np.ndarray) -> Vocabulary:
    """New counts replace those of earlier text. A string of which nothing is known goes."""
    scaled = np.ceil(counts * (MOST_LABELS / counts.max(axis=1, keepdims=True).clip(MOST_LABELS)))
    labelled = np.where(counts.any(axis=1, keepdims=True), scaled, vocabulary.labelled)
    vocabulary = vocabulary._replace(labelled=labelled.astype(np.uint8))
    kept = vocabulary.is_listed() | (labelled[:, WHOLE] > 0) | (vocabulary.corpus[:, LOG_COUNT] > 0)
    return vocabulary.take(np.flatnonzero(kept))
