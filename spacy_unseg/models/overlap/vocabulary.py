"""The words that the model knows, numbered. Each character is a word too: a letter."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ...kernels.ragged import Ragged, from_lengths
from ...kernels.trie import build_trie
from ...kernels.trigrams import BOUNDARY
from ...text.scan.characters import (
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
ATOM = 3  # a letter of an alphabet
NUMBER = 4  # the first digit of a number, whichever it is
MORE_DIGITS = 5  # each later one; no word starts with it, so none starts inside a number
RESERVED = 6
LONGEST_WORD = 30
NUMBERS = ["00", "000", "0000"]  # always words; longer numbers are no part of any

_ZERO = ord("0")
_FIRST_RARE_NUMBER = 2200  # days, ages and years lie below it
_WIDE = str.maketrans("0123456789", "０１２３４５６７８９")
_DIGITS = re.compile(r"\d")


def chinese_words(words: Iterable[str]) -> list[str]:
    """The distinct words that can be matched, sorted, with 0 for every digit.

    They have two or more characters: ideographs, and before the last of them perhaps numbers.
    """
    masked = {_DIGITS.sub("0", word) for word in words if 1 < len(word) <= LONGEST_WORD}
    sized = sorted(word for word in masked if word[-1] != "0" and "00000" not in word)
    codes, offsets = _spelled(sized)
    others = np.add.reduceat((character_classes()[codes] != HAN) & (codes != _ZERO), offsets[:-1])
    return [word for word, other in zip(sized, others.tolist(), strict=True) if not other]


class Vocabulary:
    """Numbers the RESERVED symbols, then all characters, then NUMBERS, then `words`.

    `words` must be as `chinese_words` returns them, and `alphabet` holds code points.
    """

    def __init__(self, words: list[str], alphabet: np.ndarray) -> None:
        codes, offsets = _spelled(NUMBERS + words)
        occurs = np.zeros(CODE_POINTS, bool)
        occurs[alphabet] = occurs[codes] = True
        classes = character_classes()
        self._numbers = np.full(CODE_POINTS, UNKNOWN, np.int32)
        for kind, number in ((SPACE, BOUNDARY), (LETTER, ATOM), (DIGIT, NUMBER)):
            self._numbers[classes == kind] = number
        self.alphabet = np.flatnonzero(occurs & (self._numbers == UNKNOWN)).astype(np.int32)
        self.words = words
        letters = np.arange(RESERVED + len(self.alphabet))
        self._numbers[self.alphabet] = letters[RESERVED:]
        spelled = self.letters(codes)
        spelled[offsets[:-1]] = self._numbers[codes[offsets[:-1]]]
        self.spellings = from_lengths(
            np.append(letters, spelled), np.append(np.ones_like(letters), np.diff(offsets))
        )

    def __len__(self) -> int:
        return len(self.spellings.offsets) - 1

    def letters(self, codes: np.ndarray) -> np.ndarray:
        """The letters of a text that is given as code points."""
        letters = self._numbers[codes]
        digits = letters == NUMBER
        letters[1:][digits[1:] & digits[:-1]] = MORE_DIGITS
        return letters

    def tokens(self) -> dict[str, int]:
        """The strings by which a token is recognized, each with its word."""
        texts = [*map(chr, self.alphabet.tolist()), *NUMBERS, *self.words]
        tokens = {text: word for word, text in enumerate(texts, RESERVED)} | {"0": NUMBER}
        for text in map(str, range(_FIRST_RARE_NUMBER)):
            tokens[text] = tokens[text.translate(_WIDE)] = tokens["0" * len(text)]
        return tokens

    @cached_property
    def trie(self) -> np.ndarray:
        """From a word's letters to its number."""
        return build_trie(self.spellings)

    def ideographs(self) -> np.ndarray:
        """How many ideographs each word has."""
        is_han = np.append(np.zeros(RESERVED, int), character_classes()[self.alphabet] == HAN)
        return np.add.reduceat(is_han[self.spellings.values], self.spellings.offsets[:-1])


def _spelled(words: Sequence[str]) -> Ragged:
    return from_lengths(code_points("".join(words)), [len(word) for word in words])
