"""Entries by their key, with a Matcher that follows their changes.

A change is written into the Matcher's spare room. When that is used up, the Matcher is built
again with twice the room. So a change costs the same, on average, however many entries there are.
"""

from collections.abc import Mapping, Sequence
from itertools import repeat
from threading import RLock
from typing import NamedTuple

import numpy as np

from ...kernels.packed import Packed
from ...kernels.ragged import Ragged, from_lengths
from ...kernels.table import room
from ...kernels.trie import NOWHERE, ROOT, build_trie, erase, insert, step
from ..scan.characters import code_points
from ..scan.folding import Folding
from .matching import CASED, IGNORES_CASE, MODES, Matcher, lower_case, spellings


class Item(NamedTuple):
    entry: str | tuple[str, ...]  # a word, or its parts
    mode: int  # the bits IGNORES_CASE and PREFERRED
    strict: str  # as a rule, the item's key. See `spellings`.


class Entries:
    """`items` is for reading. Hold the `lock` to go through it."""

    def __init__(self, folding: Folding) -> None:
        self.folding, self.lock = folding, RLock()
        self.items: dict[str, Item] = {}
        self._matcher: Packed | None = None
        self._written = 0  # entries in the Matcher, with those that were erased
        self._aliases: set[str] = set()  # its spellings that are not their item's key

    def by_key(self, entries: Sequence[str | tuple[str, ...]], mode: int = 0) -> dict[str, Item]:
        """Of two entries for one string, in any spelling, the later counts."""
        texts = [entry if isinstance(entry, str) else "".join(entry) for entry in entries]
        keys, strict = spellings(texts, self.folding)
        return dict(zip(keys, map(Item, entries, repeat(mode), strict), strict=True))

    def put(self, items: Mapping[str, Item]) -> dict[str, Item]:
        """Add or replace the items. The result is those that were replaced."""
        with self.lock:
            old = {key: self.items[key] for key in items if key in self.items}
            if self._matcher:
                new = {key: item for key, item in items.items() if old.get(key) != item}
                self._erase({key: item for key, item in old.items() if key in new})
                self._extend(new)
            self.items.update(items)
            return old

    def pop(self, keys: Sequence[str]) -> dict[str, Item]:
        """Remove and return those that are present."""
        with self.lock:
            old = {key: self.items.pop(key) for key in keys if key in self.items}
            self._erase(old)
            return old

    @property
    def matcher(self) -> Packed:
        """A text that another thread is cutting may see a part of a change to it."""
        return self._matcher or self._build()

    def _build(self) -> Packed:
        with self.lock:
            if self._matcher is None:
                spelled = {item.strict: item for item in self.items.values()} | self.items
                paths = _paths(spelled)
                matcher = Matcher(
                    build_trie(paths),  # which is half full
                    np.full(MODES, NOWHERE, np.int64),
                    np.zeros(2 * len(spelled) + 1, np.int64),
                    np.zeros(2 * len(paths.values), np.int32),
                    lower_case(),
                    self.folding.strict.table,
                )
                self._written, self._aliases = 0, set()
                self._write_cuts(matcher, spelled, paths)
                _find_roots(matcher, paths)
                self._matcher = Packed(matcher)
            return self._matcher

    def _extend(self, items: Mapping[str, Item]) -> None:
        if not (self._matcher and items):
            return
        others = {item.strict: item for item in items.values() if item.strict not in self.items}
        spelled, matcher, first = others | dict(items), self._matcher.value, self._written
        paths = _paths(spelled)
        if (
            first + len(spelled) >= len(matcher.offsets)
            or len(paths.values) > len(matcher.cuts) - matcher.offsets[first]
            or len(paths.values) > room(matcher.trie)
            or not self._aliases.isdisjoint(spelled)
        ):
            self._matcher = None
            return
        self._write_cuts(matcher, spelled, paths)
        insert(matcher.trie, paths, first)
        _find_roots(matcher, paths)

    def _erase(self, items: Mapping[str, Item]) -> None:
        """An item that may share its path in the trie with another calls for a new Matcher."""
        if not (self._matcher and items):
            return
        if not self.items or any(
            item.mode & IGNORES_CASE or item.strict != key or key in self._aliases
            for key, item in items.items()
        ):
            self._matcher = None
        else:
            erase(self._matcher.value.trie, _paths(items))

    def _write_cuts(self, matcher: Matcher, spelled: Mapping[str, Item], paths: Ragged) -> None:
        offsets = matcher.offsets[self._written : self._written + len(paths.offsets)]
        offsets[:] = offsets[0] + paths.offsets
        for number, (key, item) in enumerate(spelled.items()):
            if not isinstance(item.entry, str):
                for place in _split_offsets(item.entry, self.folding):
                    matcher.cuts[offsets[number] + 1 + place] = 1
            if item.strict != key:
                self._aliases.add(item.strict)
        self._written += len(spelled)


def _paths(spelled: Mapping[str, Item]) -> Ragged:
    """The symbols that lead to each item in the trie."""
    modes = np.array([item.mode for item in spelled.values()], np.int32)
    lengths = np.fromiter(map(len, spelled), np.int64, len(spelled)) + 1
    symbols, offsets = paths = from_lengths(code_points(" ".join(["", *spelled])), lengths)
    lowered = np.repeat(modes & IGNORES_CASE > 0, lengths) & (symbols < CASED)
    symbols[lowered] = lower_case()[symbols[lowered]]
    symbols[offsets[:-1]] = -1 - modes
    return paths


def _find_roots(matcher: Matcher, paths: Ragged) -> None:
    for symbol in set(paths.values[paths.offsets[:-1]].tolist()):
        matcher.roots[-1 - symbol] = step(matcher.trie, ROOT, symbol)


def _split_offsets(parts: Sequence[str], folding: Folding) -> list[int]:
    """The offsets, in the folded entry, at which its later parts start."""
    heads = ["".join(parts[:n]) + parts[n][0] for n in range(1, len(parts))]
    return [len(key) - 1 for key in folding.keys(heads)] if heads else []
