"""The words that may start at a unit, with their scores.

They are the strings of the vocabulary, any string of up to three units, and longer ones that
look like a number, a name, a road, a doubled word, or a word with a suffix. A listed word has
one score that was summed beforehand. Any other is scored here, by its spelling.

The functions that take a `sink` serve decoding and training alike. In decoding it holds the
weights, and their sum is returned. In training it has two dimensions, and its first row gets the
features' numbers.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.bits import first_run, from_lowest, without_lowest
from ...kernels.jit import inline, kernel, loop
from ...kernels.prefetch import prefetch, prefetch_row
from ...kernels.table import pair
from ...kernels.trie import NOWHERE, ROOT, entry, may_step, step
from ...text.scan.units import APART, CUT, JOIN, LOOSE, Units
from . import classes as C
from . import letters as L
from .letters import letter_of
from .vocabulary import LONGEST
from .weights import PRIOR, letter_feature, pair_feature, small_feature

Score = np.float32

LONGEST_SPELLED = 14  # units
ABSENT = -1  # in place of a row of the vocabulary
_BLOCK = 64  # units
_PAD = 2  # letters before and after the text
# In letters.STEPs, tuned: what each way to spell a word costs before its letters
_ANY, _PERSON, _DOUBLE_SURNAME, _FOREIGNER, _FLAT = 40, 40, 64, 56, 72
_FOREIGN_LETTER = 66  # the most that a letter of a long name costs, unless the name has a dot
_LONGEST_PART = 6  # of a name with a dot
_PRODUCTIVE = 5  # the least letters.SUFFIX of a suffix after a long word
_NO_STEM = 31
_GAP_BONUS = 1.5  # nats for a cut at a : of the rules, and twice that at a ^


class Tables(NamedTuple):
    """The model as kernels read it."""

    trie: np.ndarray  # of the vocabulary
    scores: np.ndarray  # float32, by row of the vocabulary
    classes: np.ndarray  # int16, likewise
    broad: np.ndarray  # int16, by class
    letters: np.ndarray  # from `describe_letters`
    weights: np.ndarray
    transitions: np.ndarray  # from `sum_transitions`
    doubt: float = -6.5  # nats; tuned. Known words that score above it leave no doubt.


class Text(NamedTuple):
    """n units, with what the model looks up once."""

    letters: np.ndarray  # int32, with _PAD spaces on each side
    gaps: np.ndarray  # uint8 (n + 1,); a CUT or a JOIN is binding
    rows: np.ndarray  # from `match`
    longer: np.ndarray  # int64 (n,): bit k marks a candidate of k + 1 units, but the shortest


@kernel
def match(trie: np.ndarray, symbols: np.ndarray) -> np.ndarray:
    """int32 (n, LONGEST): the vocabulary's row for the k + 1 units from each start, or ABSENT."""
    rows, walks = np.empty((len(symbols), LONGEST), np.int32), np.empty((_BLOCK, 2), np.int64)
    for first in range(0, len(symbols), _BLOCK):
        _match(trie, symbols, first, rows, walks)
    return rows


@loop
def _match(
    trie: np.ndarray, symbols: np.ndarray, first: int, rows: np.ndarray, walks: np.ndarray
) -> None:
    """The walks from a block of starts take each step together, to wait for memory only once."""
    last, going = len(symbols) - 1, min(_BLOCK, len(symbols) - first)
    for walk in range(going):
        walks[walk, 0], walks[walk, 1] = first + walk, ROOT
        prefetch(trie, pair(ROOT, symbols[first + walk]))
        for k in range(LONGEST):
            rows[first + walk, k] = ABSENT
    for k in range(LONGEST):
        count, going = going, 0
        for walk in range(count):
            start = walks[walk, 0]
            node = step(trie, walks[walk, 1], symbols[start + k])
            if node != NOWHERE:
                rows[start, k], following = entry(trie, node), symbols[min(start + k + 1, last)]
                goes_on = may_step(trie, node, following) & (start + k < last)
                prefetch(trie, pair(node, following) * goes_on)
                walks[going, 0], walks[going, 1] = start, node
                going += goes_on


