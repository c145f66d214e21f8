"""What the fine and the coarse grain know of a string, as bits."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import loop
from ...kernels.random import scramble
from ...kernels.table import find
from ...kernels.trie import NOWHERE, ROOT, entry, step

LISTED = 1  # an open word list has it, if only as a phrase
WORD = 1 << 1  # it may be a part of a longer word
FUNCTION = 1 << 2  # a function word, a number or a word for a time
IDIOM = 1 << 3
NAME = 1 << 4
PLACE = 1 << 5  # the name of one
SURNAME = 1 << 6
NOUN = 1 << 7
ACTION = 1 << 8  # a verb that is also used as a noun: 学习
MODIFIER = 1 << 9  # an adjective that names a kind: 慢性

NUMERAL = 1 << 10
MEASURE = 1 << 11  # it is split off a numeral: 年
PREFIX = 1 << 12  # it is split off a listed word: 大
FREE_PREFIX = 1 << 13  # it is split off any word: 副
SUFFIX = 1 << 14
AFTER_NAME = 1 << 15  # a suffix that makes a common word from a name: 人
ENDS_NAME = 1 << 16  # an unlisted word that ends so is taken for a name: 镇

COMPOUND = 1 << 17  # one word at the coarse grain, if its parts are nouns
HEADWORD = 1 << 18  # the same, with fewer demands on its parts, as a dictionary's editors chose it
TERM = 1 << 19  # the same, where the corpus shows that the last part belongs to the others
ORGANISATION = 1 << 20  # it ends the name of one: 大学
FIRM = 1 << 21  # the same, but not after a place: 美国/公司 is any American company
ORGANISATIONS = (
    "大学 学院 中学 小学 医学院 研究所 研究院 科学院 医院 银行 集团 总公司 分公司 有限公司 "
    "有限责任公司 股份有限公司 事务所 委员会 协会 学会 联合会 基金会 俱乐部 政府 法院 检察院 "
    "公安局 管理局 出版社 电视台 博物馆 图书馆"
)


class WordKinds(NamedTuple):
    general: np.ndarray  # a table from `spelling_keys` to bits, of the open word lists
    corpus: np.ndarray  # the same, of the corpus's terms
    trie: np.ndarray  # of the tokenizer's known words
    listed: np.ndarray  # bool: which of them its own word list has


@loop
def kind_of(kinds: WordKinds, symbols: np.ndarray, start: int, end: int) -> int:
    """The bits of these units. A word that only the user's list has counts as a noun."""
    key = 0
    for i in range(start, end):
        key += scramble(symbols[i] * 32 + i - start)
    kind = kinds.general[find(kinds.general, key), 1] | kinds.corpus[find(kinds.corpus, key), 1]
    if kind & LISTED or end - start < 2:
        return kind
    node = ROOT
    for i in range(start, end):
        node = step(kinds.trie, node, symbols[i])
        if node == NOWHERE:
            return kind
    found = entry(kinds.trie, node)
    return kind | LISTED | WORD | NOUN | HEADWORD if found >= 0 and kinds.listed[found] else kind
