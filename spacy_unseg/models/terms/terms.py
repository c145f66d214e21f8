"""The phrases of a domain, and finding its terms in a text."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel, loop
from ...kernels.table import from_rows, look_up
from ...text.scan.folding import Folding
from .keywords.ranking import Passage, by_tags
from .keywords.tags import is_tagged
from .phrases.candidates import (
    COUNT,
    FIRST,
    NOMINAL,
    VERBAL,
    PhraseCounts,
    Runs,
    count_phrases,
    find_runs,
    shape,
)
from .phrases.grammar import fitness
from .phrases.keys import NO_DOMAIN, keys_of, within
from .phrases.statistics import WIDTH, Census
from .phrases.text import MarkedText, Words, has, split_words
from .phrases.traits import traits_of

_TYPICAL_GAP = 0.56  # the geometric mean of random gaps, over their mean
_CLOSE, _CLUMP_PRIOR = 10, 5  # words that are added to each gap, and occurrences to each count


class Term(NamedTuple):
    text: str
    score: float
    occurrences: int
    documents: int


class Candidates(NamedTuple):
    """The phrases of a domain, each with its first occurrence."""

    census: Census
    spelling: np.ndarray  # the domain's characters as the corpus has them
    passage: Passage
    ends: np.ndarray  # the offsets at which its documents end
    firsts: Runs
    places: np.ndarray  # int64 (n, 2): the characters of `firsts`
    shapes: np.ndarray  # float32 (n,)
    fitness: np.ndarray  # float32 (n,), see `grammar` and `tags`
    cues: np.ndarray  # int32 (n, 2): its NOMINAL and VERBAL occurrences
    clumping: np.ndarray  # float64 (n,)


def collect_candidates(
    text: MarkedText, ends: np.ndarray, domain: int, traits: np.ndarray, max_words: int
) -> Candidates:
    """Count the phrases of one domain, whose documents end at the offsets `ends`."""
    words = split_words(text, traits)
    runs = find_runs(text, words, traits, max_words)
    counted = count_phrases(words, runs, ends)
    rows = counted.rows
    firsts = Runs(*(column[rows[:, FIRST]] for column in runs))
    census = Census(domain, len(words.keys), firsts.keys, rows[:, :WIDTH].copy())
    places = np.column_stack([words.starts[firsts.first], words.starts[firsts.end]])
    passage = Passage(text, words, runs)
    shapes, fits = forms = np.empty((2, len(rows)), np.float32)
    _weigh_forms(passage, counted, traits, forms)
    cues, clumping = rows[:, [NOMINAL, VERBAL]], _clumping(counted, runs, len(words.keys))
    return Candidates(
        census,
        text.codes,
        passage,
        ends,
        firsts,
        places,
        shapes,
        fits,
        cues,
        clumping,
    )


@loop
def _weigh_forms(
    passage: Passage, counted: PhraseCounts, traits: np.ndarray, forms: np.ndarray
) -> None:
    text, words, runs = passage
    for row in range(len(counted.rows)):
        run = counted.rows[row, FIRST]
        first, end = runs.first[run], runs.end[run]
        forms[0, row] = shape(text, words, first, end)
        forms[1, row] = fitness(words, first, end, traits_of(traits, runs.keys[run]))
        if is_tagged(words, first):
            forms[1, row] *= by_tags(words, runs, counted, row)


def _clumping(counted: PhraseCounts, runs: Runs, words: int) -> np.ndarray:
    """How much closer each phrase's occurrences are to each other than by chance, from 1 up.

    A name or a topic comes in bursts, and an everyday word is spread evenly.
    """
    later = np.flatnonzero(counted.previous >= 0)
    gaps = runs.first[later] - runs.first[counted.previous[later]]
    rows, counts = look_up(counted.table, runs.keys[later], 1) - 1, counted.rows[:, COUNT]
    by_chance = np.log(_TYPICAL_GAP * words / counts + _CLOSE)
    shortfall = np.bincount(rows, by_chance[rows] - np.log(gaps + _CLOSE), len(counts))
    return np.exp(np.maximum(shortfall / (counts + _CLUMP_PRIOR), 0))


def index_terms(terms: Sequence[Sequence[Term]], folding: Folding) -> np.ndarray:
    """A table of the terms of each domain, for `find_terms`."""
    keys = keys_of([term.text for listed in terms for term in listed], folding)
    return _index(keys, np.repeat(np.arange(len(terms)), list(map(len, terms))))


def index_phrases(keys: np.ndarray) -> np.ndarray:
    """A table in which `find_terms` finds these phrases under NO_DOMAIN."""
    return _index(keys, np.full(len(keys), NO_DOMAIN))


def _index(keys: np.ndarray, domains: np.ndarray) -> np.ndarray:
    rows = np.column_stack([keys, domains]).astype(np.int64)
    _place_in_domains(rows)
    return from_rows(rows)


@loop
def _place_in_domains(rows: np.ndarray) -> None:
    for i in range(len(rows)):
        rows[i, 0] = within(rows[i, 1], rows[i, 0])


@kernel
def find_terms(words: Words, runs: Runs, index: np.ndarray, domain: int) -> np.ndarray:
    """The start and end of each term, (n, 2). Of two that overlap, the first and longest wins."""
    places = np.empty((len(words.keys), 2), np.int64)
    n = 0
    for run in range(len(runs.keys)):
        if has(index, within(domain, runs.keys[run])):
            start, end = words.starts[runs.first[run]], words.starts[runs.end[run]]
            if n and start == places[n - 1, 0]:
                places[n - 1, 1] = end
            elif n == 0 or start >= places[n - 1, 1]:
                places[n, 0], places[n, 1] = start, end
                n += 1
    return places[:n]
