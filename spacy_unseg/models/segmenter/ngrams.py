"""The repeated n-grams of a corpus and their branching entropies.

The entropy of what follows x is log n(x) − Σ n(xy)·log n(xy) / n(x). A neighbour seen
once adds nothing to that sum, so only repeated n-grams need be kept, and each clause
edge counts as a neighbour of its own. They are counted one length at a time, where
both the n-gram's beginning and its end were repeated.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.table import (
    add_rows,
    claim,
    find,
    frequent_rows,
    from_rows,
    look_up,
    new_table,
    pair,
    reserve,
    room,
    to_rows,
)
from ...runtime.workers import Shards
from .corpus import EDGE, Shard

EMPTY = 0  # the number of the empty n-gram
UNSEEN = -1  # in place of an n-gram that was not repeated


class NGrams(NamedTuple):
    """N-grams, numbered by length from EMPTY. All arrays but `numbers` go by that number."""

    numbers: np.ndarray  # a table, for `extend`
    lengths: np.ndarray
    counts: np.ndarray
    prefixes: np.ndarray  # the n-gram without its last unit
    suffixes: np.ndarray  # the n-gram without its first unit
    right: np.ndarray  # h→
    left: np.ndarray  # h←


@inline
def extend(index: np.ndarray, gram: int, symbol: int) -> int:
    """The number of `gram` followed by `symbol`, or UNSEEN."""
    if gram == UNSEEN:
        return UNSEEN
    longer = index[find(index, pair(gram, symbol)), 1]
    return longer if longer else UNSEEN


@kernel
def look_up_all(
    index: np.ndarray, values: np.ndarray, symbols: np.ndarray, max_length: int
) -> np.ndarray:
    """[length, start] is the value of that n-gram of `symbols`, or NaN if it is not repeated.

    Going by length, no look-up waits for the one before it, so that in a large table their
    cache misses overlap.
    """
    found = np.full((max_length + 1, len(symbols)), np.nan, np.float32)
    grams = np.full(len(symbols), EMPTY, np.int32)
    starts = np.arange(len(symbols))
    for length in range(1, max_length + 1):
        starts = starts[starts + length <= len(symbols)]
        _extend_all(index, grams, starts, symbols[length - 1 :])
        starts = starts[grams[starts] != UNSEEN]
        for start in starts:
            found[length, start] = values[grams[start]]
    return found


@loop
def _extend_all(
    index: np.ndarray, grams: np.ndarray, starts: np.ndarray, symbols: np.ndarray
) -> None:
    for start in starts:
        grams[start] = extend(index, grams[start], symbols[start])


def count_ngrams(shards: Shards[Shard], max_length: int) -> NGrams:
    """The repeated n-grams up to one unit past `max_length`, whose entropies are not known."""
    index = level = new_table(0)
    counts, prefixes, suffixes = ([np.zeros(1, kind)] for kind in (np.int64, np.int32, np.int32))
    first = 1
    for length in range(1, max_length + 2):
        # A lone shard can drop what it saw once; with several, others may have seen it too.
        minimum = 2 if len(shards) == 1 else 1
        rows, *others = shards.update(_count_level, level, length, minimum)
        if others:
            rows = frequent_rows(from_rows(np.concatenate([rows, *others])), 2)
        rows = rows[np.argsort(rows[:, 0])]
        prefix, symbol = (rows[:, 0] >> 32) - 1, rows[:, 0] & 0xFFFFFFFF
        shorter = np.concatenate(suffixes)[prefix].astype(np.int64)
        suffixes.append(look_up(level, (shorter + 1) << 32 | symbol, 1).astype(np.int32))
        prefixes.append(prefix.astype(np.int32))
        counts.append(rows[:, 1].copy())
        rows[:, 1] = np.arange(first, first + len(rows))
        first += len(rows)
        level, index = from_rows(rows), add_rows(index, rows)
    shards.update(_forget_grams)
    counts[0][0] = max(counts[1].sum(), 1)
    lengths = np.repeat(np.arange(len(counts), dtype=np.int8), [len(c) for c in counts])
    count, prefix, suffix = map(np.concatenate, (counts, prefixes, suffixes))
    del counts, prefixes, suffixes
    right, left = _entropies(count, prefix), _entropies(count, suffix)
    return NGrams(index, lengths, count, prefix, suffix, right, left)


def last_symbols(grams: NGrams) -> np.ndarray:
    """The symbol with which each n-gram ends, and 0 for the empty one."""
    edges, lasts = to_rows(grams.numbers), np.zeros(len(grams.counts), np.int64)
    lasts[edges[:, 1]] = edges[:, 0] & 0xFFFFFFFF
    return lasts


def _entropies(counts: np.ndarray, contexts: np.ndarray) -> np.ndarray:
    logs = np.log(counts)
    return logs - np.bincount(contexts[1:], (counts * logs)[1:], len(counts)) / counts


def _count_level(
    shard: Shard, shorter: np.ndarray, length: int, minimum: int
) -> tuple[Shard, np.ndarray]:
    """Count the n-grams of one length, given the index of those one unit shorter."""
    if length == 1:
        grams = np.where(shard.symbols == EDGE, np.int32(UNSEEN), np.int32(EMPTY))
    else:
        grams = shard.grams.copy()
        _lengthen(grams, shard.symbols, shorter, length - 1)
    table, done = new_table(0), 0
    while done < len(grams):
        table = reserve(table, 1 + len(grams) // 8)
        done = _count(table, grams, shard.symbols, length, done)
    return shard._replace(grams=grams), frequent_rows(table, minimum)


def _forget_grams(shard: Shard) -> tuple[Shard, None]:
    return shard._replace(grams=np.zeros(0, np.int32)), None


@loop
def _lengthen(grams: np.ndarray, symbols: np.ndarray, index: np.ndarray, length: int) -> None:
    for i in range(len(grams)):
        if grams[i] != UNSEEN:
            grams[i] = extend(index, grams[i], symbols[i + length - 1])


@loop
def _count(
    table: np.ndarray, grams: np.ndarray, symbols: np.ndarray, length: int, start: int
) -> int:
    """Count from `start` until the table is full, and return where to go on."""
    for i in range(start, len(grams)):
        if grams[i] != UNSEEN and (length == 1 or grams[i + 1] != UNSEEN):
            if room(table) == 0:
                return i
            table[claim(table, pair(grams[i], symbols[i + length - 1])), 1] += 1
    return len(grams)