@kernel
def look_up(tables: Tables, units: Units) -> Text:
    n, rows = len(units.symbols), match(tables.trie, units.symbols)
    text = Text(np.empty(n + 2 * _PAD, np.int32), units.gaps, rows, np.empty(n, np.int64))
    _find_letters(tables, units, text)
    _find_candidates(tables, text)
    return text


@loop
def _find_letters(tables: Tables, units: Units, text: Text) -> None:
    """It also asks for the weights and scores that decoding will read."""
    letters, n = text.letters, len(units.symbols)
    for i in range(_PAD):
        letters[i] = letters[n + _PAD + i] = L.SPACE
    for i in range(n):
        letters[i + _PAD] = letter_of(units.symbols[i], units.starts[i + 1] - units.starts[i])
        prefetch_row(tables.weights, pair_feature(letters[i + _PAD - 1], letters[i + _PAD]))
        prefetch_row(tables.weights, letter_feature(letters[i + _PAD], 0))
        for k in range(2):
            prefetch_row(tables.scores, text.rows[i, k])
            prefetch_row(tables.classes, text.rows[i, k])


@loop
def _find_candidates(tables: Tables, text: Text) -> None:
    """Fill in `longer`. In each set of bits, bit k is about the unit k places after the start."""
    joins = cuts = signs = dots = numerals = dates = foreign = 0
    for start in range(len(text.rows) - 1, -1, -1):
        letter = text.letters[start + _PAD]
        kind = tables.letters[letter, L.TYPE]
        joins = joins << 1 | (text.gaps[start + 1] == JOIN)
        cuts = cuts << 1 | (text.gaps[start + 1] == CUT)
        signs = signs << 1 | (kind >= L.SIGN)
        dots = dots << 1 | (letter == L.DOT)
        numerals = numerals << 1 | (kind <= L.DIGITS)
        dates = dates << 1 | (kind == L.DATE)
        foreign = foreign << 1 | (tables.letters[letter, L.FOREIGN] <= _FOREIGN_LETTER)
        listed = 0
        for k in range(LONGEST):
            listed |= (text.rows[start, k] != ABSENT) << k

        first = first_run(joins) << 1 | 1  # the shortest candidate; only its first letter counts
        inside, dot, ends = first ^ 1, dots & ~first, ~joins
        number = first_run(numerals | inside)
        number |= number << 1 & dates
        plain = first_run((~signs | dot | inside) & (_name_parts(dot) | number | first)) & ~dot
        up_to_three = ends ^ without_lowest(without_lowest(without_lowest(ends)))
        spelled = up_to_three | number | first_run(foreign | inside) | from_lowest(dot)
        spelled |= _long_words(tables, text, start, listed)
        allowed = (first_run(~cuts) << 1 | 1) & ends & ~first & ((1 << LONGEST_SPELLED) - 1)
        text.longer[start] = allowed & (listed | (spelled & plain))


@inline
def _name_parts(dots: int) -> int:
    """The places that are close enough to the start, or to a dot before them."""
    for _ in range(_LONGEST_PART):
        dots |= dots << 1
    return dots | ((1 << _LONGEST_PART) - 1)


@inline
def _long_words(tables: Tables, text: Text, start: int, listed: int) -> int:
    """The last places of roads and of `_is_long_word`. Most starts can be ruled out at once."""
    is_doubled = text.letters[start + _PAD] == text.letters[start + _PAD + 1]
    has_stem, found = listed & 0b1100 != 0, 0  # of three or four units
    if is_doubled | has_stem | (_broad(tables, text, start, 2) == C.DOUBLE_SURNAME):
        for k in range(3, min(_LONGEST_PART, len(text.rows) - start)):
            found |= _is_long_word(tables, text, start, k + 1) << k
    if start + 3 < len(text.rows) and text.letters[start + _PAD + 3] == L.ROAD:  # as in 西藏南路
        found |= (text.letters[start + _PAD + 2] in L.DIRECTIONS) << 3
    return found


