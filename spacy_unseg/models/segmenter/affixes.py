"""A last move over whole word types: join what the bigram model has no reason to join.

消费 者 is as likely a bigram as 消费者 is a word, so sampling leaves it as nVBE cut it.
But 者 hardly ever follows anything but a longer word, which marks it as a suffix, and
the halves of a transliterated name hardly occur apart.
"""

import numpy as np

from ...kernels.jit import loop
from ...kernels.table import find, from_rows
from ...text.scan.characters import CODE_POINTS
from ...text.scan.units import FREE, LOOSE
from .corpus import EDGE, Shard
from .counts import word_end, word_start
from .keys import bigram_key, bigram_keys, word_key, word_keys
from .tally import Tally

# All of these are tuned, on news, novels and by reading output.
# A suffix is one unit that mostly follows a longer word, and often ends a phrase.
_AFTER_LONGER = 0.5
_AT_PHRASE_END = 0.25
# A verb after its subject looks the same, but it has one usual neighbour: 道 a colon, and 听 了.
_SAME_NEXT_WORD, _AT_CLAUSE_END, _AFTER_NAMES = 0.35, 0.8, 0.1
# It joins a stem that repeatedly takes it, or any stem if it nearly always follows one,
_SHARE_OF_SUFFIX = 0.01
_ALWAYS_AFTER_LONGER = 0.85
# but no stem that is a name: a common word that often opens a clause, mostly without this unit.
_NAME_COUNT, _OPENS_CLAUSE, _SHARE_OF_NAME = 10, 0.35, 0.3
# A bound pair accounts for this share of both its words' occurrences.
_BOUND_SHARE = 0.45
_BOUND_COUNT = 4
# The pieces of an idiom have four units together, and one of them hardly occurs otherwise.
_IDIOM_LENGTH, _IDIOM_SHARE, _IDIOM_COUNT = 4, 0.75, 2


def pairs_to_join(tally: Tally) -> np.ndarray:
    """A table of bigram keys, each with the firmest kind of gap that it may close."""
    lefts, rights, together, counts = tally.lefts, tally.rights, tally.together, tally.counts
    bound = together > _BOUND_SHARE * np.maximum(counts[lefts], counts[rights])
    bound = bound & (together >= _BOUND_COUNT) | _idioms(tally)
    chosen = _suffixed(tally) | bound
    keys = word_keys(tally.words)
    pairs = bigram_keys(keys[lefts[chosen]], keys[rights[chosen]])
    return from_rows(np.stack([pairs, np.where(bound[chosen], LOOSE, FREE)], axis=1))


def _suffixed(tally: Tally) -> np.ndarray:
    """Which bigrams are a stem and its suffix."""
    lefts, rights, together, counts = tally.lefts, tally.rights, tally.together, tally.counts

    def share(words: np.ndarray, where: np.ndarray) -> np.ndarray:
        return (np.bincount(words, together * where, len(counts)) + 0.5) / (counts + 1)

    firsts = tally.words.values[tally.words.offsets[:-1]]
    single, is_edge = np.diff(tally.words.offsets) == 1, firsts == EDGE
    after_longer = share(rights, ~single[lefts])
    suffix = single & (firsts < CODE_POINTS) & (after_longer > _AFTER_LONGER)
    suffix &= share(lefts, single[rights]) > _AT_PHRASE_END
    suffix[lefts[~is_edge[rights] & (together > _SAME_NEXT_WORD * counts[lefts] + 1)]] = False

    is_name = (counts >= _NAME_COUNT) & (share(rights, is_edge[lefts]) > _OPENS_CLAUSE)
    suffix &= (share(lefts, is_edge[rights]) < _AT_CLAUSE_END) | (
        share(rights, is_name[lefts]) < _AFTER_NAMES
    )
    after_name = is_name[lefts] & (together < _SHARE_OF_NAME * counts[lefts])
    attested = (together > 1) & (together > _SHARE_OF_SUFFIX * counts[rights]) & ~after_name
    productive = after_longer[rights] > _ALWAYS_AFTER_LONGER
    return ~single[lefts] & suffix[rights] & (attested | productive)


def _idioms(tally: Tally) -> np.ndarray:
    """Which bigrams are the pieces of an idiom, as 有求必 应 and 莫名 其妙 are."""
    lengths, together = np.diff(tally.words.offsets), tally.together
    left, right = lengths[tally.lefts], lengths[tally.rights]
    left_bound = together >= _IDIOM_SHARE * tally.counts[tally.lefts]
    right_bound = together >= _IDIOM_SHARE * tally.counts[tally.rights]
    bound = (left_bound | (left == 1)) & (right_bound | (right == 1))
    return bound & (left + right == _IDIOM_LENGTH) & (together >= _IDIOM_COUNT)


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
