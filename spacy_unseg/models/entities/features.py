"""A word in its line, as the entities see it. Saved models rely on all of this.

Besides the columns of `descriptions`, a word has those below. The lists give each name a kind,
which is 0 for any other word, and mark the words that end an organisation's name, such as 公司.
"""

import numpy as np

from ...kernels.crf.features import Templates
from ...kernels.jit import inline, kernel, loop
from ...text.lexical import descriptions as D
from ...text.lexical.descriptions import Lists, Words, describe, extend_hash, gloss_of
from ...text.lexical.entities import BEGIN, END, INSIDE, PLACES

(
    KIND,  # of the word as a name
    STEM_KIND,  # of the word without its last character
    LISTED_RUN,  # the kind of a listed name of several words, and the word's place in it
    LOOK,  # PLAIN, NAME, PLACE or UNLISTED
    IS_ENDING,
    TO_ENDING,  # how far ahead in the clause such a word is,
    ENDING,  # and its last character
    FROM_NAME,  # how far back in the clause a word is that does not look PLAIN, and its look
    IN_TITLE,  # whether it is between 《 and 》
    COLUMNS,
) = range(D.COLUMNS, D.COLUMNS + 10)
PLAIN, NAME, PLACE, UNLISTED = range(4)

ROWS = 1 << 17
LONGEST_RUN = 8  # words
_REACH, _FAR = 8, 6  # words. Distances from _FAR on count as one.
_GLOSS_BITS, _KIND_BITS = 10, 6
_OPENS, _CLOSES, _PARENTHESES = ord("《"), ord("》"), tuple(map(ord, "()（）"))
_LINKS = tuple(map(ord, "的在是了"))  # these end the search for an ending, as a sign does

_OF_WORD = (
    "SHAPE, WORD, FIRST, LAST, FIRST SHAPE, LAST SHAPE, HEAD, TAIL, JIEBA CUTWORD, "
    "JIEBA FREQUENCY, CUTWORD GLOSS, JIEBA GLOSS, CUTWORD SHAPE, GUESS SURENESS SHAPE, "
    "GUESS SURENESS LOOK, STEM_TAGS, LAST_TAGS, KIND, KIND SHAPE, STEM_KIND, STEM_KIND LAST"
)
_OF_NEIGHBOURS = (
    "WORD-1, WORD+1, WORD-2, WORD+2, WORD-1 WORD, WORD WORD+1, LAST-1, FIRST+1, LAST+1, "
    "CUTWORD-1 SHAPE-1, CUTWORD+1 SHAPE+1, CUTWORD WORD-1, CUTWORD WORD+1, WORD CUTWORD-1, "
    "WORD CUTWORD+1, CUTWORD-1 CUTWORD CUTWORD+1, KIND-1, KIND+1, LOOK WORD+1, LOOK-1 WORD, "
    "LOOK-1 LOOK LOOK+1, GUESS-1 LOOK-1, GUESS+1 LOOK+1"
)
_OF_CLAUSE = (
    "IN_TITLE, LISTED_RUN, TO_ENDING LOOK, ENDING, TO_ENDING CUTWORD, FROM_NAME IS_ENDING, "
    "FROM_NAME TO_ENDING, IS_ENDING TO_ENDING"
)
TEMPLATES = Templates.of(
    ", ".join([_OF_WORD, _OF_NEIGHBOURS, _OF_CLAUSE]).split(", "), vars(D) | vars(), ROWS
)


def with_kinds(
    glosses: np.ndarray, kinds: np.ndarray, is_place: np.ndarray, is_ending: np.ndarray
) -> np.ndarray:
    """The number that `build_lists` takes as a word's gloss. A kind is below 64."""
    return ((is_ending * 2 + is_place << _KIND_BITS) + kinds << _GLOSS_BITS) + glosses


@inline
def _kind(gloss: int) -> int:
    return gloss >> _GLOSS_BITS & (1 << _KIND_BITS) - 1


