"""The units that the model tells apart, their types, and the sides on which they may join."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel
from ...kernels.table import find, from_rows
from ...text.scan.characters import CODE_POINTS, DIGIT, LETTER, character_classes
from ...text.scan.units import ADDRESS, BLANK, EMOJI, LETTERS, NUMBER, YEAR, is_ideograph

SPACE, UNKNOWN = 0, 1  # the letters that every alphabet begins with
DATE, FOREIGN, NUMERAL, PUNCTUATION, OTHER = range(5)  # the paper's character types
TYPES = 5
LEFT, RIGHT = 1, 2

_DATES = [ord(character) for character in "年月日"]
_NUMERALS = [NUMBER, YEAR, *map(ord, "〇零一二三四五六七八九十百千万萬亿億两兩")]


class Alphabet(NamedTuple):
    letters: np.ndarray  # a table by symbol: its letter less UNKNOWN, so an absent one is UNKNOWN
    types: np.ndarray  # uint8, by letter


def kinds_of(symbols: np.ndarray) -> np.ndarray:
    """The sorted symbols that get a letter of their own. All Latin words share one."""
    return np.unique(np.minimum(symbols[(symbols < EMOJI) & (symbols != BLANK)], LETTERS))


def make_alphabet(kinds: np.ndarray) -> Alphabet:
    classes = character_classes()[kinds.clip(0, CODE_POINTS - 1)]
    types = np.select(
        [
            kinds < 0,
            np.isin(kinds, _DATES),
            np.isin(kinds, _NUMERALS) | (classes == DIGIT),
            (kinds >= ADDRESS) | (classes == LETTER),
        ],
        [PUNCTUATION, DATE, NUMERAL, FOREIGN],
        OTHER,
    )
    rows = np.stack([np.append(BLANK, kinds), np.append(-1, 1 + np.arange(len(kinds)))], axis=1)
    return Alphabet(
        from_rows(rows, spare=len(rows)), np.append([PUNCTUATION, OTHER], types).astype(np.uint8)
    )


@kernel
def spell(alphabet: Alphabet, symbols: np.ndarray) -> np.ndarray:
    """The letter of each symbol."""
    letters = np.empty(len(symbols), np.int32)
    for i in range(len(symbols)):
        letters[i] = letter_of(alphabet, symbols[i])
    return letters


@inline
def letter_of(alphabet: Alphabet, symbol: int) -> int:
    kind = LETTERS if LETTERS <= symbol < EMOJI else symbol
    return UNKNOWN + alphabet.letters[find(alphabet.letters, kind), 1]


@inline
def type_of(alphabet: Alphabet, symbol: int, letter: int) -> int:
    return alphabet.types[letter] if letter != UNKNOWN or is_ideograph(symbol) else PUNCTUATION


def joining_sides(alphabet: Alphabet, symbols: np.ndarray, cuts: np.ndarray) -> np.ndarray:
    """By letter, the sides on which segmented text ever joins it to a neighbour.

    Only ideographs may do what that text never shows, so a sign or a Latin word is cut off
    unless the standard says otherwise. An address always is.
    """
    letters = np.where(symbols == ADDRESS, UNKNOWN, spell(alphabet, symbols))
    sides = np.zeros(len(alphabet.types), np.uint8)
    sides[letters[cuts[:-1] == 0]] |= LEFT
    sides[letters[cuts[1:] == 0]] |= RIGHT
    sides[[SPACE, UNKNOWN]] = 0
    return sides
