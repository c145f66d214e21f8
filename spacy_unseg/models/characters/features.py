"""The features of the maximum-entropy model, as a row of feature numbers for each unit.

The first eleven columns are the templates of Wang, Zong and Su (2010): C−2 to C2, the four
adjacent pairs, C−1C1, and the five character types. The rest go past the paper. No window
reaches across whitespace.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.prefetch import prefetch, prefetch_row
from ...kernels.table import find, from_rows, pair
from ...text.scan.units import JOIN
from .alphabet import (
    PUNCTUATION,
    SPACE,
    TYPES,
    UNKNOWN,
    Alphabet,
    letter_of,
    make_alphabet,
    type_of,
)
from .listing import (
    extents,
    frequency_of,
    length_of,
    neighbour,
    part_of_speech,
    place_in_word,
    tag_in_cut,
)
from .strings import AUTONOMY, COHESION, LONGEST, NO_UNITS, SHARE, VARIATION, string_key
from .text import UnitText

# Three clues of the strings that end or start at a unit, and the cohesion of those around it
_AT_EITHER_END, _AROUND = 2 * LONGEST - 1, 7
_CLUES = 3 * _AT_EITHER_END + _AROUND

# Columns
_PAIRS, _GAPPED, _TYPES, _MARKS, LISTED, _STRINGS = 5, 9, 10, 11, 12, 15
_CUT = _STRINGS + _CLUES  # from here on, those of the list's own cut
COLUMNS = _CUT + 7
LISTED_COLUMNS, CUT_COLUMNS = slice(LISTED, _STRINGS), slice(_CUT, COLUMNS)

# Features are numbered: 2048 for each column of the list's cut, which format 1 lacks, 256 for each
# other column after the types, the types, then five for each letter, four for each adjacent pair
# and one for each gapped pair.
_CUT_SIZE = 2048
CUT_FEATURES = _CUT_SIZE * (COLUMNS - _CUT)
_FIRST_TYPES = CUT_FEATURES + 256 * (_CUT - _MARKS)
_FIRST_LETTER = _FIRST_TYPES + TYPES**5
_OUTSIDE, RESERVED_PAIRS = 1, 2  # pair 0 is any unseen one, and pair 1 lies beyond whitespace
NOT_LISTED = CUT_FEATURES + 256 * (np.arange(LISTED, _STRINGS, dtype=np.int32) - _MARKS)
NOT_CUT = _CUT_SIZE * np.arange(COLUMNS - _CUT, dtype=np.int32)
_PAD = LONGEST - 1
BLOCK = 256  # units whose look-ups are held at once

# What is looked up once a unit. From _CLUED on are the clues of the strings that start there.
_LETTER, _TYPE, _PAIR, _FLANKS, _CLUED = range(5)


class Inventory(NamedTuple):
    """All that the features are made from, as it is saved."""

    kinds: np.ndarray  # int32, the alphabet's symbols
    adjacent: np.ndarray  # int64, sorted: pair(letter, the next letter)
    gapped: np.ndarray  # and pair(letter, the next but one)
    strings: np.ndarray  # int64 (n, 2), from `gather_clues`


class Templates(NamedTuple):
    """The inventory as kernels read it."""

    letters: np.ndarray
    types: np.ndarray
    adjacent: np.ndarray  # a table of each pair's number
    gapped: np.ndarray
    strings: np.ndarray  # a table of clues
    first_adjacent: int  # feature numbers
    first_gapped: int
    size: int


def pairs_in(letters: np.ndarray, distance: int) -> np.ndarray:
    """The distinct pairs of letters that are `distance` apart."""
    letters = np.pad(letters, 1, constant_values=SPACE).astype(np.int64)
    return np.unique((letters[:-distance] + 1) << 32 | letters[distance:])


def count_features(inventory: Inventory) -> tuple[int, int, int]:
    """How many come before those of the adjacent pairs, before the gapped pairs, and in all."""
    first_adjacent = _FIRST_LETTER + 5 * (UNKNOWN + 1 + len(inventory.kinds))
    first_gapped = first_adjacent + 4 * (RESERVED_PAIRS + len(inventory.adjacent))
    return first_adjacent, first_gapped, first_gapped + RESERVED_PAIRS + len(inventory.gapped)


def compile_templates(inventory: Inventory) -> Templates:
    return Templates(
        *make_alphabet(inventory.kinds),
        _numbered(inventory.adjacent),
        _numbered(inventory.gapped),
        from_rows(inventory.strings, spare=len(inventory.strings) // 2),
        *count_features(inventory),
    )


def columns_of(templates: Templates) -> np.ndarray:
    """The column in which each feature is."""
    return np.concatenate(
        [
            np.repeat(np.arange(_CUT, COLUMNS), _CUT_SIZE),
            np.repeat(np.arange(_MARKS, _CUT), 256),
            np.full(TYPES**5, _TYPES),
            np.arange(templates.first_adjacent - _FIRST_LETTER) % 5,
            np.arange(templates.first_gapped - templates.first_adjacent) % 4 + _PAIRS,
            np.full(templates.size - templates.first_gapped, _GAPPED),
        ]
    )


def prune(inventory: Inventory, weights: np.ndarray, least: float) -> tuple[Inventory, np.ndarray]:
    """Leave out the pairs whose weights are all smaller than `least`."""
    fixed, adjacent, gapped = np.split(weights, count_features(inventory)[:2])
    keys, rows = [], [fixed]
    for pairs, block in ((inventory.adjacent, adjacent), (inventory.gapped, gapped)):
        by_pair = block.reshape(RESERVED_PAIRS + len(pairs), -1)
        kept = np.abs(by_pair).max(axis=1) >= least
        kept[:RESERVED_PAIRS] = True
        keys.append(pairs[kept[RESERVED_PAIRS:]])
        rows.append(by_pair[kept].reshape(-1, weights.shape[1]))
    return inventory._replace(adjacent=keys[0], gapped=keys[1]), np.concatenate(rows)


def widen(
    inventory: Inventory, weights: np.ndarray, letters: np.ndarray
) -> tuple[Inventory, np.ndarray]:
    """Add the pairs among `letters`, with weights of zero."""
    fixed, adjacent, gapped = np.split(weights, count_features(inventory)[:2])
    keys, rows = [], [fixed]
    for distance, old, block in ((1, inventory.adjacent, adjacent), (2, inventory.gapped, gapped)):
        keys.append(np.union1d(old, pairs_in(letters, distance)))
        by_pair = block.reshape(RESERVED_PAIRS + len(old), -1)
        wider = np.zeros((RESERVED_PAIRS + len(keys[-1]), by_pair.shape[1]), weights.dtype)
        wider[np.append(np.arange(RESERVED_PAIRS), RESERVED_PAIRS + keys[-1].searchsorted(old))] = (
            by_pair
        )
        rows.append(wider.reshape(-1, weights.shape[1]))
    return inventory._replace(adjacent=keys[0], gapped=keys[1]), np.concatenate(rows)


def _numbered(keys: np.ndarray) -> np.ndarray:
    rows = np.stack([keys, RESERVED_PAIRS + np.arange(len(keys))], axis=1)
    return from_rows(rows, spare=len(keys) // 2)


@kernel
def describe(templates: Templates, text: UnitText, start: int, end: int) -> np.ndarray:
    """The features of the units from `start` to `end`, as int32 (end − start, COLUMNS)."""
    rows = np.empty((end - start, COLUMNS), np.int32)
    facts = look_up_block(templates, text.symbols, start, end)
    _list_all(templates, text, facts, start, rows)
    return rows


@loop
def _list_all(
    templates: Templates, text: UnitText, facts: np.ndarray, start: int, rows: np.ndarray
) -> None:
    for row in range(len(rows)):
        use_features(templates, text, start + row, facts[row:], rows[row:])


@kernel
def look_up_block(templates: Templates, symbols: np.ndarray, start: int, end: int) -> np.ndarray:
    """A row for each unit from _PAD before `start` to _PAD after `end`."""
    facts = np.zeros((end - start + 2 * _PAD, _CLUED + LONGEST), np.int32)
    first, last = max(start - _PAD, 0), min(end + _PAD, len(symbols))
    near, rows = symbols[first:last], facts[first - start + _PAD :]
    keys = np.empty((len(near), LONGEST), np.int64)
    _prefetch_strings(templates, near, keys)
    _look_up_letters(templates, near, first - start + _PAD, facts)
    _look_up_strings(templates, keys, rows)
    _look_up_pairs(templates, facts)
    return facts


@loop
def _look_up_letters(
    templates: Templates, symbols: np.ndarray, first: int, facts: np.ndarray
) -> None:
    alphabet = Alphabet(templates.letters, templates.types)
    for at in range(len(facts)):
        facts[at, _TYPE] = PUNCTUATION
    for i in range(len(symbols)):
        letter = facts[first + i, _LETTER] = letter_of(alphabet, symbols[i])
        facts[first + i, _TYPE] = type_of(alphabet, symbols[i], letter)


@loop
def _look_up_pairs(templates: Templates, facts: np.ndarray) -> None:
    for at in range(1, len(facts) - _PAD + 1):
        after = facts[at + 1, _LETTER]
        facts[at, _PAIR] = _number(templates.adjacent, facts[at, _LETTER], after)
        facts[at, _FLANKS] = _number(templates.gapped, facts[at - 1, _LETTER], after)


@loop
def _prefetch_strings(templates: Templates, symbols: np.ndarray, keys: np.ndarray) -> None:
    """Write the keys of the strings from each unit. A key of 0 ends them."""
    for start in range(len(symbols)):
        key = NO_UNITS
        for i in range(LONGEST):
            if start + i == len(symbols) or symbols[start + i] < 0:
                keys[start, i] = 0
                break
            key = keys[start, i] = string_key(key, symbols[start + i])
            prefetch(templates.strings, key)


@loop
def _look_up_strings(templates: Templates, keys: np.ndarray, facts: np.ndarray) -> None:
    for start in range(len(keys)):
        for i in range(LONGEST):
            clues = templates.strings[find(templates.strings, keys[start, i]), 1]
            if clues == 0:
                break
            facts[start, _CLUED + i] = clues


@loop
def prefetch_weights(templates: Templates, facts: np.ndarray, weights: np.ndarray) -> None:
    """Start loading the weights of a block's letters and pairs, which fit no cache."""
    for at in range(len(facts)):
        prefetch_row(weights, _FIRST_LETTER + 5 * facts[at, _LETTER] + 2)
        prefetch_row(weights, templates.first_adjacent + 4 * facts[at, _PAIR] + 1)
        prefetch_row(weights, templates.first_gapped + facts[at, _FLANKS])


