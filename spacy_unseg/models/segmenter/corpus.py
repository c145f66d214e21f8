"""Raw text as the trainer holds it: distinct clauses of symbols, in shards."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel, loop
from ...kernels.random import scramble
from ...kernels.table import claim, from_rows, look_up, new_table, reserve
from ...text.batches import as_lines, groups
from ...text.scan.characters import CODE_POINTS, HAN, character_classes, code_points
from ...text.scan.units import CUT, Units, fuse
from ...text.splitter import Splitter

EDGE = 0  # the symbol between two clauses, which the models take for a word of its own
_NOTHING = np.zeros(0, np.int32)


class Shard(NamedTuple):
    """Whole clauses, with an EDGE before and after each."""

    index: int  # type: ignore[assignment]
    symbols: np.ndarray  # int32 (n,)
    gaps: np.ndarray  # uint8 (n,), what is known of the gap before each symbol
    cuts: np.ndarray  # uint8 (n + 1,), 1 where a word starts and at the end
    letters: np.ndarray  # int32 (n,), each symbol's place in the alphabet
    rests: np.ndarray  # uint8 (n,), for how many more sweeps the sampler passes a gap by
    grams: np.ndarray = _NOTHING  # int32 (n,), while n-grams are counted


class Encoded(NamedTuple):
    """A corpus, and what was seen while reading it."""

    symbols: np.ndarray
    gaps: np.ndarray
    characters: int  # before repeats were dropped
    ideographs: int  # after


def encode(texts: Iterable[str], splitter: Splitter, repeat_length: int) -> Encoded:
    """Turn texts into clauses, leaving out repeats.

    Boilerplate and reposts have no branching entropy, so they would be learned as words.
    A line counts once, and so does a clause of `repeat_length` units or more.
    """
    symbols, gaps = [np.full(1, EDGE, np.int32)], [np.full(1, CUT, np.uint8)]
    seen = new_table(0)
    characters = ideographs = 0
    for group in groups(texts):
        characters += sum(map(len, group))
        codes = code_points(batch := as_lines(group))
        units = fuse(splitter(batch))
        seen = reserve(seen, 2 * int(np.count_nonzero(units.symbols < 0)))
        kept = _distinct(units, codes, seen, repeat_length)
        symbols.append(np.maximum(units.symbols[kept], EDGE))
        gaps.append(units.gaps[:-1][kept])
        leading = codes[units.starts[:-1][kept]]
        ideographs += int(np.count_nonzero(character_classes()[leading] == HAN))
    return Encoded(np.concatenate(symbols), np.concatenate(gaps), characters, ideographs)


def alphabet_of(corpus: Encoded) -> np.ndarray:
    """The distinct symbols, in order."""
    occurs = np.zeros(CODE_POINTS + 1, np.bool_)
    occurs[np.minimum(corpus.symbols, CODE_POINTS)] = True
    atoms = np.unique(corpus.symbols[corpus.symbols >= CODE_POINTS])
    return np.concatenate([np.flatnonzero(occurs[:-1]), atoms], dtype=np.int32)


def to_shards(corpus: Encoded, alphabet: np.ndarray, n: int) -> list[Shard]:
    """At most `n` shards of about equal size. Neighbours share the EDGE between them."""
    edges = np.flatnonzero(corpus.symbols == EDGE)
    bounds = np.unique(edges[np.searchsorted(edges, np.linspace(0, edges[-1], n + 1))])
    places = from_rows(np.stack([alphabet, np.arange(len(alphabet))], axis=1)[alphabet != EDGE])
    shards = []
    for index, (start, end) in enumerate(zip(bounds[:-1], bounds[1:] + 1, strict=True)):
        cuts = np.ones(end - start + 1, np.uint8)
        symbols = corpus.symbols[start:end]
        letters = look_up(places, symbols, 1).astype(np.int32)  # EDGE is absent, so it gets 0
        shards.append(
            Shard(index, symbols, corpus.gaps[start:end], cuts, letters, np.zeros_like(cuts[1:]))
        )
    return shards


@kernel
def _distinct(units: Units, codes: np.ndarray, seen: np.ndarray, repeat_length: int) -> np.ndarray:
    """Which units to keep: the clauses that are no repeats, each with the unit that ends it."""
    symbols = units.symbols
    kept = np.zeros(len(symbols), np.bool_)
    line_start = clause_start = 0
    line_key, clause_key = 1, 0
    for i in range(len(symbols)):
        if symbols[i] > 0:
            clause_key = scramble(clause_key + symbols[i])
            continue
        if i > clause_start:
            if i - clause_start < repeat_length or _is_new(seen, clause_key):
                kept[clause_start : i + 1] = True
            line_key = scramble(line_key + clause_key)
        clause_start, clause_key = i + 1, 0
        if _ends_line(codes, units.starts[i], units.starts[i + 1]):
            if not _is_new(seen, line_key):
                kept[line_start : i + 1] = False
            line_start, line_key = i + 1, 1
    return kept


@loop
def _is_new(seen: np.ndarray, key: int) -> bool:
    row = claim(seen, key | 1)
    seen[row, 1] += 1
    return seen[row, 1] == 1


@loop
def _ends_line(codes: np.ndarray, start: int, end: int) -> bool:
    found = False
    for i in range(start, end):
        found |= codes[i] == 0x0A
    return found
