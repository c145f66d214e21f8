"""The open word lists of jieba, cutword and CC-CEDICT as one table, in Simplified characters."""

import gzip
import re
from typing import Any, NamedTuple

import numpy as np

from ..storage import Archive, pack_strings
from ..text.folding import default_folding
from ..text.glosses import GLOSSES, Gloss
from ..text.parts_of_speech import tag_number, treebank_tag_number
from .caching import cached
from .files import CEDICT, CUTWORD, JIEBA, read_package_file

_CEDICT_LINE = re.compile(r"^(\S+) (\S+) \[(.)[^\]]*\] (/.*)$", re.MULTILINE)


class GeneralLists(NamedTuple):
    """A row for each word of any of the lists. A count is -1 where that list lacks the word."""

    words: list[str]
    jieba_counts: np.ndarray  # int32
    jieba_tags: np.ndarray  # uint8, see `parts_of_speech`
    cutword_counts: np.ndarray  # int32. A count of 0 is common.
    cutword_tags: np.ndarray  # uint8
    glosses: np.ndarray  # uint16, the bits of Gloss. 0 where CC-CEDICT lacks the word.

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return {}, self._asdict() | {"words": pack_strings(self.words)}

    @classmethod
    def load(cls, saved: Archive) -> "GeneralLists":
        words = saved.strings("words")
        kinds: list[type[np.generic]] = [np.int32, np.uint8, np.int32, np.uint8, np.uint16]
        columns = zip(cls._fields[1:], kinds, strict=True)
        return cls(words, *(saved.array(name, kind, (len(words),)) for name, kind in columns))


def general_lists() -> GeneralLists:
    """The three files are parsed once, and the table is kept in the cache."""
    return cached("lists", "lists", GeneralLists.load, _parse)


def _parse() -> GeneralLists:
    rows: dict[str, int] = {}

    def places(words: list[str]) -> np.ndarray:
        keys = default_folding().keys(words)
        return np.array([rows.setdefault(key, len(rows)) for key in keys], np.int64)

    counted = []
    for file, number in ((JIEBA, tag_number), (CUTWORD, treebank_tag_number)):
        fields = read_package_file(file).decode().split()
        numbers = {tag: number(tag) for tag in set(fields[2::3])}
        tags = np.array(list(map(numbers.__getitem__, fields[2::3])), np.uint8)
        counted.append((places(fields[::3]), np.array(fields[1::3], np.int32), tags))
    words, bits = _cedict()
    at = places(words)
    glosses = np.zeros(len(rows), np.uint16)
    np.bitwise_or.at(glosses, at, bits)
    jieba, cutword = (_columns(*found, len(rows)) for found in counted)
    return GeneralLists(list(rows), *jieba, *cutword, glosses)


def _columns(
    rows: np.ndarray, counts: np.ndarray, tags: np.ndarray, size: int
) -> tuple[np.ndarray, np.ndarray]:
    """Of several spellings of a word, the commonest gives the count and the tag."""
    order = np.argsort(counts, kind="stable")
    columns = np.full(size, -1, np.int32), np.zeros(size, np.uint8)
    columns[0][rows[order]], columns[1][rows[order]] = counts[order], tags[order]
    return columns


def _cedict() -> tuple[list[str], np.ndarray]:
    """Each entry in both scripts, since a Traditional spelling may fold to another string."""
    entries = _CEDICT_LINE.findall(gzip.decompress(read_package_file(CEDICT)).decode())
    bits = np.array([Gloss.PROPER if e[2].isupper() else Gloss.COMMON for e in entries], np.uint16)
    text = "\n".join(entry[3] for entry in entries)
    ends = np.cumsum([len(entry[3]) + 1 for entry in entries])
    for gloss, pattern in GLOSSES.items():
        found = [match.start() for match in re.finditer(pattern, text)]
        bits[np.searchsorted(ends, found, "right")] |= int(gloss)
    return [entry[script] for script in range(2) for entry in entries], np.tile(bits, 2)
