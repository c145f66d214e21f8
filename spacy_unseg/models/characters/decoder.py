"""Viterbi decoding of the joint model, equation 3 of Wang, Zong and Su (2010):

    Score(t_k) = α·log P([c,t]_k | [c,t]_k−2, [c,t]_k−1) + (1 − α)·log P(t_k | c_k−2..k+2)

The second term's normalizer is the same for every tag of a unit, so it is left out.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...kernels.jit import inline, kernel, loop
from ...kernels.trigrams import (
    BOUNDARY,
    UNSEEN,
    Trigrams,
    find_bigram,
    log_found_bigram,
    log_found_trigram,
)
from ...text.scan.characters import CODE_POINTS
from ...text.scan.units import BLANK, CUT, JOIN, NUMBER, is_ideograph
from .alphabet import LEFT, RIGHT, SPACE, Alphabet, letter_of
from .features import BLOCK, Templates, look_up_block, prefetch_weights, use_features
from .listing import ListIndex
from .text import TAGS, B, E, M, S, UnitText, tag_at
from .weights import unpack_lanes

_STATES = TAGS * TAGS  # a state is TAGS·(the tag before) + the tag
_DEAD = -np.inf
# Whether one of these belongs to a number or a Latin word was settled when that became a unit.
_SEPARATORS = tuple(-ord(sign) for sign in ".,:;")
_STOP = -ord(".")


class DecoderTables(NamedTuple):
    """The model as the decoder reads it."""

    templates: Templates
    listed: ListIndex
    weights: np.ndarray  # from `pack_lanes`
    trigrams: Trigrams  # over tokens
    sides: np.ndarray  # from `joining_sides`
    alpha: float
    margin: float


class _Lattice(NamedTuple):
    letters: np.ndarray
    gaps: np.ndarray
    scores: np.ndarray
    cuts: np.ndarray
    earlier: np.ndarray  # by unit and state, the state before on the best path


@inline
def token_of(letter: int, tag: int) -> int:
    """A pair [c,t] as the trigram model knows it. Whitespace ends a sentence."""
    return (TAGS * letter + tag) * (letter != SPACE)


@kernel
def best_cuts(text: UnitText, model: DecoderTables) -> np.ndarray:
    """uint8 (n + 1,): 1 where a word starts, and at the end."""
    letters, gaps, scores = score_units(text, model)
    _settle(gaps, scores, model.margin)
    return search(letters, gaps, scores, model.trigrams, model.alpha)


@kernel
def score_units(text: UnitText, model: DecoderTables) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The first three arguments of `search`."""
    n = len(text.symbols)
    scores, letters = np.empty((n, TAGS), np.float32), np.empty(n, np.int32)
    for start in range(0, n, BLOCK):
        end = min(start + BLOCK, n)
        facts = look_up_block(model.templates, text.symbols, start, end)
        prefetch_weights(model.templates, facts, model.weights)
        _score(model, text, facts, start, end, scores)
    gaps = np.empty(n + 1, np.uint8)
    _restrict(text, model, letters, gaps)
    return letters, gaps, scores


@loop
def _score(
    model: DecoderTables,
    text: UnitText,
    facts: np.ndarray,
    start: int,
    end: int,
    scores: np.ndarray,
) -> None:
    for unit in range(start, end):
        total = use_features(model.templates, text, unit, facts[unit - start :], model.weights)
        unpack_lanes(total, scores, unit)


@loop
def _restrict(text: UnitText, model: DecoderTables, letters: np.ndarray, gaps: np.ndarray) -> None:
    """Write the letters, and the gaps with a CUT wherever a sign or an atom may not join."""
    alphabet, sides = Alphabet(model.templates.letters, model.templates.types), model.sides
    for i in range(len(letters)):
        letters[i], gaps[i] = letter_of(alphabet, text.symbols[i]), text.gaps[i]
    gaps[len(letters)] = CUT
    for gap in range(1, len(letters)):
        left, right = text.symbols[gap - 1], text.symbols[gap]
        if gaps[gap] != JOIN and not (is_ideograph(left) and is_ideograph(right)):
            free = is_ideograph(left) or sides[letters[gap - 1]] & RIGHT != 0
            free &= is_ideograph(right) or sides[letters[gap]] & LEFT != 0
            if max(left, right) >= CODE_POINTS and min(left, right) in _SEPARATORS:
                free &= _numbers_an_item(text.symbols, gap)
            if not free:
                gaps[gap] = CUT


