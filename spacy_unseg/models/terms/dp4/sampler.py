"""Cutting a document anew, a sentence at a time, by dynamic programming (Mochihashi et al. 2009).

A sentence is taken out of the counts and cut under those that are left, between the words on
either side of it. Its candidate words are the known words, the tokenizer's tokens, and the
pieces between gaps that can be cut. Each gap that differs from the tokenizer's costs `trust`.
To coin long terms, the trainer makes repeated runs of words known, and joins are free.
"""

from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, kernel, loop
from ....kernels.random import choose
from ....kernels.table import KEY, find
from ..phrases.keys import extend
from ..phrases.text import BREAK, GIVEN, LONGEST, OPEN, STARTS_WORD, MarkedText, Words, has
from ..settings import Alphas
from .counts import (
    WHOLE,
    Context,
    Counts,
    bigram,
    context,
    count_bigram,
    count_locally,
    unigram,
)

_MAX_WORDS = 64  # of a sentence: text without punctuation is taken in stretches

_WORD, _START = range(2)  # of a node: its key, and the place where it starts
_FORWARD = 0  # the log probability of all the paths to it, or of the best one
_SHARE = 1  # that probability, over the highest at its place
_P1, _IN_CORPUS, _IN_DOMAIN, _IN_DOCUMENT = range(2, 6)


class Pass(NamedTuple):
    """How a document is cut."""

    domain: int
    alphas: Alphas
    trust: float
    learn: bool  # the document is part of the counts, which follow its cuts
    best: bool  # take the likeliest cuts, and do not draw them
    coin: bool = False  # joining the tokenizer's words costs nothing


class _Lattice(NamedTuple):
    """Node [e, i] is a word that ends at `places[e]`. Node [0, 0] is the word before them all."""

    places: np.ndarray  # the offsets of the gaps that can be cut
    sizes: np.ndarray  # the number of nodes at each place
    nodes: np.ndarray  # int64 (places, LONGEST, 2)
    values: np.ndarray  # float64 (places, LONGEST, 6)
    weights: np.ndarray  # of the nodes at one place, as the next word sees them


@kernel
def resample(
    text: MarkedText, words: Words, counts: Counts, local: np.ndarray, how: Pass, state: np.ndarray
) -> None:
    """Change the cuts of one document, whose words they were and whose own table is `local`.

    Each character needs room for two keys in `local`, and, to learn, for a bigram in `counts`.
    """
    size = min(len(text.marks), _MAX_WORDS * LONGEST) + 1
    lattice = _Lattice(
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty((size, LONGEST, 2), np.int64),
        np.empty((size, LONGEST, 6)),
        np.empty(LONGEST),
    )
    left, first, last = words.keys[-1], 0, len(words.keys) - 1
    while first < last:
        end = first + 1
        if words.kinds[first] != BREAK:
            while end < min(last, first + _MAX_WORDS) and words.kinds[end] != BREAK:
                end += 1
        n = _find_places(text, words.starts[first], words.starts[end], lattice.places)
        if n == 0:
            left = words.keys[end - 1]
        else:
            places, right = lattice.places[: n + 1], words.keys[end]
            _count(text, places, counts, local, how, left, right, -1)
            _forward(text, n, lattice, counts, local, how, left)
            _backward(text, n, lattice, counts, local, how, right, state)
            left = _count(text, places, counts, local, how, left, right, 1)
        first = end


@loop
def _find_places(text: MarkedText, start: int, end: int, places: np.ndarray) -> int:
    """The number of pieces in a sentence, or 0 if none of its gaps is open."""
    n = is_open = 0
    places[0] = start
    for i in range(start + 1, end):
        if text.marks[i] & (STARTS_WORD | OPEN):
            n += 1
            places[n] = i
            is_open |= text.marks[i] & OPEN
    places[n + 1] = end
    return n + 1 if is_open else 0


@loop
def _count(
    text: MarkedText,
    places: np.ndarray,
    counts: Counts,
    local: np.ndarray,
    how: Pass,
    left: int,
    right: int,
    change: int,
) -> int:
    """Add or remove the bigrams from `left` to `right`. Return the sentence's last word."""
    word = last = 0
    for e in range(1, len(places) + 1):
        if e < len(places):
            word = extend(word, text.codes, places[e - 1], places[e])
            if not text.marks[places[e]] & STARTS_WORD:
                continue
        else:
            word, last = right, left
        count_locally(local, left, word, change * WHOLE)
        if how.learn:
            count_bigram(counts, how.domain, left, word, change)
        left, word = word, 0
    return last


