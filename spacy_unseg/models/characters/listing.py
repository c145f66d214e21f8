"""A word list as evidence: what it says about each unit of a text, in one int64.

The text is cut under the list's own counts. A unit then has its place in that cut, and the
length, part of speech and frequency of its word and of both neighbours. It also has the longest
listed words that start at it, end at it and span it.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.prefetch import prefetch
from ...kernels.ragged import Ragged, concatenate, select
from ...kernels.table import pair
from ...kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from ...text.lexical.parts_of_speech import PUNCTUATION
from .text import E

LONGEST_LISTED = 8
SCALE = 60_000_000  # counts are per this many words

# A word is described by its part of speech, above that its frequency, and above that its length.
_FREQUENCY_SHIFT, _LENGTH_SHIFT = 5, 9
_LONGEST_DESCRIBED = 5  # longer words are described as this long
# A unit has its word in its lowest bits, and then, from these bits on:
_BEFORE, _AFTER, _TAG, _PLACE, _STARTING, _ENDING, _SPANNING = 12, 24, 36, 38, 41, 44, 47
_UNLISTED_COST = 18.0  # nats, for a single unit
_AHEAD = 8  # units by which the trie is prefetched


class Listing(NamedTuple):
    """Listed words, as they are saved."""

    words: Ragged  # symbols
    counts: np.ndarray  # float32, per SCALE words
    tags: np.ndarray  # uint8, see `parts_of_speech`

    def take(self, rows: np.ndarray) -> "Listing":
        return Listing(select(self.words, rows), self.counts[rows], self.tags[rows])

    def extend(self, other: "Listing") -> "Listing":
        """Where both have a word, the higher count holds."""
        counts, tags = np.append(self.counts, other.counts), np.append(self.tags, other.tags)
        return Listing(concatenate([self.words, other.words]), counts, tags)


class ListIndex(NamedTuple):
    """A Listing as kernels read it. The first two are its KnownWords."""

    trie: np.ndarray
    costs: np.ndarray  # float32
    described: np.ndarray  # uint16


@inline
def part_of_speech(word: int) -> int:
    """0 to 31. Here and below, a unit's facts serve as the description of its own word."""
    return word & 31


@inline
def frequency_of(word: int) -> int:
    """0 to 15: the binary log of its count."""
    return word >> _FREQUENCY_SHIFT & 15


@inline
def length_of(word: int) -> int:
    return word >> _LENGTH_SHIFT & 7


@inline
def neighbour(facts: int, after: int) -> int:
    """The word before the unit's own, or the one after it."""
    return facts >> (_AFTER if after else _BEFORE)


@inline
def tag_in_cut(facts: int) -> int:
    return facts >> _TAG & 3


@inline
def place_in_word(facts: int) -> int:
    """0 to 34: one number for the length of the unit's word and the unit's place in it."""
    length = length_of(facts)
    ends_long_word = length == _LONGEST_DESCRIBED and tag_in_cut(facts) == E
    return _LONGEST_DESCRIBED * (length + ends_long_word) + (facts >> _PLACE & 7)


@inline
def extents(facts: int) -> int:
    """0 to 124: one number for the longest words that start at the unit, end there and span it."""
    return 25 * (facts >> _STARTING & 7) + 5 * (facts >> _ENDING & 7) + (facts >> _SPANNING & 7)


def usable(listing: Listing) -> Listing:
    lengths = np.diff(listing.words.offsets)
    return listing.take(np.flatnonzero((lengths > 0) & (lengths <= LONGEST_LISTED)))


def index_listing(listing: Listing) -> ListIndex:
    # The commonest go in first, where the trie finds them soonest.
    words, counts, tags = listing.take(np.argsort(-listing.counts, kind="stable"))
    frequencies = np.log2(counts).clip(1, 15).astype(np.int64)
    lengths = np.diff(words.offsets).clip(max=_LONGEST_DESCRIBED)
    described = lengths << _LENGTH_SHIFT | frequencies << _FREQUENCY_SHIFT | tags
    costs = np.log(SCALE / counts).astype(np.float32)
    return ListIndex(build_trie(words), costs, described.astype(np.uint16))


@kernel
def match_list(index: ListIndex, symbols: np.ndarray) -> np.ndarray:
    """int64: what the list says about each unit. All is 0 if the list is empty."""
    n = len(symbols)
    facts = np.zeros(n, np.int64)
    if len(index.costs):
        paths = np.empty((3, n + 1), np.int32)
        _walk(index, symbols, np.empty(n + 1), paths, facts)
        _describe_cut(paths, facts)
    return facts


@loop
def _walk(
    index: ListIndex, symbols: np.ndarray, best: np.ndarray, paths: np.ndarray, facts: np.ndarray
) -> None:
    """Note the longest words at each unit, and the last word of the best path to each gap."""
    n, nodes, starts, words = len(symbols), paths[0], paths[1], paths[2]
    for gap in range(n + 1):
        best[gap] = np.inf if gap else 0.0
    for ahead in range(n + _AHEAD):
        if ahead < n:
            nodes[ahead] = step(index.trie, ROOT, symbols[ahead])
            prefetch(index.trie, pair(nodes[ahead], symbols[min(ahead + 1, n - 1)]))
        start = ahead - _AHEAD
        if start < 0:
            continue
        if best[start] + _UNLISTED_COST < best[start + 1]:
            best[start + 1], starts[start + 1] = best[start] + _UNLISTED_COST, start
            words[start + 1] = 1 << _LENGTH_SHIFT | PUNCTUATION * (symbols[start] < 0)
        node, last = nodes[start] + 0, start
        while node != NOWHERE:
            word = entry(index.trie, node)
            if word >= 0:
                if best[start] + index.costs[word] < best[last + 1]:
                    best[last + 1] = best[start] + index.costs[word]
                    starts[last + 1], words[last + 1] = start, index.described[word]
                if last > start:
                    _note_extent(facts, start, last)
            last += 1
            node = step(index.trie, node, symbols[last]) if last < n else NOWHERE


@inline
def _note_extent(facts: np.ndarray, start: int, last: int) -> None:
    extent = min(last - start, 4)
    _raise_to(facts, start, _STARTING, extent)
    _raise_to(facts, last, _ENDING, extent)
    for inside in range(start + 1, last):
        _raise_to(facts, inside, _SPANNING, extent)


@inline
def _raise_to(facts: np.ndarray, unit: int, shift: int, extent: int) -> None:
    facts[unit] += max(extent - (facts[unit] >> shift & 7), 0) << shift


@loop
def _describe_cut(paths: np.ndarray, facts: np.ndarray) -> None:
    starts, words, end = paths[1], paths[2], len(facts)
    after = edge = 1 << _LENGTH_SHIFT | PUNCTUATION
    while end > 0:
        start = starts[end]
        before = words[start] if start > 0 else edge
        around = words[end] | before << _BEFORE | after << _AFTER
        for i in range(start, end):
            tag = 2 * (i == start) + (i == end - 1)
            facts[i] |= around | tag << _TAG | min(i - start, 4) << _PLACE
        after, end = words[end], start
