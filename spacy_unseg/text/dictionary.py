"""The user dictionary: strings that always come out whole, or always split one way."""

from collections.abc import Iterable, Sequence
from threading import Lock
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..files import MAX_ENTRY_LENGTH
from ..kernels.jit import kernel, loop
from ..kernels.ragged import from_lengths
from ..kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from .characters import fold, folded_strings
from .units import CUT, JOIN, Units

Entry = str | Sequence[str]  # a word, or the parts of a forced split

_FOLD = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


class Matcher(NamedTuple):
    """A dictionary as `mark_matches` takes it."""

    trie: np.ndarray
    offsets: np.ndarray  # where each entry's characters are in `cuts`
    cuts: np.ndarray  # int32: 1 for a character that starts a later part of a forced split


class UserDictionary:
    """Entries by their text. Full and half width match each other."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries: dict[str, str | tuple[str, ...]] = {}
        self._matcher: Matcher | None = None
        self._lock = Lock()
        self.add(entries)

    def __len__(self) -> int:
        return len(self._entries)

    def entries(self) -> list[str | tuple[str, ...]]:
        with self._lock:
            return list(self._entries.values())

    def add(self, entries: Iterable[Entry]) -> None:
        """Add all of the entries or, if one is not valid, none. They replace earlier ones."""
        checked = _by_text(entries)
        with self._lock:
            self._entries.update(checked)
            self._matcher = None

    def remove(self, entries: Iterable[Entry]) -> None:
        """Remove those of the entries that are present."""
        checked = _by_text(entries)
        with self._lock:
            for text in checked:
                self._entries.pop(text, None)
            self._matcher = None

    @property
    def matcher(self) -> Matcher:
        """The entries as they are now. It is built when first needed after a change."""
        return self._matcher or self._compile()

    def _compile(self) -> Matcher:
        with self._lock:
            if self._matcher is None:
                strings = folded_strings(list(self._entries))
                cuts = np.zeros_like(strings.values)
                for index, parts in enumerate(self._entries.values()):
                    if not isinstance(parts, str):
                        inner = from_lengths(cuts[:0], [len(p) for p in parts]).offsets[1:-1]
                        cuts[strings.offsets[index] + inner] = 1
                self._matcher = Matcher(build_trie(strings), strings.offsets, cuts)
            return self._matcher


def _by_text(entries: Iterable[Entry]) -> dict[str, str | tuple[str, ...]]:
    if isinstance(entries, str):
        raise InputError(f"Give a list of words, such as [{entries!r}], not one string.")
    checked: dict[str, str | tuple[str, ...]] = {}
    for given in entries:
        item: str | tuple[str, ...]
        if isinstance(given, str):
            item = text = given.strip()
        elif isinstance(given, list | tuple) and all(
            isinstance(p, str) and p.strip() for p in given
        ):
            item = tuple(part.strip() for part in given)
            text = "".join(item)
        else:
            raise InputError(f"A dictionary entry is a word or a list of its parts, not {given!r}.")
        if not 0 < len(text) <= MAX_ENTRY_LENGTH:
            raise InputError(
                f"A dictionary entry has 1 to {MAX_ENTRY_LENGTH} characters, "
                f"but {text[:20]!r} has {len(text)}."
            )
        checked[text.translate(_FOLD)] = item
    folded_strings(list(checked))  # refuses a lone surrogate now, not at the next text
    return checked


@kernel
def mark_matches(matcher: Matcher, codes: np.ndarray, units: Units) -> None:
    """Mark the gaps in and around each match, over whatever marks they had.

    Longer matches go first, and of equal ones the leftmost.
    """
    if len(matcher.cuts) == 0:
        return
    n = len(units.symbols)
    ends, found = np.empty(n, np.int32), np.empty(n, np.int32)
    longest = _longest_matches(matcher, codes, units, ends, found)
    if longest:
        _settle(matcher, codes, units, ends, found, np.zeros(n, np.bool_), longest)


@loop
def _longest_matches(
    matcher: Matcher, codes: np.ndarray, units: Units, ends: np.ndarray, found: np.ndarray
) -> int:
    longest = 0
    for start in range(len(ends)):
        ends[start], found[start] = _match(matcher, codes, units, start, len(ends))
        longest = max(longest, units.starts[ends[start]] - units.starts[start])
    return longest


@loop
def _match(
    matcher: Matcher, codes: np.ndarray, units: Units, start: int, limit: int
) -> tuple[int, int]:
    """The longest entry from unit `start` to a unit boundary up to `limit`: its end and index."""
    node, end, found = ROOT, start, -1
    for unit in range(start, limit):
        for i in range(units.starts[unit], units.starts[unit + 1]):
            node = step(matcher.trie, node, fold(codes[i]))
            if node == NOWHERE:
                return end, found
        if entry(matcher.trie, node) >= 0:
            end, found = unit + 1, entry(matcher.trie, node)
    return end, found


@loop
def _settle(
    matcher: Matcher,
    codes: np.ndarray,
    units: Units,
    ends: np.ndarray,
    found: np.ndarray,
    taken: np.ndarray,
    length: int,
) -> None:
    """Mark the matches of each length. One that runs into another gives way to a shorter."""
    while length:
        next_length = 0
        for start in range(len(ends)):
            if taken[start]:
                continue
            if units.starts[ends[start]] - units.starts[start] == length:
                free = start
                while free < ends[start] and not taken[free]:
                    free += 1
                if free == ends[start]:
                    shift = matcher.offsets[found[start]] - units.starts[start]
                    for unit in range(start, free):
                        taken[unit] = True
                        units.gaps[unit] = CUT if matcher.cuts[shift + units.starts[unit]] else JOIN
                    units.gaps[start] = units.gaps[free] = CUT
                    continue
                ends[start], found[start] = _match(matcher, codes, units, start, free)
            next_length = max(next_length, units.starts[ends[start]] - units.starts[start])
        length = next_length
