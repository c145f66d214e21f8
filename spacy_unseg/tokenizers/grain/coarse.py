"""The coarse grain: compounds, terms and the names of organisations. Tuned by reading output.

Word lists hold many phrases too (解决问题, 味道不错), so the parts of a compound must be nouns.
"""

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.packed import Packed, unpack
from ...text.lexical import word_kinds as K
from ...text.lexical.word_kinds import WordKinds, kind_of
from ...text.scan.units import CUT, EMOJI, LETTERS, Units, is_ideograph

_MOST_WORDS = 8  # in a compound or a name
_ORDINAL = ord("第")
_NOMINAL = K.NOUN | K.NAME | K.MODIFIER
_FIRST, _KIND, _IS_OPEN = range(3)  # columns: a word's first unit, its bits, and if it may join


@kernel
def coarse_starts(kinds: Packed, units: Units, starts: np.ndarray) -> np.ndarray:
    """Those of `starts` that lie inside no compound. The longest goes first, and no CUT closes."""
    words, found = np.empty((len(starts), 3), np.int64), np.empty(len(starts), np.int32)
    _describe(unpack(kinds), units, starts, words)
    return found[: _join_words(unpack(kinds), units.symbols, starts, words, found)]


@loop
def _describe(kinds: WordKinds, units: Units, starts: np.ndarray, words: np.ndarray) -> None:
    symbols, end, was_text = units.symbols, 0, False
    for word in range(len(starts) - 1):
        first, is_text = end, units.starts[end] == starts[word]  # the user may cut inside a unit
        while units.starts[end] < starts[word + 1]:
            is_text &= is_ideograph(symbols[end]) or LETTERS <= symbols[end] < EMOJI
            end += 1
        is_text &= units.starts[end] == starts[word + 1]
        kind = _kind_of_word(kinds, symbols, first, end) if is_text else K.FUNCTION
        words[word, _FIRST], words[word, _KIND] = first, kind
        words[word, _IS_OPEN] = is_text and was_text and units.gaps[first] != CUT
        was_text = is_text
    words[len(starts) - 1, _FIRST], words[len(starts) - 1, _IS_OPEN] = end, False


@loop
def _kind_of_word(kinds: WordKinds, symbols: np.ndarray, first: int, end: int) -> int:
    """An unlisted word is taken for a noun or a name, unless it has a function word inside."""
    kind = kind_of(kinds, symbols, first, end)
    if symbols[first] == _ORDINAL:
        return K.FUNCTION
    if kind & K.LISTED:
        return kind
    for unit in range(first, end):
        if kind_of(kinds, symbols, unit, unit + 1) & K.FUNCTION:
            return kind
    return kind | K.NOUN | K.NAME * (end - first > 1)


@loop
def _join_words(
    kinds: WordKinds, symbols: np.ndarray, starts: np.ndarray, words: np.ndarray, found: np.ndarray
) -> int:
    n = first = 0
    while first < len(starts) - 1:
        found[n] = starts[first]
        limit = first + 1
        while words[limit, _IS_OPEN] and limit - first < _MOST_WORDS:
            limit += 1
        end = _end_of_compound(kinds, symbols, words, first, limit)
        if limit > first + 1:
            end = max(end, _end_of_name(kinds, symbols, words, first, limit))
        n, first = n + 1, end
    found[n] = starts[-1]
    return n + 1


@loop
def _end_of_compound(
    kinds: WordKinds, symbols: np.ndarray, words: np.ndarray, first: int, limit: int
) -> int:
    """The end of the longest compound that starts at the word `first`, or else of that word."""
    for end in range(limit, first + 1, -1):
        if _is_compound(kinds, symbols, words, first, end):
            return end
    return first + 1


@loop
def _is_compound(
    kinds: WordKinds, symbols: np.ndarray, words: np.ndarray, first: int, end: int
) -> bool:
    if end - first == 2 and words[end, _FIRST] - words[first, _FIRST] < 3:
        return False
    are_nouns = words[first, _KIND] & _NOMINAL != 0  # a verb here would have an object
    for word in range(first, end):
        kind = words[word, _KIND]
        if kind & K.FUNCTION or (_length(words, word) == 1 and word < end - 1):
            return False
        are_nouns &= word == end - 1 or kind & (_NOMINAL | K.ACTION) != 0
    whole, head = _kind(kinds, symbols, words, first, end), words[end - 1, _KIND]
    if whole & K.HEADWORD:
        wanted = K.NOUN | K.ACTION if _length(words, end - 1) > 1 else K.SUFFIX * are_nouns
        return (head & wanted | whole & (K.NAME | K.IDIOM)) != 0
    if not are_nouns or _length(words, end - 1) == 1:
        return False
    if words[first, _KIND] & K.PLACE and (head & K.FIRM or not whole & K.NAME):  # 中国/电影
        return False
    return bool(whole & K.TERM) or (whole & K.COMPOUND != 0 and head & (K.NOUN | K.ACTION) != 0)


@loop
def _end_of_name(
    kinds: WordKinds, symbols: np.ndarray, words: np.ndarray, first: int, limit: int
) -> int:
    """The end of an organisation's name that starts at the word `first`, or else of that word.

    Such a name is a proper noun, any nouns, and a word such as 大学.
    """
    found, word, is_specific = first + 1, first + 0, False
    while word < limit:
        wanted, end = K.ORGANISATION | K.FIRM * is_specific, limit if word > first else word
        while end > word and not _kind(kinds, symbols, words, word, end) & wanted:
            end -= 1
        if end > word:
            found, word, is_specific = end, end, True  # another may follow: 集团/公司
            continue
        if found > first + 1:
            break
        end = _end_of_compound(kinds, symbols, words, word, limit)
        kind = _kind(kinds, symbols, words, word, end)
        if end == word + 1 or not kind & K.NAME:  # only a name counts as one part: 字节/跳动
            end, kind = word + 1, words[word, _KIND]
        may_be_action = word > first + 1 or not is_specific  # not in 王芳/管理/公司
        wanted = K.NAME if word == first else _NOMINAL | K.ACTION * may_be_action
        is_ordinal = word > first and symbols[words[word, _FIRST]] == _ORDINAL
        is_part = is_ordinal or (kind & wanted != 0 and not kind & K.FUNCTION)
        if not is_part or _length(words, word) == 1:
            break
        word, is_specific = end, is_specific or kind & (K.NAME | K.PLACE) == K.NAME
    return found


@inline
def _kind(kinds: WordKinds, symbols: np.ndarray, words: np.ndarray, first: int, end: int) -> int:
    return kind_of(kinds, symbols, words[first, _FIRST], words[end, _FIRST])


@inline
def _length(words: np.ndarray, word: int) -> int:
    return words[word + 1, _FIRST] - words[word, _FIRST]
