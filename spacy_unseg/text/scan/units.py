"""Characters to units: the smallest pieces that a word can be made of.

A unit is an ideograph, an atom (see atoms.py), a punctuation mark or a run of
whitespace. Models see its symbol:

- an ideograph's code point;
- minus the folded code point of punctuation, or BLANK: any symbol below 1 ends a clause;
- NUMBER, YEAR or ADDRESS, each for a whole class of atoms;
- a hash of the folded text, from LETTERS, EMOJI or JOINED upwards, for other atoms.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.random import scramble
from .atoms import email_end, is_dot_net, marks_end, sign_end, url_end, word_end
from .characters import CODE_POINTS, DIGIT, FLAG, HAN, LETTER, PICTURE, SPACE, fold

BLANK = -0x20
NUMBER, YEAR, ADDRESS = range(CODE_POINTS, CODE_POINTS + 3)
SHORT = CODE_POINTS + 3  # a NUMBER of one or two characters, which only the rules tell apart
_HASHES = 2**29
LETTERS, EMOJI, JOINED = _HASHES, 2 * _HASHES, 3 * _HASHES

# What is known of the gap between two units before any model looks at it.
FREE = 0
LOOSE = 1  # a boundary, unless there is evidence against one
APART = 2  # a boundary, unless that evidence is strong
CUT = 3
JOIN = 4
NOTHING_FORCED = np.zeros(0, np.uint8)


class Units(NamedTuple):
    """A text as n units. Unit i is `text[starts[i]:starts[i + 1]]`."""

    symbols: np.ndarray  # int32 (n,)
    starts: np.ndarray  # int32 (n + 1,)
    gaps: np.ndarray  # uint8 (n + 1,), the gap before each unit and after the last


@inline
def is_ideograph(symbol: int) -> bool:
    """Or, where atoms are switched off, a single letter or digit."""
    return (symbol > 0) & (symbol < CODE_POINTS)


@kernel
def scan(codes: np.ndarray, classes: np.ndarray, atoms: int, forced: np.ndarray) -> Units:
    """Find the units. Without `atoms`, letters and digits count as ideographs do.

    `forced` is empty, or has a gap for each character. No unit then reaches across a CUT.
    """
    units = _room_for(len(codes))
    return _first(units, _scan(codes, classes, atoms, forced, units))


@kernel
def _room_for(n: int) -> Units:
    return Units(np.empty(n, np.int32), np.empty(n + 1, np.int32), np.empty(n + 1, np.uint8))


@kernel
def _first(units: Units, n: int) -> Units:
    return Units(units.symbols[:n], units.starts[: n + 1], units.gaps[: n + 1])


@loop
def _scan(
    codes: np.ndarray, classes: np.ndarray, atoms: int, forced: np.ndarray, units: Units
) -> int:
    i = n = 0
    previous, limit = BLANK, 0 if len(forced) else len(codes)
    while i < len(codes):
        while limit <= i or (limit < len(codes) and forced[limit] != CUT):
            limit += 1
        kind = classes[codes[i]]
        if kind == HAN or (not atoms and (kind == LETTER or kind == DIGIT)):
            symbol, end = codes[i] + 0, marks_end(codes[:limit], classes, i + 1)
        else:
            symbol, end = _other_unit(codes[:limit], classes, i, atoms)
        units.symbols[n], units.starts[n], units.gaps[n] = symbol, i, _gap(previous, symbol)
        previous, i, n = symbol, end, n + 1
    units.starts[n], units.gaps[n] = i, CUT
    return n


@loop
def _other_unit(codes: np.ndarray, classes: np.ndarray, start: int, atoms: int) -> tuple[int, int]:
    """The symbol and end of a unit that is no ideograph."""
    kind = classes[codes[start]]
    if kind == SPACE:
        end = start + 1
        while end < len(codes) and classes[codes[end]] == SPACE:
            end += 1
        return BLANK, end
    if kind == LETTER or kind == DIGIT:
        end = max(url_end(codes, start), email_end(codes, start))
        if end > start:
            return ADDRESS, end
        end, lettered = word_end(codes, classes, start)
        if lettered:
            return LETTERS + _hash(codes, start, end), end
        return (YEAR if _is_year(codes, classes, start, end) else NUMBER), end
    if atoms and is_dot_net(codes, classes, start):
        end = word_end(codes, classes, start + 1)[0]
        return LETTERS + _hash(codes, start, end), end
    end = sign_end(codes, classes, start)
    if kind == PICTURE or kind == FLAG:
        return EMOJI + _hash(codes, start, end), end
    return -max(fold(codes[start]), 1), end


@inline
def _is_year(codes: np.ndarray, classes: np.ndarray, start: int, end: int) -> bool:
    if end - start != 4 or not 0x31 <= fold(codes[start]) <= 0x32:
        return False
    digits = 0
    for i in range(start, end):
        digits += classes[codes[i]] == DIGIT
    return digits == 4


@inline
def _gap(left: int, right: int) -> int:
    if left == BLANK or right == BLANK:
        return CUT
    if left >= CODE_POINTS and right >= CODE_POINTS:
        return CUT
    return APART if left >= CODE_POINTS or right >= CODE_POINTS else FREE


@inline
def _hash(values: np.ndarray, start: int, end: int) -> int:
    value = 0
    for i in range(start, end):
        value = scramble(value + fold(values[i]))
    return value & (_HASHES - 1)


@inline
def joined_symbol(symbols: np.ndarray, start: int, end: int) -> int:
    """The one symbol that word models see for units with a JOIN between them."""
    return JOINED + _hash(symbols, start, end)


@kernel
def fuse(units: Units) -> Units:
    """The units as word models see them: each JOIN closed up, and punctuation cut off."""
    fused = _room_for(len(units.symbols))
    return _first(fused, _fuse(units, fused))


@loop
def _fuse(units: Units, fused: Units) -> int:
    i = n = 0
    previous = BLANK
    while i < len(units.symbols):
        end = i + 1
        while units.gaps[end] == JOIN:
            end += 1
        symbol = units.symbols[i] if end == i + 1 else joined_symbol(units.symbols, i, end)
        gap = CUT if previous < 0 or symbol < 0 else units.gaps[i]
        fused.symbols[n], fused.starts[n], fused.gaps[n] = symbol, units.starts[i], gap
        previous, i, n = symbol, end, n + 1
    fused.starts[n], fused.gaps[n] = units.starts[i], CUT
    return n
