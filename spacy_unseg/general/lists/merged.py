"""The open word lists of jieba, cutword and CC-CEDICT as one table, in Simplified characters.

The files are read in blocks and kept as arrays: as Python strings, they would take 190 MB.
"""

import gzip
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from io import BufferedIOBase, BytesIO
from typing import Any

import numpy as np

from ...kernels.ragged import Ragged, concatenate, select
from ...models.lattice.vocabulary import spelling_keys
from ...storage import Archive
from ...text.lexical.glosses import GLOSSES, Gloss
from ...text.lexical.parts_of_speech import tag_number, treebank_tag_number
from ...text.scan.characters import to_text
from ...text.scan.folding import default_folding
from ..caching import cached
from .files import CEDICT, CUTWORD, JIEBA, PackageFile, read_package_file

Entries = tuple[Ragged, np.ndarray]  # words, and a row of numbers for each

_COLUMNS: dict[str, type[np.generic]] = {
    "jieba_counts": np.int32,
    "jieba_tags": np.uint8,
    "cutword_counts": np.int32,
    "cutword_tags": np.uint8,
    "glosses": np.uint16,
}
_BLOCK = 2**18  # bytes
_CEDICT_LINE = re.compile(r"^(\S+) (\S+) \[(.)[^\]]*\] (/.*)$", re.MULTILINE)


@dataclass(frozen=True)
class GeneralLists:
    """A row for each word of any of the lists. A count is -1 where that list lacks the word."""

    codes: Ragged  # the folded code points of each word
    jieba_counts: np.ndarray
    jieba_tags: np.ndarray  # see `parts_of_speech`
    cutword_counts: np.ndarray  # A count of 0 is common.
    cutword_tags: np.ndarray
    glosses: np.ndarray  # the bits of Gloss. 0 where CC-CEDICT lacks the word.

    @cached_property
    def words(self) -> list[str]:
        return [word for block in self.blocks() for word in block]

    def blocks(self, size: int = 20_000) -> Iterator[list[str]]:
        """The words, some at a time."""
        text = to_text(self.codes.values)
        for start in range(0, len(self.glosses), size):
            ends = self.codes.offsets[start : start + size + 1].tolist()
            yield list(map(text.__getitem__, map(slice, ends, ends[1:])))

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return {}, self.codes._asdict() | {name: getattr(self, name) for name in _COLUMNS}

    @classmethod
    def load(cls, saved: Archive) -> "GeneralLists":
        codes = Ragged(saved.array("values", np.int32), saved.array("offsets", np.int64))
        shape = (len(codes.offsets) - 1,)
        return cls(codes, *(saved.array(name, kind, shape) for name, kind in _COLUMNS.items()))


def general_lists() -> GeneralLists:
    """The three files are parsed once, and the table is kept in the cache."""
    return cached("lists", "lists", GeneralLists.load, _parse)


def _parse() -> GeneralLists:
    jieba, in_jieba = _joined(_counted(JIEBA, tag_number))
    cutword, in_cutword = _joined(_counted(CUTWORD, treebank_tag_number))
    cedict, bits = _joined(_glossed())
    words = concatenate([jieba, cutword, cedict])
    _, firsts, kinds = np.unique(spelling_keys(words), return_index=True, return_inverse=True)
    rows = np.argsort(np.argsort(firsts))[kinds]  # in the order of the files
    of_jieba, of_cutword, of_cedict = np.split(rows, np.cumsum([len(in_jieba), len(in_cutword)]))
    glosses = np.zeros(len(firsts), np.uint16)
    np.bitwise_or.at(glosses, of_cedict, bits)
    return GeneralLists(
        select(words, np.sort(firsts)),
        *_columns(len(firsts), of_jieba, *in_jieba.T),
        *_columns(len(firsts), of_cutword, *in_cutword.T),
        glosses,
    )


def _columns(
    size: int, rows: np.ndarray, counts: np.ndarray, tags: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Of several spellings of a word, the commonest gives the count and the tag."""
    order = np.argsort(counts, kind="stable")
    columns = np.full(size, -1, np.int32), np.zeros(size, np.uint8)
    columns[0][rows[order]], columns[1][rows[order]] = counts[order], tags[order]
    return columns


def _counted(file: PackageFile, number: Callable[[str], int]) -> Iterator[Entries]:
    """From lines of a word, its count and its tag."""
    for block in _blocks(BytesIO(read_package_file(file))):
        fields = block.split()
        numbers = list(map(int, fields[1::3])), list(map(cache(number), fields[2::3]))
        yield default_folding().encode(fields[::3]), np.array(numbers, np.int32).T


def cedict_entries() -> Iterator[list[tuple[str, str, str, str]]]:
    """Some at a time: a word in both scripts, the first letter of its pinyin, and its glosses."""
    return map(
        _CEDICT_LINE.findall, _blocks(gzip.GzipFile(fileobj=BytesIO(read_package_file(CEDICT))))
    )


def _glossed() -> Iterator[Entries]:
    """CC-CEDICT in both scripts, since a Traditional spelling may fold to another string."""
    for entries in cedict_entries():
        traditional, simplified, initials, meanings = zip(*entries, strict=True)
        is_proper = list(map(str.isupper, initials))
        bits = np.where(is_proper, Gloss.PROPER, Gloss.COMMON).astype(np.uint16)
        text, ends = "\n".join(meanings), np.cumsum([len(meaning) + 1 for meaning in meanings])
        for gloss, pattern in GLOSSES.items():
            found = [match.start() for match in re.finditer(pattern, text)]
            bits[np.searchsorted(ends, found, "right")] |= int(gloss)
        yield default_folding().encode(traditional + simplified), np.tile(bits, 2)


def _blocks(stream: BufferedIOBase) -> Iterator[str]:
    while block := stream.read(_BLOCK) + stream.readline():
        yield block.decode()


def _joined(blocks: Iterable[Entries]) -> Entries:
    words, numbers = zip(*blocks, strict=True)
    return concatenate(words), np.concatenate(numbers)
