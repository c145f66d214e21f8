"""Finding the user dictionary's entries in a text, and marking the gaps in and around them."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.trie import NOWHERE, entry, step
from ..scan.characters import DIGIT, LETTER, code_points, fold
from ..scan.folding import Folded, Folding
from ..scan.units import CUT, EMOJI, JOIN, LETTERS, Units

IGNORES_CASE, PREFERRED, MODES = 1, 2, 4  # an entry's mode is made of the first two
NO_SPANS = np.zeros((0, 2), np.int64)

CASED = 0x590  # Latin, Greek, Cyrillic and Armenian lie below
_MAY_START, _MAY_END = 1, 2  # bits of a character's place
_ENDS, _FOUND, _EDGES, _TAKEN, _SPELLED = range(5)  # rows of the scratch space; the last has two
_NEAR = 12  # characters, within which a Traditional one makes 著 stand for 着
_NEWLINE, _ME = ord("\n"), ord("么")


class Matcher(NamedTuple):
    """In the trie, an entry's characters follow a first symbol that stands for its mode."""

    trie: np.ndarray
    roots: np.ndarray  # by mode, the node of that symbol, or NOWHERE
    offsets: np.ndarray  # where each entry's symbols are in `cuts`
    cuts: np.ndarray  # int32: 1 for a character that starts a later part of a forced split
    lower: np.ndarray  # int32: the lower case of each code point below CASED
    strict: np.ndarray  # the table of `Folding.strict`


def spellings(entries: Sequence[str], folding: Folding) -> tuple[list[str], list[str]]:
    """Each entry in Simplified characters, and as `folding.strict` has it.

    The two differ where 乾 or its like may stand for another character, as the 餅 of 餅乾 shows.
    """
    strict, loose = folding.strict.keys(entries), folding.keys(entries)
    simplified = list(strict)
    for i, word in enumerate(entries):
        if strict[i] != loose[i] and np.isin(code_points(word), folding.strict.scripts[:, 0]).any():
            simplified[i] = "".join(
                a if ord(a) == _ME else b for a, b in zip(strict[i], loose[i], strict=True)
            )
    return simplified, strict


@cache
def lower_case() -> np.ndarray:
    return np.array([ord(chr(code).lower()[0]) for code in range(CASED)], np.int32)


@inline
def has_entries(matcher: Matcher, mode: int) -> bool:
    """Of this mode, whether or not they ignore case."""
    return max(matcher.roots[mode], matcher.roots[mode + IGNORES_CASE]) != NOWHERE


@kernel
def force_gaps(
    matcher: Matcher,
    codes: np.ndarray,
    text: Folded,
    classes: np.ndarray,
    units: Units,
    spans: np.ndarray,
    modes: int,
) -> np.ndarray:
    """uint8: CUT or JOIN for the gap before each character that a match settles. Empty if none.

    `text` is the folded form of `codes`.
    Patterns' `spans` go first, then forced entries, then preferred ones if `modes` is MODES.
    Within each group longer matches go first, and of equal ones the leftmost.
    """
    n = len(text.codes) + 1 if len(matcher.cuts) or len(spans) else 0
    forced, scratch = np.zeros(n, np.uint8), np.zeros((6, n), np.int32)
    if n:
        _find_edges(text.codes, classes, units, scratch[_EDGES])
        rows = spell(matcher.strict, codes, text, scratch[_SPELLED:])
        _place_spans(spans, text.places, scratch[_TAKEN], forced)
        for mode in range(0, modes, PREFERRED):
            if has_entries(matcher, mode):
                _place_entries(matcher, mode, rows, scratch, forced)
    return forced


@loop
def spell(strict: np.ndarray, codes: np.ndarray, text: Folded, rows: np.ndarray) -> int:
    """Write the text with 著 as it is, and below that with 着 for it amid Traditional text.

    The result is the number of different rows, 1 or 2.
    """
    differ = False
    for i in range(len(text.codes)):
        place = text.places[i] if len(text.places) else i
        code, loose = codes[place], text.codes[i]
        own = strict[code] if 0x3400 <= code < len(strict) and loose >= 0x3400 else loose
        if own != loose and (own == _ME or not _amid_traditional(strict, codes, place)):
            loose = own
        rows[0, i], rows[1, i] = fold(own), fold(loose)
        differ |= own != loose
    return 1 + differ


