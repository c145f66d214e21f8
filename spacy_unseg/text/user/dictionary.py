"""The user dictionary: whole words, forced splits, preferred words, patterns and corrections."""

import re
from collections.abc import Iterable, Sequence
from itertools import repeat
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...files import MAX_ENTRY_LENGTH
from ...kernels.packed import Packed
from ...storage import Archive, pack_strings
from ..scan.folding import Folding, default_folding
from .corrections import Corrections
from .matching import (
    IGNORES_CASE,
    MODES,
    NO_SPANS,
    PREFERRED,
    build_matcher,
    spellings,
    split_offsets,
)

Entry = str | Sequence[str]  # a word, or the parts of a forced split


class _Item(NamedTuple):
    entry: str | tuple[str, ...]
    mode: int  # the bits IGNORES_CASE and PREFERRED
    strict: str  # as a rule, the item's key. See `spellings`.


class UserDictionary:
    """Entries by their text. Spellings match if `folding` makes them equal.

    But two Simplified characters, such as 著 and 着, stay apart.
    """

    def __init__(self, entries: Iterable[Entry] = (), folding: Folding | None = None) -> None:
        self.folding = folding or default_folding()
        self.patterns: tuple[re.Pattern[str], ...] = ()
        self.corrections = Corrections((), self.folding)
        self.has_preferred = self.has_corrections = self.has_line_end = self.has_tags = False
        self._preferred: set[str] = set()
        self._items: dict[str, _Item] = {}
        self._tags: dict[str, str] = {}  # by the item's key
        self._tagged: dict[str, list[str]] = {}  # those keys, by their folded form in lower case
        self._matcher: Packed | None = None
        self._lock = Lock()
        self.add(entries)

    def __len__(self) -> int:
        return len(self._items) + len(self.patterns) + len(self.corrections)

    def entries(self, mode: int = 0) -> list[str | tuple[str, ...]]:
        with self._lock:
            return [item.entry for item in self._items.values() if item.mode == mode]

    def add(
        self,
        entries: Iterable[Entry],
        *,
        force: bool = True,
        ignore_case: bool = False,
        tag: str | None = None,
    ) -> None:
        """Add all of the entries or, if one is not valid, none. They replace earlier ones."""
        entries = entries if isinstance(entries, str) else list(entries)
        tags = [] if tag is None else [_checked_tag((entry, tag)) for entry in entries]
        self._add(entries, IGNORES_CASE * ignore_case + PREFERRED * (not force))
        self.set_tags(tags)

    def _add(self, entries: Iterable[Entry], mode: int) -> None:
        checked = self._by_key(entries, mode)
        for item in checked.values() if mode & PREFERRED else ():
            if not isinstance(item.entry, str):
                raise InputError(
                    f"A split such as {item.entry} is always forced. Leave out force=False."
                )
        with self._lock:
            self._items.update(checked)
            self._tags = {
                k: t for k, t in self._tags.items() if isinstance(self._items[k].entry, str)
            }
            self._changed()

    def remove(self, entries: Iterable[Entry]) -> list[str | tuple[str, ...]]:
        """Remove those of the entries that are present, and return the others."""
        checked = self._by_key(entries)
        with self._lock:
            absent = [item.entry for key, item in checked.items() if not self._items.pop(key, None)]
            self._tags = {key: tag for key, tag in self._tags.items() if key not in checked}
            self._changed()
        return absent

    def set_tags(self, tags: Iterable[tuple[Entry, str]]) -> None:
        """Give words of the dictionary their tags, which last until the words are removed."""
        if not (checked := dict(map(_checked_tag, tags))):
            return
        keys = spellings(list(checked), self.folding)[0]
        with self._lock:
            pairs = zip(keys, checked.values(), strict=True)
            self._tags = self._tags | {key: tag for key, tag in pairs if key in self._items}
            self._changed()

    def tags(self) -> list[tuple[Entry, str]]:
        with self._lock:
            return [(self._items[key].entry, tag) for key, tag in self._tags.items()]

    def tags_of(self, words: Sequence[str]) -> list[str]:
        """Each word's tag, or "" if it has none."""
        found = [self._tagged.get(key.lower()) for key in self.folding.keys(words)]
        return [self._tag(w, keys) if keys else "" for w, keys in zip(words, found, strict=True)]

    def _tag(self, word: str, keys: list[str]) -> str:
        """The keys are of entries that may still differ from the word, in case or as 著 and 着."""
        if word not in self._tags:
            word = spellings([word], self.folding)[0][0]
        with self._lock:
            any_case = (k for k in keys if k in self._tags and self._items[k].mode & IGNORES_CASE)
            return self._tags.get(word) or self._tags.get(next(any_case, ""), "")

    def correct(self, answers: Iterable[Entry]) -> None:
        """Add all of the answers to the corrections or, if one is not valid, none."""
        with self._lock:
            self.corrections = self.corrections.updated(answers)
            self.has_corrections = len(self.corrections) > 0

    def add_patterns(self, patterns: Iterable[str | re.Pattern[str]]) -> None:
        self.patterns = tuple(dict.fromkeys([*self.patterns, *_compiled(patterns)]))

    def remove_patterns(self, patterns: Iterable[str | re.Pattern[str]]) -> None:
        unwanted = _compiled(patterns)
        self.patterns = tuple(pattern for pattern in self.patterns if pattern not in unwanted)

    def spans(self, text: str) -> np.ndarray:
        """int64 (n, 2): the patterns' matches, without whitespace at their ends, longest first."""
        found = []
        for pattern in self.patterns:
            for match in pattern.finditer(text):
                if bare := match[0].strip():
                    start = match.end() - len(match[0].lstrip())
                    found.append((start, start + len(bare)))
        found.sort(key=lambda span: (span[0] - span[1], span[0]))
        return np.array(found, np.int64) if found else NO_SPANS

    @property
    def matcher(self) -> Packed:
        """The entries as they are now, as a Matcher. It is built when needed after a change."""
        return self._matcher or self._compile()

    def prefers(self, words: Sequence[str]) -> list[bool]:
        """Whether each word is a preferred entry, in any case."""
        return [key.lower() in self._preferred for key in self.folding.keys(words)]

    def update(self, *others: "UserDictionary | None") -> "UserDictionary":
        """Take over all that other dictionaries hold, under this one's folding."""
        for other in filter(None, others):
            for mode in range(MODES):
                self._add(other.entries(mode), mode)
            self.set_tags(other.tags())
            self.add_patterns(other.patterns)
            self.correct(other.corrections)
        return self

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta: dict[str, Any] = {"patterns": [[p.pattern, p.flags] for p in self.patterns]}
        meta["corrections"], arrays = list(self.corrections), {}
        for mode, suffix in enumerate(_SUFFIXES):
            entries = self.entries(mode)
            meta[f"splits{suffix}"] = [entry for entry in entries if not isinstance(entry, str)]
            arrays[f"user_words{suffix}"] = pack_strings([e for e in entries if isinstance(e, str)])
        if tags := self.tags():
            arrays["user_tags"] = pack_strings([str(part) for pair in tags for part in pair])
        return meta, arrays

    @classmethod
    def load(cls, saved: Archive, folding: Folding) -> "UserDictionary":
        dictionary = cls(folding=folding)
        with saved.parsing():
            for mode, suffix in enumerate(_SUFFIXES):
                if mode == 0 or f"splits{suffix}" in saved:  # format 1 has the first only
                    splits = saved.value(f"splits{suffix}", list)
                    dictionary._add([*saved.strings(f"user_words{suffix}"), *splits], mode)
            dictionary.correct(saved.value("corrections", list) if "corrections" in saved else ())
            if "user_tags" in saved:
                strings = saved.strings("user_tags")
                dictionary.set_tags(zip(strings[::2], strings[1::2], strict=False))
        try:
            patterns = saved.value("patterns", list) if "patterns" in saved else []
            dictionary.add_patterns([re.compile(text, flags) for text, flags in patterns])
        except (re.error, TypeError, ValueError, OverflowError):
            raise saved.damaged("its 'patterns' are not valid") from None
        return dictionary

    def _changed(self) -> None:
        self._matcher = None
        preferred = [key for key, item in self._items.items() if item.mode & PREFERRED]
        self._preferred = set(map(str.lower, self.folding.keys(preferred)))
        self.has_line_end = "\n" in "".join(self._items)
        self.has_preferred, self.has_tags = bool(self._preferred), bool(self._tags)
        tagged: dict[str, list[str]] = {}
        for key, folded in zip(self._tags, self.folding.keys(list(self._tags)), strict=True):
            tagged.setdefault(folded.lower(), []).append(key)
        self._tagged = tagged

    def _compile(self) -> Packed:
        with self._lock:
            if self._matcher is None:
                spelled = {item.strict: item for item in self._items.values()} | self._items
                items = list(spelled.values())
                splits = {
                    number: split_offsets(item.entry, self.folding)
                    for number, item in enumerate(items)
                    if not isinstance(item.entry, str)
                }
                modes = np.array([item.mode for item in items], np.int32)
                self._matcher = Packed(build_matcher(list(spelled), modes, splits, self.folding))
            return self._matcher

    def _by_key(self, entries: Iterable[Entry], mode: int = 0) -> dict[str, _Item]:
        if isinstance(entries, str):
            raise InputError(f"Give a list of words, such as [{entries!r}], not one string.")
        items = list(map(_checked, entries))
        texts = [item if isinstance(item, str) else "".join(item) for item in items]
        keys, strict = spellings(texts, self.folding)
        return dict(zip(keys, map(_Item, items, repeat(mode), strict), strict=True))