@inline
def _use(sink: np.ndarray, column: int, feature: int) -> Score:
    if sink.ndim == 1:  # which is settled when this is compiled
        return sink[np.uint64(feature)]
    sink[0, column] = feature
    return np.float32(0)


@inline
def cut_score(text: Text, gap: int, sink: np.ndarray) -> Score:
    """The score of a boundary, from two letters on each side. None is read across whitespace."""
    left, right = text.letters[gap + 1], text.letters[gap + 2]
    before = text.letters[gap] if left != L.SPACE else left
    after = text.letters[gap + 3] if right != L.SPACE else right
    total = _use(sink, 0, letter_feature(before, 0)) + _use(sink, 1, letter_feature(left, 1))
    total += _use(sink, 2, letter_feature(right, 2)) + _use(sink, 3, letter_feature(after, 3))
    total += _use(sink, 4, pair_feature(before, left))
    total += _use(sink, 5, pair_feature(left, right) + 1)
    total += _use(sink, 6, pair_feature(right, after) + 2)
    mark = text.gaps[gap]
    return total + np.float32(_GAP_BONUS * ((mark == LOOSE) + 2 * (mark == APART)))


@inline
def first_end(text: Text, start: int) -> int:
    """Where the shortest candidate ends."""
    end = start + 1
    while text.gaps[end] == JOIN:
        end += 1
    return end


@inline
def word_ends(text: Text, start: int, ends: np.ndarray) -> int:
    """Write where the candidates from `start` end, and return how many there are."""
    ends[0], n = first_end(text, start), 1
    for k in range(LONGEST_SPELLED):
        ends[n] = start + k + 1
        n += text.longer[start] >> k & 1
    return n


@inline
def _is_long_word(tables: Tables, text: Text, start: int, length: int) -> bool:
    """Whether it is like 高高兴兴, 哈哈哈哈哈, 欧阳晓岚 or 联合国语."""
    at = start + _PAD
    doubled = text.letters[at] == text.letters[at + 1]
    doubled &= text.letters[at + length - 2] == text.letters[at + length - 1]
    if doubled and (length == 4 or text.letters[at] == text.letters[at + length - 3]):
        return True
    if length == 4 and _broad(tables, text, start, 2) == C.DOUBLE_SURNAME:
        return True
    suffix = tables.letters[text.letters[at + length - 1], L.SUFFIX]
    return length <= 5 and suffix >= _PRODUCTIVE and _broad(tables, text, start, length - 1) < 64


@inline
def _broad(tables: Tables, text: Text, start: int, length: int) -> int:
    """The broad class of these units as a listed word, or SPELLED."""
    row = text.rows[start, length - 1] if length <= LONGEST else ABSENT
    return C.SPELLED if row == ABSENT else np.int64(tables.broad[tables.classes[row]])  # type: ignore[return-value]


@inline
def row_of(text: Text, start: int, end: int) -> int:
    return text.rows[start, end - start - 1] if end - start <= LONGEST else ABSENT


