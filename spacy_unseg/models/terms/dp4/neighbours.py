"""A document's most similar documents, found in time that does not grow with the domain.

Each document is filed under its few most distinctive words. Of the documents of a domain that share
such a word, those that share most are compared by their characters, as in the paper.
"""

from math import log
from typing import NamedTuple

import numpy as np

from ....kernels.jit import kernel, loop
from ....kernels.table import claim, find, new_table
from ..keywords.ranking import Borrowed, keep_best
from ..phrases.candidates import find_runs
from ..phrases.keys import within
from ..phrases.text import LATIN, Documents, MarkedText, Words, split_words
from .counts import COUNT, WHOLE, Counts, count_locally

_FILED_UNDER = 8  # words under which a document is filed
_FOLLOWED = 16  # documents that are looked at for each of them
_COMPARED = 3  # times K
_MAX_RATIO = 4  # of the lengths of similar documents, which keeps the work linear
_CHARACTERS = 1 << 16


class Index(NamedTuple):
    """Slot `_FILED_UNDER * d + i` files document d under its i-th word. Slots count from 1."""

    documents: Documents
    latest: np.ndarray  # a table of the last slot for each word of each domain
    earlier: np.ndarray  # int64: the slot before it


class Pool(NamedTuple):
    """The keys of the words and of the phrases of every document, for its neighbours to count."""

    words: np.ndarray
    word_offsets: np.ndarray
    phrases: np.ndarray
    phrase_offsets: np.ndarray


class Similar(NamedTuple):
    documents: np.ndarray  # int64, the most similar first
    overlaps: np.ndarray  # float64, s(d, d′)


def build_index(documents: Documents, counts: Counts, traits: np.ndarray) -> Index:
    slots = _FILED_UNDER * len(documents.domains)
    index = Index(documents, new_table(slots), np.zeros(slots, np.int64))
    _file(index, counts, traits)
    return index


@kernel
def _file(index: Index, counts: Counts, traits: np.ndarray) -> None:
    codes, marks = index.documents.text
    for document, domain in enumerate(index.documents.domains):
        low, high = index.documents.offsets[document], index.documents.offsets[document + 1]
        words = split_words(MarkedText(codes[low:high], marks[low:high]), traits)
        for i, key in enumerate(_distinctive_words(words, counts)):
            if key != 0:
                row, slot = claim(index.latest, within(domain, key)), _FILED_UNDER * document + i
                index.earlier[slot], index.latest[row, 1] = index.latest[row, 1], slot + 1


@kernel
def _distinctive_words(words: Words, counts: Counts) -> np.ndarray:
    """The keys of the words with the highest count × -log p that also occur elsewhere."""
    own = np.zeros((2 * len(words.keys) + 2, 2), np.int64)
    for i, key in enumerate(words.keys):
        if words.kinds[i] >= LATIN and words.starts[i + 1] - words.starts[i] > 1:
            own[claim(own, key), 1] += 1
    keys, scores = np.zeros(_FILED_UNDER, np.int64), np.zeros(_FILED_UNDER)
    for row in range(len(own) - 1):
        if own[row, 1]:
            total = counts.words[find(counts.words, own[row, 0]), COUNT]
            if total > own[row, 1]:
                score = own[row, 1] * log(1 + counts.totals[COUNT] / total)
                keep_best(keys, scores, own[row, 0], score)
    return keys


@kernel
def find_similar(
    text: MarkedText, words: Words, domain: int, index: Index, counts: Counts, k: int
) -> Similar:
    """At most k documents. One with the same characters and length is the document itself."""
    offsets, length = index.documents.offsets, len(text.codes)
    votes = np.zeros((2 * _FILED_UNDER * _FOLLOWED, 2), np.int64)
    for key in _distinctive_words(words, counts):
        slot = index.latest[find(index.latest, within(domain, key)), 1]
        for _ in range(_FOLLOWED):
            if slot == 0:
                break
            votes[claim(votes, (slot - 1) // _FILED_UNDER + 1), 1] += 1
            slot = index.earlier[slot - 1]
    rivals, shared = np.zeros(_COMPARED * k, np.int64), np.zeros(_COMPARED * k)
    for row in range(len(votes) - 1):
        other = votes[row, 0] - 1
        if other >= 0:
            ratio = (offsets[other + 1] - offsets[other]) / length
            if 1 / _MAX_RATIO <= ratio <= _MAX_RATIO:
                keep_best(rivals, shared, other, float(votes[row, 1]))

    documents, overlaps = np.zeros(k, np.int64), np.zeros(k)
    seen = np.zeros(_CHARACTERS, np.uint8)
    distinct = _mark_characters(text.codes, seen, 1)[0]
    for i in range(len(rivals)):
        other = int(rivals[i])
        if shared[i] > 0:
            codes = index.documents.text.codes[offsets[other] : offsets[other + 1]]
            new, common = _mark_characters(codes, seen, 2 * i + 2)
            if not (new == common == distinct and len(codes) == length):
                keep_best(documents, overlaps, other, common / (distinct + new - common))
    while k and overlaps[k - 1] == 0:
        k -= 1
    return Similar(documents[:k], overlaps[:k])


@loop
def _mark_characters(codes: np.ndarray, seen: np.ndarray, stamp: int) -> tuple[int, int]:
    """Count the distinct characters, and those of them that have the bit of the first text."""
    distinct = common = 0
    for code in codes:
        place = code % _CHARACTERS
        first = seen[place] & 1
        if seen[place] != stamp | first:
            seen[place] = stamp | first
            distinct, common = distinct + 1, common + first
    return distinct, common


def make_pool(documents: Documents, traits: np.ndarray, max_words: int) -> Pool:
    words = split_words(documents.text, traits)
    runs = find_runs(documents.text, words, traits, max_words)
    offsets = words.starts.searchsorted(documents.offsets)
    return Pool(words.keys, offsets, runs.keys.copy(), runs.first.searchsorted(offsets))


@kernel
def local_counts(words: Words, similar: Similar, pool: Pool) -> np.ndarray:
    """The table of t_d (equation 5), with room for the document to be cut anew."""
    bigrams = 2 * len(words.keys) + words.starts[-1]
    for other in similar.documents:
        bigrams += pool.word_offsets[other + 1] - pool.word_offsets[other]
    local = np.zeros((2 * bigrams + 2, 2), np.int64)
    _add_words(local, words.keys, WHOLE)
    for i, other in enumerate(similar.documents):
        theirs = pool.words[pool.word_offsets[other] : pool.word_offsets[other + 1]]
        _add_words(local, theirs, int(WHOLE * similar.overlaps[i]))
    return local


@loop
def _add_words(local: np.ndarray, keys: np.ndarray, weight: int) -> None:
    for i in range(len(keys)):
        count_locally(local, keys[i - 1], keys[i], weight)


@kernel
def borrow(similar: Similar, pool: Pool) -> Borrowed:
    """The phrases of the similar documents, each weighted by its document's overlap."""
    n, words = 0, 0.0
    for i, other in enumerate(similar.documents):
        n += pool.phrase_offsets[other + 1] - pool.phrase_offsets[other]
        words += similar.overlaps[i] * (pool.word_offsets[other + 1] - pool.word_offsets[other])
    keys, weights, n = np.empty(n, np.int64), np.empty(n), 0
    for i, other in enumerate(similar.documents):
        for key in pool.phrases[pool.phrase_offsets[other] : pool.phrase_offsets[other + 1]]:
            keys[n], weights[n] = key, similar.overlaps[i]
            n += 1
    return Borrowed(keys, weights, words)
