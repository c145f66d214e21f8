"""The features of the strings in a vocabulary. They depend on no context, so the decoder gets
only the sum of their weights, as in Vaporetto."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...text.lexical.glosses import Gloss
from . import letters as L
from .candidates import match
from .vocabulary import (
    AS_WORD,
    CUTWORD,
    JIEBA,
    LEFT,
    LOG_COUNT,
    LOG_SHARE,
    LONGEST,
    RIGHT,
    SPLIT,
    WHOLE,
    Vocabulary,
    mix,
)
from .weights import FIRST_WORD, NOTHING, PRIOR, WORD_BITS

_CHUNK = 20_000  # words whose features are held at once
_BOUND, _BOUND_IF_DOUBTFUL, _PHRASE = 0.3, 1.0, 8.0  # see `_priors`
_UNLISTED_UNIT, _LEAST_OWN_COST = 17.0, 10.0  # nats
_OWN_WORD = 31  # in place of a tag


class Split(NamedTuple):
    """The likeliest way to write each string as two or more words."""

    cost: np.ndarray
    parts: np.ndarray  # how many
    rows: np.ndarray  # (2, n): the first and the last part in the vocabulary, or -1
    lengths: np.ndarray  # (2, n)


def word_features(
    vocabulary: Vocabulary, trie: np.ndarray, letters: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Features, int32 (words, templates), and priors, for one chunk of words after another."""
    costs = np.append(vocabulary.costs(), np.inf)  # the last values serve a part that is absent
    as_parts = _as_parts(vocabulary)
    for start in range(0, vocabulary.size, _CHUNK):
        words = vocabulary.take(np.arange(start, min(start + _CHUNK, vocabulary.size)))
        split = _best_split(words, trie, costs, as_parts.costs)
        parts = _Parts(*(column[split.rows] for column in as_parts))
        templates = _templates(words, split, parts, letters)
        features = [_hashed(n, *template) for n, template in enumerate(templates)]
        yield np.stack(features, axis=1), _priors(words, split)


class _Parts(NamedTuple):
    tags: np.ndarray
    costs: np.ndarray
    log_counts: np.ndarray


def _as_parts(vocabulary: Vocabulary) -> _Parts:
    """Each string as a part of another. A corpus's own word serves as a listed one does."""
    corpus = vocabulary.corpus.T.astype(np.float32)
    is_own = (corpus[AS_WORD] > 0.3) & (corpus[LOG_COUNT] > 1.5) & ~vocabulary.is_listed()
    tags = np.where(is_own, _OWN_WORD, vocabulary.best_tags())
    costs = np.where(is_own, np.maximum(-corpus[LOG_SHARE], _LEAST_OWN_COST), vocabulary.costs())
    return _Parts(np.append(tags, 0), np.append(costs, np.inf), np.append(corpus[LOG_COUNT], 0))


def _hashed(number: int, applies: np.ndarray, *values: np.ndarray) -> np.ndarray:
    features, rows = np.full(len(applies), NOTHING, np.int32), np.flatnonzero(applies)
    key = np.full(len(rows), number + 1, np.uint64)
    for value in values:
        key = key * np.uint64(1_000_003) + value[rows].astype(np.uint64)
    features[rows] = FIRST_WORD + (mix(key) >> np.uint64(64 - WORD_BITS)).astype(np.int32)
    return features


def _best_split(
    words: Vocabulary, trie: np.ndarray, costs: np.ndarray, with_corpus: np.ndarray
) -> Split:
    """Only an unlisted string is split `with_corpus`."""
    found, offsets = match(trie, words.words.values), words.words.offsets
    lengths, n = np.diff(offsets), words.size
    best = np.full((LONGEST + 1, n), np.inf, np.float32)
    parts, first, last = np.zeros((3, LONGEST + 1, n), np.int8)
    best[0] = 0
    listed = words.is_listed()
    for end in range(1, LONGEST + 1):
        for start in range(end):
            at = np.flatnonzero(lengths >= end + (start == 0))
            rows = found[offsets[at] + start, end - start - 1]
            cost = np.where(listed[at], costs[rows], with_corpus[rows])
            cost = best[start, at] + (cost.clip(max=_UNLISTED_UNIT) if end == start + 1 else cost)
            better = cost < best[end, at]
            at = at[better]
            best[end, at], parts[end, at], last[end, at] = cost[better], parts[start, at] + 1, start
            first[end, at] = first[start, at] if start else end
    whole = lengths, np.arange(n)
    sizes = np.stack([first[whole], lengths - last[whole]]).clip(1)
    rows = np.stack(
        [found[offsets[:-1], sizes[0] - 1], found[offsets[1:] - sizes[1], sizes[1] - 1]]
    )
    return Split(best[whole], parts[whole], rows, sizes)


def _priors(words: Vocabulary, split: Split) -> np.ndarray:
    """The part of a score that is not learned.

    In the training text a name recurs a dozen times, and in a novel a thousand times. So the
    evidence of a large corpus has fixed, tuned weights besides the learned ones.
    """
    corpus, listed = words.corpus.T.astype(np.float32), words.is_listed()
    freedom = np.minimum(corpus[LEFT], corpus[RIGHT])
    is_new = ~listed & (corpus[LOG_COUNT] > 0) & (split.parts > 1)
    is_phrase = (split.lengths > 1).all(axis=0) & (split.parts == 2)
    new = np.where(is_phrase, -_PHRASE, corpus[AS_WORD] * freedom)
    # A listed word that nearly always has the same neighbour is part of a longer one.
    bound = (1 - corpus[AS_WORD]) * (corpus[LOG_COUNT] - 2 * freedom).clip(0, 5)
    is_doubtful = (words.counts[:, CUTWORD] < 0) & (words.glosses == 0)  # only jieba lists it
    old = -PRIOR * words.costs() - np.where(is_doubtful, _BOUND_IF_DOUBTFUL, _BOUND) * bound
    return np.where(listed, old, new * is_new).astype(np.float32)


