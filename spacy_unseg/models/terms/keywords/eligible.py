"""Which runs of words may be a keyword.

A 《title》 or a name of several words is one candidate, and its parts are none.
"""

import numpy as np

from ....kernels.jit import inline, kernel, loop
from ..phrases.candidates import Runs
from ..phrases.classes import ADJECTIVE, NAME, NUMERAL, PERSON, PLACE
from ..phrases.keys import extend
from ..phrases.text import (
    CHINESE,
    IN_NAME,
    NEWLINE,
    NUMBER,
    STARTS_NAME,
    STOP,
    MarkedText,
    Words,
    is_excluded,
    length_of,
)
from ..phrases.traits import ORGANISATION, in_group
from .tags import is_noun, is_tagged

_OPENS, _CLOSES = map(ord, "《》")
_LONGEST = 24  # characters of a title or a name


@kernel
def eligible_runs(text: MarkedText, words: Words, runs: Runs, is_plain: bool) -> Runs:
    """In order of their starts. If `is_plain`, only the user's limit by tags applies."""
    most = len(runs.keys) + len(words.keys)
    kept = Runs(np.empty(most, np.int64), np.empty(most, np.int32), np.empty(most, np.int32))
    ends = np.zeros(len(words.keys), np.int64)
    if not is_plain:
        _find_wholes(text, words, ends)
    n = _choose(text, words, runs, ends, is_plain, kept)
    return Runs(kept.keys[:n], kept.first[:n], kept.end[:n])


@inline
def is_whole(text: MarkedText, words: Words, first: int) -> bool:
    """Whether an eligible run from this word is a title, or a name of several words."""
    return text.marks[words.starts[first]] & STARTS_NAME != 0


@inline
def is_title(text: MarkedText, words: Words, first: int) -> bool:
    return text.codes[words.starts[first] - 1] == _OPENS


@loop
def _choose(
    text: MarkedText, words: Words, runs: Runs, ends: np.ndarray, is_plain: bool, kept: Runs
) -> int:
    n = run = 0
    for first in range(len(words.keys)):
        if ends[first] and is_whole(text, words, first):
            n = _add(text, words, first, ends[first], kept, n)
        elif not is_plain and not ends[first] and _is_verdict(words, first):
            n = _add(text, words, first, first + 1, kept, n)
        while run < len(runs.keys) and runs.first[run] == first:
            end, is_free = runs.end[run], True
            for word in range(first, end):
                is_free &= ends[word] == 0
            if is_plain or (is_free and not _is_amount(words, first, end)):
                n = _add(text, words, first, end, kept, n)
            run += 1
    return n


@loop
def _add(text: MarkedText, words: Words, first: int, end: int, kept: Runs, n: int) -> int:
    """Unless one of its words has a tag that the user has excluded."""
    for word in range(first, end):
        if is_excluded(text, words, word):
            return n
    key = extend(0, text.codes, words.starts[first], words.starts[end])
    kept.keys[n], kept.first[n], kept.end[n] = key, first, end
    return n + 1


@loop
def _find_wholes(text: MarkedText, words: Words, ends: np.ndarray) -> None:
    """Give each word of a title or name the end of it, and leave STARTS_NAME just on the first."""
    first = 0
    while first < len(words.keys):
        end = _end_of_title(text, words, first) or _end_of_name(text, words, first)
        for word in range(first, max(end, first + 1)):
            ends[word] = end
            text.marks[words.starts[word]] &= ~STARTS_NAME
        text.marks[words.starts[first]] |= STARTS_NAME if end else 0
        first = max(end, first + 1)


@loop
def _end_of_title(text: MarkedText, words: Words, first: int) -> int:
    """0 if no title starts at this word."""
    for end in range(first + 1, len(words.keys) if is_title(text, words, first) else 0):
        code = text.codes[words.starts[end]]
        if words.starts[end] - words.starts[first] > _LONGEST or code in (NEWLINE, _OPENS):
            break
        if code == _CLOSES:
            return end
    return 0


@loop
def _end_of_name(text: MarkedText, words: Words, first: int) -> int:
    """An entity of the Doc, or else a proper noun, any nouns and a word such as 大学. Or 0."""
    end = first + 1
    while is_whole(text, words, first) and text.marks[words.starts[end]] & IN_NAME:
        end += 1
    if end > first + 1:
        return end if words.starts[end] - words.starts[first] <= _LONGEST else 0
    if words.tags[first] not in (NAME, PLACE) or words.kinds[first] <= STOP:
        return 0
    found = 0
    for word in range(first + 1, len(words.keys)):
        is_part = is_noun(words, word) or words.tags[word] in (ADJECTIVE, NUMERAL)
        if words.kinds[word] <= STOP or words.starts[word + 1] - words.starts[first] > _LONGEST:
            break
        if in_group(words.traits[word], ORGANISATION):
            found = word + 1
        elif found or not is_part or words.tags[word] == PERSON:
            break
    return found


@inline
def _is_verdict(words: Words, word: int) -> bool:
    """An adjective of one character that modifies no noun: 太慢了."""
    is_lone = words.kinds[word] == CHINESE and length_of(words, word) == 1
    return is_lone and words.tags[word] == ADJECTIVE and not is_noun(words, word + 1)


@loop
def _is_amount(words: Words, first: int, end: int) -> bool:
    """It has a numeral, which neither counts a noun (二次开发) nor follows one (维生素B 12)."""
    if not is_tagged(words, first) or is_noun(words, end - 1):
        return False
    for word in range(first, end):
        is_numeral = words.tags[word] == NUMERAL or words.kinds[word] == NUMBER
        if is_numeral and not (word == end - 1 > first and is_noun(words, word - 1)):
            return True
    return False