_SUFFIXES = ("", ".any_case", ".preferred", ".preferred_any_case")  # of the saved names, by mode


def _checked(given: Entry) -> str | tuple[str, ...]:
    item: str | tuple[str, ...]
    if isinstance(given, str):
        item = text = given.strip()
    elif isinstance(given, list | tuple) and all(isinstance(p, str) and p.strip() for p in given):
        item = tuple(part.strip() for part in given)
        text = "".join(item)
    else:
        raise InputError(f"A dictionary entry is a word or a list of its parts, not {given!r}.")
    if not 0 < len(text) <= MAX_ENTRY_LENGTH:
        raise InputError(
            f"A dictionary entry has 1 to {MAX_ENTRY_LENGTH} characters, "
            f"but {text[:20]!r} has {len(text)}."
        )
    return item


def _checked_tag(pair: tuple[Entry, str]) -> tuple[str, str]:
    word, tag = pair
    if not isinstance(tag, str) or tag.split() != [tag]:
        raise InputError(f"A tag is a string without spaces, such as 'nr', not {tag!r}.")
    if not isinstance(word, str):
        raise InputError(f"A split such as {word} takes no tag. Add its parts as words, with tags.")
    return word.strip(), tag


def _compiled(patterns: Iterable[str | re.Pattern[str]]) -> list[re.Pattern[str]]:
    if isinstance(patterns, str | re.Pattern):
        raise InputError(f"Give a list of patterns, such as [{patterns!r}], not one pattern.")
    compiled = []
    for pattern in patterns:
        if not isinstance(getattr(pattern, "pattern", pattern), str):
            raise InputError(f"A pattern is a regular expression in a string, not {pattern!r}.")
        try:
            compiled.append(re.compile(pattern))
        except re.error as error:
            raise InputError(f"The pattern {pattern!r} is not valid: {error}.") from None
    return compiled