@loop
def _forward(
    text: MarkedText,
    n: int,
    lattice: _Lattice,
    counts: Counts,
    local: np.ndarray,
    how: Pass,
    left: int,
) -> None:
    places = lattice.places
    for e in range(n + 1):
        lattice.sizes[e] = 0
    _enter(lattice, 0, 0, context(counts, local, how.domain, left), 0.0, 0.0)
    for start in range(n):
        top = _scale(lattice, start)
        key, changed = 0, int(not text.marks[places[start]] & GIVEN)
        for end in range(start + 1, min(start + LONGEST, n) + 1):
            key = extend(key, text.codes, places[end - 1], places[end])
            row, mark = find(counts.words, key), text.marks[places[end]]
            if end == start + 1 or counts.words[row, KEY] != 0 or has(local, key):
                p1 = unigram(counts, row, how.alphas)
                score = top + log(_weigh(lattice, start, key, p1, counts, local, how))
                word = context(counts, local, how.domain, key)
                _enter(lattice, start, end, word, score - changed * how.trust, p1)
            if not mark & OPEN:
                break
            changed += (mark & GIVEN) != 0 and not how.coin
    _scale(lattice, n)


@inline
def _enter(lattice: _Lattice, start: int, e: int, word: Context, score: float, p1: float) -> None:
    values, i = lattice.values, lattice.sizes[e]
    lattice.sizes[e] += 1
    lattice.nodes[e, i, _WORD], lattice.nodes[e, i, _START] = word.key, start
    values[e, i, _FORWARD], values[e, i, _P1] = score, p1
    values[e, i, _IN_CORPUS], values[e, i, _IN_DOMAIN] = word.in_corpus, word.in_domain
    values[e, i, _IN_DOCUMENT] = word.in_document


@inline
def _scale(lattice: _Lattice, e: int) -> float:
    """Set the shares of the nodes at a place, and return the log of what they are shares of."""
    values, top = lattice.values, -inf
    for i in range(lattice.sizes[e]):
        top = max(top, values[e, i, _FORWARD])
    for i in range(lattice.sizes[e]):
        below = values[e, i, _FORWARD] - top
        values[e, i, _SHARE] = exp(below) if below else 1.0
    return top


@inline
def _weigh(
    lattice: _Lattice, e: int, word: int, p1: float, counts: Counts, local: np.ndarray, how: Pass
) -> float:
    """Weigh the nodes at a place as the word before `word`. Return the sum, or the highest."""
    values, total = lattice.values, 0.0
    for i in range(lattice.sizes[e]):
        left = Context(
            lattice.nodes[e, i, _WORD],
            values[e, i, _IN_CORPUS],
            values[e, i, _IN_DOMAIN],
            values[e, i, _IN_DOCUMENT],
        )
        p4 = bigram(counts, local, how.domain, left, word, p1, how.alphas)
        lattice.weights[i] = weight = values[e, i, _SHARE] * p4
        total = max(total, weight) if how.best else total + weight
    return total


@loop
def _backward(
    text: MarkedText,
    n: int,
    lattice: _Lattice,
    counts: Counts,
    local: np.ndarray,
    how: Pass,
    right: int,
    state: np.ndarray,
) -> None:
    """Draw the words from the last to the first, and mark their cuts."""
    end, word = n, right
    p1 = unigram(counts, find(counts.words, right), how.alphas)
    while end > 0:
        total, i = _weigh(lattice, end, word, p1, counts, local, how), 0
        if how.best:
            while lattice.weights[i] < total:
                i += 1
        else:
            i = choose(state, lattice.weights, lattice.sizes[end])
        word, p1 = lattice.nodes[end, i, _WORD], lattice.values[end, i, _P1]
        start = lattice.nodes[end, i, _START]
        for inside in range(start + 1, end):
            text.marks[lattice.places[inside]] &= ~STARTS_WORD
        text.marks[lattice.places[start]] |= STARTS_WORD
        end = start