def _bins(values: np.ndarray, width: float, lowest: float, highest: float) -> np.ndarray:
    return ((values.clip(lowest, highest) - lowest) / width).astype(np.int64)


def _templates(
    words: Vocabulary, split: Split, parts: _Parts, table: np.ndarray
) -> Iterator[tuple[np.ndarray, ...]]:
    """For each kind of feature, the words that have it, and the values that it joins."""
    symbols, offsets = words.words
    length, listed = np.diff(offsets).clip(max=5), words.is_listed()
    ends = np.stack([symbols[offsets[:-1]], symbols[offsets[1:] - 1]])
    first, last = table[L.letters_of(ends)].astype(np.int64)
    long, every = length > 1, length > 0
    shape = (split.lengths[0].clip(max=3) * 4 + split.lengths[1].clip(max=3)) * 2
    shape = (shape + (split.parts > 2)) * long
    in_dictionary = (words.glosses & (Gloss.COMMON | Gloss.PROPER)).astype(np.int64)
    lists = (words.counts[:, JIEBA] >= 0) + 2 * np.sign(words.counts[:, CUTWORD] + 1).astype(int)
    lists = 4 * lists + in_dictionary
    old, new = np.log2(words.counts.T + 2.0).astype(np.int64)
    cost = words.costs().clip(max=20)
    gain = _bins(split.cost - cost, 1.5, -6, 15)
    frequencies = _bins(parts.costs, 2, 4, 18)
    second = table[L.letters_of(symbols[offsets[:-1] + long]), L.GIVEN]
    given = last[:, L.GIVEN] + second * (length > 2)
    as_name = _bins((first[:, L.SURNAME] + given) * L.STEP - 5 * length, 1.5, 0, 12) * (length < 4)
    tag, key = words.best_tags(), words.keys()

    yield listed, length, lists
    yield listed, length, old, in_dictionary
    yield listed, length, new, in_dictionary
    yield listed, length, old // 2, new // 2
    yield listed, length, words.tags[:, JIEBA], lists
    yield listed, length, words.tags[:, CUTWORD], lists
    yield listed, length, words.tags[:, JIEBA], words.tags[:, CUTWORD]
    yield listed, length, words.glosses
    yield listed & long, length, gain, lists
    yield listed & long, shape, gain
    yield listed & long, shape, lists
    yield listed & long, shape, tag, in_dictionary
    yield listed & long, length, as_name, tag, in_dictionary
    yield listed & long, shape, *parts.tags
    yield listed & long, shape, *frequencies, in_dictionary > 0
    yield listed & long, shape, last[:, L.SUFFIX], in_dictionary > 0
    yield listed & long, shape, first[:, L.PREFIX], in_dictionary > 0
    yield listed & long, ends[0], split.lengths[0] == 1, length.clip(max=4)
    yield listed & long, ends[1], split.lengths[1] == 1, length.clip(max=4)
    yield listed & long, ends[0], split.lengths[0] == 1, parts.tags[1]
    yield listed & long, ends[1], split.lengths[1] == 1, parts.tags[0]
    yield listed | words.labelled.any(axis=1), key

    whole, apart = np.log2(2 * words.labelled.T[[WHOLE, SPLIT]].astype(int) + 1.0).astype(int)
    yield every & (whole + apart > 0), length.clip(max=3), whole, apart
    yield long & (whole + apart > 0), length, whole > 0, apart > 0, lists

    corpus = words.corpus.T.astype(np.float32)
    repeated, count = corpus[LOG_COUNT] > 0, _bins(corpus[LOG_COUNT], 0.7, 0.65, 3.5)
    known = listed * (1 + (in_dictionary > 0))
    as_word = np.ceil(4 * corpus[AS_WORD]).astype(np.int64)
    most = corpus[LOG_COUNT].clip(0.1, 3)  # the entropy of a string whose neighbours all differ
    left, right = _bins(corpus[[LEFT, RIGHT]] / most, 0.25, 0, 0.99)
    surprise = _bins(corpus[LOG_SHARE] + np.minimum(split.cost, cost + 99 * ~listed), 2, -2, 18)
    cohesion = _bins(corpus[LOG_COUNT] - parts.log_counts, 0.8, -4.7, 0)
    novel = repeated & long & ~listed
    yield repeated, length, known, as_word, count
    yield repeated, length, known, left, right, count > 1
    yield repeated, length, known, surprise
    yield repeated & long, shape, known, cohesion.min(axis=0), cohesion.max(axis=0)
    yield repeated & long, shape, known, as_word, np.minimum(left, right)
    yield novel, shape, surprise, count
    yield novel, ends[0], split.lengths[0] == 1
    yield novel, ends[1], split.lengths[1] == 1
    yield novel, shape, *parts.tags
    yield novel, shape, *frequencies
    yield novel, length, as_name, as_word
    yield novel, shape, last[:, L.SUFFIX], cohesion[0] // 2
    yield novel, shape, cohesion.min(axis=0), np.minimum(left, right), count // 2