@inline
def use_features(
    templates: Templates, text: UnitText, unit: int, window: np.ndarray, sink: np.ndarray
) -> int:
    """Go through a unit's features. `window` is `look_up_block`'s rows, with the unit at _PAD.

    In training, `sink` has two dimensions, and its first row gets the features' numbers. In
    decoding it holds the weights, and their sum is returned.
    """
    at, total, types = _PAD, 0, 0
    before, after = window[at - 1, _LETTER], window[at + 1, _LETTER]
    for k in range(5):
        outside = (k == 0 and before == SPACE) or (k == 4 and after == SPACE)
        letter = SPACE if outside else window[at + k - 2, _LETTER]
        total += _use(sink, k, _FIRST_LETTER + 5 * letter + k)
        types = TYPES * types + (PUNCTUATION if outside else window[at + k - 2, _TYPE])
    for k in range(4):
        outside = (k == 0 and before == SPACE) or (k == 3 and after == SPACE)
        number = _OUTSIDE if outside else window[at + k - 2, _PAIR]
        total += _use(sink, _PAIRS + k, templates.first_adjacent + 4 * number + k)
    total += _use(sink, _GAPPED, templates.first_gapped + window[at, _FLANKS])
    total += _use(sink, _TYPES, _FIRST_TYPES + types)

    total += _use_small(sink, _MARKS, (JOIN + 1) * text.marks[unit] + text.marks[unit + 1])
    total += _use_clues(sink, window)
    for k in range(3):
        listed = text.listed[unit + k - 1] if 0 < unit + k <= len(text.listed) else 0
        total += _use_small(sink, LISTED + k, extents(listed))
    return total + _use_cut(sink, text.listed[unit])


