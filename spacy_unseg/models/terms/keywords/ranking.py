"""Ranking the phrases of one document."""

from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np

from ....kernels.jit import inline, kernel, loop
from ....kernels.table import find
from ..phrases.candidates import (
    COUNT,
    DOCUMENTS,
    FIRST,
    LAST,
    LEFT,
    NOMINAL,
    RIGHT,
    SET_OFF,
    VERBAL,
    PhraseCounts,
    Runs,
    count_phrases,
    shape,
)
from ..phrases.classes import ADJECTIVE
from ..phrases.grammar import completeness, fitness, is_nominal
from ..phrases.keys import folded
from ..phrases.statistics import Statistics, count_in, row_of
from ..phrases.text import LATIN, NEWLINE, MarkedText, Words, kind_of, length_of
from ..phrases.traits import general_count, traits_of
from ..settings import Alphas
from .document import by_document
from .eligible import is_title, is_whole
from .tags import is_noun, is_noun_phrase, is_tagged, tag_factor

_SHORTLIST = 10  # phrases that are considered for each keyword wanted

# These factors are not the paper's. They are tuned on half of the CSL abstracts.
_RARE, _REPETITION_POWER = 2, 0.25  # a phrase with so many occurrences counts half
_TITLE, _LEAD = 20, 300  # characters: the later a phrase first occurs in the lead, the worse
_LONGEST_TITLE, _IN_TITLE, _IN_TITLE_AND_BODY = 60, 1.2, 2.0
_ABBREVIATED = 2.0  # for a phrase that is followed by its Latin form in brackets
_CHANCE_PER_CHARACTER, _CHANCE_PER_WORD = 0.5, 0.85  # for each word of one, or more, characters
# With tags: what is left of the dictionary's factor, and the factor for following 的 and not 不
_DICTIONARY_POWER, _NOUN_CUE = 0.5, 1.6
# Without a corpus. With a corpus of _SMALL_CORPUS words, these have half their weight.
_GENERAL_UNIT, _GENERAL_POWER, _COUNT_POWER, _PER_WORD = 100, 0.3, 0.35, 0.75
_SMALL_CORPUS = 10_000
# In a short text: the words for each keyword, and a keyword's least score over the best one's
_WORDS_PER_KEYWORD, _LEAST_SHARE, _CHANCE_IN_SHORT_TEXT = 4, 0.1, 0.05
_NO_NOUN_IN_SHORT_TEXT = 0.4  # for a phrase whose last word is tagged as something else
# In place of all that the words of a phrase say for it
_OF_TITLE, _OF_NAME, _OF_VERDICT = 1.2, 0.6, 0.8
_COMMON_VERDICT = 8000  # a general count, above which an adjective says less and less: 好, 多


class Passage(NamedTuple):
    """One document, with its words and its candidates."""

    text: MarkedText
    words: Words
    runs: Runs


class Borrowed(NamedTuple):
    """Occurrences in other documents that count towards this one. By default there are none."""

    keys: np.ndarray  # int64, of phrases
    weights: np.ndarray  # float64
    words: float  # the weighted length of those documents


NOTHING_BORROWED = Borrowed(np.zeros(0, np.int64), np.zeros(0), 0.0)


class Query(NamedTuple):
    domain: int
    alphas: Alphas
    bare: bool  # rank by the paper's ratio alone
    top_k: int
    short_text: int
    is_plain: bool  # as in Traits


class Keywords(NamedTuple):
    keys: np.ndarray  # int64, the best first
    scores: np.ndarray  # float64
    places: np.ndarray  # int64 (occurrences, 3): a keyword, its start and its end


@kernel
def find_keywords(
    passage: Passage,
    borrowed: Borrowed,
    statistics: Statistics,
    traits: np.ndarray,
    query: Query,
) -> Keywords:
    text, words, runs = passage
    own = count_phrases(words, runs, words.starts[-1:])
    # t_d of each phrase, and at the end that of all words (equation 5)
    lengthened = np.zeros(len(own.rows) + 1)
    for row in range(len(own.rows)):
        lengthened[row] = own.rows[row, COUNT]
    lengthened[-1] = len(words.keys) + borrowed.words
    for i, key in enumerate(borrowed.keys):
        row = own.table[find(own.table, key), 1] - 1
        if row >= 0:
            lengthened[row] += borrowed.weights[i]

    title = 0 if query.bare else _title_length(text)
    size = min(len(own.rows), _SHORTLIST * query.top_k)
    rows, scores = np.zeros(size, np.int64), np.zeros(size)
    for row in range(len(own.rows)):
        score = _score(passage, own, row, lengthened, statistics, traits, query)
        first, last = runs.first[own.rows[row, FIRST]], runs.first[own.rows[row, LAST]]
        if words.starts[first] < title < len(text.codes) - 1:
            score *= _IN_TITLE if words.starts[last] < title else _IN_TITLE_AND_BODY
        if score > 0 and not query.is_plain:
            score *= by_document(text, words, runs, own, row, title)
        keep_best(rows, scores, row, score)
    places = np.empty((len(runs.keys), 3), np.int64)
    taken = np.zeros(len(words.keys), np.bool_)
    kept, n = _select(passage, own, rows, scores, query, taken, places)
    for i in range(kept):
        rows[i] = runs.keys[own.rows[rows[i], FIRST]]
    return Keywords(rows[:kept], scores[:kept], places[:n])


