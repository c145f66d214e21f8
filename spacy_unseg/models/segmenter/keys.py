"""Words and bigrams as 64-bit keys.

A key is a hash of the spelling, so shards agree on it without sharing a vocabulary.
"""

import numpy as np

from ...kernels.jit import inline, kernel
from ...kernels.ragged import Ragged
from ...kernels.random import scramble

NO_UNITS = 0x2545F4914F6CDD1D
_LEFT_FACTOR = 0x5851F42D4C957F2D  # odd, so that it can be undone


@inline
def lengthen(key: int, symbol: int) -> int:
    """The key of a word with one more unit. That of the empty word is NO_UNITS."""
    return scramble(key + symbol)


@inline
def word_key(symbols: np.ndarray, start: int, end: int) -> int:
    key = NO_UNITS
    for i in range(start, end):
        key = lengthen(key, symbols[i])
    return key


@inline
def bigram_key(left: int, word: int) -> int:
    return left * _LEFT_FACTOR + word


@kernel
def word_keys(words: Ragged) -> np.ndarray:
    keys = np.empty(len(words.offsets) - 1, np.int64)
    for i in range(len(keys)):
        keys[i] = word_key(words.values, words.offsets[i], words.offsets[i + 1])
    return keys


def left_keys(bigrams: np.ndarray, words: np.ndarray) -> np.ndarray:
    """The first words' keys, from the keys of bigrams and of their second words."""
    inverse = np.uint64(pow(_LEFT_FACTOR, -1, 2**64))
    return ((bigrams - words).view(np.uint64) * inverse).view(np.int64)


def bigram_keys(lefts: np.ndarray, words: np.ndarray) -> np.ndarray:
    return lefts * _LEFT_FACTOR + words
