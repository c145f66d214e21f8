"""The features of the maximum-entropy model, as a row of feature numbers for each unit.

The first eleven columns are the templates of Wang, Zong and Su (2010): C−2 to C2, the four
adjacent pairs, C−1C1, and the five character types. The rest go past the paper. No window
reaches across whitespace.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.prefetch import announce
from ...kernels.ragged import Ragged
from ...kernels.table import find, from_rows, pair, size
from ...kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from ...text.units import JOIN
from .alphabet import PUNCTUATION, SPACE, TYPES, Alphabet, letter_of, make_alphabet, type_of
from .strings import AUTONOMY, COHESION, LONGEST, NO_UNITS, SHARE, VARIATION, string_key
from .text import UnitText, excerpt

# Which clue of which string: its length, and where it starts as seen from the unit.
_AT_EITHER_END = [(n, start) for n in range(1, LONGEST + 1) for start in sorted({0, 1 - n})]
_AROUND = [(2, -2), (2, -1), (2, 0), (2, 1), (3, -2), (3, -1), (3, 0)]
_CLUES = np.array(
    [(clue, *string) for clue in (AUTONOMY, VARIATION, SHARE) for string in _AT_EITHER_END]
    + [(COHESION, *string) for string in _AROUND]
)

# Columns
_PAIRS, _GAPPED, _TYPES, _MARKS, LISTED, _STRINGS = 5, 9, 10, 11, 12, 15
LISTED_COLUMNS = slice(LISTED, _STRINGS)
COLUMNS = _STRINGS + len(_CLUES)

# Features are numbered: 256 for each column after the types, the types, then five for each
# letter, four for each adjacent pair and one for each gapped pair.
_FIRST_TYPES = 256 * (COLUMNS - _MARKS)
_FIRST_LETTER = _FIRST_TYPES + TYPES**5
_OUTSIDE, RESERVED_PAIRS = 1, 2  # pair 0 is any unseen one, and pair 1 lies beyond whitespace
NOT_LISTED = 256 * (np.arange(LISTED, _STRINGS, dtype=np.int32) - _MARKS)
LONGEST_LISTED = 8
_PAD = LONGEST - 1

# What is looked up once a unit. From _CLUED on are the clues of the strings that start there.
_LETTER, _TYPE, _PAIR, _FLANKS, _STARTING, _ENDING, _SPANNING, _CLUED = range(8)


class Inventory(NamedTuple):
    """All that the features are made from, as it is saved."""

    kinds: np.ndarray  # int32, the alphabet's symbols
    adjacent: np.ndarray  # int64, sorted: pair(letter, the next letter)
    gapped: np.ndarray  # and pair(letter, the next but one)
    strings: np.ndarray  # int64 (n, 2), from `gather_clues`
    listed: Ragged  # the symbols of the user's word list


class Templates(NamedTuple):
    """The inventory as kernels read it."""

    letters: np.ndarray
    types: np.ndarray
    adjacent: np.ndarray  # a table of each pair's number
    gapped: np.ndarray
    strings: np.ndarray  # a table of clues
    listed: np.ndarray  # a trie
    first_adjacent: int  # feature numbers
    first_gapped: int
    size: int


def pairs_in(letters: np.ndarray, distance: int) -> np.ndarray:
    """The distinct pairs of letters that are `distance` apart."""
    letters = np.pad(letters, 1, constant_values=SPACE).astype(np.int64)
    return np.unique((letters[:-distance] + 1) << 32 | letters[distance:])


def compile_templates(inventory: Inventory) -> Templates:
    alphabet = make_alphabet(inventory.kinds)
    first_adjacent = _FIRST_LETTER + 5 * len(alphabet.types)
    first_gapped = first_adjacent + 4 * (RESERVED_PAIRS + len(inventory.adjacent))
    return Templates(
        *alphabet,
        _numbered(inventory.adjacent),
        _numbered(inventory.gapped),
        from_rows(inventory.strings, spare=len(inventory.strings)),
        build_trie(inventory.listed),
        first_adjacent,
        first_gapped,
        first_gapped + RESERVED_PAIRS + len(inventory.gapped),
    )


def columns_of(templates: Templates) -> np.ndarray:
    """The column in which each feature stands."""
    return np.concatenate(
        [
            np.repeat(np.arange(_MARKS, COLUMNS), 256),
            np.full(TYPES**5, _TYPES),
            np.arange(templates.first_adjacent - _FIRST_LETTER) % 5,
            np.arange(templates.first_gapped - templates.first_adjacent) % 4 + _PAIRS,
            np.full(templates.size - templates.first_gapped, _GAPPED),
        ]
    )


def prune(
    inventory: Inventory, templates: Templates, weights: np.ndarray, least: float
) -> tuple[Inventory, np.ndarray]:
    """Leave out the pairs whose weights are all smaller than `least`."""
    fixed, adjacent, gapped = np.split(weights, [templates.first_adjacent, templates.first_gapped])
    keys, rows = [], [fixed]
    for pairs, block in ((inventory.adjacent, adjacent), (inventory.gapped, gapped)):
        by_pair = block.reshape(RESERVED_PAIRS + len(pairs), -1)
        kept = np.abs(by_pair).max(axis=1) >= least
        kept[:RESERVED_PAIRS] = True
        keys.append(pairs[kept[RESERVED_PAIRS:]])
        rows.append(by_pair[kept].reshape(-1, weights.shape[1]))
    return inventory._replace(adjacent=keys[0], gapped=keys[1]), np.concatenate(rows)


def _numbered(keys: np.ndarray) -> np.ndarray:
    rows = np.stack([keys, RESERVED_PAIRS + np.arange(len(keys))], axis=1)
    return from_rows(rows, spare=len(keys) // 2)


@kernel
def describe(templates: Templates, text: UnitText, start: int, end: int) -> np.ndarray:
    """The features of the units from `start` to `end`, as int32 (end − start, COLUMNS)."""
    first = max(start - LONGEST_LISTED, 0)
    near = excerpt(text, first, min(end + LONGEST_LISTED, len(text.symbols)))
    facts = np.zeros((len(near.symbols) + 2 * _PAD, _CLUED + LONGEST), np.int32)
    _announce_strings(templates, near.symbols)
    _look_up_letters(templates, near, facts)
    _look_up_strings(templates, near.symbols, facts)
    _look_up_pairs(templates, facts)
    if size(templates.listed):
        _look_up_listed(templates, near.symbols, facts)
    rows = np.empty((end - start, COLUMNS), np.int32)
    _fill(templates, near, facts, start - first, rows)
    return rows


@loop
def _look_up_letters(templates: Templates, text: UnitText, facts: np.ndarray) -> None:
    alphabet = Alphabet(templates.letters, templates.types)
    for at in range(len(facts)):
        facts[at, _TYPE] = PUNCTUATION
    for i in range(len(text.symbols)):
        letter = facts[_PAD + i, _LETTER] = letter_of(alphabet, text.symbols[i])
        facts[_PAD + i, _TYPE] = type_of(alphabet, text.symbols[i], letter)
        announce(templates.adjacent, pair(facts[_PAD + i - 1, _LETTER], letter))
        announce(templates.gapped, pair(facts[_PAD + i - 2, _LETTER], letter))


@loop
def _look_up_pairs(templates: Templates, facts: np.ndarray) -> None:
    for at in range(_PAD - 1, len(facts) - _PAD):
        after = facts[at + 1, _LETTER]
        facts[at, _PAIR] = _number(templates.adjacent, facts[at, _LETTER], after)
        facts[at, _FLANKS] = _number(templates.gapped, facts[at - 1, _LETTER], after)


@loop
def _announce_strings(templates: Templates, symbols: np.ndarray) -> None:
    for start in range(len(symbols)):
        key = NO_UNITS
        for last in range(start, min(start + LONGEST, len(symbols))):
            if symbols[last] < 0:
                break
            key = string_key(key, symbols[last])
            announce(templates.strings, key)


@loop
def _look_up_strings(templates: Templates, symbols: np.ndarray, facts: np.ndarray) -> None:
    for start in range(len(symbols)):
        key = NO_UNITS
        for i in range(min(LONGEST, len(symbols) - start)):
            if symbols[start + i] < 0:
                break
            key = string_key(key, symbols[start + i])
            clues = templates.strings[find(templates.strings, key), 1]
            if clues == 0:
                break
            facts[_PAD + start, _CLUED + i] = clues


@loop
def _look_up_listed(templates: Templates, symbols: np.ndarray, facts: np.ndarray) -> None:
    """Note the longest listed word that starts at, ends at or spans each unit, as 1 to 4."""
    for start in range(len(symbols)):
        node = ROOT
        for last in range(start, min(start + LONGEST_LISTED, len(symbols))):
            node = step(templates.listed, node, symbols[last])
            if node == NOWHERE:
                break
            if entry(templates.listed, node) >= 0:
                extent = facts[_PAD + start, _STARTING] = min(last - start, 4)
                facts[_PAD + last, _ENDING] = max(facts[_PAD + last, _ENDING], extent)
                for at in range(_PAD + start + 1, _PAD + last):
                    facts[at, _SPANNING] = max(facts[at, _SPANNING], extent)


@loop
def _fill(
    templates: Templates, text: UnitText, facts: np.ndarray, first: int, rows: np.ndarray
) -> None:
    for row in range(len(rows)):
        i = first + row
        window, at = facts[i:], _PAD  # constant indices need no test for being negative
        before, after = window[at - 1, _LETTER], window[at + 1, _LETTER]
        types = 0
        for k in range(5):
            outside = (k == 0 and before == SPACE) or (k == 4 and after == SPACE)
            letter = SPACE if outside else window[at + k - 2, _LETTER]
            rows[row, k] = _FIRST_LETTER + 5 * letter + k
            types = TYPES * types + (PUNCTUATION if outside else window[at + k - 2, _TYPE])
        for k in range(4):
            outside = (k == 0 and before == SPACE) or (k == 3 and after == SPACE)
            number = _OUTSIDE if outside else window[at + k - 2, _PAIR]
            rows[row, _PAIRS + k] = templates.first_adjacent + 4 * number + k
        rows[row, _GAPPED] = templates.first_gapped + window[at, _FLANKS]
        rows[row, _TYPES] = _FIRST_TYPES + types

        _put(rows, row, _MARKS, (JOIN + 1) * text.marks[i] + text.marks[i + 1])
        for k in range(3):
            listed = 5 * window[at + k - 1, _STARTING] + window[at + k - 1, _ENDING]
            _put(rows, row, LISTED + k, 5 * listed + window[at + k - 1, _SPANNING])
        for k in range(len(_CLUES)):
            clues = window[at + _CLUES[k, 2], _CLUED + _CLUES[k, 1] - 1]
            _put(rows, row, _STRINGS + k, clues >> 8 * _CLUES[k, 0] & 0xFF)


@inline
def _put(rows: np.ndarray, row: int, column: int, value: int) -> None:
    rows[row, column] = 256 * (column - _MARKS) + value


@inline
def _number(pairs: np.ndarray, first: int, second: int) -> int:
    return pairs[find(pairs, pair(first, second)), 1]
