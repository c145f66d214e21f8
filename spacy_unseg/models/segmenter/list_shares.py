"""A user's word list, as evidence for nVBE and as a part of the base measure."""

from typing import NamedTuple

import numpy as np

from ...kernels.ragged import Ragged, select
from ...kernels.table import from_rows
from ...text.lexical.word_list import WordList
from ...text.scan.units import LOOSE
from ...text.splitter import Splitter
from .keys import word_keys

SHARE_UNIT = 2.0**-60  # tables hold whole numbers
_FLATTENING = 0.5  # a list's counts come from another field, so only their root is trusted


class ListShares(NamedTuple):
    """A WordList as the kernels read it."""

    words: Ragged  # symbols
    shares: np.ndarray  # float64, summing to 1
    table: np.ndarray  # each word's share by its key, in SHARE_UNITs
    loose: np.ndarray  # how many of each word's gaps the rules mark with a colon


def encode_list(word_list: WordList, splitter: Splitter, max_length: int) -> ListShares:
    """The entries that could be learned as words: short enough, and without punctuation."""
    texts, weights = word_list.words, word_list.counts**_FLATTENING
    spelled = splitter.spell(texts)
    lengths, signs = np.diff(spelled.offsets), np.append(0, np.cumsum(spelled.values < 0))
    usable = (lengths > 0) & (lengths <= max_length) & (np.diff(signs[spelled.offsets]) == 0)
    words = select(spelled, np.flatnonzero(usable))
    keys, first, inverse = np.unique(word_keys(words), return_index=True, return_inverse=True)
    shares = np.bincount(inverse, weights[usable]) / weights[usable].sum()
    rows = np.stack([keys, (shares / SHARE_UNIT).astype(np.int64)], axis=1)
    loose = splitter.count_gaps(texts, LOOSE)[usable][first]
    return ListShares(select(words, first), shares, from_rows(rows), loose)
