"""A word as the tagger sees it: the columns of `descriptions`, and more on its parts."""

import numpy as np

from ...kernels.jit import kernel, loop
from ...kernels.table import find
from ...text.lexical import descriptions as D
from ...text.lexical.descriptions import Lists, Words, gloss_of, key_of, letter_of, tags_of
from ...text.lexical.glosses import Gloss

(
    SURNAME,  # 1 if it starts with one, and is no common word
    SECOND,  # its second character
    SECOND_TAGS,
    PENULTIMATE,
    TAIL_KIND,  # the usual kind of the listed words that have its TAIL, and how usual it is
    ENDING,  # the longest listed word that it ends with, if two characters come before that
    ENDING_TAGS,
    OPENING_TAGS,  # those of the longest listed word that it starts with
    COLUMNS,
) = range(D.COLUMNS, D.COLUMNS + 9)

_IS_SURNAME, _IS_COMMON = int(Gloss.SURNAME), int(Gloss.COMMON)
_LONGEST_PART = 4


@kernel
def describe(lists: Lists, words: Words, chosen: np.ndarray) -> np.ndarray:
    """int64 (chosen, COLUMNS). None of the chosen words may be empty."""
    rows = np.empty((len(chosen), COLUMNS), np.int64)
    for i in range(len(chosen)):
        start, end = words.starts[chosen[i]], words.ends[chosen[i]]
        D.describe_word(lists, words.codes, start, end, rows[i])
        for column in range(D.COLUMNS, COLUMNS):
            rows[i, column] = 0
        if end - start > 1 and rows[i, D.SHAPE] != D.SIGNS:
            _describe_parts(lists, words.codes, start, end, rows[i])
    return rows


@loop
def _describe_parts(lists: Lists, codes: np.ndarray, start: int, end: int, row: np.ndarray) -> None:
    if row[D.GLOSS] & _IS_COMMON == 0:
        row[SURNAME] = gloss_of(lists, key_of(lists, codes, start, start + 1)) & _IS_SURNAME != 0
    if end - start > 2:
        row[SECOND] = letter_of(lists, codes[start + 1])
        row[SECOND_TAGS] = tags_of(lists, codes, start + 1, start + 2)
        row[PENULTIMATE] = letter_of(lists, codes[end - 2])
        row[TAIL_KIND] = lists.entries[find(lists.entries, row[D.TAIL] ^ D.OF_TAIL), 1]
    for length in range(2, min(end - start - 1, _LONGEST_PART + 1)):
        tags = tags_of(lists, codes, end - length, end)
        if tags:
            row[ENDING], row[ENDING_TAGS] = key_of(lists, codes, end - length, end), tags
        row[OPENING_TAGS] = tags_of(lists, codes, start, start + length) or row[OPENING_TAGS]
