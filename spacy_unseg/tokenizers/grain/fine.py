"""The fine grain: a word's listed parts. Tuned on the development text of UD Chinese GSDSimp."""

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.packed import Packed, unpack
from ...text.lexical import word_kinds as K
from ...text.lexical.word_kinds import WordKinds, kind_of
from ...text.scan.units import JOIN, NUMBER, YEAR, Units, is_ideograph

_LONGEST = 12  # units; a longer word is a number or a name
_WHOLE = 0


@kernel
def fine_starts(kinds: Packed, units: Units, starts: np.ndarray) -> np.ndarray:
    """`starts`, and the starts of the words' parts. A word with a JOIN inside stays whole."""
    found = np.empty(len(starts) + len(units.symbols), np.int32)
    return found[: _split_words(unpack(kinds), units, starts, found)]


@loop
def _split_words(kinds: WordKinds, units: Units, starts: np.ndarray, found: np.ndarray) -> int:
    n = end = 0
    for word in range(len(starts) - 1):
        found[n] = starts[word]
        n, first, is_free = n + 1, end, True
        while units.starts[end] < starts[word + 1]:
            is_free &= end == first or units.gaps[end] != JOIN
            end += 1
        cuts, start = 1 << min(end - first, _LONGEST), first  # a bit for each gap of the word
        while is_free and 1 < end - first <= _LONGEST and start < end:
            stop = start + 1
            while not cuts >> (stop - first) & 1:
                stop += 1
            gap = _best_gap(kinds, units.symbols, start, stop)
            if gap != _WHOLE:
                cuts |= 1 << (gap - first)
                continue
            found[n] = units.starts[stop]
            n, start = n + (stop < end), stop
    found[n] = starts[-1]
    return n + 1


@loop
def _best_gap(kinds: WordKinds, symbols: np.ndarray, start: int, end: int) -> int:
    """The unit before which the word falls in two, or _WHOLE."""
    if end - start < 2:
        return _WHOLE
    whole, gap = kind_of(kinds, symbols, start, end), start
    while gap < end and _is_numeral(kinds, symbols, gap):
        gap += 1
    if gap == end:
        return _WHOLE
    if gap > start and not whole & K.NAME:
        wanted = K.MEASURE if is_ideograph(symbols[start]) else K.WORD
        if kind_of(kinds, symbols, gap, end) & wanted:
            return gap
    if end - start < 3 or whole & (K.IDIOM | K.FUNCTION) or _has_echo(symbols, start, end):
        return _WHOLE

    stem, last = kind_of(kinds, symbols, start, end - 1), kind_of(kinds, symbols, end - 1, end)
    if stem & K.NAME and stem & K.WORD and last & K.AFTER_NAME and not whole & K.PLACE:
        return end - 1  # 法国/人
    first = kind_of(kinds, symbols, start, start + 1)
    may_be_name = last & K.ENDS_NAME or (first & K.SURNAME and end - start == 3)
    if whole & K.NAME or (may_be_name and not whole & K.LISTED):
        return _WHOLE
    rest = kind_of(kinds, symbols, start + 1, end)
    has_prefix = first & K.PREFIX and rest & K.WORD and (whole & K.LISTED or first & K.FREE_PREFIX)
    if has_prefix and (first & K.FREE_PREFIX or rest & ~stem & K.HEADWORD):
        return start + 1  # 副/总统
    for gap in range(start + 2, end - 1):
        left, right = kind_of(kinds, symbols, start, gap), kind_of(kinds, symbols, gap, end)
        may_be_name = left & (K.NAME | K.SURNAME) or right & K.ENDS_NAME
        if may_be_name and not whole & K.LISTED:
            return _WHOLE
        if left & right & K.WORD and right & (K.NOUN | K.ACTION):
            return gap  # 哺乳/动物
    if stem & K.WORD and last & K.SUFFIX and not stem & K.NAME:
        return end - 1  # 消费/者
    return start + 1 if has_prefix else _WHOLE  # 大/规模


@inline
def _has_echo(symbols: np.ndarray, start: int, end: int) -> bool:
    """Whether it is a short word that repeats a character: 干巴巴, 面对面, 一动不动."""
    last = symbols[end - 1]
    if end - start == 3:
        return last == symbols[start] or last == symbols[start + 1]
    return end - start == 4 and (last == symbols[start + 1] or symbols[start] == symbols[start + 2])


@inline
def _is_numeral(kinds: WordKinds, symbols: np.ndarray, unit: int) -> bool:
    is_digits = symbols[unit] == NUMBER or symbols[unit] == YEAR
    return is_digits or kind_of(kinds, symbols, unit, unit + 1) & K.NUMERAL != 0
