"""How often each repeated phrase occurs in the corpus and in each domain."""

from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, kernel
from ....kernels.table import find, frequent_rows, from_rows, look_up
from .candidates import RIGHT
from .keys import NO_DOMAIN
from .text import Words

WIDTH = RIGHT + 1  # the columns of PhraseCounts that are kept
_SMOOTHING = 20_000.0  # words of the whole corpus that are added to a domain to recognize it


class Census(NamedTuple):
    """The phrases of one domain, or of the text that has none."""

    domain: int
    words: int
    keys: np.ndarray  # int64 (n,)
    rows: np.ndarray  # int32 (n, WIDTH)


class Statistics(NamedTuple):
    """Row 0 is that of any phrase that is not known, and is all zeros."""

    table: np.ndarray  # of each key's row
    rows: np.ndarray  # int32 (n + 1, WIDTH)
    offsets: np.ndarray  # int64 (n + 2,): where a row's domains are in `shares`
    shares: np.ndarray  # int32 (entries, 2): a domain, and the count in it
    sizes: np.ndarray  # int64 (domains + 1,): the words of each domain, then of the whole corpus


def index_keys(keys: np.ndarray) -> np.ndarray:
    return from_rows(np.column_stack([keys, np.arange(1, len(keys) + 1)]))


def no_corpus() -> Statistics:
    """One domain without any words."""
    rows, shares = np.zeros((1, WIDTH), np.int32), np.zeros((0, 2), np.int32)
    offsets, sizes = np.zeros((2, 2), np.int64)
    return Statistics(index_keys(np.zeros(0, np.int64)), rows, offsets, shares, sizes)


def commonest(counts: np.ndarray, most: int) -> np.ndarray:
    """Which counts are above the lowest bar that no more than `most` of them pass."""
    bar = np.partition(counts, -most - 1)[-most - 1] if len(counts) > most else 0
    return counts > bar


def combine(censuses: Sequence[Census], domains: int, most: int) -> Statistics:
    """Keep at most `most` of the repeated phrases, and as many of their counts in domains."""
    table = from_rows(np.concatenate([np.column_stack([c.keys, c.rows]) for c in censuses]))
    repeated = frequent_rows(table, 2)
    repeated = repeated[commonest(repeated[:, 1], most)]
    index = index_keys(repeated[:, 0])
    rows = np.zeros((len(repeated) + 1, WIDTH), np.int32)
    rows[1:] = repeated[:, 1:]

    sizes, parts = np.zeros(domains + 1, np.int64), []
    for census in censuses:
        sizes[-1] += census.words
        if census.domain != NO_DOMAIN:
            sizes[census.domain] = census.words
            found = look_up(index, census.keys, 1)
            columns = [found, np.full(len(found), census.domain), census.rows[:, 0]]
            parts.append(np.column_stack(columns)[found > 0])
    shares = np.concatenate(parts)
    shares = shares[commonest(shares[:, 2], most)]
    shares = shares[np.argsort(shares[:, 0], kind="stable")]
    offsets = np.searchsorted(shares[:, 0], np.arange(len(rows) + 1)).astype(np.int64)
    return Statistics(index, rows, offsets, np.ascontiguousarray(shares[:, 1:], np.int32), sizes)


@kernel
def count_in_domains(statistics: Statistics, rows: np.ndarray) -> np.ndarray:
    """The counts of these phrases without the text that has no domain."""
    counts = np.zeros(len(rows), np.int64)
    for n, row in enumerate(rows):
        for i in range(statistics.offsets[row], statistics.offsets[row + 1]):
            counts[n] += statistics.shares[i, 1]
    return counts


@inline
def row_of(statistics: Statistics, key: int) -> int:
    return statistics.table[find(statistics.table, key), 1]


@inline
def count_in(statistics: Statistics, row: int, domain: int) -> int:
    for i in range(statistics.offsets[row], statistics.offsets[row + 1]):
        if statistics.shares[i, 0] == domain:
            return statistics.shares[i, 1]
    return 0


@kernel
def likeliest_domain(words: Words, statistics: Statistics) -> int:
    """Naive Bayes over the known words, with each domain smoothed towards the corpus."""
    sizes = statistics.sizes
    if len(sizes) == 2:
        return 0
    scores, known = np.zeros(len(sizes) - 1), 0
    for key in words.keys:
        row = row_of(statistics, key)
        known += row > 0
        expected = _SMOOTHING * statistics.rows[row, 0] / sizes[-1]
        for i in range(statistics.offsets[row], statistics.offsets[row + 1]):
            scores[statistics.shares[i, 0]] += log(1 + statistics.shares[i, 1] / expected)
    best = 0
    for domain in range(len(scores)):
        scores[domain] += log(sizes[domain]) - known * log(sizes[domain] + _SMOOTHING)
        if scores[domain] > scores[best]:
            best = domain
    return best
