"""The words that may start at a unit, with their scores.

They are the strings of the vocabulary, any string of up to three units, and longer ones that
look like a number, a name, a doubled word, or a word with a suffix. A listed word has one score
that was summed beforehand. Any other is scored here, by its spelling.

The functions that take a `sink` serve decoding and training alike. In decoding it holds the
weights, and their sum is returned. In training it has two dimensions, and its first row gets the
features' numbers.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.prefetch import prefetch, prefetch_row
from ...kernels.table import pair
from ...kernels.trie import NOWHERE, ROOT, entry, step
from ...text.units import APART, CUT, JOIN, LOOSE, Units
from . import classes as C
from . import letters as L
from .letters import letter_of
from .vocabulary import LONGEST
from .weights import PRIOR, letter_feature, pair_feature, small_feature

Score = np.float32

LONGEST_SPELLED = 14  # units
ABSENT = -1  # in place of a row of the vocabulary
_AHEAD = 8  # units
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
    reach: (
        np.ndarray
    )  # uint8 (n,): how long a word from there can be, unless its letters allow more


@kernel
def match(trie: np.ndarray, symbols: np.ndarray) -> np.ndarray:
    """int32 (n, LONGEST): the vocabulary's row for the k + 1 units from each start, or ABSENT."""
    rows = np.empty((len(symbols), LONGEST), np.int32)
    _match(trie, symbols, rows, np.empty(len(symbols), np.uint8))
    return rows


@loop
def _match(trie: np.ndarray, symbols: np.ndarray, rows: np.ndarray, reach: np.ndarray) -> None:
    """The first step is taken some units ahead, so that the second has time to come from memory."""
    n = len(symbols)
    for ahead in range(n + _AHEAD):
        if ahead < n:
            rows[ahead, 0] = node = step(trie, ROOT, symbols[ahead])
            prefetch(trie, pair(node, symbols[min(ahead + 1, n - 1)]))
        start = ahead - _AHEAD
        if start < 0:
            continue
        node, k = rows[start, 0] + 0, 0
        for length in range(LONGEST):
            rows[start, length] = ABSENT
        while node != NOWHERE:
            rows[start, k], k = entry(trie, node), k + 1
            node = step(trie, node, symbols[start + k]) if k < min(LONGEST, n - start) else NOWHERE
        reach[start] = k + 1  # with a suffix


@kernel
def look_up(tables: Tables, units: Units) -> Text:
    n = len(units.symbols)
    letters = np.empty(n + 2 * _PAD, np.int32)
    for i in range(_PAD):
        letters[i] = letters[n + _PAD + i] = L.SPACE
    for i in range(n):
        letters[i + _PAD] = letter_of(units.symbols[i], units.starts[i + 1] - units.starts[i])
    text = Text(letters, units.gaps, np.empty((n, LONGEST), np.int32), np.empty(n, np.uint8))
    _match(tables.trie, units.symbols, text.rows, text.reach)
    for i in range(n):
        prefetch_row(tables.weights, pair_feature(letters[i + _PAD], letters[i + _PAD + 1]))
        if letters[i + _PAD] == L.DOT:
            for start in range(max(i - _LONGEST_PART, 0), i):
                text.reach[start] = LONGEST_SPELLED
        elif letters[i + _PAD] == letters[i + _PAD + 1]:
            text.reach[i] = LONGEST_SPELLED
        elif _broad(tables, text, i, 2) == C.DOUBLE_SURNAME:
            text.reach[i] = max(text.reach[i], 4)
    return text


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
def word_ends(tables: Tables, text: Text, start: int, ends: np.ndarray) -> int:
    """Write where the candidates from `start` end, and return how many there are."""
    end = start + 1
    while text.gaps[end] == JOIN:
        end += 1
    ends[0], n = end, 1
    first = text.letters[start + _PAD]
    plain = tables.letters[first, L.TYPE] < L.SIGN  # it has no sign, but perhaps a name's dot
    numeric = tables.letters[first, L.TYPE] <= L.DIGITS
    foreign = tables.letters[first, L.FOREIGN] <= _FOREIGN_LETTER
    pieces, dot = 1, start - 1
    while text.gaps[end] != CUT and end - start < LONGEST_SPELLED:
        if end - start >= text.reach[start] and not (plain and (pieces < 3 or numeric or foreign)):
            break
        letter, end = text.letters[end + _PAD], end + 1
        length, kind = end - start, tables.letters[letter, L.TYPE]
        dated = numeric and kind == L.DATE
        numeric &= kind <= L.DIGITS
        foreign &= tables.letters[letter, L.FOREIGN] <= _FOREIGN_LETTER
        plain &= kind < L.SIGN or letter == L.DOT
        if letter == L.DOT:
            dot = end - 1
        plain &= end - 1 - dot <= _LONGEST_PART or numeric or dated
        if text.gaps[end] == JOIN:
            continue
        pieces += 1
        wanted = length <= LONGEST and text.rows[start, length - 1] != ABSENT
        if plain and not wanted and letter != L.DOT:
            wanted = pieces <= 3 or numeric or dated or foreign or dot > start
            wanted = wanted or _is_long_word(tables, text, start, length)
        ends[n] = end
        n += wanted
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
