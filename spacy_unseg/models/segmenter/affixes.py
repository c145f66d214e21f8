"""A last move over whole word types: join what the bigram model has no reason to join.

消费 者 is as likely a bigram as 消费者 is a word, so sampling leaves it as nVBE cut it.
But 者 hardly ever follows anything but a longer word, which marks it as a suffix, and
the halves of a transliterated name hardly occur apart.
"""

import numpy as np

from ...kernels.jit import loop
from ...kernels.table import find, from_rows
from ...text.characters import CODE_POINTS
from ...text.units import FREE, LOOSE
from .corpus import Shard
from .counts import word_end, word_start
from .keys import bigram_key, bigram_keys, word_key, word_keys
from .tally import Tally

# A suffix is one unit that mostly follows a longer word, and often ends a phrase.
_AFTER_LONGER = 0.5
_AT_PHRASE_END = 0.25
# It joins a stem that repeatedly takes it, or any stem if it nearly always follows one.
_SHARE_OF_SUFFIX = 0.01
_ALWAYS_AFTER_LONGER = 0.85
# A bound pair accounts for this share of both its words' occurrences.
_BOUND_SHARE = 0.45
_BOUND_COUNT = 4


def pairs_to_join(tally: Tally) -> np.ndarray:
    """A table of bigram keys, each with the firmest kind of gap that it may close."""
    lefts, rights, together, counts = tally.lefts, tally.rights, tally.together, tally.counts
    single = np.diff(tally.words.offsets) == 1
    after_longer = (np.bincount(rights, together * ~single[lefts], len(counts)) + 0.5) / (
        counts + 1
    )
    at_end = (np.bincount(lefts, together * single[rights], len(counts)) + 0.5) / (counts + 1)
    suffix = single & (after_longer > _AFTER_LONGER) & (at_end > _AT_PHRASE_END)
    suffix &= tally.words.values[tally.words.offsets[:-1]] < CODE_POINTS
    attested = (together > 1) & (together > _SHARE_OF_SUFFIX * counts[rights])
    productive = after_longer[rights] > _ALWAYS_AFTER_LONGER
    suffixed = ~single[lefts] & suffix[rights] & (attested | productive)
    bound = together > _BOUND_SHARE * np.maximum(counts[lefts], counts[rights])
    bound &= together >= _BOUND_COUNT

    chosen = suffixed | bound
    keys = word_keys(tally.words)
    pairs = bigram_keys(keys[lefts[chosen]], keys[rights[chosen]])
    return from_rows(np.stack([pairs, np.where(bound[chosen], LOOSE, FREE)], axis=1))


def join_pairs(shard: Shard, pairs: np.ndarray, max_length: int) -> tuple[Shard, None]:
    """The shard with every occurrence of the pairs joined."""
    cuts = shard.cuts.copy()
    _join(shard, pairs, max_length, cuts)
    return shard._replace(cuts=cuts), None


@loop
def _join(shard: Shard, pairs: np.ndarray, max_length: int, cuts: np.ndarray) -> None:
    start, left = 1, word_key(shard.symbols, 0, 1)
    while start < len(shard.symbols):
        end = word_end(shard.cuts, start)
        word = word_key(shard.symbols, start, end)
        row = find(pairs, bigram_key(left, word))
        chosen = pairs[row, 0] != 0 and shard.gaps[start] <= pairs[row, 1]
        if chosen and end - word_start(cuts, start) <= max_length:
            cuts[start] = 0
        start, left = end, word
