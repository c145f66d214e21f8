"""Tagging new text. Nothing is sampled and nothing changes, so any thread may call it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...kernels import table
from ...kernels.jit import inline, kernel, loop
from .contexts import MAX_FEATURES, Reader, fill_vector, has_known_word, list_features, vector_size
from .corpus import EDGE, UNKNOWN
from .model import SenseModel
from .settings import MAX_SENSES
from .vectors import Vectors

_KEY, _PLACE, _IS_SPACE = range(3)


class _Tables(NamedTuple):
    """All targets' classifiers. Their senses are numbered in one run."""

    words: np.ndarray  # a table: a token's key -> its word
    targets: np.ndarray  # (words,) -1 for a word that is no target
    first_sense: np.ndarray  # (targets + 1,)
    features: np.ndarray  # a table: (target, feature) -> where its weights start
    weights: np.ndarray
    centres: np.ndarray  # (senses, D)
    bias: np.ndarray  # (senses,)
    shares: np.ndarray  # (senses,)


class Tagger:
    """`key` gives the unsigned 64-bit number, never 0, by which tokens will name a word."""

    def __init__(self, model: SenseModel, key: Callable[[str], int]) -> None:
        senses = [sense for target in model.targets.values() for sense in target.senses]
        self.labels = [sense.label for sense in senses]
        keys = np.array([key(word) for word in model.words[2:]], np.uint64).view(np.int64)
        keys, numbers = np.unique(keys, return_index=True)
        targets = np.full(len(model.words), -1, np.int32)
        rows, weights = [np.zeros((0, 2), np.int64)], [np.zeros(0, np.float32)]
        centres = [np.zeros((0, vector_size(model.reader.vectors)), np.float32)]
        bias, first_sense, start = [np.zeros(0, np.float32)], [0], 0
        for n, (word, classifier, *_) in enumerate(model.targets.values()):
            targets[word] = n
            features, rank = np.unique(classifier.features, return_index=True)
            pairs = (n + 1) << 32 | features.astype(np.int64)  # as table.pair
            rows.append(np.stack([pairs, start + rank * len(classifier.bias)], axis=1))
            weights.append(classifier.weights.ravel())
            centres.append(classifier.centres.T)
            bias.append(classifier.bias)
            first_sense.append(first_sense[-1] + len(classifier.bias))
            start += classifier.weights.size
        tables = _Tables(
            table.from_rows(np.stack([keys, numbers + 2], axis=1)),
            targets,
            np.array(first_sense, np.int64),
            table.from_rows(np.concatenate(rows)),
            np.concatenate(weights),
            np.ascontiguousarray(np.concatenate(centres)),
            np.concatenate(bias),
            np.array([sense.share for sense in senses], np.float64),
        )
        kinds, vectors, window, positions = model.reader
        # Plain tuples, which numba takes in faster than named ones.
        self._arguments = tuple(tables), kinds, tuple(vectors), window, positions

    def __call__(self, tokens: np.ndarray) -> Iterator[tuple[int, int, float]]:
        """The place, the index in `labels` and the probability of each target's occurrence.

        tokens: uint64 (n, 3): each token's key, its place, and whether it is whitespace.
        """
        tags, probabilities = _tag(tokens.view(np.int64), *self._arguments)
        places, senses = tags.tolist()
        return zip(places, senses, probabilities.tolist(), strict=True)


@kernel
def _tag(
    tokens: np.ndarray,
    arrays: tuple[np.ndarray, ...],
    kinds: np.ndarray,
    vectors: tuple[np.ndarray, ...],
    window: int,
    positions: int,
) -> tuple[np.ndarray, np.ndarray]:
    tables, reader = _Tables(*arrays), Reader(kinds, Vectors(*vectors), window, positions)
    text, places = np.empty(len(tokens) + 2, np.int32), np.empty(len(tokens) + 2, np.int64)
    found = _look_up(tokens, tables, text, places)
    tags, probabilities = np.empty((2, found), np.int64), np.empty(found, np.float64)
    features = np.empty(MAX_FEATURES, np.int32)
    vector = np.empty(tables.centres.shape[1], np.float32)
    scores = np.empty(MAX_SENSES, np.float64)
    _tag_text(text, places, tables, reader, (features, vector, scores), tags, probabilities)
    return tags, probabilities


@loop
def _look_up(tokens: np.ndarray, tables: _Tables, text: np.ndarray, places: np.ndarray) -> int:
    """Write the words, without whitespace, between two EDGEs. Count the targets among them."""
    text[0], n, found = EDGE, 1, 0
    for t in range(len(tokens)):
        if not tokens[t, _IS_SPACE]:
            word = tables.words[table.find(tables.words, tokens[t, _KEY]), 1]
            text[n], places[n] = max(word, UNKNOWN), tokens[t, _PLACE]
            found += tables.targets[text[n]] >= 0
            n += 1
    text[n] = EDGE
    return found


@loop
def _tag_text(
    text: np.ndarray,
    places: np.ndarray,
    tables: _Tables,
    reader: Reader,
    scratch: tuple[np.ndarray, np.ndarray, np.ndarray],
    tags: np.ndarray,
    probabilities: np.ndarray,
) -> None:
    features, vector, scores = scratch
    at = 0
    for n in range(len(probabilities)):
        at += 1
        while tables.targets[text[at]] < 0:
            at += 1
        target = tables.targets[text[at]]
        first = tables.first_sense[target]
        senses, best, probability = tables.first_sense[target + 1] - first, 0, tables.shares[first]
        if has_known_word(text, at, reader.kinds):
            fill_vector(text, at, reader.vectors, vector)
            for i in range(senses):
                scores[i] = tables.bias[first + i] + _dot(tables.centres[first + i], vector)
            for k in range(list_features(text, at, reader, features)):
                row = table.find(tables.features, table.pair(target, features[k]))
                if tables.features[row, table.KEY] != 0:
                    for i in range(senses):
                        scores[i] += tables.weights[tables.features[row, 1] + i]
            for i in range(senses):
                if scores[i] > scores[best]:
                    best = i
            total = 0.0
            for i in range(senses):
                total += np.exp(scores[i] - scores[best])
            probability = 1.0 / total
        tags[0, n], tags[1, n], probabilities[n] = places[at], first + best, probability


@inline
def _dot(left: np.ndarray, right: np.ndarray) -> float:
    """In four sums, which the processor can run side by side."""
    a = b = c = d = np.float32(0.0)
    whole = len(left) // 4 * 4
    for k in range(0, whole, 4):
        a += left[k] * right[k]
        b += left[k + 1] * right[k + 1]
        c += left[k + 2] * right[k + 2]
        d += left[k + 3] * right[k + 3]
    for k in range(whole, len(left)):
        a += left[k] * right[k]
    return np.float64(a + b + c + d)
