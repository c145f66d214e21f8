"""Cutting a document anew, a sentence at a time, by dynamic programming (Mochihashi et al. 2009).

A sentence is taken out of the counts and cut under those that are left, between the words on
either side of it. Its candidate words are the known words, the tokenizer's tokens, and the
pieces between gaps that can be cut. Each gap that differs from the tokenizer's costs `trust`.
"""

from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.random import choose
from ...kernels.table import KEY, find
from .counts import (
    WHOLE,
    Alphas,
    Context,
    Counts,
    bigram,
    context,
    count_bigram,
    count_locally,
    unigram,
)
from .text import BREAK, CUT, GIVEN, LONGEST, OPEN, Text, Words, extend, has

_MAX_WORDS = 64  # of a sentence: text without punctuation is taken in stretches
_FORWARD, _P1, _IN_CORPUS, _IN_DOMAIN, _IN_DOCUMENT = range(5)


class Pass(NamedTuple):
    """How a document is cut."""

    domain: int
    alphas: Alphas
    trust: float
    learn: bool  # the document is part of the counts, which follow its cuts
    best: bool  # take the likeliest cuts, and do not draw them


class _Lattice(NamedTuple):
    """Node [e, k] is the word of k + 1 pieces that ends at `places[e]`. [0, 0] comes before."""

    places: np.ndarray  # the offsets of the gaps that can be cut
    keys: np.ndarray  # 0 where there is no candidate
    values: np.ndarray
    weights: np.ndarray  # of the nodes that end at one place, as the next word sees them


@kernel
def resample(
    text: Text, words: Words, counts: Counts, local: np.ndarray, how: Pass, state: np.ndarray
) -> None:
    """Change the cuts of one document, whose words they were and whose own table is `local`.

    Each character needs room for two keys in `local`, and, to learn, for a bigram in `counts`.
    """
    size = min(len(text.marks), _MAX_WORDS * LONGEST) + 1
    lattice = _Lattice(
        np.empty(size, np.int64),
        np.empty((size, LONGEST), np.int64),
        np.empty((size, LONGEST, 5)),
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
def _find_places(text: Text, start: int, end: int, places: np.ndarray) -> int:
    """The number of pieces in a sentence, or 0 if none of its gaps is open."""
    n = is_open = 0
    places[0] = start
    for i in range(start + 1, end):
        if text.marks[i] & (CUT | OPEN):
            n += 1
            places[n] = i
            is_open |= text.marks[i] & OPEN
    places[n + 1] = end
    return n + 1 if is_open else 0


@loop
def _count(
    text: Text,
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
            if not text.marks[places[e]] & CUT:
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
    text: Text, n: int, lattice: _Lattice, counts: Counts, local: np.ndarray, how: Pass, left: int
) -> None:
    """Give each node the log probability of all the paths to it, or of the best one."""
    places = lattice.places
    for e in range(n + 1):
        for k in range(LONGEST):
            lattice.keys[e, k] = 0
    _enter(lattice, 0, 0, context(counts, local, how.domain, left), 0.0, 0.0)
    for start in range(n):
        key, changed = 0, int(not text.marks[places[start]] & GIVEN)
        for k in range(min(LONGEST, n - start)):
            end = start + k + 1
            key = extend(key, text.codes, places[end - 1], places[end])
            row, mark = find(counts.words, key), text.marks[places[end]]
            if k == 0 or counts.words[row, KEY] != 0 or has(local, key):
                p1 = unigram(counts, row, how.alphas)
                score = _weigh(lattice, start, key, p1, counts, local, how) - changed * how.trust
                _enter(lattice, end, k, context(counts, local, how.domain, key), score, p1)
            if not mark & OPEN:
                break
            changed += (mark & GIVEN) != 0


@inline
def _enter(lattice: _Lattice, e: int, k: int, word: Context, score: float, p1: float) -> None:
    values = lattice.values
    lattice.keys[e, k], values[e, k, _FORWARD], values[e, k, _P1] = word.key, score, p1
    values[e, k, _IN_CORPUS], values[e, k, _IN_DOMAIN] = word.in_corpus, word.in_domain
    values[e, k, _IN_DOCUMENT] = word.in_document


@loop
def _weigh(
    lattice: _Lattice, e: int, word: int, p1: float, counts: Counts, local: np.ndarray, how: Pass
) -> float:
    """Weigh the nodes that end at place `e` as the word before `word`. Return the log total.

    For the best path, the best node has all the weight.
    """
    values, weights = lattice.values, lattice.weights
    top, best = -inf, 0
    for k in range(LONGEST):
        weights[k] = -inf
        if lattice.keys[e, k] != 0:
            left = Context(
                lattice.keys[e, k],
                values[e, k, _IN_CORPUS],
                values[e, k, _IN_DOMAIN],
                values[e, k, _IN_DOCUMENT],
            )
            p4 = bigram(counts, local, how.domain, left, word, p1, how.alphas)
            weights[k] = values[e, k, _FORWARD] + log(p4)
            if weights[k] > top:
                top, best = weights[k], k
    total = 0.0
    for k in range(LONGEST):
        if k == best or how.best or lattice.keys[e, k] == 0:
            weights[k] = k == best
        else:
            weights[k] = exp(weights[k] - top)
        total += weights[k]
    return top + log(total)


@loop
def _backward(
    text: Text,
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
        _weigh(lattice, end, word, p1, counts, local, how)
        k = choose(state, lattice.weights, min(LONGEST, end))
        while lattice.keys[end, k] == 0:  # rounding can carry a draw past the last candidate
            k -= 1
        word, p1 = lattice.keys[end, k], lattice.values[end, k, _P1]
        for inside in range(end - k, end):
            text.marks[lattice.places[inside]] &= ~CUT
        end -= k + 1
        text.marks[lattice.places[end]] |= CUT
