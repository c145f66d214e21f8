"""What raw text says about each repeated string of up to four units, as four small numbers.

These clues mean the same in every field. A model that has learned from the news what a
string of high autonomy is worth can use that on words that the news never has.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel
from ...kernels.ragged import Ragged
from ...kernels.random import scramble
from ...kernels.table import find, from_rows
from .settings import CharacterSettings

LONGEST = 4
AUTONOMY, VARIATION, COHESION, SHARE = range(4)  # the bytes of a string's clues; 0 is unknown
NO_UNITS = 0x1B873593
_MOST_STRINGS = 1_000_000
# Frequencies are in bins, each 2.8 times the one below. A corpus's clues replace a base's unless
# the string is rare in the corpus, and more than _RARER_BY bins rarer than in the base's text.
_FREQUENCIES, _RELIABLE, _RARER_BY = 7, 3, 2


class Repeats(NamedTuple):
    """Repeated n-grams, the empty one first and the rest by length. Arrays go by n-gram."""

    lengths: np.ndarray
    prefixes: np.ndarray  # the n-gram without its last unit
    suffixes: np.ndarray  # and without its first
    lasts: np.ndarray  # the symbol of the last unit
    counts: np.ndarray
    left: np.ndarray  # branching entropies
    right: np.ndarray
    autonomy: np.ndarray


@inline
def string_key(prefix: int, symbol: int) -> int:
    """The key of a string, from that of its prefix. The empty string's is NO_UNITS."""
    return scramble(prefix + symbol) | 1


def gather_clues(
    repeats: Repeats, symbols: np.ndarray, guesses: np.ndarray, settings: CharacterSettings
) -> np.ndarray:
    """Rows of a key and its clues, for the commonest strings.

    `symbols` is the text that was counted, and `guesses` is 1 where the joint segmenter cuts it.
    """
    kept = np.flatnonzero((repeats.lengths > 0) & (repeats.lengths <= LONGEST))
    if len(kept) > _MOST_STRINGS:
        counts = repeats.counts[kept]
        kept = kept[counts > np.partition(counts, -_MOST_STRINGS)[-_MOST_STRINGS]]
    keys = _keys(repeats.prefixes, repeats.lasts)[kept]
    # Little can be said of a rare string, so the noisiest clues come with its frequency.
    frequency = _bins(np.log2(repeats.counts[kept]), 1.5, 0, _FREQUENCIES - 1)
    clues = np.zeros((4, len(kept)), np.int64)
    if settings.autonomy:
        left = _bins((repeats.left - repeats.left[repeats.suffixes])[kept], 0.75, -6, 3)
        right = _bins((repeats.right - repeats.right[repeats.prefixes])[kept], 0.75, -6, 3)
        clues[AUTONOMY] = 1 + _bins(repeats.autonomy[kept], 0.75, -5, 8)
        clues[VARIATION] = 1 + 10 * left + right
    if settings.cohesion:
        clues[COHESION] = (
            1 + _FREQUENCIES * _bins(_information(repeats)[kept], 1.0, -2, 10) + frequency
        )
    if settings.boundaries:
        numbers = from_rows(np.stack([keys, np.arange(len(keys))], axis=1))
        shares = _shares(numbers, symbols, guesses, len(keys))
        clues[SHARE] = 1 + _FREQUENCIES * np.ceil(5 * shares).astype(np.int64) + frequency
    rows = np.stack([keys, 256 ** np.arange(4, dtype=np.int64) @ clues], axis=1)
    rows = rows[np.unique(keys, return_index=True)[1]]
    return rows[rows[:, 1] != 0]


def merge_clues(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """The rows of both, as many as a model holds. The new go first where they know enough."""
    places = np.searchsorted(old[:, 0], new[:, 0]).clip(max=len(old) - 1)
    if len(old):
        before = np.where(old[places, 0] == new[:, 0], _frequency(old[places]), 0)
        new = new[_frequency(new) >= np.minimum(before - _RARER_BY, _RELIABLE)]
    rows = np.concatenate([new, old])
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    if len(rows) > _MOST_STRINGS:
        rows = rows[np.sort(np.argsort(-_frequency(rows), kind="stable")[:_MOST_STRINGS])]
    return rows


def has_clues(rows: np.ndarray, words: Ragged) -> np.ndarray:
    """Whether each word, or the start of a long one, is among the repeated strings."""
    return np.isin(_word_keys(words), rows[:, 0])


def _frequency(rows: np.ndarray) -> np.ndarray:
    return ((rows[:, 1] >> 8 * COHESION & 0xFF) - 1) % _FREQUENCIES


@kernel
def _word_keys(words: Ragged) -> np.ndarray:
    keys = np.empty(len(words.offsets) - 1, np.int64)
    for word in range(len(keys)):
        start, key = words.offsets[word], NO_UNITS
        for i in range(start, min(words.offsets[word + 1], start + LONGEST)):
            key = string_key(key, words.values[i])
        keys[word] = key
    return keys


def _bins(values: np.ndarray, width: float, lowest: int, highest: int) -> np.ndarray:
    """Numbered from 0."""
    return np.floor(values / width).clip(lowest, highest).astype(np.int64) - lowest


def _information(repeats: Repeats) -> np.ndarray:
    """The mutual information of a string's first or last unit with the rest, whichever is less."""
    firsts = lasts = np.arange(len(repeats.counts))
    for _ in range(LONGEST - 1):
        firsts = np.where(repeats.lengths[firsts] > 1, repeats.prefixes[firsts], firsts)
        lasts = np.where(repeats.lengths[lasts] > 1, repeats.suffixes[lasts], lasts)
    logs = np.log(repeats.counts)
    apart = np.maximum(logs[repeats.prefixes] + logs[lasts], logs[firsts] + logs[repeats.suffixes])
    return logs + logs[0] - apart


@kernel
def _keys(prefixes: np.ndarray, lasts: np.ndarray) -> np.ndarray:
    keys = np.empty(len(lasts), np.int64)
    keys[0] = NO_UNITS
    for gram in range(1, len(keys)):
        keys[gram] = string_key(keys[prefixes[gram]], lasts[gram])
    return keys


@kernel
def _shares(numbers: np.ndarray, symbols: np.ndarray, guesses: np.ndarray, n: int) -> np.ndarray:
    """The share of each string's occurrences in which the joint segmenter makes it a word."""
    as_word, in_all = np.zeros(n), np.zeros(n)
    for start in range(len(symbols)):
        key, unbroken = NO_UNITS, guesses[start] == 1
        for last in range(start, min(start + LONGEST, len(symbols))):
            key = string_key(key, symbols[last])
            row = find(numbers, key)
            if numbers[row, 0] == 0:
                break
            in_all[numbers[row, 1]] += 1
            as_word[numbers[row, 1]] += unbroken and guesses[last + 1] == 1
            unbroken &= guesses[last + 1] == 0
    for string in range(n):
        as_word[string] /= max(in_all[string], 1)
    return as_word