@inline
def _use_clues(sink: np.ndarray, window: np.ndarray) -> int:
    total = _use_string(sink, _STRINGS, window[_PAD, _CLUED])
    for more in range(1, LONGEST):
        total += _use_string(sink, _STRINGS + 2 * more - 1, window[_PAD - more, _CLUED + more])
        total += _use_string(sink, _STRINGS + 2 * more, window[_PAD, _CLUED + more])
    first = _STRINGS + 3 * _AT_EITHER_END
    for k in range(4):  # the pairs, and then the triples, from two units before on
        total += _use_small(sink, first + k, _clue(window[_PAD + k - 2, _CLUED + 1], COHESION))
    for k in range(3):
        total += _use_small(sink, first + 4 + k, _clue(window[_PAD + k - 2, _CLUED + 2], COHESION))
    return total


@inline
def _use_string(sink: np.ndarray, column: int, clues: int) -> int:
    total = _use_small(sink, column, _clue(clues, AUTONOMY))
    total += _use_small(sink, column + _AT_EITHER_END, _clue(clues, VARIATION))
    return total + _use_small(sink, column + 2 * _AT_EITHER_END, _clue(clues, SHARE))


@inline
def _clue(clues: int, which: int) -> int:
    return clues >> 8 * which & 0xFF


@inline
def _use_cut(sink: np.ndarray, listed: int) -> int:
    """The unit's place in the list's cut, with what is known of its word and the neighbours."""
    tag, place = tag_in_cut(listed), place_in_word(listed)
    total = _use_of_cut(sink, 0, 16 * place + frequency_of(listed))
    total += _use_of_cut(sink, 1, 32 * place + part_of_speech(listed))
    lengths = 8 * tag + length_of(listed)
    for side in range(2):
        word = neighbour(listed, side)
        kind, lengths = 8 * tag + length_of(word), 8 * lengths + length_of(word)
        total += _use_of_cut(sink, 3 + 2 * side, 32 * kind + part_of_speech(word))
        total += _use_of_cut(sink, 4 + 2 * side, 16 * kind + frequency_of(word))
    return total + _use_of_cut(sink, 2, lengths)


@inline
def _use_of_cut(sink: np.ndarray, k: int, value: int) -> int:
    return _use(sink, _CUT + k, _CUT_SIZE * k + value)


@inline
def _use_small(sink: np.ndarray, column: int, value: int) -> int:
    return _use(sink, column, CUT_FEATURES + 256 * (column - _MARKS) + value)


@inline
def _use(sink: np.ndarray, column: int, feature: int) -> int:
    if sink.ndim == 1:  # which is settled when this is compiled
        return sink[np.uint64(feature)]
    sink[0, column] = feature
    return 0


@inline
def _number(pairs: np.ndarray, first: int, second: int) -> int:
    return pairs[find(pairs, pair(first, second)), 1]