@inline
def _numbers_an_item(symbols: np.ndarray, gap: int) -> bool:
    """Whether this is the gap in the "3." that opens a list's item: some standards join it."""
    opens = gap == 1 or symbols[gap - 2] == BLANK
    return opens and symbols[gap - 1] == NUMBER and symbols[gap] == _STOP and gap + 1 < len(symbols)


@loop
def _settle(gaps: np.ndarray, scores: np.ndarray, margin: float) -> None:
    """Close the gaps on which the scores of the two units leave no doubt."""
    for i in range(1, len(scores)):
        cut = _best(scores[i - 1], gaps[i - 1], E, S) + _best(scores[i], gaps[i + 1], B, S)
        join = _best(scores[i - 1], gaps[i - 1], M, B) + _best(scores[i], gaps[i + 1], M, E)
        if gaps[i] < CUT and abs(cut - join) > margin:
            gaps[i] = CUT if cut > join else JOIN


@inline
def _best(scores: np.ndarray, other_gap: int, if_joined: int, if_cut: int) -> float:
    """The better score of two tags that differ at a unit's other gap, where that allows both."""
    return max(
        scores[if_joined] if other_gap != CUT else _DEAD,
        scores[if_cut] if other_gap != JOIN else _DEAD,
    )


@kernel
def search(
    letters: np.ndarray, gaps: np.ndarray, scores: np.ndarray, trigrams: Trigrams, alpha: float
) -> np.ndarray:
    """The best cuts that obey `gaps`, given the maximum-entropy `scores` (n, TAGS).

    An open gap bears on the scores of four units only, so each run of open gaps is searched
    apart, and the trigram model is never asked about the text between them.
    """
    n = len(letters)
    cuts = np.empty(n + 1, np.uint8)
    for gap in range(n + 1):
        cuts[gap] = gaps[gap] != JOIN
    lattice = _Lattice(letters, gaps, scores, cuts, np.empty((n + 1, _STATES), np.uint8))
    paths, bigrams = np.empty((2, _STATES)), np.empty((2, _STATES), np.int64)
    gap = 1
    while gap < n:
        if gaps[gap] < CUT:
            start, end = gap - 1, gap + 3
            while gap < min(end, n - 1):
                gap += 1
                end = gap + 3 if gaps[gap] < CUT else end
            _viterbi(lattice, start, min(end, n + 1), trigrams, alpha, paths, bigrams)
        gap += 1
    return cuts


@loop
def _viterbi(
    lattice: _Lattice,
    start: int,
    end: int,
    trigrams: Trigrams,
    alpha: float,
    paths: np.ndarray,
    bigrams: np.ndarray,
) -> None:
    """Set the cuts between the units from `start` to `end`. The text is followed by whitespace.

    `paths` and `bigrams` hold each state's best score and what is known of its two tokens,
    for the unit before and this one in turn.
    """
    letters, gaps, scores, cuts, earlier = lattice
    n, before, last, first = len(letters), SPACE, S, BOUNDARY
    if start > 0:
        before, last = letters[start - 1], tag_at(cuts, start - 1)
    if start > 1:
        first = token_of(letters[start - 2], tag_at(cuts, start - 2))
    leader, alive = last, 1 << last
    paths[start & 1, last] = 0.0
    bigrams[start & 1, last] = find_bigram(trigrams, first, token_of(before, last))
    for i in range(start, end):
        old, new, reached, top = i & 1, ~i & 1, 0, _DEAD
        letter, gap = (letters[i], gaps[i + 1]) if i < n else (SPACE, CUT)
        while alive:
            state: int = trailing_zeros(alive)  # type: ignore[call-arg]
            alive &= alive - 1
            last = state % TAGS
            left = token_of(before, last)
            head = bigrams[old, state] if left != BOUNDARY else UNSEEN
            for ends in range(int(gap == CUT), 1 + int(gap != JOIN)):
                tag = 2 * (last & 1) + ends
                token, onward = token_of(letter, tag), TAGS * last + tag
                bigram = find_bigram(trigrams, left, token)
                lower = log_found_bigram(trigrams, left, token, bigram)
                score = alpha * log_found_trigram(trigrams, head, bigram, token, lower)
                score += paths[old, state] + ((1 - alpha) * scores[i, tag] if i < n else 0.0)
                if not reached >> onward & 1 or score > paths[new, onward]:
                    paths[new, onward], bigrams[new, onward] = score, bigram
                    earlier[i, onward], reached = state, reached | 1 << onward
                    if score > top:
                        top, leader = score, onward
        before, alive = letter, reached
    for i in range(end - 1, start, -1):
        cuts[i] = leader >> 1 & 1
        leader = earlier[i, leader]
