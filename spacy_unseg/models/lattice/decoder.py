"""Viterbi decoding of the lattice.

    Score(w_1 … w_k) = Σ word(w_i) + transition(class(w_i−1), class(w_i)) + cut(the end of w_i)

At each gap it keeps the best path that ends in a word of one, two, three, and more units. An
unknown string of two or three units is scored only where the known words cover it badly.
A word that the user prefers is one more candidate, and scores at least as a common word does.
"""

import numpy as np

from ...kernels.bits import lowest, without_lowest
from ...kernels.jit import inline, kernel, loop
from ...text.lexical.parts_of_speech import NOUN
from ...text.scan.units import CUT, JOIN, Units
from .candidates import (
    ABSENT,
    Score,
    Tables,
    Text,
    cut_score,
    first_end,
    look_up,
    row_of,
    spelled_score,
)
from .classes import BY_TYPE, LONGER, SPELLED
from .letters import GAP

EDGE = BY_TYPE + GAP  # the class of whitespace, and of what is before and after the text
_NOUN = LONGER + NOUN  # the class of a preferred word that no list has
# Nats, tuned on development text: the least score of a preferred word of two units, what each
# further unit adds, and what is taken off for each end that cuts into a listed word.
_PREFERRED, _PER_FURTHER_UNIT, _BREAKING = 0.0, 2.0, 3.0
_SLOTS = 4
_DEAD = np.float32(-1e30)
_CLASS, _START, _EARLIER = range(3)  # of a path's last word; the last is a slot at its start


@kernel
def best_words(units: Units, tables: Tables, preferred: np.ndarray) -> np.ndarray:
    """The character offset at which each word starts, then the text's length.

    `preferred` is empty, or has for each unit the end of a preferred word from there, or 0.
    """
    n = len(units.symbols)
    scores, paths = np.empty((n + 1, _SLOTS), np.float32), np.empty((n + 1, _SLOTS, 3), np.int32)
    starts = np.empty(n + 1, np.int32)
    slot = _forward(tables, look_up(tables, units), preferred, scores, paths)
    first = gap = n
    starts[n] = units.starts[n]
    while gap > 0:
        gap, slot = paths[gap, slot, _START], paths[gap, slot, _EARLIER]
        first -= 1
        starts[first] = units.starts[gap]
    return starts[first : n + 1]


@loop
def _forward(
    tables: Tables, text: Text, preferred: np.ndarray, scores: np.ndarray, paths: np.ndarray
) -> int:
    """Fill in the best paths, and return the slot of the one that wins.

    A word's class is EDGE until a path reaches its slot, so that every slot can be read.
    """
    n = len(text.rows)
    for gap in range(n + 1):
        for slot in range(_SLOTS):
            scores[gap, slot], paths[gap, slot, _CLASS] = _DEAD, EDGE
    scores[0, 0] = 0
    waiting = 0  # bit 4·d + k: an unknown string of k units ends d units ahead
    preferred_end = 0
    for gap in range(n + 1):
        due, waiting = waiting & 0xF, waiting >> 4
        if text.gaps[gap] == JOIN:
            continue
        best = _highest(scores, gap)
        for length in range(2, 4):
            if due >> length & 1 and best - _highest(scores, gap - length) < tables.doubt:
                _add_word(tables, text, scores, paths, gap - length, gap)
        if text.gaps[gap] != CUT:
            bonus = cut_score(text, gap, tables.weights)
        else:  # scores start again from 0, unless a word crosses it
            bonus = -_highest(scores, gap) * np.float32(gap >= preferred_end)
        for slot in range(_SLOTS):
            scores[gap, slot] += bonus
        if gap < len(preferred) and preferred[gap]:
            preferred_end = preferred[gap]
            _add_preferred(tables, text, scores, paths, gap, preferred_end)
        if gap == n:
            break
        longer = text.longer[gap]
        for length in range(2, 4):
            is_unknown = (longer >> (length - 1)) & (text.rows[gap, length - 1] == ABSENT)
            waiting |= is_unknown << (5 * length - 4)
            longer ^= is_unknown << (length - 1)
        _add_word(tables, text, scores, paths, gap, first_end(text, gap))
        while longer:
            _add_word(tables, text, scores, paths, gap, gap + 1 + lowest(longer))
            longer = without_lowest(longer)
    return _best_before(tables, scores, paths, n, EDGE)[1]


@inline
def _highest(scores: np.ndarray, gap: int) -> Score:
    return max(max(scores[gap, 0], scores[gap, 1]), max(scores[gap, 2], scores[gap, 3]))


@inline
def _add_word(
    tables: Tables, text: Text, scores: np.ndarray, paths: np.ndarray, start: int, end: int
) -> None:
    row = row_of(text, start, end)
    score, kind = np.float32(0), SPELLED
    if row != ABSENT:
        score, kind = tables.scores[row], tables.classes[row]
    if kind == SPELLED:
        spelling, kind = spelled_score(tables, text, start, end, tables.weights)
        score += spelling
    _extend(tables, scores, paths, start, end, score, kind)


@inline
def _add_preferred(
    tables: Tables, text: Text, scores: np.ndarray, paths: np.ndarray, start: int, end: int
) -> None:
    row = row_of(text, start, end)
    kind = SPELLED if row == ABSENT else tables.classes[row]
    crossed = _is_inside_a_word(tables, text, start) + _is_inside_a_word(tables, text, end)
    score = np.float32(_PREFERRED + _PER_FURTHER_UNIT * (end - start - 2) - _BREAKING * crossed)
    _extend(tables, scores, paths, start, end, score, _NOUN if kind == SPELLED else kind)


@inline
def _is_inside_a_word(tables: Tables, text: Text, gap: int) -> int:
    """1 if the two units around the gap are a listed word, else 0."""
    row = ABSENT if text.gaps[gap] == CUT else row_of(text, gap - 1, gap + 1)
    return int(row != ABSENT and tables.classes[row] != SPELLED)


@inline
def _extend(
    tables: Tables,
    scores: np.ndarray,
    paths: np.ndarray,
    start: int,
    end: int,
    score: Score,
    kind: int,
) -> None:
    """Let a word follow the best path to its start."""
    best, earlier = _best_before(tables, scores, paths, start, kind)
    slot = min(end - start, _SLOTS) - 1
    if best + score > scores[end, slot]:
        scores[end, slot], paths[end, slot, _CLASS] = best + score, kind
        paths[end, slot, _START], paths[end, slot, _EARLIER] = start, earlier


@inline
def _best_before(
    tables: Tables, scores: np.ndarray, paths: np.ndarray, gap: int, kind: int
) -> tuple[Score, int]:
    best, earlier = _DEAD + _DEAD, 0
    for slot in range(_SLOTS):
        before = np.uint32(paths[gap, slot, _CLASS])
        score = scores[gap, slot] + tables.transitions[np.uint32(kind), before]
        earlier = slot if score > best else earlier
        best = max(best, score)
    return best, earlier
