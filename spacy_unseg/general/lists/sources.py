"""The word lists and the news, in the forms that training takes."""

import re

import numpy as np

from ...kernels.ragged import concatenate
from ...models.lattice.vocabulary import Vocabulary, best_tags, chances
from ...text.lexical.word_list import WordList
from ...text.splitter import default_splitter
from .files import PEOPLES_DAILY, read_package_file
from .merged import GeneralLists, general_lists

_SCALE = 60e6  # counts are per this many words
_LETTERED = re.compile("[A-Za-z][一-鿿]|[一-鿿][A-Za-z]")
_LETTERED_COUNT = 5000  # enough to outweigh the cost of joining two scripts
_DOUBLE_SURNAMES = frozenset("欧阳 司马 诸葛 上官 司徒 东方 夏侯 皇甫 慕容 令狐".split())


def _columns(lists: GeneralLists) -> dict[str, np.ndarray]:
    return {
        "counts": np.stack([lists.jieba_counts, lists.cutword_counts], axis=1),
        "tags": np.stack([lists.jieba_tags, lists.cutword_tags], axis=1),
        "glosses": lists.glosses,
    }


def vocabulary() -> Vocabulary:
    """All three lists, for the lattice."""
    lists = general_lists()
    words = concatenate(list(map(default_splitter().spell, lists.blocks())))
    return Vocabulary.of(words, **_columns(lists)).distinct()


def dictionary() -> WordList:
    """The word list `general`. A word that only jieba has is left out: many such are phrases.

    Words with a Latin letter, such as T恤, all stay, and get a count, as no list has counted them.
    Their letters alone are left out.
    """
    lists = general_lists()
    counts, tags, glosses = _columns(lists).values()
    means = np.ceil(chances(counts, glosses) * _SCALE)
    codes, firsts = lists.codes.values, lists.codes.offsets[:-1]
    is_ascii = np.maximum.reduceat(codes, firsts) < 128
    is_lettered = np.minimum.reduceat(codes, firsts) < 128  # leaves a few hundred to search
    rows = np.flatnonzero(is_lettered)
    is_lettered[rows] = [bool(_LETTERED.search(lists.words[row])) for row in rows]
    means[is_lettered] = means[is_lettered].clip(_LETTERED_COUNT)
    whole = WordList(lists.words, means, best_tags(tags, glosses))
    is_kept = (lists.cutword_counts >= 0) | (glosses > 0) | is_lettered
    return whole.take(np.flatnonzero(is_kept & ~is_ascii))


def news() -> list[list[str]]:
    """The words of each paragraph. A surname is joined to the given name after it."""
    lines = read_package_file(PEOPLES_DAILY).decode().split("\n")
    return [_with_whole_names(tokens) for tokens in map(str.split, lines) if tokens]


def _with_whole_names(tokens: list[str]) -> list[str]:
    words: list[str] = []
    after_surname = False
    for token in tokens:
        word, _, tag = token.rpartition("/")
        if after_surname and tag == "nr":
            words[-1] += word
            after_surname = False
        else:
            words.append(word)
            after_surname = tag == "nr" and (len(word) == 1 or word in _DOUBLE_SURNAMES)
    return words
