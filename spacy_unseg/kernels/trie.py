"""A trie over sequences of 32-bit symbols, kept as a table of edges.

node = ROOT
for symbol in symbols:
    node = step(trie, node, symbol)
    if node == NOWHERE:
        break
    found = entry(trie, node)   # the index of the sequence that ends here, or -1
"""

import numpy as np

from .jit import inline, loop
from .ragged import Ragged
from .table import KEY, claim, find, new_table, pair, size

ROOT = 0
NOWHERE = -1
# An edge's one value holds the entry that ends there, plus one, in its low half. The high
# half has a bit for each child's symbol, modulo 32, which spares most steps that would fail.
_VALUE = 1
_LOW_HALF = 0xFFFFFFFF


def build_trie(sequences: Ragged) -> np.ndarray:
    """A trie of `sequences`. Of equal ones the first counts, and empty ones are left out."""
    # A node is named by its row, so the table can't be shrunk or grown, only built again.
    # A step that fails does so soonest in a table that is mostly free.
    trie = _filled(len(sequences.values), sequences)
    edges = size(trie)
    if 1.8 * edges <= len(sequences.values) <= 2.4 * edges:  # about half full, as for a word list
        return trie
    del trie
    return _filled(2 * edges, sequences)


def _filled(edges: int, sequences: Ragged) -> np.ndarray:
    trie = new_table(edges)
    insert(trie, sequences, 0)
    return trie


@inline
def step(trie: np.ndarray, node: int, symbol: int) -> int:
    """The child of `node` along `symbol`, or NOWHERE."""
    if node != ROOT and not may_step(trie, node, symbol):
        return NOWHERE
    row = find(trie, pair(node, symbol))
    return row + 1 if trie[row, KEY] != 0 else NOWHERE


@inline
def may_step(trie: np.ndarray, node: int, symbol: int) -> bool:
    """False if `node` (not ROOT or NOWHERE) surely has no such child. It searches nothing."""
    return trie[node - 1, _VALUE] & _bit(symbol) != 0


@inline
def entry(trie: np.ndarray, node: int) -> int:
    """The index of the sequence that ends at `node` (not ROOT or NOWHERE), or -1."""
    return (trie[node - 1, _VALUE] & _LOW_HALF) - 1


@inline
def _bit(symbol: int) -> int:
    return 1 << (32 + (symbol & 31))


@loop
def insert(trie: np.ndarray, sequences: Ragged, first: int) -> None:
    """Add sequences, numbered from `first`. The table must have room for their symbols."""
    for index in range(len(sequences.offsets) - 1):
        node = ROOT
        for i in range(sequences.offsets[index], sequences.offsets[index + 1]):
            if node != ROOT:
                trie[node - 1, _VALUE] |= _bit(sequences.values[i])
            node = claim(trie, pair(node, sequences.values[i])) + 1
        if node != ROOT and entry(trie, node) < 0:
            trie[node - 1, _VALUE] |= first + index + 1


def erase(trie: np.ndarray, sequences: Ragged) -> None:
    """Take out a few sequences, all of which it has. Their nodes stay."""
    for symbols in np.split(sequences.values, sequences.offsets[1:-1]):
        node = ROOT
        for symbol in symbols.tolist():
            node = step(trie, node, symbol)
        trie[node - 1, _VALUE] &= ~_LOW_HALF
