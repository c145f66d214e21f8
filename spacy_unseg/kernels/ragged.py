"""Sequences of different lengths in two flat arrays."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np


class Ragged(NamedTuple):
    """Sequence i is `values[offsets[i]:offsets[i + 1]]`."""

    values: np.ndarray  # int32
    offsets: np.ndarray  # int64, one more than there are sequences


def from_lengths(values: np.ndarray, lengths: np.ndarray | Sequence[int]) -> Ragged:
    """Cut `values` into consecutive sequences."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return Ragged(np.require(values, np.int32, ["C", "W"]), offsets)


def from_lists(sequences: Sequence[Sequence[int]]) -> Ragged:
    values: Iterable[int] = chain.from_iterable(sequences)
    return from_lengths(np.fromiter(values, np.int32), [len(s) for s in sequences])


def gather(values: np.ndarray, starts: np.ndarray, lengths: np.ndarray) -> Ragged:
    """The slices of `values` with the given starts and lengths."""
    places = np.repeat(starts - (np.cumsum(lengths, dtype=np.int64) - lengths), lengths)
    places += np.arange(len(places))
    return from_lengths(values[places], lengths)


def select(sequences: Ragged, indices: np.ndarray) -> Ragged:
    """The sequences at `indices`, in that order."""
    lengths = np.diff(sequences.offsets)
    return gather(sequences.values, sequences.offsets[indices], lengths[indices])


def concatenate(parts: Sequence[Ragged]) -> Ragged:
    values = np.concatenate([part.values for part in parts])
    return from_lengths(values, np.concatenate([np.diff(part.offsets) for part in parts]))
