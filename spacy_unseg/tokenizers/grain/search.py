"""Terms for a search index: each word, the words and pieces inside it, and those the cut split."""

from functools import cache

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.packed import Packed, unpack
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...text.lexical.stop_words import stop_words
from ...text.scan.characters import DIGIT, HAN, LETTER, MARK, OTHER, SPACE, code_points, fold
from ...text.scan.known import KnownWords
from ...text.scan.units import Units, is_ideograph

_LONGEST = 8  # units of a known word
_POINT, _COMMA = map(ord, ".,")
_PLANE = 0x10000


@cache
def function_characters() -> np.ndarray:
    """bool, by code point of the first plane: whether it is a function word by itself."""
    table = np.zeros(_PLANE, np.bool_)
    table[code_points("".join(word for word in stop_words() if len(word) == 1))] = True
    return table


@kernel
def search_spans(
    tables: Packed, codes: np.ndarray, units: Units, starts: np.ndarray, characters: bool
) -> np.ndarray:
    """int32 (n, 2): the start and end of each term, in no order, and some of them twice.

    `tables` holds the KnownWords, which of them are in a word list, the characters' classes and
    `function_characters`. `starts` are the text's words.
    """
    known, listed, classes, is_function = unpack(tables)
    is_cut = np.zeros(len(codes) + 1, np.bool_)
    for start in starts:
        is_cut[start] = True
    # Row 0 counts the others. At each character start a word, known words, three pieces, an
    # ideograph and a pair at most.
    spans = np.empty((1 + len(codes) * (_LONGEST + 5), 2), np.int32)
    spans[0, 0] = 0
    _add_known_words(units, starts, is_cut, known, listed, spans)
    for word in range(len(starts) - 1):
        start, end = starts[word], starts[word + 1]
        if classes[codes[start]] != SPACE:
            _add(spans, start, end)
            _add_runs(codes, classes, start, end, DIGIT, spans)
            _add_runs(codes, classes, start, end, LETTER, spans)
    _add_units(units, is_cut, is_function, characters, spans)
    return spans[1 : 1 + spans[0, 0]]


@inline
def _add(spans: np.ndarray, start: int, end: int) -> None:
    spans[0, 0] += 1
    spans[spans[0, 0], 0], spans[spans[0, 0], 1] = start, end


@loop
def _add_known_words(
    units: Units,
    starts: np.ndarray,
    is_cut: np.ndarray,
    known: KnownWords,
    listed: np.ndarray,
    spans: np.ndarray,
) -> None:
    """Those inside a word, and the listed ones that are a run of words."""
    symbols, offsets, word = units.symbols, units.starts, 0
    for first in range(len(symbols)):
        start = offsets[first]
        while starts[word + 1] <= start:
            word += 1
        node, last, end = ROOT, first, starts[word + 1]
        while last < min(first + _LONGEST, len(symbols)) and node != NOWHERE:
            node, last = step(known.trie, node, symbols[last]), last + 1
            found = entry(known.trie, node) if node != NOWHERE and last > first + 1 else -1
            if found < 0:
                continue
            if offsets[last] <= end or (listed[found] and is_cut[start] and is_cut[offsets[last]]):
                _add(spans, start, offsets[last])


@loop
def _add_runs(
    codes: np.ndarray, classes: np.ndarray, start: int, end: int, digits: int, spans: np.ndarray
) -> None:
    """The runs of letters, of digits, and of two ideographs or more in a word.

    `digits` is the class that a digit counts as. With LETTER, mp3 is one run.
    """
    first, previous = start + 0, OTHER
    for i in range(start, end + 1):
        kind = classes[codes[i]] + 0 if i < end else OTHER
        if kind == DIGIT or (start < i < end - 1 and _is_inside_number(codes, classes, i)):
            kind = digits
        if kind != previous and kind != MARK:
            if previous == LETTER or previous == DIGIT or (previous == HAN and i - first > 1):
                _add(spans, first, i)
            first, previous = i, kind


@inline
def _is_inside_number(codes: np.ndarray, classes: np.ndarray, i: int) -> bool:
    is_sign = fold(codes[i]) == _POINT or fold(codes[i]) == _COMMA
    return is_sign and classes[codes[i - 1]] == DIGIT and classes[codes[i + 1]] == DIGIT


@loop
def _add_units(
    units: Units, is_cut: np.ndarray, is_function: np.ndarray, characters: bool, spans: np.ndarray
) -> None:
    """Each atom, as GPT-4 in GPT-4版. With `characters`, also each ideograph, and some pairs.

    A wrong cut mostly makes a word too long, or leaves a character over. So the pairs are those
    inside a word, and those beside a word of one character that is no function word.
    """
    symbols, offsets, is_left_over = units.symbols, units.starts, False
    for unit in range(len(symbols)):
        symbol, start, end = symbols[unit], offsets[unit], offsets[unit + 1]
        if symbol > 0 and (characters or not is_ideograph(symbol)):
            _add(spans, start, end)
        if characters and is_ideograph(symbol):
            follows_left_over = is_left_over
            is_content = symbol >= _PLANE or not is_function[symbol]
            is_left_over = is_cut[start] and is_cut[end] and is_content
            is_hidden = not is_cut[start] or is_left_over or follows_left_over
            if is_hidden and unit > 0 and is_ideograph(symbols[unit - 1]):
                _add(spans, offsets[unit - 1], end)
