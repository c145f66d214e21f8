"""Viterbi decoding under the final counts of the joint model.

The score of a word is log P_D(w|l) + log P_M(w), as in the sampler. Scores are whole
numbers of 1/SCALE nats, so that they fit in a table and ties fall alike everywhere.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.table import find, pair
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...text.scan.units import CUT, Units, fuse, is_ideograph
from .corpus import EDGE
from .counts import B, E, M, S

SCALE = 1024
IMPOSSIBLE = -(2**60)
NEW = -1  # in place of the number of a word that the model doesn't know
NEW_LENGTH = 3  # such words have at most this many units

# Columns of Scores.words, whose last row serves NEW words.
ALONE = 0  # log P(w)
BACK_OFF = 1  # log α1 / (n(w,·) + α1); 0 for a word that begins no bigram
LEADERS = 2  # a bit for each word l of a bigram (l,w), at l modulo 32: it spares most look-ups
INSIDE = 3  # the part of log P_M that lies within the word
LETTER = 4  # plus a tag. For a word of one unit c, log P(c)·P(c|tag): NEW words are made of these

# Rows of Scores.small.
LENGTHS = 0  # by length: log α·P(length) / (t + α), with the HMM's steps inside such a word
GAPS = 1  # by kind of gap: what it costs not to cut there
JUNCTIONS = 2  # at 2·(l is one unit) + (w is one unit): the HMM's step from l to w


class Scores(NamedTuple):
    """The model as the decoder reads it."""

    trie: np.ndarray  # of the known words, which include every letter of the alphabet
    words: np.ndarray  # int32 (words + 1, 8)
    bigrams: np.ndarray  # a table: log P(w|l) at pair(l, w)
    small: np.ndarray  # int64 (3, max_length + 1)


# The paths that end at a gap are in `window[gap % _WINDOW]`. Each row is a path's score, the
# length of its last word, and that word. The first two rows are the best paths to go on from
# by backing off, to a longer word and to a word of one unit; then come the paths whose last
# word begins some bigram. Their number is kept in the first row, in place of a word.
_WINDOW = 32  # a power of two above the longest word
_SCORE, _LENGTH, _WORD = range(3)
_FIRST_PATH = 2


@kernel
def best_words(units: Units, scores: Scores) -> np.ndarray:
    """The character offset at which each word starts, then the text's length."""
    fused = fuse(units)
    n, width = len(fused.symbols), scores.small.shape[1]
    lengths = np.empty((n + 2, width), np.uint8)
    window = np.empty((_WINDOW, _FIRST_PATH + width, 3), np.int64)
    scratch = np.empty((3, n + 1), np.int32)
    nodes, letters, starts = scratch[0], scratch[1], scratch[2]
    for i in range(n + 1):  # the text is followed by one more EDGE
        nodes[i] = step(scores.trie, ROOT, max(fused.symbols[i], EDGE) if i < n else EDGE)
        letters[i] = NEW if nodes[i] == NOWHERE else entry(scores.trie, nodes[i])
    _forward(fused, scores, nodes, letters, window, lengths)
    return starts[_backward(fused, lengths, starts) :]


