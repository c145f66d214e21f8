"""Viterbi decoding of the joint model, equation 3 of Wang, Zong and Su (2010):

    Score(t_k) = α·log P([c,t]_k | [c,t]_k−2, [c,t]_k−1) + (1 − α)·log P(t_k | c_k−2..k+2)

The second term's normalizer is the same for every tag of a unit, so it is left out.
"""

from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.trigrams import (
    BOUNDARY,
    UNSEEN,
    Trigrams,
    find_bigram,
    log_found_bigram,
    log_found_trigram,
)
from ...text.units import CUT, JOIN, is_ideograph
from .alphabet import LEFT, RIGHT, SPACE, Alphabet, spell
from .features import Templates, describe
from .maxent import add_scores
from .text import TAGS, S, Text

_BLOCK = 512  # units whose features are held at once
_STATES = TAGS * TAGS  # a state is TAGS·(the tag before) + the tag
_DEAD = -np.inf


class Joint(NamedTuple):
    """The model as the decoder reads it. Its parts are plain tuples, which numba takes faster."""

    templates: tuple[Any, ...]
    weights: np.ndarray  # float32 (features, TAGS)
    values: np.ndarray  # float32, by column
    trigrams: tuple[np.ndarray, ...]  # over tokens
    sides: np.ndarray  # from `joining_sides`
    alpha: float
    beam: float


@inline
def token_of(letter: int, tag: int) -> int:
    """A pair [c,t] as the trigram model knows it. Whitespace ends a sentence."""
    return (TAGS * letter + tag) * (letter != SPACE)


@kernel
def best_cuts(text: Text, model: Joint) -> np.ndarray:
    """uint8 (n + 1,): 1 where a word starts, and at the end."""
    templates, n = Templates(*model.templates), len(text.symbols)
    scores = np.empty((n, TAGS), np.float32)
    for start in range(0, n, _BLOCK):
        features = describe(templates, text, start, min(start + _BLOCK, n))
        add_scores(model.weights, model.values, features, scores[start:])
    letters = spell(Alphabet(templates.letters, templates.types), text.symbols)
    gaps = _restrict(text, letters, model.sides)
    return search(letters, gaps, scores, Trigrams(*model.trigrams), model.alpha, model.beam)


@kernel
def _restrict(text: Text, letters: np.ndarray, sides: np.ndarray) -> np.ndarray:
    gaps = text.gaps.copy()
    for i in range(len(letters)):
        if not is_ideograph(text.symbols[i]):
            if not sides[letters[i]] & LEFT and gaps[i] != JOIN:
                gaps[i] = CUT
            if not sides[letters[i]] & RIGHT and gaps[i + 1] != JOIN:
                gaps[i + 1] = CUT
    return gaps


@kernel
def search(
    letters: np.ndarray,
    gaps: np.ndarray,
    scores: np.ndarray,
    trigrams: Trigrams,
    alpha: float,
    beam: float,
) -> np.ndarray:
    """The best cuts that obey `gaps`, given the maximum-entropy `scores` (n, TAGS)."""
    n = len(letters)
    earlier = np.zeros((n + 1, _STATES), np.uint8)
    paths, bigrams = np.empty((2, _STATES)), np.empty((2, _STATES), np.int64)
    state = _forward(letters, gaps, scores, trigrams, alpha, beam, paths, bigrams, earlier)
    cuts = np.ones(n + 1, np.uint8)
    for i in range(n, 0, -1):
        state = earlier[i, state]
        cuts[i - 1] = state >> 1 & 1
    return cuts


@loop
def _forward(
    letters: np.ndarray,
    gaps: np.ndarray,
    scores: np.ndarray,
    trigrams: Trigrams,
    alpha: float,
    beam: float,
    paths: np.ndarray,
    bigrams: np.ndarray,
    earlier: np.ndarray,
) -> int:
    """Fill `earlier[i, state]`, the state before, and return the best state after the text.

    `paths` and `bigrams` hold each state's best score and its last two tokens, for the
    unit before and this one in turn. The text is followed by whitespace.
    """
    n, leader, before = len(letters), TAGS * S + S, SPACE
    paths[0] = _DEAD
    paths[0, leader], bigrams[0, leader] = 0.0, UNSEEN
    for i in range(n + 1):
        old, new = i & 1, ~i & 1
        letter, gap = (letters[i], gaps[i + 1]) if i < n else (SPACE, CUT)
        floor, top = paths[old, leader] - beam, _DEAD
        paths[new] = _DEAD
        for state in range(_STATES):
            if paths[old, state] < floor:
                continue
            last = state % TAGS
            left = token_of(before, last)
            for ends in range(int(gap == CUT), 1 + int(gap != JOIN)):
                tag = 2 * (last & 1) + ends
                token, onward = token_of(letter, tag), TAGS * last + tag
                bigram = find_bigram(trigrams, left, token)
                lower = log_found_bigram(trigrams, left, token, bigram)
                head = bigrams[old, state] if left != BOUNDARY else UNSEEN
                score = alpha * log_found_trigram(trigrams, head, bigram, token, lower)
                score += paths[old, state] + ((1 - alpha) * scores[i, tag] if i < n else 0.0)
                if score > paths[new, onward]:
                    paths[new, onward], bigrams[new, onward] = score, bigram
                    earlier[i, onward] = state
                    if score > top:
                        top, leader = score, onward
        before = letter
    return leader