@inline
def _amid_traditional(strict: np.ndarray, codes: np.ndarray, place: int) -> bool:
    for direction in (-1, 1):
        i = place
        while 0 <= i < len(codes) and abs(i - place) <= _NEAR and codes[i] != _NEWLINE:
            if 0x3400 <= codes[i] <= 0x9FFF and strict[codes[i]] != codes[i]:
                return True
            i += direction
    return False


@loop
def _find_edges(codes: np.ndarray, classes: np.ndarray, units: Units, edges: np.ndarray) -> None:
    """An entry starts and ends with a unit. It may also start at the ml of 500ml."""
    for unit in range(len(units.symbols)):
        i, end = units.starts[unit], units.starts[unit + 1]
        edges[i] = edges[end] = _MAY_START | _MAY_END
        if LETTERS <= units.symbols[unit] < EMOJI and classes[codes[i]] == DIGIT:
            while classes[codes[i]] != LETTER:
                i += 1
            edges[i] = _MAY_START * (classes[codes[i - 1]] == DIGIT)


@loop
def _place_spans(
    spans: np.ndarray, places: np.ndarray, taken: np.ndarray, forced: np.ndarray
) -> None:
    for span in range(len(spans)):
        start, end = _folded_offset(places, spans[span, 0]), _folded_offset(places, spans[span, 1])
        if start < end and _free_until(taken, start, end) == end:
            for i in range(start, end):
                taken[i], forced[i] = 1, JOIN
            forced[start] = forced[end] = CUT


@inline
def _folded_offset(places: np.ndarray, offset: int) -> int:
    low, high = 0, len(places)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if places[middle] < offset else (low, middle)
    return low if len(places) else offset


@inline
def _free_until(taken: np.ndarray, start: int, end: int) -> int:
    while start < end and not taken[start]:
        start += 1
    return start


@loop
def _place_entries(
    matcher: Matcher, mode: int, rows: int, scratch: np.ndarray, forced: np.ndarray
) -> None:
    """Mark the matches of each length. One that runs into another gives way to a shorter."""
    ends, found, taken, length = scratch[_ENDS], scratch[_FOUND], scratch[_TAKEN], 0
    n = len(forced) - 1
    for start in range(n):
        _match(matcher, mode, rows, scratch, start, n)
        length = max(length, ends[start] - start)
    while length:
        next_length = 0
        for start in range(n):
            if taken[start]:
                continue
            if ends[start] - start == length:
                free = _free_until(taken, start, ends[start])
                if free == ends[start]:
                    shift = matcher.offsets[found[start]] + 1 - start
                    for i in range(start, free):
                        taken[i], forced[i] = 1, CUT if matcher.cuts[shift + i] else JOIN
                    forced[start] = forced[free] = CUT
                    continue
                _match(matcher, mode, rows, scratch, start, free)
            next_length = max(next_length, ends[start] - start)
        length = next_length


@inline
def _match(
    matcher: Matcher, mode: int, rows: int, scratch: np.ndarray, start: int, limit: int
) -> None:
    """Note the end and the number of the longest entry from `start` up to `limit`.

    The text has one or two `rows`, from `spell`. Each is tried with and without its case.
    """
    scratch[_ENDS, start] = start
    for attempt in range(2 * rows * (scratch[_EDGES, start] & _MAY_START)):
        row, ignores_case = _SPELLED + attempt // 2, attempt % 2
        node, i = matcher.roots[mode + ignores_case], start
        while node != NOWHERE and i < limit:
            code = scratch[row, i]
            code = matcher.lower[code] if ignores_case and code < CASED else code
            node, i = step(matcher.trie, node, code), i + 1
            found = entry(matcher.trie, node) if node != NOWHERE else -1
            if found >= 0 and scratch[_EDGES, i] & _MAY_END and i > scratch[_ENDS, start]:
                scratch[_ENDS, start], scratch[_FOUND, start] = i, found
