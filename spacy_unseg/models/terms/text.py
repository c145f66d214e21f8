"""A document as DP-4 sees it: characters, each marked with its kind and the cut before it.

A string is known by its key, a hash of its characters with case and width folded. A phrase
therefore has one key however it is cut, and a new word needs no entry in a vocabulary.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.random import scramble
from ...kernels.table import KEY, find, from_rows
from ...text import units
from ...text.characters import DIGIT, HAN, character_classes, code_points, fold
from ...text.stop_words import stop_words
from ...text.units import Units

LONGEST = 8  # a token of more characters is left as it is, and the sampler makes none

# The low bits of a mark describe the gap before the character.
CUT = 1  # a word starts here
GIVEN = 2  # the tokenizer cut here
OPEN = 4  # the sampler may change CUT
_KIND_SHIFT = 3

# Kinds of characters and of words. A phrase is made of words of kind LINK and above.
BREAK = 0  # punctuation, whitespace, emoji and addresses
BEFORE_NOUN = 1  # a stop word or mark after which a noun is likely
STOP = 2  # any other stop word
LINK = 3  # a hyphen or a name's dot, or the space between two Latin words
NUMBER = 4
LATIN = 5
CHINESE = 6
MARKS = (CHINESE + 1) << _KIND_SHIFT  # every mark is below this

NEWLINE = 0x0A

# The one value of `special_strings` has a bit for each of these groups.
_STOP_WORD, _BEFORE_NOUN, _LINK, _NUMERAL, _BY_NUMERAL, _STOP_START, _STOP_END = range(7)
_GROUPS = {
    _BEFORE_NOUN: "的、和与與及",
    _LINK: "-·•",
    _NUMERAL: "〇零一二三四五六七八九十百千万萬亿億两兩",
    _BY_NUMERAL: "第年月日时時点點分之多余餘几幾个個",
    _STOP_START: "这這每该該此很",  # a word that starts so is a stop word, as 这本书 is
    _STOP_END: "了吗嗎呢们們",
}


class Text(NamedTuple):
    """One or more documents. Each ends in a newline of its own, which is a word."""

    codes: np.ndarray  # int32
    marks: np.ndarray  # uint8


class Words(NamedTuple):
    """A text under its present cuts."""

    keys: np.ndarray  # int64 (n,)
    kinds: np.ndarray  # uint8 (n,)
    starts: np.ndarray  # int64 (n + 1,)


class Documents(NamedTuple):
    """Document i is the characters from `offsets[i]` to `offsets[i + 1]`."""

    text: Text
    offsets: np.ndarray  # int64
    domains: np.ndarray  # int32


def join_documents(texts: Sequence[Text], domains: Sequence[int] | np.ndarray) -> Documents:
    codes = np.concatenate([np.empty(0, np.int32), *(text.codes for text in texts)])
    marks = np.concatenate([np.empty(0, np.uint8), *(text.marks for text in texts)])
    offsets = np.cumsum([0, *(len(text.codes) for text in texts)], dtype=np.int64)
    return Documents(Text(codes, marks), offsets, np.array(domains, np.int32))


@kernel
def part(documents: Documents, first: int, end: int) -> Text:
    """A view of the documents from `first` to before `end`."""
    low, high = documents.offsets[first], documents.offsets[end]
    return Text(documents.text.codes[low:high], documents.text.marks[low:high])


def string(text: Text, start: int, end: int) -> str:
    return text.codes[start:end].tobytes().decode("utf-32-le")


def mark_text(codes: np.ndarray, found: Units, cuts: np.ndarray) -> Text:
    """A document from its code points, its units and the offsets at which its tokens part.

    Only a gap between two ideographs is open, and only where no rule or dictionary settles it.
    """
    text = Text(np.empty(len(codes) + 1, np.int32), np.zeros(len(codes) + 1, np.uint8))
    text.codes[:-1], text.codes[-1] = codes, NEWLINE
    text.marks[cuts] = text.marks[0] = text.marks[-1] = CUT | GIVEN
    _mark(text, found, character_classes(), special_strings())
    return text


@cache
def special_strings() -> np.ndarray:
    """A table of the stop words, and of the characters that have a role of their own."""
    groups = {_STOP_WORD: sorted(stop_words()), **_GROUPS}
    rows = [(key_of(item), 1 << bit) for bit, group in groups.items() for item in group]
    return from_rows(np.array(rows, np.int64), spare=len(rows))


def key_of(item: str) -> int:
    return extend(0, code_points(item).copy(), 0, len(item))


@inline
def folded(code: int) -> int:
    code = fold(code)
    return code + 0x20 if 0x41 <= code <= 0x5A else code


@inline
def mix(key: int, other: int) -> int:
    """A key for two things in order. It is never 0."""
    return scramble(key * 0x2545F4914F6CDD1D + other) | 1


@inline
def extend(key: int, codes: np.ndarray, start: int, end: int) -> int:
    """The key of a string followed by `codes[start:end]`. The empty string has the key 0."""
    for i in range(start, end):
        key = mix(key, folded(codes[i]))
    return key


@inline
def kind_of(mark: int) -> int:
    return mark >> _KIND_SHIFT


@inline
def is_stop(special: np.ndarray, key: int) -> bool:
    return _is(special, key, _STOP_WORD)


@inline
def _is(special: np.ndarray, key: int, group: int) -> bool:
    return special[find(special, key), 1] >> group & 1 != 0


@inline
def _character(codes: np.ndarray, i: int) -> int:
    return mix(0, folded(codes[i]))


@loop
def _mark(text: Text, found: Units, classes: np.ndarray, special: np.ndarray) -> None:
    codes, marks = text
    for unit in range(len(found.symbols)):
        start, end = found.starts[unit], found.starts[unit + 1]
        kind = _unit_kind(codes, found, unit, classes, special)
        marks[start] |= kind << _KIND_SHIFT
        for i in range(start + 1, end):
            marks[i] = kind << _KIND_SHIFT
        if found.gaps[unit] < units.CUT and _is_han(found.symbols[unit], classes):
            marks[start] |= OPEN * _is_han(found.symbols[unit - 1], classes)
    start = 0
    for end in range(1, len(marks)):
        if marks[end] & CUT:
            if end - start > LONGEST:
                for i in range(start, end + 1):
                    marks[i] &= ~OPEN
            start = end


@inline
def _is_han(symbol: int, classes: np.ndarray) -> bool:
    return units.is_ideograph(symbol) and classes[symbol] == HAN


@inline
def _unit_kind(
    codes: np.ndarray, found: Units, unit: int, classes: np.ndarray, special: np.ndarray
) -> int:
    symbol, start = found.symbols[unit], found.starts[unit]
    key = _character(codes, start)
    if _is_han(symbol, classes):
        return NUMBER if _is(special, key, _NUMERAL) else CHINESE
    if symbol == units.NUMBER or symbol == units.YEAR:
        return NUMBER
    if units.is_ideograph(symbol):
        return NUMBER if classes[symbol] == DIGIT else LATIN
    if _is_latin(symbol):
        return LATIN
    if found.starts[unit + 1] - start > 1 or not 0 < unit < len(found.symbols) - 1:
        return BREAK
    between = _is_latin(found.symbols[unit - 1]) and _is_latin(found.symbols[unit + 1])
    return LINK if _is(special, key, _LINK) or (between and codes[start] == 0x20) else BREAK


@inline
def _is_latin(symbol: int) -> bool:
    return units.LETTERS <= symbol < units.EMOJI


@kernel
def split_words(text: Text, special: np.ndarray) -> Words:
    n = 0
    for i in range(1, len(text.marks)):
        n += text.marks[i] & CUT
    n += len(text.marks) > 0
    words = Words(np.empty(n, np.int64), np.empty(n, np.uint8), np.zeros(n + 1, np.int64))
    _split_words(text, special, words)
    return words


@loop
def _split_words(text: Text, special: np.ndarray, words: Words) -> None:
    n = start = 0
    for end in range(1, len(text.marks) + 1):
        if end == len(text.marks) or text.marks[end] & CUT:
            key = extend(0, text.codes, start, end)
            words.keys[n], words.starts[n + 1] = key, end
            words.kinds[n] = _word_kind(text, start, end, key, special)
            n, start = n + 1, end


@inline
def _word_kind(text: Text, start: int, end: int, key: int, special: np.ndarray) -> int:
    if _is(special, key, _BEFORE_NOUN):
        return BEFORE_NOUN
    first, last = _character(text.codes, start), _character(text.codes, end - 1)
    capitals = 0x41 <= fold(text.codes[end - 1]) <= 0x5A  # IT, WHO and NO are no stop words
    if is_stop(special, key) and not capitals:
        return STOP
    if _is(special, first, _STOP_START) or _is(special, last, _STOP_END):
        return STOP
    return _content_kind(text, start, end, special)


@inline
def _content_kind(text: Text, start: int, end: int, special: np.ndarray) -> int:
    """The highest kind among a word's characters, but NUMBER for the likes of 第三 and 5月."""
    kind, numeric = BREAK, False
    for i in range(start, end):
        kind = max(kind, kind_of(text.marks[i]))
        numeric |= kind_of(text.marks[i]) == NUMBER
    if not numeric or kind != CHINESE:
        return kind
    for i in range(start, end):
        by_numeral = _is(special, _character(text.codes, i), _BY_NUMERAL)
        if kind_of(text.marks[i]) > NUMBER and not by_numeral:
            return kind
    return NUMBER


@inline
def has(table: np.ndarray, key: int) -> bool:
    return table[find(table, key), KEY] != 0
