"""Forward and backward maximum matching, and the corpus without its ambiguous strings."""

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.ragged import Ragged
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...kernels.trigrams import BOUNDARY
from .vocabulary import GAP

FORWARD, BACKWARD = 0, 1
INSIDE = -1  # in a reading, a letter that starts no word
_LENGTH_FROM, _LENGTH_TO, _WORD_TO, _STARTS = range(2, 6)


def make_bonds(spellings: Ragged) -> np.ndarray:
    """A hashed bit for each two letters that are neighbours in some word."""
    bonds = np.zeros(1 << len(spellings.values).bit_length() - 1, np.uint8)
    _set_bonds(bonds, spellings)
    return bonds


@loop
def _set_bonds(bonds: np.ndarray, spellings: Ragged) -> None:
    for word in range(len(spellings.offsets) - 1):
        for i in range(spellings.offsets[word] + 1, spellings.offsets[word + 1]):
            bit = _bond(bonds, spellings.values[i - 1], spellings.values[i])
            bonds[bit >> 3] |= 1 << (bit & 7)


@inline
def may_join(bonds: np.ndarray, left: int, right: int) -> int:
    """0 if no word has these letters side by side, else 1. It spares most searches of the trie."""
    bit = _bond(bonds, left, right)
    return bonds[bit >> 3] >> (bit & 7) & 1


@inline
def _bond(bonds: np.ndarray, left: int, right: int) -> int:
    return (left * 0x9E3779B1 >> 8) + right & 8 * len(bonds) - 1


@kernel
def match(trie: np.ndarray, bonds: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """Both readings, int32 (2, n + 1): the word that starts at each letter, then BOUNDARY.

    A longer word may occur among the letters, for a stretch that needs no matching.
    """
    rows = np.empty((6, len(letters) + 1), np.int32)
    _longest_words(trie, letters, _single_letters(bonds, letters, rows), rows)
    _follow(rows)
    return rows[:2]


@loop
def _single_letters(bonds: np.ndarray, letters: np.ndarray, rows: np.ndarray) -> int:
    """Make each letter a word. List the starts at which a longer one may be, and count them."""
    n = 0
    for i in range(len(letters)):
        rows[FORWARD, i] = rows[_WORD_TO, i + 1] = letters[i]
        rows[_LENGTH_FROM, i] = rows[_LENGTH_TO, i + 1] = 1
        rows[BACKWARD, i] = INSIDE
    for i in range(len(letters) - 1):
        rows[_STARTS, n] = i
        n += may_join(bonds, letters[i], letters[i + 1])
    return n


@loop
def _longest_words(trie: np.ndarray, letters: np.ndarray, starts: int, rows: np.ndarray) -> None:
    """The longest word from and to each gap. One trie serves both, as earlier starts come last."""
    for i in range(starts - 1, -1, -1):
        start = rows[_STARTS, i]
        node = ROOT
        for last in range(start, len(letters)):
            node = step(trie, node, letters[last])
            if node == NOWHERE:
                break
            if last > start and entry(trie, node) >= 0:
                rows[FORWARD, start] = rows[_WORD_TO, last + 1] = entry(trie, node)
                rows[_LENGTH_FROM, start] = rows[_LENGTH_TO, last + 1] = last + 1 - start


@loop
def _follow(rows: np.ndarray) -> None:
    n = end = rows.shape[1] - 1
    start = 0
    for i in range(n):  # without a branch, which could not be foreseen
        rows[FORWARD, i] = rows[FORWARD, i] if i == start else INSIDE
        start += (i == start) * rows[_LENGTH_FROM, i]
    while end > 0:
        rows[BACKWARD, end - rows[_LENGTH_TO, end]] = rows[_WORD_TO, end]
        end -= rows[_LENGTH_TO, end]
    rows[FORWARD, n] = rows[BACKWARD, n] = BOUNDARY


def gap_corpus(trie: np.ndarray, bonds: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """The words on which both matchings agree, with one GAP for each string where they don't."""
    forward, backward = match(trie, bonds, letters)
    shared = (forward != INSIDE) & (backward != INSIDE)
    return np.where(forward == backward, forward, GAP)[shared].astype(np.int32, copy=False)