@loop
def keep_best(items: np.ndarray, scores: np.ndarray, item: int, score: float) -> None:
    """Put an item in its place in a list of fixed length, if it scores above the last."""
    i = len(items)
    while i > 0 and scores[i - 1] < score:
        i -= 1
        if i + 1 < len(items):
            items[i + 1], scores[i + 1] = items[i], scores[i]
        items[i], scores[i] = item, score


@loop
def _score(
    passage: Passage,
    own: PhraseCounts,
    row: int,
    lengthened: np.ndarray,
    statistics: Statistics,
    traits: np.ndarray,
    query: Query,
) -> float:
    """The paper's keywordhood (equation 8), or by default its log times our own tuned factors."""
    _, words, runs = passage
    run, count = own.rows[row, FIRST], own.rows[row, COUNT]
    known, alphas = row_of(statistics, runs.keys[run]), query.alphas
    in_corpus = count + float(statistics.rows[known, COUNT])  # the document joins the corpus
    in_domain = count + float(count_in(statistics, known, query.domain))
    p1 = in_corpus / (len(words.keys) + statistics.sizes[-1])
    p3 = (in_domain + alphas[2] * p1) / (
        len(words.keys) + statistics.sizes[query.domain] + alphas[2]
    )
    p4 = (lengthened[row] + alphas[3] * p3) / (lengthened[-1] + alphas[3])
    if query.bare:
        return p4 / p1

    free_here = min(own.rows[row, LEFT], own.rows[row, RIGHT])
    free_elsewhere = min(statistics.rows[known, LEFT], statistics.rows[known, RIGHT])
    # How often a document that has the phrase uses it freely; little is known of a rare one.
    use = (free_here + float(free_elsewhere)) / (1.0 + statistics.rows[known, DOCUMENTS])
    use *= in_corpus / (in_corpus + _RARE) * free_here**_REPETITION_POWER
    first, end, whole = runs.first[run], runs.end[run], traits_of(traits, runs.keys[run])
    score = log(1 + p4 / p1) ** 2 * use * _prominence(passage, own, row)
    if not query.is_plain and is_whole(passage.text, words, first):
        return score * (_OF_TITLE if is_title(passage.text, words, first) else _OF_NAME)
    if words.tags[first] == ADJECTIVE and words.starts[end] - words.starts[first] == 1:
        rarity = min(_COMMON_VERDICT / (1 + general_count(whole)), 1) ** 2
        return score * _OF_VERDICT * rarity * (len(words.keys) < query.short_text)
    score *= _form(passage, own, row, whole)
    if in_corpus == 1 and not general_count(whole):
        score *= _chance(words, first, end, query.short_text)
    if is_tagged(words, first):
        if len(words.keys) < query.short_text and not is_noun(words, end - 1):
            score *= _NO_NOUN_IN_SHORT_TEXT
        weight = _SMALL_CORPUS / (_SMALL_CORPUS + statistics.sizes[-1])
        score *= _without_corpus(count, end - first, general_count(whole)) ** weight
    return score


@inline
def _prominence(passage: Passage, own: PhraseCounts, row: int) -> float:
    """High for a phrase that occurs early, next to punctuation or stop words, or with a gloss."""
    text, words, runs = passage
    run = own.rows[row, FIRST]
    set_off = 1 + own.rows[row, SET_OFF] / (2 * own.rows[row, COUNT])
    early = 1 / sqrt(1 + min(words.starts[runs.first[run]], _LEAD) / _TITLE)
    is_glossed = _opens_gloss(text, words.starts[runs.end[run]])
    return set_off * early * (_ABBREVIATED if is_glossed else 1.0)


@loop
def _form(passage: Passage, own: PhraseCounts, row: int, whole: int) -> float:
    """By the phrase's shape and parts of speech. `whole` holds the traits of the phrase itself."""
    text, words, runs = passage
    run, count = own.rows[row, FIRST], own.rows[row, COUNT]
    first, end = runs.first[run], runs.end[run]
    form, listed = shape(text, words, first, end), fitness(words, first, end, whole)
    if not is_tagged(words, first):
        return form * listed * completeness(words, first, end)
    if count == 1 and words.starts[end] - words.starts[first] == 1:
        return 0.0
    cues = (own.rows[row, NOMINAL] - own.rows[row, VERBAL]) / count
    return form * listed**_DICTIONARY_POWER * by_tags(words, runs, own, row) * _NOUN_CUE**cues


