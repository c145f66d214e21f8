"""The probability of a boundary at each gap: forward-backward over the decoder's scores."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.table import find, pair
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...text.scan.units import CUT, Units, is_ideograph
from . import decoder as D
from .corpus import EDGE
from .counts import B, E, M, S
from .decoder import NEW, NEW_LENGTH, SCALE, Scores

_NO_WORD = -2


class _Candidates(NamedTuple):
    """By start and length. The text has an EDGE before it and one after it."""

    words: np.ndarray  # a known word, NEW or _NO_WORD
    scores: np.ndarray  # the part of its score that does not depend on the word before


@kernel
def cut_chances(fused: Units, scores: Scores, temperature: float) -> np.ndarray:
    """float64 (n + 1,), with all scores divided by `temperature`."""
    shape = len(fused.symbols) + 2, scores.small.shape[1]
    found = _Candidates(np.full(shape, _NO_WORD, np.int32), np.zeros(shape, np.int64))
    chances = np.zeros(shape[0] - 1)
    _find_candidates(fused, scores, found)
    _sum_paths(scores, found, SCALE * temperature, np.full((2, *shape), -np.inf), chances)
    return chances


@loop
def _find_candidates(units: Units, scores: Scores, found: _Candidates) -> None:
    n, max_length = len(units.symbols), scores.small.shape[1] - 1
    for start in range(-1, n + 1):
        symbol = units.symbols[start] if 0 <= start < n else EDGE
        node = step(scores.trie, ROOT, max(symbol, EDGE))
        found.words[start + 1, 1] = word = _word(scores, node)
        alone = scores.small[D.LENGTHS, 1] + scores.words[NEW, D.LETTER + S]
        found.scores[start + 1, 1] = alone if word == NEW else scores.words[word, D.INSIDE]
        spelling, cost = np.int64(scores.words[word, D.LETTER + B]), 0
        may_be_new = is_ideograph(symbol)
        for last in range(start + 1, min(start + max_length, n)):
            length, symbol = last + 1 - start, units.symbols[last]
            node = step(scores.trie, node, symbol) if node != NOWHERE else NOWHERE
            may_be_new &= (length <= NEW_LENGTH) & is_ideograph(symbol)
            if units.gaps[last] == CUT or (node == NOWHERE and not may_be_new):
                break
            word, letter = _word(scores, node), _word(scores, step(scores.trie, ROOT, symbol))
            cost += scores.small[D.GAPS, units.gaps[last]]
            new = scores.small[D.LENGTHS, length] + spelling + scores.words[letter, D.LETTER + E]
            if word != NEW or may_be_new:
                found.words[start + 1, length] = word
                score = new if word == NEW else scores.words[word, D.INSIDE]
                found.scores[start + 1, length] = score - cost
            spelling += scores.words[letter, D.LETTER + M]


@inline
def _word(scores: Scores, node: int) -> int:
    return NEW if node == NOWHERE else entry(scores.trie, node)


@loop
def _sum_paths(
    scores: Scores, found: _Candidates, scale: float, sums: np.ndarray, chances: np.ndarray
) -> None:
    """`sums` gets the log weight of the paths up to each word's end, and of those after it."""
    forward, backward, last, width = sums[0], sums[1], len(found.words) - 1, sums.shape[2]
    forward[0, 1] = 0.0
    for end in range(1, last + 1):
        for before in range(1, min(width, end + 1)):
            for length in range(1, width if found.words[end - before, before] != _NO_WORD else 0):
                if found.words[end, length] != _NO_WORD:
                    path = forward[end - before, before]
                    path += _score(scores, found, end, before, length) / scale
                    forward[end, length] = np.logaddexp(forward[end, length], path)
    backward[last, 1] = -forward[last, 1]
    for end in range(last, 0, -1):
        for before in range(1, min(width, end + 1)):
            start = end - before
            for length in range(1, width if found.words[start, before] != _NO_WORD else 0):
                if found.words[end, length] != _NO_WORD:
                    path = backward[end, length]
                    path += _score(scores, found, end, before, length) / scale
                    backward[start, before] = np.logaddexp(backward[start, before], path)
            chances[end - 1] += np.exp(forward[start, before] + backward[start, before])


@loop
def _score(scores: Scores, found: _Candidates, gap: int, before: int, length: int) -> int:
    """Of the word of `length` units from a gap, after that of `before` units."""
    left, word = found.words[gap - before, before], found.words[gap, length]
    score = np.int64(scores.words[left, D.BACK_OFF])
    if word != NEW:
        score += scores.words[word, D.ALONE]
        row = find(scores.bigrams, pair(max(left, 0), word))
        if left != NEW and scores.bigrams[row, 0] != 0:
            score = max(score, scores.bigrams[row, 1])
    junction = scores.small[D.JUNCTIONS, 2 * (before == 1) + (length == 1)]
    return score + junction + found.scores[gap, length]