@kernel
def describe_line(lists: Lists, words: Words, chosen: np.ndarray) -> np.ndarray:
    """int64 (chosen, COLUMNS), for the words of one line."""
    own, rows = describe(lists, words, chosen), np.zeros((len(chosen), COLUMNS), np.int64)
    for i in range(len(chosen)):
        for column in range(D.COLUMNS):
            rows[i, column] = own[i, column]
        _describe_word(lists, words.codes, words.starts[chosen[i]], words.ends[chosen[i]], rows[i])
    _find_listed_runs(lists, words, chosen, rows)
    _look_around(words, chosen, rows)
    return rows


@loop
def _describe_word(lists: Lists, codes: np.ndarray, start: int, end: int, row: np.ndarray) -> None:
    gloss = row[D.GLOSS]
    flags = gloss >> _GLOSS_BITS + _KIND_BITS
    row[D.GLOSS], row[KIND], row[IS_ENDING] = (
        gloss & (1 << _GLOSS_BITS) - 1,
        _kind(gloss),
        flags >> 1,
    )
    if end - start > 2:
        row[STEM_KIND] = _kind(gloss_of(lists, extend_hash(lists, 0, codes, start, end - 1) | 1))
    if row[KIND] and end - start > 1:
        row[LOOK] = PLACE if flags & 1 else NAME
    elif row[D.SHAPE] >= D.IDEOGRAPHS and gloss + row[D.JIEBA] + row[D.CUTWORD] == 0:
        row[LOOK] = UNLISTED


@loop
def _find_listed_runs(lists: Lists, words: Words, chosen: np.ndarray, rows: np.ndarray) -> None:
    """From the left, and the longest first."""
    first = 0
    while first < len(chosen):
        value, last, kind = 0, first, 0
        for i in range(first, min(first + LONGEST_RUN, len(chosen))):
            if rows[i, D.SHAPE] == D.SIGNS:
                break
            start, end = words.starts[chosen[i]], words.ends[chosen[i]]
            value = extend_hash(lists, value, words.codes, start, end)
            found = _kind(gloss_of(lists, value | 1)) if i > first else 0
            if found:
                last, kind = i, 2 * found + (end - words.starts[chosen[first]] > 2)
        if kind:
            for i in range(first + 1, last):
                rows[i, LISTED_RUN] = PLACES * kind + INSIDE
            rows[first, LISTED_RUN] = PLACES * kind + BEGIN
            rows[last, LISTED_RUN] = PLACES * kind + END
        first = last + 1


@loop
def _look_around(words: Words, chosen: np.ndarray, rows: np.ndarray) -> None:
    name, ending, in_title = -_REACH - 1, len(rows) + _REACH, False
    for i in range(len(rows)):
        code = words.codes[words.starts[chosen[i]]]
        rows[i, IN_TITLE] = in_title and code != _CLOSES
        in_title = code == _OPENS or rows[i, IN_TITLE] != 0
        if _ends_clause(rows[i], code):
            name = -_REACH - 1
        if i - name <= _REACH:
            rows[i, FROM_NAME] = 4 * min(i - name, _FAR) + rows[name, LOOK]
        name = name if rows[i, LOOK] == PLAIN else i
    for i in range(len(rows) - 1, -1, -1):
        is_single = words.ends[chosen[i]] - words.starts[chosen[i]] == 1
        code = words.codes[words.starts[chosen[i]]]
        if _ends_clause(rows[i], code) or (is_single and code in _LINKS):
            ending = len(rows) + _REACH
        if ending - i <= _REACH:
            rows[i, TO_ENDING], rows[i, ENDING] = min(ending - i, _FAR), rows[ending, D.LAST]
        ending = i if rows[i, IS_ENDING] else ending


@inline
def _ends_clause(row: np.ndarray, code: int) -> bool:
    """A company's name may have a place in parentheses."""
    return row[D.SHAPE] == D.SIGNS and code not in _PARENTHESES
