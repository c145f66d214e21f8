"""A document as this model sees it: characters, each marked with its kind, tag and cut."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, kernel, loop
from ....kernels.table import KEY, find
from ....text.scan import units
from ....text.scan.characters import DIGIT, HAN, character_classes, fold
from ....text.scan.units import Units
from .keys import extend, folded, mix
from .traits import (
    BY_NUMERAL,
    JOINER,
    NOUN_CUE,
    NUMERAL,
    STOP_END,
    STOP_START,
    STOP_WORD,
    USER_STOP,
    belongs,
    built_in_traits,
    in_group,
    traits_of,
)

LONGEST = 8  # a token of more characters is left as it is, and the sampler makes none

# The low bits of a mark describe the gap before the character.
STARTS_WORD = 1  # a word starts here
GIVEN = 2  # the tokenizer cut here
OPEN = 4  # the sampler may change STARTS_WORD
_KIND_SHIFT = 3
STARTS_NAME, IN_NAME = 64, 128  # the first character of a name, and its others

# Kinds of characters and of words. A phrase is made of words of kind LINK and above.
BREAK = 0  # punctuation, whitespace, emoji and addresses
BEFORE_NOUN = 1  # a stop word or mark after which a noun is likely
STOP = 2  # any other stop word
LINK = 3  # a hyphen or a name's dot, or the space between two Latin words
NUMBER = 4
LATIN = 5
CHINESE = 6
MARKS = (CHINESE + 1) << _KIND_SHIFT  # every mark without a tag is below this

# The high byte of a mark describes the character's word: the class of its tag, as in `tags`, and
# whether the user has excluded that tag from keywords.
_TAG_SHIFT, _EXCLUDED = 8, 1 << 15

NEWLINE = 0x0A
_LEFT_BRACKET, _RIGHT_BRACKET, _LINK_FOLLOWS = map(ord, "[](")
_LONGEST_PLACEHOLDER = 16  # a Latin letter counts as 1, and an ideograph as 3


class MarkedText(NamedTuple):
    """One or more documents. Each ends in a newline of its own, which is a word."""

    codes: np.ndarray  # int32
    marks: np.ndarray  # uint16


NO_TEXT = MarkedText(np.zeros(0, np.int32), np.zeros(0, np.uint16))


class Words(NamedTuple):
    """A text as it is cut now."""

    keys: np.ndarray  # int64 (n,)
    kinds: np.ndarray  # uint8 (n,)
    starts: np.ndarray  # int64 (n + 1,)
    traits: np.ndarray  # int64 (n,): each word's value in the table of Traits
    tags: np.ndarray  # uint8 (n,): the class of each word's tag


class Documents(NamedTuple):
    """Document i is the characters from `offsets[i]` to `offsets[i + 1]`."""

    text: MarkedText
    offsets: np.ndarray  # int64
    domains: np.ndarray  # int32


def join_documents(texts: Sequence[MarkedText], domains: Sequence[int] | np.ndarray) -> Documents:
    codes = np.concatenate([np.empty(0, np.int32), *(text.codes for text in texts)])
    marks = np.concatenate([np.empty(0, np.uint16), *(text.marks for text in texts)])
    offsets = np.cumsum([0, *(len(text.codes) for text in texts)], dtype=np.int64)
    return Documents(MarkedText(codes, marks), offsets, np.array(domains, np.int32))


def part(documents: Documents, first: int, end: int) -> MarkedText:
    """A view of the documents from `first` to before `end`."""
    low, high = documents.offsets[first], documents.offsets[end]
    return MarkedText(documents.text.codes[low:high], documents.text.marks[low:high])


def mark_text(codes: np.ndarray, found: Units, cuts: np.ndarray) -> MarkedText:
    """A document from its code points, its units and the offsets at which its tokens part.

    Only a gap between two ideographs is open, and only where no rule or dictionary settles it.
    """
    text = MarkedText(np.empty(len(codes) + 1, np.int32), np.zeros(len(codes) + 1, np.uint16))
    text.codes[:-1], text.codes[-1] = codes, NEWLINE
    text.marks[cuts] = text.marks[0] = text.marks[-1] = STARTS_WORD | GIVEN
    _mark(text, found, character_classes(), built_in_traits())
    return text


@loop
def fold_scripts(codes: np.ndarray, table: np.ndarray) -> None:
    """Apply a Folding's table in place. What it would drop stays."""
    for i in range(len(codes)):
        if codes[i] < len(table) and table[codes[i]] >= 0:
            codes[i] = table[codes[i]]


@loop
def hide_placeholders(text: MarkedText) -> None:
    """Make punctuation of what a chat puts for a picture or a face: [图片], [Facepalm]."""
    start = size = -1
    for i, code in enumerate(text.codes):
        kind = kind_of(text.marks[i])
        if code == _LEFT_BRACKET:
            start, size = i, 0
        elif code == _RIGHT_BRACKET and start >= 0 and text.codes[i + 1] != _LINK_FOLLOWS:
            for inside in range(start, i):
                text.marks[inside] &= ~(7 << _KIND_SHIFT)
            start = -1
        else:
            size += 1 if code < 0x80 else 3
            start = start if kind > BREAK and size <= _LONGEST_PLACEHOLDER else -1


def mark_names(text: MarkedText, places: Iterable[tuple[int, int]]) -> None:
    for start, end in places:
        text.marks[start] |= STARTS_NAME
        text.marks[start + 1 : end] |= IN_NAME


@inline
def kind_of(mark: int) -> int:
    return mark >> _KIND_SHIFT & 7


def tag_mark(tag_class: int, is_excluded: bool) -> int:
    return tag_class << _TAG_SHIFT | _EXCLUDED * is_excluded


