"""Word vectors from the whole corpus, which let a few occurrences of a target go a long way.

They are positive pointwise mutual information, reduced by a truncated SVD (Levy, Goldberg and
Dagan 2015). One part of a word's vector tells its topic, and the other its role in a phrase.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import loop
from ...kernels.ragged import Ragged, from_lists
from .corpus import CONTENT, EDGE, FIRST_IDEOGRAPH, UNKNOWN, TokenCorpus
from .linear import leading_axes, unit

TOPIC_SIZE, ROLE_SIZE = 96, 48
SCALE = 127  # the length of a vector in int8

_COLUMNS = 4000
_BLOCK = 5000  # rows held at a time; the first block, of the commonest words, sets the axes
_PLACES = 2000  # occurrences of a word that are read
_TOPIC_REACH = 10
_CHARACTER_WEIGHT = 0.5


class Vectors(NamedTuple):
    topics: np.ndarray  # int8 (words, TOPIC_SIZE)
    roles: np.ndarray  # int8 (words, ROLE_SIZE)
    weights: np.ndarray  # float32 (words,): how much a word says of its context's topic

    def padded(self, words: int) -> "Vectors":
        """With zeros for further words, up to this many."""
        more = words - len(self.weights)
        return Vectors(*(np.pad(a, [(0, more), (0, 0)][: a.ndim]) for a in self))


def no_vectors(words: int) -> Vectors:
    empty = np.zeros((words, 0), np.int8)
    return Vectors(empty, empty, np.zeros(words, np.float32))


def train_vectors(corpus: TokenCorpus, rng: np.random.Generator) -> Vectors:
    content = corpus.kinds == CONTENT
    common = np.arange(min(len(corpus.words), _COLUMNS // 2))
    topics = _embed(corpus, np.flatnonzero(content)[:_COLUMNS], _TOPIC_REACH, TOPIC_SIZE, rng)
    roles = _embed(corpus, common, 1, ROLE_SIZE, rng)
    roles[UNKNOWN] = 0
    weights = content * np.log1p(corpus.size / (corpus.counts + 20))
    return Vectors(topics, roles, weights.astype(np.float32))


def _embed(
    corpus: TokenCorpus, neighbours: np.ndarray, reach: int, size: int, rng: np.random.Generator
) -> np.ndarray:
    """Describe each word by the `neighbours` within `reach`. At 1, left and right differ."""
    vectors = np.zeros((len(corpus.words), size), np.float32)
    if len(neighbours) == 0:
        return vectors.astype(np.int8)
    columns = np.full((2, len(corpus.words)), -1, np.int32)
    columns[0, neighbours] = np.arange(len(neighbours))
    columns[1, neighbours] = np.arange(len(neighbours)) + (reach == 1) * len(neighbours)
    expected = np.tile(corpus.counts[neighbours] ** 0.75, 1 + (reach == 1))
    expected /= expected.sum()
    for first in range(0, len(vectors), _BLOCK):
        block = np.zeros((min(_BLOCK, len(vectors) - first), len(expected)), np.float32)
        _associate(corpus.text, corpus.places, first, columns, reach, expected, block)
        if first == 0:
            axes, strengths = leading_axes(block, size, rng)
            axes /= np.sqrt(strengths)
        vectors[first : first + _BLOCK, : len(strengths)] = block @ axes
    vectors = unit(vectors)
    vectors = unit(vectors - vectors[:_BLOCK].mean(axis=0) * vectors.any(axis=1, keepdims=True))
    return np.rint(SCALE * _blend_characters(vectors, corpus)).astype(np.int8)


def _blend_characters(vectors: np.ndarray, corpus: TokenCorpus) -> np.ndarray:
    """Move each word, and a rare one most, towards the words that share its ideographs."""
    numbers: dict[str, int] = {}
    spelling = from_lists(
        [
            [numbers.setdefault(char, len(numbers)) for char in word[:8] if char >= FIRST_IDEOGRAPH]
            for word in corpus.words
        ]
    )
    words = np.repeat(np.arange(len(vectors), dtype=np.int32), np.diff(spelling.offsets))
    counts = corpus.counts[:, None].astype(np.float32)
    characters = np.zeros((len(numbers), vectors.shape[1]), np.float32)
    _add_rows(characters, spelling.values, vectors * np.log1p(counts), words)
    spelled = np.zeros_like(vectors)
    _add_rows(spelled, words, unit(characters), spelling.values)
    return unit(vectors * counts / (counts + 5) + _CHARACTER_WEIGHT * unit(spelled))


@loop
def _add_rows(sums: np.ndarray, into: np.ndarray, rows: np.ndarray, taken: np.ndarray) -> None:
    for n in range(len(into)):
        for k in range(sums.shape[1]):
            sums[into[n], k] += rows[taken[n], k]


@loop
def _associate(
    text: np.ndarray,
    places: Ragged,
    first: int,
    columns: np.ndarray,
    reach: int,
    expected: np.ndarray,
    block: np.ndarray,
) -> None:
    """Fill `block` with the positive PMI of the words from `first` on, in rows of length 1."""
    for row in range(len(block)):
        start, end = places.offsets[first + row], places.offsets[first + row + 1]
        total = 0
        for n in range(start, end, 1 + (end - start) // _PLACES):
            for side in range(2):
                for distance in range(1, reach + 1):
                    place = places.values[n] + distance * (2 * side - 1)
                    if not 0 <= place < len(text):
                        break
                    if columns[side, text[place]] >= 0:
                        block[row, columns[side, text[place]]] += 1
                        total += 1
                    if text[place] == EDGE:
                        break
        squares = 0.0
        for k in range(len(expected)):
            if block[row, k] > 0:
                block[row, k] = max(np.log(block[row, k] / (total * expected[k])), 0.0)
                squares += block[row, k] ** 2
        scale = np.float32(1.0 / np.sqrt(squares + 1e-12))
        for k in range(len(expected)):
            block[row, k] *= scale
