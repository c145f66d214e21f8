"""The sampler's counts with the words spelled out and numbered."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import loop
from ...kernels.ragged import Ragged, concatenate, gather, select
from ...kernels.table import (
    KEY,
    claim,
    frequent_rows,
    from_rows,
    look_up,
    new_table,
    reserve,
    room,
    to_rows,
)
from ...runtime.workers import Shards
from .corpus import Shard
from .counts import CUSTOMERS, TABLES, WORD, Counts, word_end
from .keys import left_keys, word_key, word_keys


class Tally(NamedTuple):
    """Words go by their place in `words`. The EDGE between clauses is one of them.

    Words and bigrams come commonest first, which puts those where the decoder's tables
    find them soonest.
    """

    words: Ragged  # symbols
    counts: np.ndarray  # n(w)
    tables: np.ndarray  # t(w)
    lefts: np.ndarray  # each bigram's first word,
    rights: np.ndarray  # its second,
    together: np.ndarray  # and n(l,w)


def tally(shards: Shards[Shard], counts: Counts, min_bigram: int) -> Tally:
    """Join the counts, which know words by key only, with spellings from the shards."""
    found = concatenate(shards.map(_distinct_words))
    keys, first = np.unique(word_keys(found), return_index=True)
    by_count = np.argsort(-look_up(counts.words, keys, CUSTOMERS), kind="stable")
    keys, first = keys[by_count], first[by_count]
    numbers = from_rows(np.stack([keys, np.arange(len(keys))], axis=1))
    bigrams = frequent_rows(counts.bigrams, min_bigram)
    seconds = bigrams[:, WORD].copy()
    lefts = look_up(numbers, left_keys(bigrams[:, KEY], seconds), 1)
    rights = look_up(numbers, seconds, 1)
    order = np.lexsort((lefts * len(keys) + rights, -bigrams[:, CUSTOMERS]))
    return Tally(
        select(found, first),
        look_up(counts.words, keys, CUSTOMERS),
        look_up(counts.words, keys, TABLES),
        lefts[order].astype(np.int32),
        rights[order].astype(np.int32),
        bigrams[order, CUSTOMERS],
    )


def only_words(words: Ragged, counts: np.ndarray) -> Tally:
    none = np.zeros(0, np.int32)
    return Tally(words, counts, 0 * counts, none, none, none.astype(np.int64))


def _distinct_words(shard: Shard) -> Ragged:
    starts, lengths, _ = word_types(shard)
    return gather(shard.symbols, starts, lengths)


def word_types(shard: Shard) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each distinct word of the shard: where it first starts, its length and its count."""
    seen, done = new_table(0, 3), 0
    while done < len(shard.symbols):
        seen = reserve(seen, 1 + len(shard.symbols) // 32)
        done = _note_words(shard, seen, done)
    _, counts, starts, lengths = to_rows(seen).T
    return starts, lengths, counts


@loop
def _note_words(shard: Shard, seen: np.ndarray, start: int) -> int:
    """Go through the words from `start` until the table is full, and return where to go on."""
    while start < len(shard.symbols) and room(seen):
        end = word_end(shard.cuts, start)
        row = claim(seen, word_key(shard.symbols, start, end))
        if seen[row, 1] == 0:
            seen[row, 2], seen[row, 3] = start, end - start
        seen[row, 1] += 1
        start = end
    return start
