"""What is known of a string before the corpus is read: stop lists, and a general dictionary.

Kernels get it as one table. A string's value has a bit for each group that it belongs to, above
those its part of speech, and above that its count in general Chinese.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from ....kernels.jit import inline
from ....kernels.table import find, from_rows
from ....storage import Archive, pack_strings
from ....text.lexical.parts_of_speech import PUNCTUATION
from ....text.lexical.stop_words import stop_words
from ....text.lexical.word_kinds import ORGANISATIONS
from ....text.lexical.word_list import WordList
from ....text.scan.folding import NO_SCRIPTS, Folding, default_folding
from .keys import keys_of

GENERAL_SIZE = 60_000_000  # general counts are per this many words
_TAG_SHIFT, _COUNT_SHIFT = 10, 15

STOP_WORD, USER_STOP, NOUN_CUE, VERB_CUE, JOINER, NUMERAL, BY_NUMERAL = range(7)
STOP_START, STOP_END, ORGANISATION = range(7, 10)
_GROUPS: dict[int, Iterable[str]] = {
    NOUN_CUE: "的、和与與及",
    VERB_CUE: [*"不没未唔很太挺较更也都就便又才还再已能会要可所", "可以", "应当"],
    JOINER: "-·•",
    NUMERAL: "〇零一二三四五六七八九十百千万萬亿億两兩",
    BY_NUMERAL: "第年月日时時点點分之多余餘几幾个個",
    STOP_START: "这這每该該此很",  # a word that starts so is a stop word, as 这本书 is
    STOP_END: "了吗嗎呢们們",
    ORGANISATION: ["公司", *ORGANISATIONS.split()],
}


@dataclass(frozen=True, eq=False)
class Traits:
    """`general` is int64 (n, 3): a key, a part of speech and a count. It may be empty."""

    folding: Folding = field(default_factory=default_folding)
    stop_words: tuple[str, ...] = ()  # the user's
    general: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    uses_tags: bool = False  # whether texts come to the model with the tags of their words
    # True for a model of formats 1 to 3, which keeps the candidates and the ranking of its time
    is_plain: bool = False

    @cached_property
    def table(self) -> np.ndarray:
        groups = {STOP_WORD: stop_words(), USER_STOP: self.stop_words, **_GROUPS}
        keys, tags, counts = self.general.T
        rows = [np.column_stack([keys, tags << _TAG_SHIFT | counts << _COUNT_SHIFT])]
        for bit, group in groups.items():
            keys = np.unique(keys_of(list(group), self.folding))
            rows.append(np.column_stack([keys, np.full(len(keys), 1 << bit)]))
        return from_rows(np.concatenate(rows), spare=2000)

    def state(self) -> dict[str, np.ndarray]:
        keys, tags, counts = self.general.T
        return {
            "scripts": self.folding.scripts,
            "stop_words": pack_strings(self.stop_words),
            "general_keys": keys,
            "general_tags": tags.astype(np.uint8),
            "general_counts": counts.astype(np.int32),
        }

    @classmethod
    def load(cls, saved: Archive) -> "Traits":
        if saved.version == 1:
            return cls(Folding(NO_SCRIPTS), is_plain=True)
        keys = saved.array("general_keys", np.int64)
        saved.check(keys.all() and np.all(keys[1:] > keys[:-1]), "general_keys")
        tags = saved.array("general_tags", np.uint8, keys.shape, below=PUNCTUATION)
        counts = saved.array("general_counts", np.int32, keys.shape, least=1)
        general = np.column_stack([keys, tags, counts])
        uses_tags = "uses_tags" in saved and saved.value("uses_tags", bool)
        is_plain = saved.version < 4 or saved.value("is_plain", bool)
        stopped = tuple(saved.strings("stop_words"))
        return cls(Folding.load(saved), stopped, general, uses_tags, is_plain)


def general_rows(listed: WordList) -> np.ndarray:
    """`Traits.general`, from a dictionary of words, counts and parts of speech."""
    counts = np.maximum(listed.counts * GENERAL_SIZE / listed.counts.sum(), 1).astype(np.int64)
    keys = keys_of(listed.words, default_folding())
    rows = np.column_stack([keys, listed.tags, counts])[np.argsort(-counts)]
    return rows[np.unique(rows[:, 0], return_index=True)[1]]


@cache
def built_in_traits() -> np.ndarray:
    return Traits().table


@inline
def traits_of(traits: np.ndarray, key: int) -> int:
    return traits[find(traits, key), 1]


@inline
def belongs(traits: np.ndarray, key: int, group: int) -> bool:
    return in_group(traits_of(traits, key), group)


@inline
def in_group(value: int, group: int) -> bool:
    return value >> group & 1 != 0


@inline
def tag_in(value: int) -> int:
    return value >> _TAG_SHIFT & 31


@inline
def general_count(value: int) -> int:
    """0 if the general dictionary lacks the string."""
    return value >> _COUNT_SHIFT


# The same for arrays, outside kernels
members = in_group.py_func  # type: ignore[attr-defined]
tags_in = tag_in.py_func  # type: ignore[attr-defined]
general_counts = general_count.py_func  # type: ignore[attr-defined]
