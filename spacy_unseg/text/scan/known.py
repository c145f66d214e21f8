"""The words that a tokenizer knows, and how they overrule a rule that would cut into them.

一+十 is a numeral, but not in 唯一十分. So a short run that a rule joins gives way wherever a
reading with a known word across its edge is likelier, under a unigram model.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.ragged import Ragged, from_lists
from ...kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from .characters import CODE_POINTS
from .units import joined_symbol

LONGEST_RUN = 3  # units; a longer run is no accident
REACH = 3  # units on each side of a run that are weighed

# Costs in nats, tuned by reading output
UNKNOWN_CHARACTER = 13.0
_UNKNOWN_ATOM = 5.5
_RUN = 8.0  # the most that a joined run costs
_MARGIN = 0.5  # by which another reading must beat it


class KnownWords(NamedTuple):
    trie: np.ndarray  # over symbols
    costs: np.ndarray  # float32, by entry: −log P(w)


def known_words(words: Ragged, counts: np.ndarray) -> KnownWords:
    return KnownWords(build_trie(words), -np.log(counts / max(counts.sum(), 1)).astype(np.float32))


def no_words() -> KnownWords:
    return known_words(from_lists([]), np.zeros(0))


@loop
def word_cost(known: KnownWords, symbols: np.ndarray, start: int, end: int) -> float:
    """The cost of these units as one word, or infinity if they are none."""
    node = ROOT
    for i in range(start, end):
        if node != NOWHERE:
            node = step(known.trie, node, symbols[i])
    fused = step(known.trie, ROOT, joined_symbol(symbols, start, end))
    return min(_cost_at(known, node), _cost_at(known, fused))


@inline
def _cost_at(known: KnownWords, node: int) -> float:
    found = -1 if node == NOWHERE else entry(known.trie, node)
    return np.inf if found < 0 else known.costs[found]


@loop
def gives_way(
    known: KnownWords, symbols: np.ndarray, start: int, end: int, paths: np.ndarray
) -> bool:
    """Whether the joined units from `start` to `end` are better read as parts of other words.

    `paths` is scratch space, float64 (2, LONGEST_RUN + 2·REACH + 1): the least cost up to each
    gap, of readings that keep the run apart from its neighbours, and of all readings.
    """
    first, last = start, end
    while first > max(start - REACH, 0) and symbols[first - 1] > 0:
        first -= 1
    while last < min(end + REACH, len(symbols)) and symbols[last] > 0:
        last += 1
    for gap in range(last - first + 1):
        paths[0, gap] = paths[1, gap] = np.inf if gap else 0.0
    for i in range(first, last):
        alone = UNKNOWN_CHARACTER if symbols[i] < CODE_POINTS else _UNKNOWN_ATOM
        _relax(paths, i - first, i + 1 - first, alone, True)
        if i == start:
            whole = min(word_cost(known, symbols, start, end), _RUN)
            _relax(paths, start - first, end - first, whole, True)
        node = ROOT
        for j in range(i + 1, last + 1):
            node = step(known.trie, node, symbols[j - 1])
            if node == NOWHERE:
                break
            apart = not (i < start < j or i < end < j)
            _relax(paths, i - first, j - first, _cost_at(known, node), apart)
    return paths[1, last - first] + _MARGIN < paths[0, last - first]


@inline
def _relax(paths: np.ndarray, start: int, end: int, cost: float, apart: bool) -> None:
    if apart:
        paths[0, end] = min(paths[0, end], paths[0, start] + cost)
    paths[1, end] = min(paths[1, end], paths[1, start] + cost)
