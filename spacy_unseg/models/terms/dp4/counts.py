"""The counts of the corpus, domain and document levels, and the probabilities that they give.

n(l,·) is kept as n(l): a document is read as a ring, in which its final newline comes before
its first word, so every word begins exactly one bigram.
"""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, loop
from ....kernels.table import KEY, claim, find
from ..phrases.keys import NO_DOMAIN, extend, mix, within
from ..phrases.text import LONGEST, OPEN, STARTS_WORD, MarkedText, Words
from ..settings import Alphas

WHOLE = 1024  # one occurrence in a document's own table; a neighbour's counts for less

COUNT, STRINGS = 1, 2  # columns of Counts.words, and places in Counts.totals


class Counts(NamedTuple):
    words: np.ndarray  # a table of n(w), and of how often w occurs as a string
    pairs: np.ndarray  # a table of n(l,w), n_m(l) and n_m(l,w)
    totals: np.ndarray  # int64 (3,): the sums of the columns of `words`


class Context(NamedTuple):
    """What a word l brings to p(w|l), whatever w is."""

    key: int
    in_corpus: float
    in_domain: float
    in_document: float


@inline
def count_bigram(counts: Counts, domain: int, left: int, word: int, change: int) -> None:
    """The tables must have room: for one word and three pairs."""
    counts.words[claim(counts.words, left), COUNT] += change
    counts.totals[COUNT] += change
    bigram = mix(left, word)
    counts.pairs[claim(counts.pairs, bigram), 1] += change
    if domain != NO_DOMAIN:
        counts.pairs[claim(counts.pairs, within(domain, left)), 1] += change
        counts.pairs[claim(counts.pairs, within(domain, bigram)), 1] += change


@inline
def count_locally(local: np.ndarray, left: int, word: int, change: int) -> None:
    """Change t_d(l) and t_d(l,w)."""
    local[claim(local, left), 1] += change
    local[claim(local, mix(left, word)), 1] += change


@loop
def count_document(counts: Counts, domain: int, words: Words) -> None:
    for i in range(len(words.keys)):
        count_bigram(counts, domain, words.keys[i - 1], words.keys[i], 1)


@loop
def count_strings(counts: Counts, text: MarkedText) -> None:
    """Count each known word wherever the sampler could cut it out."""
    for start in range(len(text.marks)):
        if not text.marks[start] & (STARTS_WORD | OPEN):
            continue
        key = pieces = 0
        for end in range(start + 1, len(text.marks) + 1):
            key = extend(key, text.codes, end - 1, end)
            mark = text.marks[end] if end < len(text.marks) else STARTS_WORD
            if mark & (STARTS_WORD | OPEN):
                row = find(counts.words, key)
                if counts.words[row, KEY] != 0:
                    counts.words[row, STRINGS] += 1
                    counts.totals[STRINGS] += 1
                pieces += 1
                if not mark & OPEN or pieces == LONGEST:
                    break


@inline
def unigram(counts: Counts, row: int, alphas: Alphas) -> float:
    """p1 of the word in this row (equations 1 and 2). A new word is a string seen once."""
    p0 = max(counts.words[row, STRINGS], 1) / max(counts.totals[STRINGS], 1)
    return (counts.words[row, COUNT] + alphas[0] * p0) / (counts.totals[COUNT] + alphas[0])


@inline
def context(counts: Counts, local: np.ndarray, domain: int, key: int) -> Context:
    return Context(
        key,
        float(counts.words[find(counts.words, key), COUNT]),
        float(counts.pairs[find(counts.pairs, within(domain, key)), 1]),
        local[find(local, key), 1] / WHOLE,
    )


@inline
def bigram(
    counts: Counts,
    local: np.ndarray,
    domain: int,
    left: Context,
    word: int,
    p1: float,
    alphas: Alphas,
) -> float:
    """p4(w|l), by way of p2 and p3 (equations 3, 4 and 6)."""
    key = mix(left.key, word)
    in_corpus = counts.pairs[find(counts.pairs, key), 1]
    in_domain = counts.pairs[find(counts.pairs, within(domain, key)), 1] if in_corpus else 0
    in_document = local[find(local, key), 1] / WHOLE
    p2 = (in_corpus + alphas[1] * p1) / (left.in_corpus + alphas[1])
    p3 = (in_domain + alphas[2] * p2) / (left.in_domain + alphas[2])
    return (in_document + alphas[3] * p3) / (left.in_document + alphas[3])
