"""Which words get senses: those that the user names, or the most clearly ambiguous ones."""

import unicodedata
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from ...errors import UnsegWarning
from .corpus import CONTENT, EDGE, FIRST_IDEOGRAPH, TokenCorpus
from .settings import REACH, SenseSettings

TagWords = Callable[[Sequence[str]], Sequence[str]]
"""Gives each word a tag in jieba's set. A word "\\n" keeps two sentences apart."""

_NOUNS_AND_VERBS = ("n", "nz", "v", "vn")  # nz has the brands, such as 小米
_TAGGED, _TAGGED_REACH = 20, 4  # a word's occurrences that are tagged, and the tokens on each side
_NUMERALS = frozenset("〇零一二三四五六七八九十百千万萬亿億两兩第")
_SURE_COUNT = 50  # tuned on pseudo-words: at this count, half of a clarity is believed
_SINGLE_EVERY = 4


def named_targets(corpus: TokenCorpus, words: list[str], settings: SenseSettings) -> list[int]:
    """Those that are common enough. Each of the others gets a warning."""
    numbers = {word: n for n, word in enumerate(corpus.words) if word and corpus.counts[n]}
    chosen = []
    for word in words:
        if word not in numbers:
            _warn(
                f"The target {word!r} is skipped: it is never a token of the corpus. If the "
                "tokenizer cuts it or joins it to its neighbours, add it to the user dictionary."
            )
        elif (count := corpus.counts[numbers[word]]) < settings.min_occurrences:
            _warn(
                f"The target {word!r} is skipped: its count in the corpus is {count}, and "
                f"min_occurrences is {settings.min_occurrences}."
            )
        else:
            chosen.append(numbers[word])
    return chosen


def candidates(
    corpus: TokenCorpus, most: int, settings: SenseSettings, tag_words: TagWords | None
) -> list[int]:
    """The commonest content words. With `tag_words`, the Chinese ones are nouns and verbs."""
    common = np.flatnonzero((corpus.kinds == CONTENT) & (corpus.counts >= settings.min_occurrences))

    def is_candidate(word: int) -> bool:
        text = corpus.words[word]
        if text[0] < FIRST_IDEOGRAPH:
            return len(text) > 2
        if _NUMERALS.issuperset(text):
            return False
        is_chinese = unicodedata.name(text[0], "").startswith("CJK")
        return _is_noun_or_verb(corpus, word, tag_words) if tag_words and is_chinese else True

    chosen = list(islice(filter(is_candidate, common.tolist()), most))
    if not chosen:
        _warn(
            f"No senses were learned: no noun or verb occurs {settings.min_occurrences} times "
            "(min_occurrences). Use more text, or name the targets."
        )
    return chosen


def _is_noun_or_verb(corpus: TokenCorpus, word: int, tag_words: TagWords) -> bool:
    """In most of a sample of its occurrences."""
    windows = corpus.windows(corpus.sample(word, _TAGGED, np.random.default_rng(0)))
    lines = windows[:, REACH - _TAGGED_REACH : REACH + _TAGGED_REACH + 2]
    lines[:, -1] = EDGE
    tags = tag_words([corpus.words[n] or "\n" for n in lines.ravel().tolist()])
    return bool(np.isin(tags[_TAGGED_REACH :: lines.shape[1]], _NOUNS_AND_VERBS).mean() > 0.5)


def clearest_first(corpus: TokenCorpus, clarities: Mapping[int, float]) -> list[int]:
    """A rare word's clarity is less sure, and its senses are of less use."""
    sureness = corpus.counts / (corpus.counts + _SURE_COUNT)
    return sorted(clarities, key=lambda word: -clarities[word] * sureness[word])


def mostly_longer(corpus: TokenCorpus, ranked: Sequence[int]) -> Iterator[int]:
    """The same order, but single characters take at most one place in four while others last.

    A single character has the most varied contexts, often as a piece of other words.
    """
    waiting: deque[int] = deque()
    placed = singles = 0
    for word in ranked:
        if len(corpus.words[word]) > 1:
            placed += 1
            yield word
        else:
            waiting.append(word)
        if waiting and (singles + 1) * _SINGLE_EVERY <= placed + 1:
            placed, singles = placed + 1, singles + 1
            yield waiting.popleft()
    yield from waiting


def _warn(message: str) -> None:
    warnings.warn(message, UnsegWarning, stacklevel=2)
