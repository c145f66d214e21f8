"""Viterbi decoding under the final counts of the joint model.

The score of a word is log P_D(w|l) + log P_M(w), as in the sampler. Scores are whole
numbers of 1/SCALE nats, so that they fit in a table and ties fall alike everywhere.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.table import find, pair
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...text.units import CUT, Units, fuse, is_ideograph
from .corpus import EDGE
from .counts import B, E, M, S

SCALE = 1024
IMPOSSIBLE = -(2**60)
NEW = -1  # in place of the number of a word that the model doesn't know
NEW_LENGTH = 3  # such words have at most this many units

# Columns of Scores.words, whose last row serves NEW words.
ALONE = 0  # log P(w)
BACK_OFF = 1  # log α1 / (n(w,·) + α1)
CEILING = 2  # the largest log P(w|l) among the bigrams
INSIDE = 3  # the part of log P_M that lies within the word

# Rows of Scores.small, and the columns of its first three.
LENGTHS = 0  # by length: log α·P(length) / (t + α), with the HMM's steps inside such a word
GAPS = 1  # by kind of gap: what it costs not to cut there
JUNCTIONS = 2  # at 2·(l is one unit) + (w is one unit): the HMM's step from l to w


class Scores(NamedTuple):
    """The model as the decoder reads it."""

    trie: np.ndarray  # of the known words, which include every letter of the alphabet
    words: np.ndarray  # int32 (words + 1, 8): the columns above, then B, M, E, S at LETTER
    bigrams: np.ndarray  # a table: log P(w|l) at pair(l, w)
    small: np.ndarray  # int64 (3, max_length + 1)


LETTER = 4  # for a word of one unit c: log P(c)·P(c|tag), for scoring NEW words that have it


@kernel
def best_words(units: Units, scores: Scores) -> np.ndarray:
    """The character offset at which each word starts, then the text's length."""
    fused = fuse(units)
    n = len(fused.symbols)
    width = scores.small.shape[1]
    lengths = np.empty((n + 2, width), np.uint8)
    window = np.empty((_WINDOW, width, 2), np.int64)
    letters = np.empty((n + 1, 2), np.int32)
    starts = np.empty(n + 1, np.int32)
    _forward(fused, scores, letters, window, lengths)
    return starts[_backward(fused, lengths, starts) :]


_WINDOW = 32  # a power of two above the longest word
_SCORE, _WORD = 0, 1


@loop
def _forward(
    units: Units, scores: Scores, letters: np.ndarray, window: np.ndarray, lengths: np.ndarray
) -> None:
    """Fill `lengths[end, k]`: the length of the word before the one of k units that ends there.

    `window[end % _WINDOW, k]` holds that word's score and number, and at k = 0 a bit
    for each k that is possible. The text is followed by one more EDGE.
    """
    n, max_length = len(units.symbols), scores.small.shape[1] - 1
    for i in range(n + 1):
        node = step(scores.trie, ROOT, max(units.symbols[i], EDGE) if i < n else EDGE)
        letters[i, 0], letters[i, 1] = node, NEW if node == NOWHERE else entry(scores.trie, node)
    for slot in range(_WINDOW):
        window[slot, 0, 0] = 0
    window[0, 0, 0], window[0, 1, _SCORE], window[0, 1, _WORD] = 1 << 1, 0, letters[n, 1]

    for start in range(n + 1):
        node, word = letters[start, 0], letters[start, 1]
        spelling = scores.words[word, LETTER + B]  # of a NEW word, up to its last unit
        may_be_new = start < n and is_ideograph(units.symbols[start])
        for_single, before_single = _back_off(scores, window, start, 1)
        for_longer, before_longer = _back_off(scores, window, start, 0)
        cost = 0
        for length in range(1, max_length + 1):
            end = start + length
            if length > 1:
                if end > n or units.gaps[end - 1] == CUT:
                    break
                if node != NOWHERE:
                    node = step(scores.trie, node, units.symbols[end - 1])
                may_be_new &= length <= NEW_LENGTH and is_ideograph(units.symbols[end - 1])
                if node == NOWHERE and not may_be_new:
                    break
                word = NEW if node == NOWHERE else entry(scores.trie, node)
                cost += scores.small[GAPS, units.gaps[end - 1]]
            single = length == 1
            best = for_single if single else for_longer
            before = before_single if single else before_longer
            last = letters[end - 1, 1]
            if word != NEW:
                best += scores.words[word, ALONE]
                best, before = _with_bigrams(scores, window, start, word, single, best, before)
                best += scores.words[word, INSIDE]
            elif single:
                best += scores.small[LENGTHS, 1] + scores.words[last, LETTER + S]
            else:
                best += scores.small[LENGTHS, length] + spelling + scores.words[last, LETTER + E]
            if not single:
                spelling += scores.words[last, LETTER + M]
            if word != NEW or single or may_be_new:
                slot = end % _WINDOW
                window[slot, 0, 0] |= 1 << length
                window[slot, length, _SCORE], window[slot, length, _WORD] = best - cost, word
                lengths[end, length] = before
        window[start % _WINDOW, 0, 0] = 0


@inline
def _back_off(scores: Scores, window: np.ndarray, start: int, single: int) -> tuple[int, int]:
    """The best way to reach a word at `start` without a bigram, and the length it comes by."""
    slot, best, before = start % _WINDOW, IMPOSSIBLE, 0
    possible, length = window[slot, 0, 0] >> 1, 1
    while possible:
        if possible & 1:
            score = window[slot, length, _SCORE] + scores.small[JUNCTIONS, 2 * (length == 1) + single]
            score += scores.words[window[slot, length, _WORD], BACK_OFF]
            if score > best:
                best, before = score, length
        possible, length = possible >> 1, length + 1
    return best, before


@inline
def _with_bigrams(
    scores: Scores, window: np.ndarray, start: int, word: int, single: int, best: int, before: int
) -> tuple[int, int]:
    """Improve on `best` through a bigram. Only one that could win is looked up."""
    slot = start % _WINDOW
    possible, length = window[slot, 0, 0] >> 1, 1
    while possible:
        left = window[slot, length, _WORD]
        if possible & 1 and left != NEW:
            score = window[slot, length, _SCORE] + scores.small[JUNCTIONS, 2 * (length == 1) + single]
            if score + scores.words[word, CEILING] > best:
                row = find(scores.bigrams, pair(left, word))
                if scores.bigrams[row, 0] != 0 and score + scores.bigrams[row, 1] > best:
                    best, before = score + scores.bigrams[row, 1], length
        possible, length = possible >> 1, length + 1
    return best, before


@loop
def _backward(units: Units, lengths: np.ndarray, starts: np.ndarray) -> int:
    """Fill `starts` from its end, and return the index of the first."""
    first = end = len(units.symbols)
    starts[first] = units.starts[end]
    length = np.int64(lengths[end + 1, 1])
    while end > 0:
        end, length = end - length, np.int64(lengths[end, length])
        first -= 1
        starts[first] = units.starts[end]
    return first