@inline
def spelled_score(
    tables: Tables, text: Text, start: int, end: int, sink: np.ndarray
) -> tuple[Score, int]:
    """The score and the class of an unlisted word."""
    table, length = tables.letters, end - start
    first, last = text.letters[start + _PAD], text.letters[end - 1 + _PAD]
    if length == 1:
        total = _use(sink, 0, small_feature(0, 1, table[first, L.TYPE], 0))
        cost = 2 * _FLAT if table[first, L.TYPE] == L.HAN else _FLAT // 2
        return total - np.float32(PRIOR * L.STEP * cost), C.BY_TYPE + table[first, L.TYPE]

    second = text.letters[start + 1 + _PAD]
    ordinary = _ANY + table[first, L.FIRST] + table[last, L.LAST]
    foreign = _FOREIGNER + table[first, L.FOREIGN] + table[last, L.FOREIGN]
    given, dotted = np.int64(table[last, L.GIVEN]), 0
    for i in range(start + 1, min(end, start + LONGEST_SPELLED) - 1):
        letter = text.letters[i + _PAD]
        ordinary += table[letter, L.MIDDLE]
        foreign += table[letter, L.FOREIGN]
        given += table[letter, L.GIVEN]
        dotted |= letter == L.DOT
    person = _PERSON + table[first, L.SURNAME] + given + 256 * (length > 3)
    if 2 < length < 5 and _broad(tables, text, start, 2) == C.DOUBLE_SURNAME:
        person = _DOUBLE_SURNAME + given - table[second, L.GIVEN]
    head = tail = _NO_STEM
    if length > 2:
        head = min(_broad(tables, text, start, length - 1) - C.LONGER, _NO_STEM)
        tail = min(_broad(tables, text, start + 1, length - 1) - C.LONGER, _NO_STEM)
    doubling = (first == second) + 2 * (length > 2 and text.letters[end - 2 + _PAD] == last)

    types = table[first, L.TYPE], table[second, L.TYPE], table[last, L.TYPE]
    cost, kind = ordinary, C.SPELLED if head == _NO_STEM else C.DERIVED
    if types[0] <= L.DIGITS and (types[2] <= L.DIGITS or types[2] == L.DATE):
        cost, kind = _FLAT, C.DATE if types[2] == L.DATE else C.NUMBER
    elif max(types) > L.DATE and not dotted:
        kind = C.MIXED
    elif doubling & 1 and length != 3:
        cost, kind = min(ordinary, 2 * _FLAT + 16), C.DOUBLED
    elif dotted or foreign < min(ordinary, person):
        cost, kind = foreign, C.FOREIGNER
    elif person < ordinary:
        cost, kind = person, C.PERSON

    size, longer = min(length, 6) + (dotted and length > 2) * (7 - min(length, 6)), int(length > 2)
    shape = small_feature(0, size, 4 * types[0] + doubling, 4 * types[2] + (types[1] <= L.DIGITS))
    total = _use(sink, 0, shape)
    total += _use(sink, 1, small_feature(1, size, kind - C.SPELLED, _bin(cost, length)))
    total += _use(sink, 2, small_feature(2, size, 0, _bin(ordinary, length)))
    total += _use(sink, 3, small_feature(3, size, _bin(person, length), int(head == _NO_STEM)))
    total += _use(sink, 4, small_feature(4, size, _bin(foreign, length), 0))
    total += _use(sink, 5, small_feature(5, size, head, table[last, L.SUFFIX]))
    total += _use(sink, 6, small_feature(6, size, tail, table[first, L.PREFIX]))
    total += _use(sink, 7, small_feature(7, size, table[first, L.TAG], table[last, L.TAG]))
    frequencies = small_feature(8, size, table[first, L.FREQUENCY], table[last, L.FREQUENCY])
    total += _use(sink, 8, frequencies)
    total += _use(sink, 9, small_feature(9, size, head, table[last, L.TAG]))
    surname = min(table[first, L.SURNAME] >> 4, 6)
    total += _use(sink, 12, small_feature(10, size, tail, surname))
    total += _use(sink, 13, small_feature(11, size, _bin(int(given), length - 1), surname))
    total += _use(sink, 10, letter_feature(first, 4 + longer))
    total += _use(sink, 11, letter_feature(last, 6 + (head != _NO_STEM)))
    return total - np.float32(PRIOR * L.STEP * cost), kind


@inline
def _bin(cost: int, length: int) -> int:
    """In nats above what the likeliest spellings of that length cost, from 0 to 31."""
    return min(max((cost - 40 * length - 24) >> 3, 0), 31)
