"""Forward and backward maximum matching, and the corpus without its ambiguous strings."""

import numpy as np

from ...kernels.jit import kernel, loop
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...kernels.trigrams import BOUNDARY
from .vocabulary import GAP

FORWARD, BACKWARD = 0, 1
INSIDE = -1  # in a reading, a letter that starts no word
_LENGTH_FROM, _LENGTH_TO, _WORD_TO = 2, 3, 4


@kernel
def match(trie: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """Both readings, int32 (2, n + 1): the word that starts at each letter, then BOUNDARY.

    Every letter must be a word of the trie.
    """
    rows = np.empty((5, len(letters) + 1), np.int32)
    _longest_words(trie, letters, rows)
    _follow(rows)
    return rows[:2]


@loop
def _longest_words(trie: np.ndarray, letters: np.ndarray, rows: np.ndarray) -> None:
    """The longest word from and to each gap. One trie serves both: later starts are nearer."""
    for start in range(len(letters) - 1, -1, -1):
        word, length = letters[start], 1
        rows[_WORD_TO, start + 1], rows[_LENGTH_TO, start + 1] = word, 1
        node = step(trie, ROOT, word)
        for last in range(start + 1, len(letters)):
            node = step(trie, node, letters[last])
            if node == NOWHERE:
                break
            if entry(trie, node) >= 0:
                word, length = entry(trie, node), last + 1 - start
                rows[_WORD_TO, last + 1], rows[_LENGTH_TO, last + 1] = word, length
        rows[FORWARD, start], rows[_LENGTH_FROM, start] = word, length
        rows[BACKWARD, start] = INSIDE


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


def gap_corpus(trie: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """The words on which both matchings agree, with one GAP for each string where they don't."""
    forward, backward = match(trie, letters)
    shared = (forward != INSIDE) & (backward != INSIDE)
    return np.where(forward == backward, forward, GAP)[shared].astype(np.int32, copy=False)
