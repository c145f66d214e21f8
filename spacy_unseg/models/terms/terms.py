"""Ranking the phrases of a domain, and finding its terms in a text."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...kernels.table import from_rows, look_up
from .counts import within
from .phrases import COUNT, DOCUMENTS, FIRST, LEFT, NOMINAL, RIGHT, Runs, find_runs, shape, tally
from .settings import TermSettings
from .statistics import WIDTH, Census, Statistics, count_in_domains
from .text import Text, Words, has, key_of, special_strings, split_words, string

_SHORTLIST = 3  # phrases that are considered for each term wanted
_NOMINAL_SHARE = 0.1  # a phrase that stands less often where nouns do is probably none


class Term(NamedTuple):
    text: str
    score: float
    occurrences: int
    documents: int


class Candidates(NamedTuple):
    """The phrases of a domain, with the place where each first stands and its shape."""

    census: Census
    text: Text
    places: np.ndarray  # int32 (n, 2)
    shapes: np.ndarray  # float32 (n,)
    nominal: np.ndarray  # int32 (n,)


def survey(text: Text, ends: np.ndarray, domain: int, max_words: int) -> Candidates:
    """Tally the documents of one domain, which end at the offsets `ends`."""
    words = split_words(text, special_strings())
    runs = find_runs(text, words, special_strings(), max_words)
    rows = tally(words, runs, ends).rows
    firsts = Runs(*(column[rows[:, FIRST]] for column in runs))
    census = Census(domain, len(words.keys), firsts.keys, rows[:, :WIDTH].copy())
    places = np.column_stack([words.starts[firsts.first], words.starts[firsts.end]])
    return Candidates(census, text, places, _shapes(text, words, firsts), rows[:, NOMINAL].copy())


@kernel
def _shapes(text: Text, words: Words, runs: Runs) -> np.ndarray:
    shapes = np.empty(len(runs.keys), np.float32)
    for run in range(len(shapes)):
        shapes[run] = shape(text, words, runs.first[run], runs.end[run])
    return shapes


def rank_terms(found: Candidates, statistics: Statistics, settings: TermSettings) -> list[Term]:
    scores = _scores(found, statistics, settings)
    rows = found.census.rows
    ranked = np.flatnonzero(scores > 0)
    ranked = ranked[np.argsort(-scores[ranked], kind="stable")][: _SHORTLIST * settings.max_terms]
    terms = [
        Term(string(found.text, *found.places[i]), float(scores[i]), *rows[i, :2].tolist())
        for i in ranked
    ]
    if settings.ranking == "evidence":
        terms = list(_without_repeats(terms))
    return terms[: settings.max_terms]


def _scores(found: Candidates, statistics: Statistics, settings: TermSettings) -> np.ndarray:
    """Termhood (equation 7) and its evidence. What is no term scores 0 or less."""
    census, sizes = found.census, statistics.sizes
    count = census.rows[:, COUNT].astype(np.float64)
    known = look_up(statistics.table, census.keys, 1)

    def ratio(counts: np.ndarray, total: int) -> np.ndarray:
        p1 = np.maximum(counts, count) / total
        return (count + settings.alpha2 * p1) / (census.words + settings.alpha2) / p1

    in_corpus = statistics.rows[known, COUNT]
    if settings.ranking == "ratio":
        return ratio(in_corpus, sizes[-1])

    # About 1 for a phrase that stands nowhere else. A term must stand out among the domains
    # too, or a background would bring out what they have in common.
    termhood = np.ones(len(count))
    for counts, total in (
        (in_corpus, sizes[-1]),
        (count_in_domains(statistics, known), sizes[:-1].sum()),
    ):
        if total > census.words:
            contrast = np.log(ratio(counts, total)) / np.log(total / census.words)
            termhood = np.minimum(termhood, contrast)
    free, documents = census.rows[:, [LEFT, RIGHT]].min(axis=1), census.rows[:, DOCUMENTS]
    evidence = np.log(free) * np.log1p(documents)
    burst = np.sqrt(count / documents)
    noun = np.minimum((found.nominal + 1) / (_NOMINAL_SHARE * count), 1)
    return termhood * evidence * burst * (free / count) * noun * found.shapes


def _without_repeats(terms: Iterable[Term]) -> Iterator[Term]:
    """Of two nested terms, drop the worse if the longer has half the shorter's occurrences."""
    kept: dict[str, int] = {}
    inside: dict[str, int] = {}  # the most occurrences of any kept term that holds this string
    for term in terms:
        text, count = term.text.lower(), term.occurrences
        parts = [text[i:j] for i in range(len(text)) for j in range(i + 2, len(text) + 1)]
        if 2 * inside.get(text, 0) >= count or any(
            2 * count >= kept[p] for p in parts if p in kept
        ):
            continue
        kept[text] = count
        inside.update({part: max(count, inside.get(part, 0)) for part in parts})
        yield term


def index_terms(terms: Sequence[Sequence[Term]]) -> np.ndarray:
    """A table of the terms of each domain."""
    rows = [
        (within(domain, key_of(term.text)), 1)
        for domain, listed in enumerate(terms)
        for term in listed
    ]
    return from_rows(np.array(rows, np.int64).reshape(-1, 2))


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
