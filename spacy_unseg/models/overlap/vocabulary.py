"""The words that the model knows, numbered. Each character is a word too: a letter."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ...kernels.ragged import Ragged, from_lengths
from ...kernels.trie import build_trie
from ...kernels.trigrams import BOUNDARY
from ...text.characters import (
    CODE_POINTS,
    DIGIT,
    HAN,
    LETTER,
    SPACE,
    character_classes,
    code_points,
)

GAP = 1  # in the training corpus, an ambiguous string
UNKNOWN = 2  # a character or a token that is no word of the vocabulary
ATOM = 3  # a digit, or a letter of an alphabet
RESERVED = 4
LONGEST_WORD = 30


def chinese_words(words: Iterable[str]) -> list[str]:
    """The distinct words that can be matched, sorted: those of two or more ideographs."""
    sized = sorted({word for word in words if 1 < len(word) <= LONGEST_WORD})
    codes, offsets = _spelled(sized)
    others = np.add.reduceat(character_classes()[codes] != HAN, offsets[:-1])
    return [word for word, other in zip(sized, others.tolist(), strict=True) if not other]


class Vocabulary:
    """Numbers the RESERVED symbols, then the characters of `alphabet` and `words`, then `words`.

    `words` must be as `chinese_words` returns them, and `alphabet` holds code points.
    """

    def __init__(self, words: list[str], alphabet: np.ndarray) -> None:
        codes, offsets = _spelled(words)
        present = np.zeros(CODE_POINTS, bool)
        present[alphabet] = present[codes] = True
        classes = character_classes()
        self._numbers = np.full(CODE_POINTS, UNKNOWN, np.int32)
        self._numbers[classes == SPACE] = BOUNDARY
        self._numbers[(classes == DIGIT) | (classes == LETTER)] = ATOM
        self.alphabet = np.flatnonzero(present & (self._numbers == UNKNOWN)).astype(np.int32)
        self.words = words
        letters = np.arange(RESERVED + len(self.alphabet))
        self._numbers[self.alphabet] = letters[RESERVED:]
        self.spellings = from_lengths(
            np.append(letters, self._numbers[codes]),
            np.append(np.ones_like(letters), np.diff(offsets)),
        )

    def __len__(self) -> int:
        return len(self.spellings.offsets) - 1

    def letters(self, codes: np.ndarray) -> np.ndarray:
        """The number of each of these code points."""
        return self._numbers[codes]

    def strings(self) -> list[str]:
        """The text of each number from RESERVED on."""
        return [*map(chr, self.alphabet.tolist()), *self.words]

    @cached_property
    def trie(self) -> np.ndarray:
        """From a word's letters to its number."""
        return build_trie(self.spellings)

    def ideographs(self) -> np.ndarray:
        """How many ideographs each word has."""
        counts = np.diff(self.spellings.offsets)
        counts[:RESERVED] = 0
        counts[RESERVED : RESERVED + len(self.alphabet)] = character_classes()[self.alphabet] == HAN
        return counts


def _spelled(words: Sequence[str]) -> Ragged:
    return from_lengths(code_points("".join(words)), [len(word) for word in words])
