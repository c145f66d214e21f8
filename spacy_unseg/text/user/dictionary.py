"""The user dictionary: whole words, forced splits, preferred words, patterns and corrections."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...kernels.packed import Packed
from ...settings import MAX_ENTRY_LENGTH
from ...storage import Archive, pack_strings
from ..scan.folding import Folding, default_folding
from .corrections import Answer, Corrections
from .entries import Entries, Item
from .matching import IGNORES_CASE, MODES, NO_SPANS, PREFERRED, spellings

Entry = str | Sequence[str]  # a word, or the parts of a forced split


class UserDictionary:
    """Entries by their text. Spellings match if `folding` makes them equal.

    But two Simplified characters, such as 著 and 着, stay apart.
    """

    def __init__(self, entries: Iterable[Entry] = (), folding: Folding | None = None) -> None:
        self.folding = folding or default_folding()
        self.patterns: tuple[re.Pattern[str], ...] = ()
        self.corrections = Corrections(self.folding)
        self.has_preferred = self.has_corrections = self.has_line_end = self.has_tags = False
        self._entries = Entries(self.folding)
        self._items, self._lock = self._entries.items, self._entries.lock
        self._preferred: Counter[str] = Counter()  # the preferred keys, as `_loose` gives them
        self._line_ends = 0  # how many keys have one
        self._tags: dict[str, str] = {}  # by the item's key
        self._tagged: dict[str, list[str]] = {}  # those keys, by what `_loose` gives
        if entries:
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
            self._count(self._entries.put(checked), checked)
            self._drop_tags(key for key, item in checked.items() if not isinstance(item.entry, str))

    def remove(self, entries: Iterable[Entry]) -> list[str | tuple[str, ...]]:
        """Remove those of the entries that are present, and return the others."""
        checked = self._by_key(entries)
        with self._lock:
            self._count(old := self._entries.pop(list(checked)), {})
            self._drop_tags(old)
        return [item.entry for key, item in checked.items() if key not in old]

    def set_tags(self, tags: Iterable[tuple[Entry, str]]) -> None:
        """Give words of the dictionary their tags, which last until the words are removed."""
        if not (checked := dict(map(_checked_tag, tags))):
            return
        keys = spellings(list(checked), self.folding)[0]
        with self._lock:
            for key, loose, tag in zip(keys, self._loose(keys), checked.values(), strict=True):
                if key in self._items:
                    if key not in self._tags:
                        self._tagged.setdefault(loose, []).append(key)
                    self._tags[key] = tag
            self.has_tags = bool(self._tags)

    def tags(self) -> list[tuple[Entry, str]]:
        with self._lock:
            return [(self._items[key].entry, tag) for key, tag in self._tags.items()]

    def tags_of(self, words: Sequence[str]) -> list[str]:
        """Each word's tag, or "" if it has none."""
        found = [self._tagged.get(key) for key in self._loose(words)]
        return [self._tag(w, keys) if keys else "" for w, keys in zip(words, found, strict=True)]

    def _tag(self, word: str, keys: list[str]) -> str:
        """The keys are of entries that may still differ from the word, in case or as 著 and 着."""
        if word not in self._tags:
            word = spellings([word], self.folding)[0][0]
        with self._lock:
            any_case = (k for k in keys if k in self._tags and self._items[k].mode & IGNORES_CASE)
            return self._tags.get(word) or self._tags.get(next(any_case, ""), "")

    def correct(self, answers: Iterable[Entry]) -> list[Answer]:
        """Add all of the answers or, if one is not valid, none. The result is the new ones."""
        new = self.corrections.add(answers)
        self.has_corrections = len(self.corrections) > 0
        return new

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
        """The entries as they are now, as a Matcher."""
        return self._entries.matcher

    def prefers(self, words: Sequence[str]) -> list[bool]:
        """Whether each word is a preferred entry, in any case."""
        return [key in self._preferred for key in self._loose(words)]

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

    def _loose(self, words: Sequence[str]) -> list[str]:
        """Folded, and in lower case."""
        return list(map(str.lower, self.folding.keys(words))) if words else []

    def _count(self, old: Mapping[str, Item], new: Mapping[str, Item]) -> None:
        self._preferred.update(self._loose([key for key in new if new[key].mode & PREFERRED]))
        for loose in self._loose([key for key in old if old[key].mode & PREFERRED]):
            self._preferred[loose] -= 1
            if not self._preferred[loose]:
                del self._preferred[loose]
        self._line_ends += sum("\n" in key for key in new) - sum("\n" in key for key in old)
        self.has_preferred, self.has_line_end = bool(self._preferred), self._line_ends > 0

    def _drop_tags(self, keys: Iterable[str]) -> None:
        tagged = [key for key in keys if self._tags.pop(key, None)]
        for key, loose in zip(tagged, self._loose(tagged), strict=True):
            self._tagged[loose].remove(key)
        self.has_tags = bool(self._tags)

    def _by_key(self, entries: Iterable[Entry], mode: int = 0) -> dict[str, Item]:
        if isinstance(entries, str):
            raise InputError(f"Give a list of words, such as [{entries!r}], not one string.")
        return self._entries.by_key(list(map(_checked, entries)), mode)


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
