"""The units that the lattice tells apart, and how the word lists use each of them.

A letter is a common ideograph, a sign, or a kind of atom. The numbering is fixed, so saved weights
need no alphabet.
"""

import numpy as np

from ...kernels.jit import inline
from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import tag_number
from ...text.scan.characters import CODE_POINTS
from ...text.scan.folding import NAME_DOT
from ...text.scan.units import BLANK, EMOJI, LETTERS, NUMBER, YEAR
from .vocabulary import JIEBA, Vocabulary

SPACE, DOT, _RARE, _NUMBER, _SHORT_NUMBER, _YEAR, _INITIAL, _LATIN, _PICTURE = range(9)
_FIRST_SIGN, _SIGNS, _FIRST_HAN = 16, 239, 256
_HAN_FROM, _HAN_TO = 0x3400, 0xA000
N_LETTERS = _FIRST_HAN + _HAN_TO - _HAN_FROM

# The types of letters. Those up to DIGITS make up numbers, and those from SIGN on end a word.
NUMERAL, DIGITS, HAN, DATE, INITIAL, LATIN, SIGN, GAP = range(8)

# Columns of the table of letters
TYPE, TAG, FREQUENCY = range(3)  # the last two are those of the letter as a word
FIRST, MIDDLE, LAST = range(3, 6)  # −log P(letter) at that place of any word,
SURNAME, GIVEN, FOREIGN = range(6, 9)  # and in a name, all in STEPs
SUFFIX, PREFIX = 9, 10  # log2 of the number of words that it makes from a shorter word
COLUMNS = 12
STEP = 1 / 8  # nats

_NUMERALS = "〇○零一二三四五六七八九十百千万亿两几廿卅第"
_DATES = "年月日时点"
ROAD = ord("路") + _FIRST_HAN - _HAN_FROM
DIRECTIONS = tuple(ord(character) + _FIRST_HAN - _HAN_FROM for character in "东南西北中")


@inline
def letter_of(symbol: int, width: int) -> int:
    """`width` is the unit's length in characters."""
    if _HAN_FROM <= symbol < _HAN_TO:
        return symbol + (_FIRST_HAN - _HAN_FROM)
    if symbol == 0x3007 or symbol == -0x25CB:  # both circles serve as a zero
        return 0x96F6 + (_FIRST_HAN - _HAN_FROM)
    if symbol < 0:
        return SPACE if symbol == BLANK else DOT if symbol == -NAME_DOT else _sign(symbol)
    if symbol < CODE_POINTS:
        return _RARE
    if symbol == NUMBER:
        return _SHORT_NUMBER if width <= 2 else _NUMBER
    if LETTERS <= symbol < EMOJI:
        return _INITIAL if width == 1 else _LATIN
    return _YEAR if symbol == YEAR else _PICTURE


@inline
def _sign(symbol: int) -> int:
    return _FIRST_SIGN + -symbol % _SIGNS


def letters_of(symbols: np.ndarray) -> np.ndarray:
    """The letter of each common ideograph. All other symbols get one letter."""
    is_common = (symbols >= _HAN_FROM) & (symbols < _HAN_TO)
    return np.where(is_common, symbols + (_FIRST_HAN - _HAN_FROM), _RARE)


def describe_letters(vocabulary: Vocabulary) -> np.ndarray:
    """uint8 (N_LETTERS, COLUMNS), counted from the word lists."""
    symbols, offsets = vocabulary.words
    letters, lengths = letters_of(symbols), np.diff(offsets)
    firsts, lasts = letters[offsets[:-1]], letters[offsets[1:] - 1]
    table = np.zeros((N_LETTERS, COLUMNS), np.uint8)
    table[:, TYPE] = _types()
    single = np.flatnonzero((lengths == 1) & (firsts != _RARE))
    table[firsts[single], TAG] = vocabulary.best_tags()[single]
    table[firsts[single], FREQUENCY] = (19 - vocabulary.costs()[single]).clip(0, 15)

    is_common = vocabulary.glosses & Gloss.COMMON > 0
    is_surname = np.zeros(N_LETTERS, np.bool_)
    is_surname[firsts[single[vocabulary.glosses[single] & Gloss.SURNAME > 0]]] = True
    tags = vocabulary.tags
    is_name = (tags[:, JIEBA] == tag_number("nr")) | (tags[:, 1] == tag_number("nz"))
    is_name &= is_surname[firsts] & ~is_common & (vocabulary.glosses & Gloss.PLACE == 0)
    is_name &= lengths == 3
    has_dot = np.add.reduceat(symbols == -NAME_DOT, offsets[:-1]) > 0
    is_foreign = ((tags[:, JIEBA] == tag_number("nrt")) & ~is_common & (lengths > 2)) | has_dot
    plain = (lengths > 1) & (lengths < 4) & ~is_name & ~is_foreign
    seconds = letters[(offsets[:-1] + 1).clip(max=len(letters) - 1)]
    for column, found in {
        FIRST: firsts[plain],
        MIDDLE: seconds[plain & (lengths == 3)],
        LAST: lasts[plain],
        SURNAME: firsts[is_name],
        GIVEN: np.append(seconds[is_name], lasts[is_name]),
        FOREIGN: letters[np.repeat(is_foreign, lengths)],
    }.items():
        counts = np.bincount(found[found != _RARE], minlength=N_LETTERS) + 0.1
        table[:, column] = np.log(counts.sum() / counts) / STEP
    table[DOT, FOREIGN] = 2 / STEP

    pairs = (firsts.astype(np.int64) * N_LETTERS + lasts)[lengths == 2]
    three = np.flatnonzero((lengths == 3) & ~is_name & (vocabulary.costs() < 17))
    first, second, last = firsts[three].astype(np.int64), seconds[three], lasts[three]
    for column, affixes, stems in (
        (SUFFIX, last, first * N_LETTERS + second),
        (PREFIX, first, second.astype(np.int64) * N_LETTERS + last),
    ):
        made = np.bincount(affixes[np.isin(stems, pairs)], minlength=N_LETTERS)
        table[:, column] = np.log2(1 + made)
    return table


def _types() -> np.ndarray:
    types = np.full(N_LETTERS, HAN, np.uint8)
    types[:_FIRST_HAN] = SIGN
    types[[SPACE, _RARE, _INITIAL, _LATIN]] = GAP, HAN, INITIAL, LATIN
    types[[_NUMBER, _SHORT_NUMBER, _YEAR]] = DIGITS
    for kind, characters in ((NUMERAL, _NUMERALS), (DATE, _DATES)):
        letters = letters_of(np.array(list(map(ord, characters))))
        types[letters[letters != _RARE]] = kind
    return types
