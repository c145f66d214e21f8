"""A hash table of counts in one int64 array.

A row is a key followed by its values, so a look-up touches one cache line. Keys are
any integers but 0, which marks a free row. The last row holds the number of keys.
Kernels never grow a table: make room before they run, or have them stop and resume.
"""

import numpy as np

from .jit import inline, kernel, loop

KEY = 0
_MAX_LOAD = 0.7


def new_table(capacity: int, columns: int = 1) -> np.ndarray:
    """An empty table for at least `capacity` keys with `columns` values each."""
    return np.zeros((int(capacity / _MAX_LOAD) + 16, 1 + columns), np.int64)


def from_rows(rows: np.ndarray, spare: int = 0) -> np.ndarray:
    """A table of `rows` (n, 1 + columns), summed by key, with room for `spare` more."""
    table = new_table(len(rows) + spare, rows.shape[1] - 1)
    _add_rows(table, np.ascontiguousarray(rows, np.int64))
    return table


def to_rows(table: np.ndarray) -> np.ndarray:
    """The table's keys and values, (n, 1 + columns), in no particular order."""
    return _rows_from(table, np.iinfo(np.int64).min)


def frequent_rows(table: np.ndarray, minimum: int) -> np.ndarray:
    """The rows whose first value is at least `minimum`."""
    return _rows_from(table, minimum)


def reserve(table: np.ndarray, spare: int) -> np.ndarray:
    """The table itself if `spare` more keys fit, else a larger copy."""
    if room(table) >= spare:
        return table
    larger = new_table(size(table) + spare + size(table) // 2, table.shape[1] - 1)
    _add_rows(larger, table[:-1])
    return larger


def add_rows(table: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Add the values of `rows` to the table, and return it or a larger copy."""
    table = reserve(table, len(rows))
    _add_rows(table, rows)
    return table


@inline
def size(table: np.ndarray) -> int:
    """The number of keys."""
    return table[table.shape[0] - 1, KEY]


@inline
def room(table: np.ndarray) -> int:
    """How many more keys fit."""
    return int((table.shape[0] - 1) * _MAX_LOAD) - size(table)


@inline
def home_row(table: np.ndarray, key: int) -> int:
    """The row at which the search for `key` begins."""
    spread = (np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)
    return np.int64((spread * np.uint64(len(table) - 1)) >> np.uint64(32))  # type: ignore[return-value]


@inline
def find(table: np.ndarray, key: int) -> int:
    """The row of `key`, or else a free row, whose values read as zero."""
    row, rows = home_row(table, key), table.shape[0] - 1
    while table[row, KEY] != key and table[row, KEY] != 0:
        row += 1
        if row == rows:
            row -= rows
    return row


@inline
def claim(table: np.ndarray, key: int) -> int:
    """The row of `key`, which is entered if it is new. The table must have room."""
    row = find(table, key)
    if table[row, KEY] == 0:
        table[row, KEY] = key
        table[table.shape[0] - 1, KEY] += 1
    return row


@inline
def pair(first: int, second: int) -> int:
    """One key for a number from 0 to 2**31 - 2 and any 32-bit number."""
    return ((np.int64(first) + 1) << 32) | (np.int64(second) & 0xFFFFFFFF)  # type: ignore[return-value]


@kernel
def look_up(table: np.ndarray, keys: np.ndarray, column: int) -> np.ndarray:
    """One value of each key, zero where the key is absent."""
    values = np.empty(len(keys), np.int64)
    for i in range(len(keys)):
        values[i] = table[find(table, keys[i]), column]
    return values


@loop
def _add_rows(table: np.ndarray, rows: np.ndarray) -> None:
    for i in range(len(rows)):
        if rows[i, KEY] != 0:
            row = claim(table, rows[i, KEY])
            for column in range(1, rows.shape[1]):
                table[row, column] += rows[i, column]


@kernel
def _rows_from(table: np.ndarray, minimum: int) -> np.ndarray:
    rows = np.empty((size(table), table.shape[1]), np.int64)
    n = 0
    for row in range(table.shape[0] - 1):
        if table[row, KEY] != 0 and table[row, 1] >= minimum:
            for column in range(table.shape[1]):
                rows[n, column] = table[row, column]
            n += 1
    return rows[:n]
