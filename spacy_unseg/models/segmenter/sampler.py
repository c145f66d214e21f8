"""The Gibbs sampler of Chen, Chang and Pei (2014), one boundary at a time.

P(W|C) ∝ P_D(W|C)·P_M(W|C): the HDP bigram model of their equations 6 to 8, times the
Bayesian HMM of equations 2 to 5. The closed-class rules enter as a third factor.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.prefetch import prefetch
from ...kernels.random import new_state, uniform
from ...kernels.seating import alone_probabilities, closes_table, opens_table
from ...kernels.table import claim, find
from ...text.scan.units import CUT, LOOSE
from .corpus import EDGE, Shard
from .counts import (
    CUSTOMERS,
    TABLES,
    Changes,
    Counts,
    add_bigram,
    difference,
    is_full,
    private_copy,
    tag,
    with_room,
    word_end,
    word_start,
)
from .keys import NO_UNITS, bigram_key, lengthen
from .list_shares import SHARE_UNIT


class Priors(NamedTuple):
    """What stays fixed while sampling."""

    alpha: float
    alpha1: float
    theta: float
    sigma: float
    hmm: bool
    max_rest: int
    cut_odds: np.ndarray  # float64: the factor on a cut, by the kind of gap
    lengths: np.ndarray  # float64 (max_length + 1,): the chance of each length under H
    letters: np.ndarray  # float64 (alphabet,): P(c)
    lexicon: np.ndarray  # ListShares.table
    listed_share: float


_LIKELIHOOD_SAMPLE, _BLOCK = 50_000, 1024  # units of each shard, and of each piece of the sample
_HALF_FADED = 10.0  # occurrences
_DOUBT = 0.02  # a gap rests until it would have changed with about this chance


class Word(NamedTuple):
    key: int
    base: float  # H(w)


def sweep(
    shard: Shard,
    counts: Counts,
    priors: Priors,
    seed: int,
    number: int,
    part: int = 0,
    parts: int = 1,
) -> tuple[Shard, Changes]:
    """Resample each boundary of the shard once. Returns its new state and the changes.

    With `parts`, the shard is divided into that many, and only the one numbered `part` is done.
    """
    done, end = (1 + (len(shard.symbols) - 1) * n // parts for n in (part, part + 1))
    shard = shard._replace(cuts=shard.cuts.copy(), rests=shard.rests.copy())
    state = new_state(seed, number, shard.index + (part << 32))
    spare = 16 + len(shard.symbols) // 64
    local = private_copy(counts, spare)
    while done < end:
        local = with_room(local, spare)
        done = _sweep(shard, local, priors, alone_probabilities(), state, done, end)
    return shard, difference(local, counts)


@loop
def _sweep(
    shard: Shard,
    counts: Counts,
    priors: Priors,
    alone: np.ndarray,
    state: np.ndarray,
    first: int,
    stop: int,
) -> int:
    """Resample from the gap `first` until `stop` or a full table, and return where to go on."""
    cuts = shard.cuts
    for gap in range(first, stop):
        if shard.gaps[gap] == CUT:
            continue
        if shard.rests[gap]:
            shard.rests[gap] -= 1
            continue
        start, end = word_start(cuts, gap), word_end(cuts, gap)
        if end - start >= len(priors.lengths):
            continue
        if is_full(counts):
            return gap
        # The two hypotheses: left | head | tail | right, and left | whole | right.
        left = _word(shard, priors, word_start(cuts, start), start)
        head, tail = _word(shard, priors, start, gap), _word(shard, priors, gap, end)
        whole = _word(shard, priors, start, end)
        right = _word(shard, priors, end, word_end(cuts, end))
        for one, two in ((left, head), (head, tail), (tail, right), (left, whole), (whole, right)):
            prefetch(counts.bigrams, bigram_key(one.key, two.key))
            prefetch(counts.words, two.key)

        if cuts[gap]:
            _leave(counts, alone, state, left, head)
            _leave(counts, alone, state, head, tail)
            _leave(counts, alone, state, tail, right)
        else:
            _leave(counts, alone, state, left, whole)
            _leave(counts, alone, state, whole, right)
        _count_tags(counts, shard, gap, -1)

        split = (
            bigram(counts, priors, left, head)
            * bigram(counts, priors, head, tail)
            * bigram(counts, priors, tail, right)
        )
        joined = bigram(counts, priors, left, whole) * bigram(counts, priors, whole, right)
        if priors.hmm:
            split *= _tags(counts, priors, shard, gap, 1)
            joined *= _tags(counts, priors, shard, gap, 0)
        split *= _rule_odds(counts, priors, shard.gaps[gap], whole)
        chance = split / (split + joined)
        _decide(shard, gap, start, end, uniform(state) < chance, chance, priors.max_rest)

        _count_tags(counts, shard, gap, 1)
        if cuts[gap]:
            _enter(counts, priors, state, left, head)
            _enter(counts, priors, state, head, tail)
            _enter(counts, priors, state, tail, right)
        else:
            _enter(counts, priors, state, left, whole)
            _enter(counts, priors, state, whole, right)
    return stop


def log_likelihood(shard: Shard, counts: Counts, priors: Priors) -> tuple[float, int]:
    """Σ log P_D(w|l)·P_M(w) over a sample of the shard's words, and their number of units."""
    return _log_likelihood(shard, counts, priors, 1 + len(shard.symbols) // _LIKELIHOOD_SAMPLE)


@loop
def _log_likelihood(shard: Shard, counts: Counts, priors: Priors, stride: int) -> tuple[float, int]:
    total, units, cuts = 0.0, 0, shard.cuts
    for start in range(1, len(shard.symbols) - 1):
        if start // _BLOCK % stride == 0 and cuts[start] and shard.symbols[start] != EDGE:
            end = word_end(cuts, start)
            left = _word(shard, priors, word_start(cuts, start), start)
            word = _word(shard, priors, start, end)
            # The word is left out of the counts, or a new word would predict itself.
            row = find(counts.bigrams, bigram_key(left.key, word.key))
            others = counts.bigrams[row, CUSTOMERS] - 1
            tables = counts.words[find(counts.words, word.key), TABLES] - (others == 0)
            alone = (tables + priors.alpha * word.base) / (counts.tables[0] + priors.alpha)
            context = counts.words[find(counts.words, left.key), CUSTOMERS] - 1
            total += np.log((others + priors.alpha1 * alone) / (context + priors.alpha1))
            for i in range(start, end if priors.hmm else start):
                now, following = tag(cuts[i], cuts[i + 1]), tag(cuts[i + 1], cuts[i + 2])
                total += np.log(_step(counts, priors, now, shard.letters[i], following))
            units += end - start
    return total, units


@inline
def _decide(
    shard: Shard, gap: int, start: int, end: int, cut: bool, chance: float, max_rest: int
) -> None:
    """Set the cut. A sure one rests for some sweeps, and a change wakes its neighbours."""
    if cut != shard.cuts[gap]:
        shard.cuts[gap] = cut
        for near in range(start, end + 1):
            shard.rests[near] = 0
    else:
        doubt = 1.0 - chance if cut else chance
        shard.rests[gap] = int(min(_DOUBT / (doubt + 1e-12), max_rest))


@inline
def _word(shard: Shard, priors: Priors, start: int, end: int) -> Word:
    """H(w) = P(length)·Π P(c), plus the word's share of the lexicon."""
    key, base = NO_UNITS, priors.lengths[end - start]
    for i in range(start, end):
        key = lengthen(key, shard.symbols[i])
        base *= priors.letters[shard.letters[i]]
    listed = priors.lexicon[find(priors.lexicon, key), 1] * SHARE_UNIT
    return Word(key, base + priors.listed_share * listed)


@inline
def unigram(counts: Counts, priors: Priors, word: Word) -> float:
    """P(w) = (t(w) + α·H(w)) / (t + α)"""
    tables = counts.words[find(counts.words, word.key), TABLES]
    return (tables + priors.alpha * word.base) / (counts.tables[0] + priors.alpha)


@inline
def bigram(counts: Counts, priors: Priors, left: Word, word: Word) -> float:
    """P(w|l) = (n(l,w) + α1·P(w)) / (n(l,·) + α1)"""
    together = counts.bigrams[find(counts.bigrams, bigram_key(left.key, word.key)), CUSTOMERS]
    context = counts.words[find(counts.words, left.key), CUSTOMERS]
    return (together + priors.alpha1 * unigram(counts, priors, word)) / (context + priors.alpha1)


@inline
def _rule_odds(counts: Counts, priors: Priors, gap: int, whole: Word) -> float:
    """The rules' factor on a cut. At a LOOSE gap it fades as the uncut word grows common,
    or it would wear down even such a word as 小说, one occurrence at a time."""
    if gap != LOOSE:
        return priors.cut_odds[gap]
    uses = counts.words[find(counts.words, whole.key), CUSTOMERS]
    return priors.cut_odds[gap] ** (_HALF_FADED / (_HALF_FADED + uses))


@inline
def _leave(counts: Counts, alone: np.ndarray, state: np.ndarray, left: Word, word: Word) -> None:
    row = find(counts.bigrams, bigram_key(left.key, word.key))
    closed = closes_table(state, counts.bigrams[row, CUSTOMERS], counts.bigrams[row, TABLES], alone)
    add_bigram(counts, row, word.key, -1, -closed)


@inline
def _enter(counts: Counts, priors: Priors, state: np.ndarray, left: Word, word: Word) -> None:
    row = claim(counts.bigrams, bigram_key(left.key, word.key))
    weight = priors.alpha1 * unigram(counts, priors, word)
    add_bigram(counts, row, word.key, 1, opens_table(state, counts.bigrams[row, CUSTOMERS], weight))


@inline
def _tags_around(cuts: np.ndarray, gap: int, cut: int) -> tuple[int, int, int, int]:
    """The tags of the two units on each side of the gap, if it is `cut`."""
    return (
        tag(cuts[gap - 2], cuts[gap - 1]),
        tag(cuts[gap - 1], cut),
        tag(cut, cuts[gap + 1]),
        tag(cuts[gap + 1], cuts[gap + 2]),
    )


@inline
def _count_tags(counts: Counts, shard: Shard, gap: int, change: int) -> None:
    before, first, second, after = _tags_around(shard.cuts, gap, shard.cuts[gap])
    counts.transitions[before, first] += change
    counts.transitions[first, second] += change
    counts.transitions[second, after] += change
    counts.emissions[shard.letters[gap - 1], first] += change
    counts.emissions[shard.letters[gap], second] += change


@inline
def _tags(counts: Counts, priors: Priors, shard: Shard, gap: int, cut: int) -> float:
    """The factors of P_M that depend on the gap."""
    before, first, second, after = _tags_around(shard.cuts, gap, cut)
    return (
        (counts.transitions[before, first] + priors.theta)
        * _step(counts, priors, first, shard.letters[gap - 1], second)
        * _step(counts, priors, second, shard.letters[gap], after)
    )


@inline
def _step(counts: Counts, priors: Priors, current: int, letter: int, following: int) -> float:
    """P(c|t)·P(t′|t) = (n(t,c) + σ) / (n(t,·) + Vσ) · (n(t,t′) + θ) / (n(t,·) + 4θ)"""
    total = 0
    for other in range(4):
        total += counts.transitions[current, other]
    emitted = counts.emissions[letter, current] + priors.sigma
    followed = counts.transitions[current, following] + priors.theta
    alphabet = len(priors.letters)
    return emitted * followed / ((total + alphabet * priors.sigma) * (total + 4 * priors.theta))
