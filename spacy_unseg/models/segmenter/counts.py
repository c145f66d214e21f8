"""The counts of the joint model, and how shards' changes to them are merged."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.seating import draw_tables
from ...kernels.table import KEY, claim, find, new_table, reserve, room, size, to_rows
from .corpus import Shard
from .keys import bigram_key, word_key

B, M, E, S = range(4)  # a unit begins, is in the middle of, ends, or alone is a word
CUSTOMERS, TABLES, WORD = 1, 2, 3  # columns; only bigrams have WORD, the second word's key


class Counts(NamedTuple):
    """The HDP's franchise and the HMM's counts. Also a change to them (see `difference`)."""

    bigrams: np.ndarray  # a table: n(l,w), t(l,w), w
    words: np.ndarray  # a table: n(w), t(w)
    tables: np.ndarray  # int64 (1,): t
    emissions: np.ndarray  # int64 (alphabet, 4): n(tag, unit)
    transitions: np.ndarray  # int64 (4, 4): n(tag′, tag)


class Changes(NamedTuple):
    """What one shard adds to the counts."""

    bigrams: np.ndarray  # rows, as in Counts.bigrams
    emissions: np.ndarray
    transitions: np.ndarray
    words: int = 0  # at most this many words are new


def no_counts(alphabet_size: int) -> Counts:
    emissions, transitions = np.zeros((alphabet_size, 4), np.int64), np.zeros((4, 4), np.int64)
    return Counts(new_table(0, 3), new_table(0, 2), np.zeros(1, np.int64), emissions, transitions)


def with_room(counts: Counts, spare: int) -> Counts:
    """The counts, with tables that have room for `spare` more keys."""
    return counts._replace(
        bigrams=reserve(counts.bigrams, spare), words=reserve(counts.words, spare // 4 + 3)
    )


def private_copy(counts: Counts, spare: int) -> Counts:
    """A copy to change, with room for `spare` more keys."""
    pairs = zip(with_room(counts, spare), counts, strict=True)
    return Counts(*(array.copy() if array is original else array for array, original in pairs))


@inline
def is_full(counts: Counts) -> bool:
    """Whether one more step of the sampler might not fit."""
    return room(counts.bigrams) < 3 or room(counts.words) < 3


@inline
def tag(starts: int, ends: int) -> int:
    """The tag of a unit, from whether a word starts and ends with it."""
    return (S if ends else B) if starts else (E if ends else M)


@inline
def add_bigram(counts: Counts, row: int, word: int, customers: int, tables: int) -> None:
    """Add customers and tables to a bigram, and so to the counts that sum over bigrams."""
    counts.bigrams[row, CUSTOMERS] += customers
    counts.bigrams[row, TABLES] += tables
    counts.bigrams[row, WORD] = word
    row = claim(counts.words, word)
    counts.words[row, CUSTOMERS] += customers
    counts.words[row, TABLES] += tables
    counts.tables[0] += tables


def count_shard(shard: Shard, alphabet_size: int) -> Changes:
    """The counts of a shard's words, with one table for each bigram."""
    counts, done = no_counts(alphabet_size), 1
    while done < len(shard.symbols):
        counts = with_room(counts, 16 + len(shard.symbols) // 4)
        done = _count(counts, shard, done)
    return Changes(
        to_rows(counts.bigrams), counts.emissions, counts.transitions, size(counts.words)
    )


@loop
def _count(counts: Counts, shard: Shard, start: int) -> int:
    """Count from the word at `start` until a table is full, and return where to go on."""
    symbols, cuts = shard.symbols, shard.cuts
    left = word_key(symbols, word_start(cuts, start), start)
    while start < len(symbols) and not is_full(counts):
        end = word_end(cuts, start)
        word = word_key(symbols, start, end)
        row = claim(counts.bigrams, bigram_key(left, word))
        add_bigram(counts, row, word, 1, counts.bigrams[row, TABLES] == 0)
        for i in range(start, end):
            counts.emissions[shard.letters[i], tag(cuts[i], cuts[i + 1])] += 1
            counts.transitions[tag(cuts[i - 1], cuts[i]), tag(cuts[i], cuts[i + 1])] += 1
        left, start = word, end
    return start


@inline
def word_start(cuts: np.ndarray, end: int) -> int:
    """The last cut before `end`."""
    start = end - 1
    while not cuts[start]:
        start -= 1
    return start


@inline
def word_end(cuts: np.ndarray, start: int) -> int:
    """The first cut after `start`."""
    end = start + 1
    while not cuts[end]:
        end += 1
    return end


@loop
def draw_all_tables(counts: Counts, alpha1: float, state: np.ndarray) -> None:
    """Seat each bigram's customers anew, taking P(w) to be t(w) / t."""
    for row in range(len(counts.bigrams) - 1):
        customers, word = counts.bigrams[row, CUSTOMERS], counts.bigrams[row, WORD]
        if customers > 1:
            share = counts.words[find(counts.words, word), TABLES] / counts.tables[0]
            tables = draw_tables(state, customers, alpha1 * share)
            add_bigram(counts, row, word, 0, tables - counts.bigrams[row, TABLES])


def difference(after: Counts, before: Counts) -> Changes:
    """The changes that lead from `before` to `after`."""
    return Changes(
        _changed_rows(after.bigrams, before.bigrams),
        after.emissions - before.emissions,
        after.transitions - before.transitions,
        size(after.words) - size(before.words),
    )


@kernel
def _changed_rows(after: np.ndarray, before: np.ndarray) -> np.ndarray:
    rows = np.empty((size(after), after.shape[1]), np.int64)
    n = 0
    for row in range(len(after) - 1):
        key = after[row, KEY]
        if key != 0:
            unmoved = row < len(before) - 1 and before[row, KEY] == key
            old = row if unmoved else find(before, key)
            rows[n, KEY], rows[n, WORD] = key, after[row, WORD]
            rows[n, CUSTOMERS] = after[row, CUSTOMERS] - before[old, CUSTOMERS]
            rows[n, TABLES] = after[row, TABLES] - before[old, TABLES]
            n += rows[n, CUSTOMERS] != 0 or rows[n, TABLES] != 0
    return rows[:n].copy()


def merge(counts: Counts, changes: list[Changes]) -> Counts:
    """Add the changes to the counts, in place where they have room."""
    for change in changes:
        # Rows come in the order of their hashes, which is quadratic for a table that fills up.
        done = 0
        while done < len(change.bigrams):
            counts = counts._replace(
                bigrams=reserve(counts.bigrams, len(change.bigrams) - done + 3),
                words=reserve(counts.words, change.words + 3),
            )
            done = _add_bigrams(counts, change.bigrams, done)
        counts.emissions[:] += change.emissions
        counts.transitions[:] += change.transitions
    return counts


@loop
def _add_bigrams(counts: Counts, rows: np.ndarray, start: int) -> int:
    for i in range(start, len(rows)):
        if is_full(counts):
            return i
        row = claim(counts.bigrams, rows[i, KEY])
        customers = counts.bigrams[row, CUSTOMERS] + rows[i, CUSTOMERS]
        # Two shards may have closed the same table; n customers have from 1 to n of them.
        before = counts.bigrams[row, TABLES]
        tables = min(max(before + rows[i, TABLES], 1), customers)
        add_bigram(counts, row, rows[i, WORD], rows[i, CUSTOMERS], tables - before)
    return len(rows)
