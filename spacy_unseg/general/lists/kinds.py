"""The table behind the fine and the coarse grain. It is built from the open lists on first use."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...kernels.table import from_rows
from ...models.lattice.vocabulary import spelling_keys
from ...progress import building
from ...storage import Archive
from ...text.lexical import word_kinds as K
from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import UNTAGGED, among
from ...text.lexical.stop_words import stop_words
from ...text.splitter import default_splitter
from ..caching import cached
from .files import CUTWORD_COMPOUNDS, read_package_file
from .merged import GeneralLists, general_lists

_SUFFIX_WORDS = 10  # tuned: how many listed words a suffix ends
# Tuned: how many compounds a verb ends if it is a noun too, with a tag that says so and without
_TAGGED_ACTION, _ACTION = 8, 25
_COMMON_HEAD = 20  # tuned: how many compounds a word ends, so that 自然科学 is no set phrase
_NUMERALS = "〇零一二三四五六七八九十百千万亿两"
_NO_SUFFIXES = {*_NUMERALS, *"子儿头年"}
_PARTICLES = frozenset("不过太很极的了")
_CLOSED_CLASSES = {
    K.NUMERAL: " ".join(_NUMERALS),
    K.MEASURE: "年 月 日 号 个 年代 世纪 月份",
    K.PREFIX: "大 小 全 高 低 新 老 多 古 主 反 半",
    K.PREFIX | K.FREE_PREFIX: "副 总 非 超",
    K.AFTER_NAME: "人 语 队 型 式 裔",
    K.ENDS_NAME: (
        "省 市 县 州 镇 乡 村 庄 路 街 桥 山 峰 谷 洞 湖 河 江 岛 寺 宫 殿 阁 堂 门 "
        "小镇 道人 真人 大师"
    ),
    K.FUNCTION: "主要 有关 相关",
    K.FIRM: "公司",
    K.ORGANISATION: K.ORGANISATIONS,
}


class _Kinds(NamedTuple):
    rows: np.ndarray  # int64 (n, 2): each string's key and bits

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return {}, {"rows": self.rows}

    @classmethod
    def load(cls, saved: Archive) -> "_Kinds":
        return cls(saved.array("rows", np.int64, (None, 2)))


@cache
def general_kinds() -> np.ndarray:
    """The table `general` of WordKinds."""
    return from_rows(cached("grain", "kinds", _Kinds.load, _build).rows)


def _build() -> _Kinds:
    with building("Reading the word lists for the fine and the coarse grain"):
        parts = [
            (spelling_keys(default_splitter().spell(words)), np.broadcast_to(bits, len(words)))
            for words, bits in _groups()
        ]
    keys, places = np.unique(np.concatenate([keys for keys, _ in parts]), return_inverse=True)
    kinds = np.zeros(len(keys), np.int64)
    np.bitwise_or.at(kinds, places, np.concatenate([bits for _, bits in parts]))
    return _Kinds(np.stack([keys.view(np.int64), kinds], axis=1))


def _groups() -> Iterator[tuple[list[str], np.ndarray | int]]:
    nouns, names = _compounds()
    yield nouns, K.COMPOUND
    yield names, K.COMPOUND | K.NAME
    ends = Counter(word[2:] for word in nouns if len(word) == 4)
    del nouns, names
    lists = general_lists()
    kinds = _listed_kinds(lists, ends)
    yield lists.words, kinds
    yield _suffixes(lists.words, kinds), K.SUFFIX
    yield sorted(stop_words()), K.LISTED | K.FUNCTION
    for kind, words in _CLOSED_CLASSES.items():
        yield words.split(), kind


def _compounds() -> tuple[list[str], list[str]]:
    """The longer entries of cutword: those that are no verbs, and the names.

    Its other tags say little, as many a noun is called an adjective or an adverb.
    """
    nouns: list[str] = []
    names: list[str] = []
    for line in read_package_file(CUTWORD_COMPOUNDS).decode().splitlines():
        word, _, tag = line.split("\t")
        if len(word) >= 4 and tag != "VV":
            (names if tag == "NR" else nouns).append(word)
    return nouns, names


def _listed_kinds(lists: GeneralLists, ends: Counter[str]) -> np.ndarray:
    """No list's tags are good enough alone, so a noun is a word that no list says much else of."""

    def old(tags: str) -> np.ndarray:
        return among(lists.jieba_tags, tags)

    def new(tags: str) -> np.ndarray:
        return among(lists.cutword_tags, tags)

    def glossed(bits: int) -> np.ndarray:
        return lists.glosses & int(bits) > 0

    edited, in_cutword = lists.glosses > 0, lists.cutword_counts >= 0
    lengths = np.fromiter(map(len, lists.words), np.int64)
    is_proper = glossed(Gloss.PROPER) & (~glossed(Gloss.COMMON) | new("nz") | (lengths >= 4))
    is_name = np.where(edited, is_proper, new("nz") | old("nr ns nt nrt") & ~in_cutword)
    is_verb = glossed(Gloss.VERB) | ~edited & (new("v") | old("v"))
    is_other = old("a ad an d z i m t f s") | glossed(Gloss.ADVERB) & ~glossed(Gloss.COUNTABLE)
    may_be_noun = new("n nz") | old("n") & ~new("a d") | (lists.cutword_tags == UNTAGGED)
    is_backed = edited | (lengths > 2) | old("n") & new("n")
    compounds = np.fromiter((ends.get(word, 0) for word in lists.words), np.int64)
    is_action = compounds >= np.where(old("vn") | glossed(Gloss.COUNTABLE), _TAGGED_ACTION, _ACTION)
    has_particle = ~np.fromiter(map(_PARTICLES.isdisjoint, lists.words), np.bool_)
    is_phrase = has_particle & ~edited
    heads = np.fromiter((ends.get(word[2:], 0) for word in lists.words), np.int64)
    is_set_phrase = old("l z") & (lengths == 4) & (heads < _COMMON_HEAD)
    kinds = {
        K.WORD: edited | in_cutword,
        K.FUNCTION: ~is_name & new("r p c u y e") & old("r p c u y e d"),
        K.IDIOM: glossed(Gloss.IDIOM) | old("i") & (lengths >= 4) | is_set_phrase,
        K.NAME: is_name,
        K.PLACE: is_name & (old("ns") | glossed(Gloss.PLACE)),
        K.SURNAME: glossed(Gloss.SURNAME),
        K.NOUN: may_be_noun & is_backed & ~(is_name | is_verb | is_other | is_phrase),
        K.ACTION: is_action & ~is_name & ~is_other,
        K.MODIFIER: new("b") & old("b n vn j") & ~is_verb,
        K.COMPOUND: ~is_verb & ~old("i"),
        K.HEADWORD: edited & (~is_verb | glossed(Gloss.IDIOM | Gloss.COUNTABLE)),
    }
    return np.bitwise_or.reduce([kind * holds for kind, holds in kinds.items()]) | K.LISTED


def _suffixes(words: list[str], kinds: np.ndarray) -> list[str]:
    stems = {words[row] for row in np.flatnonzero(kinds & K.WORD).tolist()}
    common = (words[row] for row in np.flatnonzero(kinds & K.NAME == 0).tolist())
    counts = Counter(word[2] for word in common if len(word) == 3 and word[:2] in stems)
    productive = {suffix for suffix, n in counts.items() if n >= _SUFFIX_WORDS}
    return sorted(productive - _NO_SUFFIXES - stop_words())
