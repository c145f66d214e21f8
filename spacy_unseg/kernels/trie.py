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
_ENTRY = 1


def build_trie(sequences: Ragged) -> np.ndarray:
    """A trie of `sequences`. Of equal ones the last counts, and empty ones are left out."""
    trie = new_table(len(sequences.values))
    _insert(trie, sequences)
    # A node is named by its row, so the table can't be shrunk or grown, only built again.
    # Most steps fail, and they fail soonest in a table that is mostly free.
    trie = new_table(2 * size(trie))
    _insert(trie, sequences)
    return trie


@inline
def step(trie: np.ndarray, node: int, symbol: int) -> int:
    """The child of `node` along `symbol`, or NOWHERE."""
    row = find(trie, pair(node, symbol))
    return row + 1 if trie[row, KEY] != 0 else NOWHERE


@inline
def entry(trie: np.ndarray, node: int) -> int:
    """The index of the sequence that ends at `node` (not ROOT or NOWHERE), or -1."""
    return trie[node - 1, _ENTRY] - 1


@inline
def index_of(trie: np.ndarray, symbols: np.ndarray, start: int, end: int) -> int:
    """The index of the sequence `symbols[start:end]`, or -1."""
    node = ROOT
    for i in range(start, end):
        node = step(trie, node, symbols[i])
        if node == NOWHERE:
            return -1
    return entry(trie, node) if node != ROOT else -1


@loop
def _insert(trie: np.ndarray, sequences: Ragged) -> None:
    for index in range(len(sequences.offsets) - 1):
        node = ROOT
        for i in range(sequences.offsets[index], sequences.offsets[index + 1]):
            node = claim(trie, pair(node, sequences.values[i])) + 1
        if node != ROOT:
            trie[node - 1, _ENTRY] = index + 1
