"""Candidates for terms and keywords: runs of words with no stop word or punctuation in them.

A whole expression turns up beside ever different words, and a fragment beside the rest of its
expression. So we count, for each side, the occurrences whose neighbour differs from that
of the occurrence before. The smaller count is the phrase's *free* occurrences.
"""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, kernel, loop
from ....kernels.table import claim
from ..keywords.tags import is_lone_noun, names_nothing
from .keys import extend, mix
from .text import (
    BEFORE_NOUN,
    CHINESE,
    LATIN,
    LINK,
    NUMBER,
    STOP,
    MarkedText,
    Words,
    is_stop,
    kind_of,
)
from .traits import VERB_CUE, in_group

MAX_LENGTH = 40  # characters
_MAX_SIZE = 12  # of a phrase of several words, in ideographs
_LATIN_SIZE = 3  # a Latin word counts as so many
_PASSED = 3  # stop words and marks, on the way to a neighbour

# The factors of a phrase's shape, tuned on half of the CSL abstracts
_BY_SIZE = (0.0, 0.4, 0.4, 0.8, 1.0, 1.0)
_PER_CHARACTER = 0.75  # after the fifth
_PER_WORD = 0.7  # after the first
_NUMBERED = 0.25  # it begins or ends with a number
_FOREIGN = 0.4  # it has no Chinese word

# Columns of PhraseCounts.rows
COUNT, DOCUMENTS, LEFT, RIGHT = range(4)
SET_OFF = 4  # sides at which it meets a stop word or punctuation
NOMINAL = 5  # occurrences after 的 or in a list, where a noun is likely
VERBAL = 6  # occurrences after the likes of 不 and 很, where a verb or adjective is likely
FIRST, LAST = 7, 8  # runs
_LEFT_WORD, _RIGHT_WORD, _DOCUMENT = 9, 10, 11


class Runs(NamedTuple):
    """Every occurrence of a candidate, in order of its start and then its length."""

    keys: np.ndarray  # int64
    first: np.ndarray  # int32: its first word
    end: np.ndarray  # int32: the word after its last


class PhraseCounts(NamedTuple):
    """The distinct phrases among some runs, in the order in which they first occur."""

    table: np.ndarray  # of each key's row, plus one
    rows: np.ndarray  # int32
    previous: np.ndarray  # int32: for each run, the one before it with the same key, or -1


@kernel
def find_runs(text: MarkedText, words: Words, traits: np.ndarray, max_words: int) -> Runs:
    most = len(words.keys) * max_words
    runs = Runs(np.empty(most, np.int64), np.empty(most, np.int32), np.empty(most, np.int32))
    n = _find_runs(text, words, traits, max_words, runs)
    return Runs(runs.keys[:n], runs.first[:n], runs.end[:n])


@loop
def _find_runs(
    text: MarkedText, words: Words, traits: np.ndarray, max_words: int, runs: Runs
) -> int:
    n = 0
    for first in range(len(words.keys)):
        key = size = count = 0
        for last in range(first, len(words.keys)):
            kind, start, end = words.kinds[last], words.starts[last], words.starts[last + 1]
            if kind < LINK or end - words.starts[first] > MAX_LENGTH:
                break
            if kind == LINK and (last == first or words.kinds[last - 1] == LINK):
                break
            size += _size(text, words, last)
            count += kind != LINK
            if count > max_words or (count > 1 and size > _MAX_SIZE):
                break
            key = extend(key, text.codes, start, end)
            if kind == LINK or (count > 1 and is_stop(traits, key)):
                continue
            is_long = size > 1 or (count == 1 and is_lone_noun(words, first))
            if is_long and not names_nothing(words, first, last + 1):
                runs.keys[n], runs.first[n], runs.end[n] = key, first, last + 1
                n += 1
    return n


@inline
def _size(text: MarkedText, words: Words, word: int) -> int:
    """How much a word says, in ideographs. A number says nothing, and a letter is one."""
    kind, start, end = words.kinds[word], words.starts[word], words.starts[word + 1]
    if kind == LATIN:
        return _LATIN_SIZE if end - start > 1 else 1
    size = 0
    if kind == CHINESE:
        for i in range(start, end):
            size += kind_of(text.marks[i]) != LATIN or kind_of(text.marks[i - 1]) != LATIN
    return size


@loop
def shape(text: MarkedText, words: Words, first: int, end: int) -> float:
    """How much a run looks like a term: best is one Chinese word of four or five characters."""
    size, weight, chinese = 0, 1 / _PER_WORD, False
    for word in range(first, end):
        kind = words.kinds[word]
        size += _size(text, words, word)
        weight *= 1.0 if kind == LINK else _PER_WORD
        chinese |= kind == CHINESE
    if words.kinds[first] == NUMBER or words.kinds[end - 1] == NUMBER:
        weight *= _NUMBERED
    weight *= _BY_SIZE[size] if size < len(_BY_SIZE) else _PER_CHARACTER ** (size - 5)
    return weight if chinese else weight * _FOREIGN


@kernel
def count_phrases(words: Words, runs: Runs, ends: np.ndarray) -> PhraseCounts:
    """`ends` are the offsets at which the documents end."""
    n = len(runs.keys)
    counted = PhraseCounts(
        np.zeros((n + n // 2 + 2, 2), np.int64), np.empty((n, 12), np.int32), np.empty(n, np.int32)
    )
    return PhraseCounts(
        counted.table, counted.rows[: _count_phrases(words, runs, ends, counted)], counted.previous
    )


@loop
def _count_phrases(words: Words, runs: Runs, ends: np.ndarray, counted: PhraseCounts) -> int:
    index, rows, previous = counted
    n = document = 0
    for run in range(len(runs.keys)):
        first, end = runs.first[run], runs.end[run]
        while words.starts[first] >= ends[document]:
            document += 1
        slot = claim(index, runs.keys[run])
        if index[slot, 1] == 0:
            for column in range(rows.shape[1]):
                rows[n, column] = 0 if column < FIRST else -1
            rows[n, FIRST] = run
            n += 1
            index[slot, 1] = n
        row = index[slot, 1] - 1
        left, right = _neighbour(words, first - 1, -1), _neighbour(words, end, 1)
        rows[row, COUNT] += 1
        rows[row, DOCUMENTS] += rows[row, _DOCUMENT] != document
        rows[row, LEFT] += rows[row, _LEFT_WORD] != left
        rows[row, RIGHT] += rows[row, _RIGHT_WORD] != right
        rows[row, SET_OFF] += int(_kind(words, first - 1) <= STOP) + int(_kind(words, end) <= STOP)
        rows[row, NOMINAL] += _kind(words, first - 1) == BEFORE_NOUN
        rows[row, VERBAL] += in_group(words.traits[first - 1], VERB_CUE)
        rows[row, _LEFT_WORD], rows[row, _RIGHT_WORD], rows[row, _DOCUMENT] = left, right, document
        previous[run], rows[row, LAST] = rows[row, LAST], run
    return n


@inline
def _kind(words: Words, word: int) -> int:
    return words.kinds[word % len(words.kinds)]


@inline
def _neighbour(words: Words, word: int, step: int) -> int:
    """What occurs at one side. All numbers are alike.

    Stop words and marks are taken with the word beyond them, so that they are a new neighbour
    each time, except in a passage that is repeated word for word.
    """
    n = len(words.keys)
    if _kind(words, word) == NUMBER:
        return 0
    key = words.keys[word % n]
    for _ in range(_PASSED):
        if _kind(words, word) > STOP:
            break
        word += step
        key = mix(key, words.keys[word % n])
    return key >> 1 & 0x7FFFFFFF
