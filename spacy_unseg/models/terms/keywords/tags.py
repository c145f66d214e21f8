"""What the tags of a phrase's words, and of the words beside it, say for it as a keyword.

A tag is a word's part of speech where it occurs, so it is known for new words too. In a text
without tags, every word is UNTAGGED.
"""

from collections.abc import Sequence

import numpy as np

from ....kernels.jit import inline, loop
from ..phrases.classes import (
    ADJECTIVE,
    AFTER,
    BEFORE,
    FIRST,
    FOREIGN,
    LAST,
    MEASURE,
    NOUN,
    NUMERAL,
    OTHER,
    TAG_CLASSES,
    UNTAGGED,
    VERB,
    WHOLE,
)
from ..phrases.text import CHINESE, STOP, Words, length_of, tag_mark

_LONE_BEFORE, _LONE_AFTER = 0.55, 0.7  # one character beside it, which is probably part of it
# A numeral belongs to a noun that it counts: 二胎补贴 and 三年级下册, not 胎补贴 and 年级下册.
_AFTER_NUMERAL, _WITH_NUMERAL = 0.02, 10.0


def tag_marks(tags: Sequence[str], excluded: Sequence[bool]) -> np.ndarray:
    """uint16: the bits of a mark for each of the built-in tagger's tags."""
    classes = (TAG_CLASSES.get(tag, OTHER) for tag in tags)
    return np.array(list(map(tag_mark, classes, excluded)), np.uint16)


@inline
def is_tagged(words: Words, word: int) -> bool:
    return words.tags[word] != UNTAGGED


@inline
def is_noun(words: Words, word: int) -> bool:
    return NOUN <= words.tags[word] <= FOREIGN


@inline
def is_lone_noun(words: Words, word: int) -> bool:
    """A noun of one character, such as 铅."""
    return words.kinds[word] == CHINESE and length_of(words, word) == 1 and is_noun(words, word)


@inline
def names_nothing(words: Words, first: int, end: int) -> bool:
    """A function word (什么样), the end of an amount (副对联, 多小时) or a predicate (想告诉)."""
    tag, before = words.tags[first], words.tags[first - 1]
    is_amount = tag == MEASURE or (tag == NUMERAL and words.kinds[first] == CHINESE)
    if is_amount and NUMERAL <= before <= MEASURE:
        return True
    if end - first == 1:
        return tag == OTHER
    if is_noun(words, end - 1):
        return False
    is_short = length_of(words, first) == 1 or length_of(words, end - 1) == 1
    return is_short and tag in (VERB, OTHER)


@inline
def is_noun_phrase(words: Words, first: int, end: int) -> bool:
    """Nouns, perhaps after an adjective or a numeral."""
    is_modified = words.tags[first] == ADJECTIVE or words.tags[first] == NUMERAL
    nouns = 0
    for word in range(first + is_modified, end):
        nouns += is_noun(words, word)
    return nouns == end - first - is_modified


@loop
def tag_factor(words: Words, first: int, end: int) -> float:
    """For one occurrence of a phrase."""
    tags, before = words.tags, first - 1
    factor = WHOLE[tags[first]] if end - first == 1 else FIRST[tags[first]] * LAST[tags[end - 1]]
    if words.kinds[before] > STOP:
        factor *= BEFORE[tags[before]]
        if length_of(words, before) == 1 and tags[before] != VERB:
            factor *= _LONE_BEFORE
    if words.kinds[end] > STOP:
        factor *= AFTER[tags[end]] * (_LONE_AFTER if is_lone_noun(words, end) else 1.0)
    if _counts_next(words, before):
        factor *= _AFTER_NUMERAL
    return factor * _WITH_NUMERAL if end - first > 1 and _counts_next(words, first) else factor


@inline
def _counts_next(words: Words, word: int) -> bool:
    """A numeral of one character, and then a short noun with no measure word between."""
    is_numeral = words.tags[word] == NUMERAL and length_of(words, word) == 1
    return is_numeral and is_noun(words, word + 1) and length_of(words, word + 1) <= 2
