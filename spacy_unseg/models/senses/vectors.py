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
_BLOCK = 5000  # the commonest words, which set the axes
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


class _Counter(NamedTuple):
    """What counting a word's neighbours takes."""

    text: np.ndarray
    places: Ragged
    columns: np.ndarray  # (2, words): a neighbour's column on the left and the right, or -1
    reach: int
    expected: np.ndarray  # each column's share
    row: np.ndarray  # all zero between two words
    filled: np.ndarray  # the columns of `row` in use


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
    row, filled = np.zeros(len(expected), np.float32), np.empty(len(expected), np.int32)
    counter = _Counter(corpus.text, corpus.places, columns, reach, expected, row, filled)
    block = np.zeros((min(_BLOCK, len(vectors)), len(expected)), np.float32)
    _fill_block(counter, block)
    axes, strengths = leading_axes(block, size, rng)
    axes = np.ascontiguousarray(axes / np.sqrt(strengths))
    vectors[:_BLOCK, : len(strengths)] = block @ axes
    _project(counter, len(block), axes, vectors)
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
def _fill_block(counter: _Counter, block: np.ndarray) -> None:
    for word in range(len(block)):
        for n in range(_associate(counter, word)):
            column = counter.filled[n]
            block[word, column], counter.row[column] = counter.row[column], 0


@loop
def _project(counter: _Counter, first: int, axes: np.ndarray, vectors: np.ndarray) -> None:
    """The vectors of the words from `first` on. They are rare, so their rows are mostly zero."""
    for word in range(first, len(vectors)):
        for n in range(_associate(counter, word)):
            column = counter.filled[n]
            weight, counter.row[column] = counter.row[column], 0
            for k in range(axes.shape[1]):
                vectors[word, k] += weight * axes[column, k]


@loop
def _associate(counter: _Counter, word: int) -> int:
    """Write a word's positive PMI to `row`, at length 1. Return how many columns are `filled`."""
    text, places, columns, reach, expected, row, filled = counter
    start, end = places.offsets[word], places.offsets[word + 1]
    total = size = 0
    for n in range(start, end, 1 + (end - start) // _PLACES):
        for side in range(2):
            for distance in range(1, reach + 1):
                place = places.values[n] + distance * (2 * side - 1)
                if not 0 <= place < len(text):
                    break
                column = columns[side, text[place]]
                if column >= 0:
                    if row[column] == 0:
                        filled[size] = column
                        size += 1
                    row[column] += 1
                    total += 1
                if text[place] == EDGE:
                    break
    squares = 1e-12
    for column in filled[:size]:
        row[column] = max(np.log(row[column] / (total * expected[column])), 0.0)
        squares += row[column] ** 2
    for column in filled[:size]:
        row[column] /= np.sqrt(squares)
    return size