@loop
def add_tags(text: MarkedText, starts: np.ndarray, ends: np.ndarray, marks: np.ndarray) -> None:
    """Give the characters of each token its `tag_mark`."""
    for token in range(len(marks)):
        for i in range(starts[token], ends[token]):
            text.marks[i] |= marks[token]


@inline
def is_excluded(text: MarkedText, words: Words, word: int) -> bool:
    return text.marks[words.starts[word]] & _EXCLUDED != 0 and words.kinds[word] != LINK


@inline
def length_of(words: Words, word: int) -> int:
    """-1 is the last word, as it is for the other arrays."""
    word %= len(words.keys)
    return words.starts[word + 1] - words.starts[word]


@inline
def is_stop(traits: np.ndarray, key: int) -> bool:
    value = traits_of(traits, key)
    return in_group(value, STOP_WORD) or in_group(value, USER_STOP)


@inline
def _character(codes: np.ndarray, i: int) -> int:
    return mix(0, folded(codes[i]))


@loop
def _mark(text: MarkedText, found: Units, classes: np.ndarray, traits: np.ndarray) -> None:
    codes, marks = text
    for unit in range(len(found.symbols)):
        start, end = found.starts[unit], found.starts[unit + 1]
        kind = _unit_kind(codes, found, unit, classes, traits)
        marks[start] |= kind << _KIND_SHIFT
        for i in range(start + 1, end):
            marks[i] = kind << _KIND_SHIFT
        if found.gaps[unit] < units.CUT and _is_han(found.symbols[unit], classes):
            marks[start] |= OPEN * _is_han(found.symbols[unit - 1], classes)
    start = 0
    for end in range(1, len(marks)):
        if marks[end] & STARTS_WORD:
            if end - start > LONGEST:
                for i in range(start, end + 1):
                    marks[i] &= ~OPEN
            start = end


@inline
def _is_han(symbol: int, classes: np.ndarray) -> bool:
    return units.is_ideograph(symbol) and classes[symbol] == HAN


@inline
def _unit_kind(
    codes: np.ndarray, found: Units, unit: int, classes: np.ndarray, traits: np.ndarray
) -> int:
    symbol, start = found.symbols[unit], found.starts[unit]
    key = _character(codes, start)
    if _is_han(symbol, classes):
        return NUMBER if belongs(traits, key, NUMERAL) else CHINESE
    if symbol == units.NUMBER or symbol == units.YEAR:
        return NUMBER
    if units.is_ideograph(symbol):
        return NUMBER if classes[symbol] == DIGIT else LATIN
    if _is_latin(symbol):
        return LATIN
    if found.starts[unit + 1] - start > 1 or not 0 < unit < len(found.symbols) - 1:
        return BREAK
    between = _is_latin(found.symbols[unit - 1]) and _is_latin(found.symbols[unit + 1])
    return LINK if belongs(traits, key, JOINER) or (between and codes[start] == 0x20) else BREAK


@inline
def _is_latin(symbol: int) -> bool:
    return units.LETTERS <= symbol < units.EMOJI


@kernel
def split_words(text: MarkedText, traits: np.ndarray) -> Words:
    n = 0
    for i in range(1, len(text.marks)):
        n += text.marks[i] & STARTS_WORD
    n += len(text.marks) > 0
    keys, kinds, tags = np.empty(n, np.int64), np.empty(n, np.uint8), np.empty(n, np.uint8)
    words = Words(keys, kinds, np.empty(n + 1, np.int64), np.empty(n, np.int64), tags)
    _split_words(text, traits, words)
    return words


@loop
def _split_words(text: MarkedText, traits: np.ndarray, words: Words) -> None:
    n = start = words.starts[0] = 0
    for end in range(1, len(text.marks) + 1):
        if end == len(text.marks) or text.marks[end] & STARTS_WORD:
            key = extend(0, text.codes, start, end)
            words.keys[n], words.starts[n + 1] = key, end
            words.traits[n] = traits_of(traits, key)
            words.kinds[n] = _word_kind(text, start, end, words.traits[n], traits)
            words.tags[n] = (text.marks[start] & ~_EXCLUDED) >> _TAG_SHIFT
            n, start = n + 1, end


@inline
def _word_kind(text: MarkedText, start: int, end: int, own: int, traits: np.ndarray) -> int:
    if in_group(own, NOUN_CUE):
        return BEFORE_NOUN
    first, last = _character(text.codes, start), _character(text.codes, end - 1)
    capitals = 0x41 <= fold(text.codes[end - 1]) <= 0x5A  # IT, WHO and NO are no stop words
    if in_group(own, USER_STOP) or (in_group(own, STOP_WORD) and not capitals):
        return STOP
    if belongs(traits, first, STOP_START) or belongs(traits, last, STOP_END):
        return STOP
    return _content_kind(text, start, end, traits)


@inline
def _content_kind(text: MarkedText, start: int, end: int, traits: np.ndarray) -> int:
    """The highest kind among a word's characters, but NUMBER for the likes of 第三 and 5月."""
    kind, numeric = BREAK, False
    for i in range(start, end):
        kind = max(kind, kind_of(text.marks[i]))
        numeric |= kind_of(text.marks[i]) == NUMBER
    if not numeric or kind != CHINESE:
        return kind
    for i in range(start, end):
        by_numeral = belongs(traits, _character(text.codes, i), BY_NUMERAL)
        if kind_of(text.marks[i]) > NUMBER and not by_numeral:
            return kind
    return NUMBER


@inline
def has(table: np.ndarray, key: int) -> bool:
    return table[find(table, key), KEY] != 0
