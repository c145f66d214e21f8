"""What is known of one occurrence: its features and its vector. Training and tagging share this.

A text here is an array of word numbers, with an EDGE or REACH more words on either side of
the occurrence.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.ragged import Ragged, from_lengths
from .corpus import CONTENT, EDGE, MARK, UNKNOWN
from .settings import REACH
from .vectors import SCALE, Vectors

SLOTS = 2 * REACH + 1
"""A feature is word · SLOTS + REACH + offset. The offset 0 is anywhere in the window."""

MAX_FEATURES = 4 * REACH

_ROLE_WEIGHT = 0.5
_NEARNESS = (np.arange(REACH + 1).clip(1) ** -0.75).astype(np.float32)


class Reader(NamedTuple):
    """How contexts are read."""

    kinds: np.ndarray
    vectors: Vectors
    window: int
    positions: int


class Contexts(NamedTuple):
    """The occurrences of one target."""

    features: np.ndarray  # (V,) those that occur twice or more
    words: Ragged  # of each occurrence, as indices into `features`
    vectors: np.ndarray  # (M, D)


def vector_size(vectors: Vectors) -> int:
    return vectors.topics.shape[1] + 2 * vectors.roles.shape[1]


def context_vectors(windows: np.ndarray, reader: Reader) -> np.ndarray:
    return _features_and_vectors(windows, reader)[1]


def _features_and_vectors(windows: np.ndarray, reader: Reader) -> tuple[np.ndarray, np.ndarray]:
    found = np.full((len(windows), MAX_FEATURES), -1, np.int32)
    vectors = np.zeros((len(windows), vector_size(reader.vectors)), np.float32)
    _read_windows(windows, reader, found, vectors)
    return found, vectors


def read_contexts(windows: np.ndarray, reader: Reader) -> Contexts:
    found, vectors = _features_and_vectors(windows, reader)
    features, counts = np.unique(found[found >= 0], return_counts=True)
    features = features[counts >= 2]
    kept = np.isin(found, features)
    words = from_lengths(np.searchsorted(features, found[kept]), kept.sum(axis=1))
    return Contexts(features, words, vectors)


@loop
def _read_windows(
    windows: np.ndarray, reader: Reader, features: np.ndarray, vectors: np.ndarray
) -> None:
    for m in range(len(windows)):
        list_features(windows[m], REACH, reader, features[m])
        fill_vector(windows[m], REACH, reader.vectors, vectors[m])


@loop
def list_features(text: np.ndarray, at: int, reader: Reader, features: np.ndarray) -> int:
    """Write the nearest content words, and all close tokens with their offsets. Count them."""
    n = 0
    for step in (-1, 1):
        wanted = reader.window
        for distance in range(1, REACH + 1):
            word = text[at + step * distance]
            if distance <= reader.positions and word != UNKNOWN:
                features[n] = word * SLOTS + REACH + step * distance
                n += 1
            if wanted > 0 and reader.kinds[word] == CONTENT and word != text[at]:
                features[n] = word * SLOTS + REACH
                n += 1
                wanted -= 1
            if word == EDGE:
                break
    return n


@loop
def fill_vector(text: np.ndarray, at: int, vectors: Vectors, vector: np.ndarray) -> None:
    """Write the topic of the words around, nearest weighing most, then each neighbour's role."""
    topic, role = vectors.topics.shape[1], vectors.roles.shape[1]
    for k in range(topic):
        vector[k] = 0.0
    for step in (-1, 1):
        for distance in range(1, REACH + 1):
            word = text[at + step * distance]
            if word == EDGE:
                break
            weight = vectors.weights[word] * _NEARNESS[distance]
            if weight > 0 and word != text[at]:
                for k in range(topic):
                    vector[k] += weight * np.float32(vectors.topics[word, k])
    squares = np.float32(1e-6)
    for k in range(topic):
        squares += vector[k] * vector[k]
    scale = np.float32(1.0) / np.sqrt(squares)
    for k in range(topic):
        vector[k] *= scale
    scale = np.float32(_ROLE_WEIGHT / SCALE)
    for k in range(role):
        vector[topic + k] = scale * np.float32(vectors.roles[text[at - 1], k])
        vector[topic + role + k] = scale * np.float32(vectors.roles[text[at + 1], k])


@inline
def has_known_word(text: np.ndarray, at: int, kinds: np.ndarray) -> bool:
    """Whether the context has a word of the vocabulary, besides marks and the target itself."""
    for step in (-1, 1):
        for distance in range(1, REACH + 1):
            word = text[at + step * distance]
            if word == EDGE:
                break
            if kinds[word] != MARK and word != text[at]:
                return True
    return False