@loop
def by_tags(words: Words, runs: Runs, counted: PhraseCounts, row: int) -> float:
    """The geometric mean of `tag_factor` over a phrase's occurrences."""
    total, run = 0.0, counted.rows[row, LAST]
    while run >= 0:
        total += log(tag_factor(words, runs.first[run], runs.end[run]))
        run = counted.previous[run]
    return exp(total / counted.rows[row, COUNT])


@inline
def _without_corpus(count: int, words: int, general: int) -> float:
    """Takes the place of a corpus, which would show that the phrase is common, or a chance one."""
    common = 1 + general / _GENERAL_UNIT
    return common**-_GENERAL_POWER * count**-_COUNT_POWER * _PER_WORD ** (words - 1)


@inline
def _title_length(text: MarkedText) -> int:
    """That of the first line, if it is short enough to be a title, and else 0."""
    for i in range(min(len(text.codes), _LONGEST_TITLE)):
        if text.codes[i] == NEWLINE:
            return i
    return 0


@inline
def _opens_gloss(text: MarkedText, place: int) -> bool:
    """The text's final newline is no bracket, so a bracket has a character after it."""
    return folded(text.codes[place]) == 0x28 and kind_of(text.marks[place + 1]) == LATIN


@inline
def _chance(words: Words, first: int, end: int, short_text: int) -> float:
    """Words that occur together just once may do so by chance, and lone characters most of all."""
    weight = 1.0
    if end - first > 1:
        if len(words.keys) < short_text and not _names_something(words, first, end):
            weight = _CHANCE_IN_SHORT_TEXT
        for word in range(first, end):
            weight *= _CHANCE_PER_CHARACTER if length_of(words, word) == 1 else _CHANCE_PER_WORD
    return weight


@inline
def _names_something(words: Words, first: int, end: int) -> bool:
    if is_tagged(words, first):
        return is_noun_phrase(words, first, end)
    return is_nominal(words, first, end)


@loop
def _select(
    passage: Passage,
    own: PhraseCounts,
    rows: np.ndarray,
    scores: np.ndarray,
    query: Query,
    taken: np.ndarray,
    places: np.ndarray,
) -> tuple[int, int]:
    """Move the phrases that repeat no better one to the front. Count them and their places."""
    _, words, runs = passage
    kept = n = 0
    most, least_share = query.top_k, 0.0
    if len(words.keys) < query.short_text and not query.bare:
        most, least_share = min(most, 1 + len(words.keys) // _WORDS_PER_KEYWORD), _LEAST_SHARE
    for i in range(len(rows)):
        if kept == most or scores[i] == 0 or scores[i] < least_share * scores[0]:
            break
        if not query.bare and _repeats(passage, own, rows[i], rows[:kept], taken):
            continue
        rows[kept], scores[kept] = rows[i], scores[i]
        run = own.rows[rows[i], LAST]
        while run >= 0:
            for word in range(runs.first[run], runs.end[run]):
                taken[word] = True
            places[n, 0] = kept
            places[n, 1], places[n, 2] = words.starts[runs.first[run]], words.starts[runs.end[run]]
            n, run = n + 1, own.previous[run]
        kept += 1
    return kept, n


@loop
def _repeats(
    passage: Passage, own: PhraseCounts, row: int, kept: np.ndarray, taken: np.ndarray
) -> bool:
    """Whether a phrase holds a kept one, lies within one, or always overlaps one.

    A noun of one character may be part of another keyword: 铅 beside 铅中毒.
    """
    text, words, runs = passage
    run = own.rows[row, FIRST]
    start, end = words.starts[runs.first[run]], words.starts[runs.end[run]]
    for other in kept:
        run = own.rows[other, FIRST]
        low, high = words.starts[runs.first[run]], words.starts[runs.end[run]]
        if end - start == 1 or high - low == 1:
            continue
        if _holds(text, start, end, low, high) or _holds(text, low, high, start, end):
            return True
    run = own.rows[row, LAST]
    while run >= 0:
        if not (taken[runs.first[run]] or taken[runs.end[run] - 1]):
            return False
        run = own.previous[run]
    return True


@loop
def _holds(text: MarkedText, start: int, end: int, low: int, high: int) -> bool:
    """Whether the first string holds the second, other than as part of a Latin word."""
    length = high - low
    for place in range(start, end - length + 1):
        same = 0
        while same < length and folded(text.codes[place + same]) == folded(text.codes[low + same]):
            same += 1
        if same == length and not (_in_word(text, place) or _in_word(text, place + length)):
            return True
    return False


@inline
def _in_word(text: MarkedText, gap: int) -> bool:
    return kind_of(text.marks[gap - 1]) == LATIN and kind_of(text.marks[gap]) == LATIN
