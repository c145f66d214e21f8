"""What the rest of a document says for a phrase.

A long text has many repeated phrases, and mentions many people. Its headline says which matter.
The factors are tuned on every second one of Sohu's news articles and of the CSL abstracts.
"""

from math import log

from ....kernels.jit import loop
from ....kernels.table import find
from ..phrases.candidates import COUNT, FIRST, PhraseCounts, Runs
from ..phrases.classes import PERSON
from ..phrases.text import MarkedText, Words

_LONG = 200  # words. The factors of a long text begin here, and are whole at e times as many.
_IN_HEADLINE, _OF_PERSON = 6.0, 0.5
_SHARE_POWER = 0.5
_FULL_STOP = ord("。")  # a first line that ends so is no headline


@loop
def by_document(
    text: MarkedText, words: Words, runs: Runs, own: PhraseCounts, row: int, title: int
) -> float:
    """`title` is the length of the title, or 0."""
    first, end = runs.first[own.rows[row, FIRST]], runs.end[own.rows[row, FIRST]]
    length, factor = min(log(len(words.keys) / _LONG), 1.0), 1.0
    if length <= 0:
        return factor
    if words.starts[first] < title and text.codes[title - 1] != _FULL_STOP:
        factor *= _IN_HEADLINE
    if end - first == 1 and words.tags[first] == PERSON:
        factor *= _OF_PERSON
    return (factor * _share(words, own, row, first, end) ** _SHARE_POWER) ** length


@loop
def _share(words: Words, own: PhraseCounts, row: int, first: int, end: int) -> float:
    """The phrase's count over that of its commonest word. If it is low, the topic is that word."""
    most = own.rows[row, COUNT]
    for word in range(first, end):
        part = own.table[find(own.table, words.keys[word]), 1] - 1
        most = max(most, own.rows[part, COUNT]) if part >= 0 else most
    return own.rows[row, COUNT] / most
