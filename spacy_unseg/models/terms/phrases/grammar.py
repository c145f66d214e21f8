"""What the general dictionary says for a phrase as a term or keyword.

It gives each word a count and one part of speech, whatever the context. Without it, every word is
unlisted and every factor is 1.
"""

from math import log

import numpy as np

from ....kernels.jit import inline, loop
from .classes import (
    ACTION,
    ADJECTIVE,
    LISTED_CLASSES,
    LISTED_FIRST,
    LISTED_LAST,
    LISTED_WHOLE,
    NAME,
    NOUN,
    OTHER,
    VERB,
)
from .text import STOP, Words
from .traits import general_count, tag_in

_SHORT_NAME = 1.5  # a name is no worse for having two characters, as other words are
_LAST_LONE = 0.12  # a verb or function word of one character, as in 送餐倒 and 贾母因
_AFTER_MODIFIER, _BEFORE_HEAD = 0.8, 0.85  # the phrase is probably part of a longer one

# A factor falls by these powers of a general count, from these counts on.
_COMMON_WORD, _WORD_POWER = 300, 0.17
_COMMON_PART, _PART_POWER = 3000, 0.12


@inline
def class_of(traits: int) -> int:
    return LISTED_CLASSES[tag_in(traits)]


@loop
def fitness(words: Words, first: int, end: int, whole: int) -> float:
    """`whole` holds the traits of the phrase itself, which the dictionary may list."""
    if end - first == 1 or general_count(whole):
        factor = LISTED_WHOLE[class_of(whole)] * _rarity(whole, _COMMON_WORD, _WORD_POWER)
        is_short_name = class_of(whole) == NAME and words.starts[end] - words.starts[first] == 2
        return factor * _SHORT_NAME if is_short_name else factor
    head, tail = words.traits[first], words.traits[end - 1]
    factor = LISTED_FIRST[class_of(head)] * LISTED_LAST[class_of(tail)]
    if class_of(tail) in (VERB, OTHER) and words.starts[end] - words.starts[end - 1] == 1:
        factor *= _LAST_LONE
    return (
        factor * _rarity(head, _COMMON_PART, _PART_POWER) * _rarity(tail, _COMMON_PART, _PART_POWER)
    )


@inline
def _rarity(traits: int, common: int, power: float) -> float:
    count = general_count(traits)
    return np.exp(power * log(common / count)) if count > common else 1.0


@inline
def completeness(words: Words, first: int, end: int) -> float:
    """Below 1 if the words on either side would belong to the same noun phrase."""
    before, after = class_of(words.traits[first - 1]), class_of(words.traits[end])
    factor = 1.0
    if words.kinds[first - 1] > STOP and before in (NOUN, ACTION, ADJECTIVE):
        factor *= _AFTER_MODIFIER
    if words.kinds[end] > STOP and after in (NOUN, ACTION, VERB):
        factor *= _BEFORE_HEAD
    return factor


@inline
def is_nominal(words: Words, first: int, end: int) -> bool:
    """Whether the dictionary has each of these words as a noun or a name."""
    nouns = 0
    for word in range(first, end):
        nouns += NOUN <= class_of(words.traits[word]) <= ACTION
    return nouns == end - first