@loop
def _forward(
    units: Units,
    scores: Scores,
    nodes: np.ndarray,
    letters: np.ndarray,
    window: np.ndarray,
    lengths: np.ndarray,
) -> None:
    """Fill `lengths[end, k]`: the length of the word before the one of k units that ends there.

    `nodes` and `letters` are each unit's node in the trie and its number as a word.
    """
    n, max_length = len(units.symbols), scores.small.shape[1] - 1
    for slot in range(_WINDOW):
        _clear(window, slot)
    _add_path(scores, window, 0, 0, 1, letters[n])
    for start in range(n + 1):
        slot, node, word = start % _WINDOW, nodes[start], letters[start]
        if word != NEW:
            score, lengths[start + 1, 1] = _known(scores, window, slot, word, 1)
        else:
            score, lengths[start + 1, 1] = window[slot, 1, _SCORE], window[slot, 1, _LENGTH]
            score += scores.small[LENGTHS, 1] + scores.words[NEW, LETTER + S]
        _add_path(scores, window, start + 1, score, 1, word)

        spelling = np.int64(scores.words[word, LETTER + B])  # of a NEW word, but for its end
        may_be_new = start < n and is_ideograph(units.symbols[start])
        cost = 0
        for last in range(start + 1, min(start + max_length, n)):
            length = last + 1 - start
            if node != NOWHERE:
                node = step(scores.trie, node, units.symbols[last])
            may_be_new &= (length <= NEW_LENGTH) & is_ideograph(units.symbols[last])
            if units.gaps[last] == CUT or (node == NOWHERE and not may_be_new):
                break
            word = NEW if node == NOWHERE else entry(scores.trie, node)
            cost += scores.small[GAPS, units.gaps[last]]
            if word != NEW:
                score, lengths[last + 1, length] = _known(scores, window, slot, word, 0)
                _add_path(scores, window, last + 1, score - cost, length, word)
            elif may_be_new:
                score, lengths[last + 1, length] = window[slot, 0, _SCORE], window[slot, 0, _LENGTH]
                score += scores.small[LENGTHS, length] + spelling
                score += scores.words[letters[last], LETTER + E]
                _add_path(scores, window, last + 1, score - cost, length, NEW)
            spelling += scores.words[letters[last], LETTER + M]
        _clear(window, slot)


@inline
def _clear(window: np.ndarray, slot: int) -> None:
    window[slot, 0, _SCORE] = window[slot, 1, _SCORE] = IMPOSSIBLE
    window[slot, 0, _WORD] = _FIRST_PATH


@inline
def _add_path(
    scores: Scores, window: np.ndarray, end: int, score: int, length: int, word: int
) -> None:
    slot, back_off = end % _WINDOW, scores.words[word, BACK_OFF]
    for single in range(2):
        onward = score + back_off + scores.small[JUNCTIONS, 2 * (length == 1) + single]
        best = window[slot, single, _SCORE]
        # Which path wins can't be foreseen, so this is written to compile without a branch.
        window[slot, single, _LENGTH] += (onward > best) * (length - window[slot, single, _LENGTH])
        window[slot, single, _SCORE] = max(onward, best)
    row = window[slot, 0, _WORD]
    window[slot, row, _SCORE], window[slot, row, _LENGTH] = score, length
    window[slot, row, _WORD] = word
    window[slot, 0, _WORD] = row + (back_off != 0)


@inline
def _known(
    scores: Scores, window: np.ndarray, slot: int, word: int, single: int
) -> tuple[int, int]:
    """The best score with a known word, and the length of the word before it.

    Only a bigram that could win is looked up.
    """
    best = window[slot, single, _SCORE] + scores.words[word, ALONE]
    before = window[slot, single, _LENGTH]
    for path in range(_FIRST_PATH, window[slot, 0, _WORD]):
        length = window[slot, path, _LENGTH]
        score = window[slot, path, _SCORE] + scores.small[JUNCTIONS, 2 * (length == 1) + single]
        left = window[slot, path, _WORD]
        if (score > best) & (scores.words[word, LEADERS] >> (left & 31) & 1):
            row = find(scores.bigrams, pair(left, word))
            if scores.bigrams[row, 0] != 0 and score + scores.bigrams[row, 1] > best:
                best, before = score + scores.bigrams[row, 1], length
    return best + scores.words[word, INSIDE], before


@loop
def _backward(units: Units, lengths: np.ndarray, starts: np.ndarray) -> int:
    """Fill `starts` from its end, and return the index of the first."""
    first = end = len(units.symbols)
    starts[first] = units.starts[end]
    length = int(lengths[end + 1, 1])
    while end > 0:
        end, length = end - length, int(lengths[end, length])
        first -= 1
        starts[first] = units.starts[end]
    return first
