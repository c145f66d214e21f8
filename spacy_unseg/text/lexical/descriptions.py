"""A word as the tagger and the entities see it: its spelling, and what word lists say of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.random import scramble
from ...kernels.table import find
from ..scan.characters import DIGIT, HAN, LETTER, PICTURE, SPACE, code_points, fold

# The columns that describe a word. HEAD and TAIL are its first two and its last two characters.
WORD, FIRST, LAST, HEAD, TAIL, SHAPE, GUESS, SURENESS = range(8)
# From the lists: the word's two tags, the bits of its gloss, and its frequency.
JIEBA, CUTWORD, GLOSS, FREQUENCY = LISTED = range(8, 12)
# Both tags of its first and last character, and of what is left without its last and its first.
FIRST_TAGS, LAST_TAGS, STEM_TAGS, REST_TAGS = range(12, 16)
COLUMNS = 16
OF_TAIL = 2  # with this bit flipped, the key of two characters has an entry as the end of words

SIGNS = 0  # the shape of a word without an ideograph, a letter or a digit
IDEOGRAPHS = 32  # the lowest shape of a word that has only ideographs
HAN_FROM, HAN_TO, KINDS = 0x3400, 0xA000, 8

_SHORT, _LONGEST = 256, 1024  # words. A longer line is cut after a sign, or else anywhere.
_NEWLINE = 0x0A


class Words(NamedTuple):
    """Word i is `codes[starts[i]:ends[i]]`."""

    codes: np.ndarray  # int32, read-only
    starts: np.ndarray  # int64
    ends: np.ndarray

    @classmethod
    def of(cls, words: Sequence[str]) -> "Words":
        offsets = np.cumsum([0, *map(len, words)], dtype=np.int64)
        return cls(code_points("".join(words)), offsets[:-1], offsets[1:])


class Lists(NamedTuple):
    folding: np.ndarray  # the table of a Folding
    classes: np.ndarray  # of characters
    entries: np.ndarray  # a table from a word's key to its `entry`
    # uint8 (ideographs, 3, KINDS): −8·log P(ideograph | first, middle or last; kind of word)
    spellings: np.ndarray


def entry(
    jieba: np.ndarray, cutword: np.ndarray, frequency: np.ndarray, gloss: np.ndarray
) -> np.ndarray:
    """int64: two tags below 32, a frequency below 8 and the bits of a gloss, as one number."""
    return ((gloss.astype(np.int64) * 8 + frequency) * 32 + cutword) * 32 + jieba


@inline
def _unpack_entry(value: int, row: np.ndarray) -> None:
    row[JIEBA], row[CUTWORD] = value & 31, value >> 5 & 31
    row[FREQUENCY], row[GLOSS] = value >> 10 & 7, value >> 13


@inline
def gloss_of(lists: Lists, key: int) -> int:
    return lists.entries[find(lists.entries, key), 1] >> 13


@inline
def tags_of(lists: Lists, codes: np.ndarray, start: int, end: int) -> int:
    return lists.entries[find(lists.entries, key_of(lists, codes, start, end)), 1] & 1023


@inline
def letter_of(lists: Lists, code: int) -> int:
    """All digits count as one. An invisible character is below 0."""
    code = fold(lists.folding[code] if code < len(lists.folding) else code)
    return 0x30 if 0x30 <= code <= 0x39 else code


@loop
def key_of(lists: Lists, codes: np.ndarray, start: int, end: int) -> int:
    return extend_hash(lists, 0, codes, start, end) | 1


@inline
def extend_hash(lists: Lists, value: int, codes: np.ndarray, start: int, end: int) -> int:
    """The hash of a string, from that of its beginning or 0. Its key is that hash | 1."""
    for i in range(start, end):
        letter = letter_of(lists, codes[i])
        if letter >= 0:
            value = scramble(value + letter)
    return value


@kernel
def keys_of(lists: Lists, words: Words) -> np.ndarray:
    """int64: a hash of each word, which is the same for all its spellings."""
    keys = np.empty(len(words.starts), np.int64)
    for i in range(len(keys)):
        keys[i] = key_of(lists, words.codes, words.starts[i], words.ends[i])
    return keys


@kernel
def find_lines(classes: np.ndarray, words: Words) -> tuple[np.ndarray, np.ndarray]:
    """The numbers of the words that are not whitespace, and where each line starts among these."""
    codes, starts, ends = words
    kept, bounds = np.empty(len(starts), np.int64), np.empty(len(starts) + 1, np.int64)
    n = lines = 0
    is_new = True
    for word in range(len(starts)):
        is_blank, has_end = True, False
        for i in range(starts[word], ends[word]):
            is_blank &= classes[codes[i]] == SPACE
            has_end |= codes[i] == _NEWLINE
        if is_blank:
            is_new |= has_end
            continue
        if is_new:
            bounds[lines] = n
            lines += 1
        kept[n] = word
        n += 1
        length = n - bounds[lines - 1]
        is_new = length >= _LONGEST or (length >= _SHORT and classes[codes[starts[word]]] == 0)
    bounds[lines] = n
    return kept[:n], bounds[: lines + 1]


@kernel
def describe(lists: Lists, words: Words, chosen: np.ndarray) -> np.ndarray:
    """int64 (chosen, COLUMNS). None of the chosen words may be empty."""
    rows = np.empty((len(chosen), COLUMNS), np.int64)
    for i in range(len(chosen)):
        describe_word(lists, words.codes, words.starts[chosen[i]], words.ends[chosen[i]], rows[i])
    return rows


@loop
def describe_word(lists: Lists, codes: np.ndarray, start: int, end: int, row: np.ndarray) -> None:
    for column in range(COLUMNS):
        row[column] = 0
    row[WORD], row[SHAPE] = key_of(lists, codes, start, end), _shape(lists, codes, start, end)
    if row[SHAPE] == SIGNS:
        return
    row[FIRST], row[LAST] = letter_of(lists, codes[start]), letter_of(lists, codes[end - 1])
    _unpack_entry(lists.entries[find(lists.entries, row[WORD]), 1], row)
    if end - start > 1:
        row[FIRST_TAGS] = tags_of(lists, codes, start, start + 1)
        row[LAST_TAGS] = tags_of(lists, codes, end - 1, end)
        row[GUESS], row[SURENESS] = _guess(lists, codes, start, end)
    if end - start > 2:
        row[HEAD] = key_of(lists, codes, start, start + 2)
        row[TAIL] = key_of(lists, codes, end - 2, end)
        row[STEM_TAGS] = tags_of(lists, codes, start, end - 1)
        row[REST_TAGS] = tags_of(lists, codes, start + 1, end)


@loop
def _shape(lists: Lists, codes: np.ndarray, start: int, end: int) -> int:
    """The kinds of characters, and for ideographs their number and whether one is doubled."""
    kinds, doubled = 0, False
    for i in range(start, end):
        kinds |= 1 << lists.classes[codes[i]]
        doubled |= i > start and codes[i] == codes[i - 1]
    kinds &= 1 << HAN | 1 << DIGIT | 1 << LETTER
    if kinds == 0 or lists.classes[codes[start]] == PICTURE:
        return SIGNS
    if kinds == 1 << HAN:
        return IDEOGRAPHS + 2 * min(end - start, 5) + doubled
    return kinds + (0x41 <= fold(codes[start]) <= 0x5A)  # the lowest bit is free


@loop
def _guess(lists: Lists, codes: np.ndarray, start: int, end: int) -> tuple[int, int]:
    """The kind of listed word that is spelled most like this one, and its lead over the next."""
    best, least, second = 0, 1 << 30, 1 << 30
    for kind in range(KINDS):
        cost = 0
        for i in range(start, end):
            letter = letter_of(lists, codes[i])
            if HAN_FROM <= letter < HAN_TO:
                cost += lists.spellings[letter - HAN_FROM, (i > start) + (i == end - 1), kind]
        if cost < least:
            best, least, second = kind, cost, least
        elif cost < second:
            second = cost
    return 1 + best, min((second - least) // 12, 3)
