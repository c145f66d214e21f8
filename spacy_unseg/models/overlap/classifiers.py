"""The nine naive Bayes classifiers NBC(l, r) of Li et al. (2003), and their vote.

    log NBC(l, r) = log p(Seg) + log p(l words before | first word) + log p(r words after | last)

In the paper p(Seg) is a product of unigrams (equation 3), and the contexts come from the trigram
model (equation 4). Here the contexts have a weight, and p(Seg) has three more terms, which
matter where the words are rare: see `OverlapSettings`.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...kernels.table import to_rows
from ...kernels.trigrams import BOUNDARY, Trigrams, log_bigram, log_trigram, log_unigram
from .ambiguity import CLASSIFIERS, MILLI
from .matching import BACKWARD, FORWARD, INSIDE, make_bonds, match
from .settings import OverlapSettings
from .vocabulary import Vocabulary

LONGEST_STRING = 62  # letters; the cuts of a reading are the bits of one number

# Columns of what `find_ambiguities` returns.
START, END = 0, 1
CUTS = 2  # plus FORWARD or BACKWARD: bit i is set if a word starts at letter START + i
BALLOTS = 4  # bit 3·l + r is set if NBC(l, r) prefers the forward reading
LEAD = 5  # the forward reading's mean lead in log probability, times MILLI
COLUMNS = 6

# Columns of Scores.words.
_SIZES = 4  # a word's size is its number of ideographs, up to 3
_UNIGRAM, _SPELLING, _SIZE = range(3)
_BEFORE, _AFTER = 3, 3 + _SIZES  # plus a size: the word's taste for such a neighbour
_SIZE_SMOOTHING = 4.0


class Scores(NamedTuple):
    """The model as the kernels read it."""

    trie: np.ndarray
    bonds: np.ndarray
    words: np.ndarray  # float32 (vocabulary, 11)
    weights: np.ndarray  # of the context, and of the bigrams within a reading
    unigrams: np.ndarray  # the parts of Trigrams
    bigrams: np.ndarray
    trigrams: np.ndarray


def make_scores(
    vocabulary: Vocabulary, counts: np.ndarray, trigrams: Trigrams, settings: OverlapSettings
) -> Scores:
    """`counts` are those of the words in the corpus that `trigrams` was fitted to."""
    sizes = vocabulary.ideographs().clip(max=_SIZES - 1)
    keys = to_rows(trigrams.bigrams)[:, 0]
    lefts, rights = (keys >> 32) - 1, keys & 0xFFFFFFFF
    smoothed = counts + settings.prior_count
    words = np.column_stack(
        [
            np.log(smoothed / smoothed.sum()),
            settings.spelling_weight * _productivity(vocabulary),
            sizes,
            settings.length_weight * _tastes(rights, sizes[lefts], len(sizes)),
            settings.length_weight * _tastes(lefts, sizes[rights], len(sizes)),
        ]
    )
    weights = np.array([settings.context_weight, settings.link_weight])
    return Scores(
        vocabulary.trie,
        make_bonds(vocabulary.spellings),
        np.ascontiguousarray(words, np.float32),
        weights,
        *trigrams,
    )


def _productivity(vocabulary: Vocabulary) -> np.ndarray:
    """The log number of words with the same first letter, plus that with the same last."""
    letters, offsets = vocabulary.spellings
    long = np.diff(offsets) > 1
    scores = np.zeros(len(long))
    for edges in (letters[offsets[:-1]][long], letters[offsets[1:] - 1][long]):
        scores[long] += np.log1p(np.bincount(edges)[edges])
    return scores


def _tastes(words: np.ndarray, sizes: np.ndarray, n: int) -> np.ndarray:
    """log P(size | word) / P(size), from the sizes of each word's distinct neighbours."""
    table = np.bincount(words * _SIZES + sizes, minlength=n * _SIZES).reshape(n, _SIZES)
    usual = (table.sum(axis=0) + 1) / (table.sum() + _SIZES)
    totals = table.sum(axis=1, keepdims=True)
    return np.log((table / usual + _SIZE_SMOOTHING) / (totals + _SIZE_SMOOTHING))


@kernel
def find_ambiguities(scores: Scores, letters: np.ndarray) -> np.ndarray:
    """A row of int64 for each longest string that the two matchings read differently."""
    found = np.empty((len(letters) // 3, COLUMNS), np.int64)
    return found[: _find(scores, match(scores.trie, scores.bonds, letters), found)]


@loop
def _find(scores: Scores, readings: np.ndarray, found: np.ndarray) -> int:
    n = start = 0
    while start < readings.shape[1]:
        end = start + 1
        if readings[FORWARD, start] != readings[BACKWARD, start]:
            while readings[FORWARD, end] == INSIDE or readings[BACKWARD, end] == INSIDE:
                end += 1
            if end - start <= LONGEST_STRING:
                found[n, START], found[n, END] = start, end
                _vote(scores, readings, found[n])
                n += 1
        start = end
    return n


@loop
def _vote(scores: Scores, readings: np.ndarray, row: np.ndarray) -> None:
    start, end = row[START], row[END]
    context = _neighbours(readings, start - 1, -1) + _neighbours(readings, end, 1)
    row[CUTS + FORWARD], forward = _terms(scores, readings[FORWARD, start:end], context)
    row[CUTS + BACKWARD], backward = _terms(scores, readings[BACKWARD, start:end], context)
    row[BALLOTS], total = 0, 0.0
    for left in range(3):
        for right in range(3):
            lead = forward[left] - backward[left] + forward[3 + right] - backward[3 + right]
            row[BALLOTS] |= (lead > 0) << (3 * left + right)
            total += lead
    row[LEAD] = MILLI * total / CLASSIFIERS


@loop
def _neighbours(readings: np.ndarray, at: int, direction: int) -> tuple[int, int]:
    """The nearest word from `at` on, and the next. Where in doubt, those of backward matching."""
    near = INSIDE
    while 0 <= at < readings.shape[1] and near != BOUNDARY:
        if readings[BACKWARD, at] != INSIDE:
            if near != INSIDE:
                return near, readings[BACKWARD, at]
            near = readings[BACKWARD, at]
        at += direction
    return max(near, BOUNDARY), BOUNDARY


@loop
def _terms(
    scores: Scores, reading: np.ndarray, context: tuple[int, int, int, int]
) -> tuple[int, tuple[float, ...]]:
    """A reading's cuts; log p(Seg) with each left window, then the term of each right window."""
    model, words = Trigrams(scores.unigrams, scores.bigrams, scores.trigrams), scores.words
    before, far_before, after, far_after = context
    first = last = reading[0]
    cuts, own = 0, 0.0
    for i in range(len(reading)):
        word = reading[i]
        if word != INSIDE:
            cuts |= 1 << i
            own += words[word, _UNIGRAM] + words[word, _SPELLING]
            if i > 0:
                link = log_bigram(model, last, word) - log_unigram(model, word)
                own += scores.weights[1] * link + _fit(words, last, word)
            last = word
    entering = _fit(words, before, first) - words[first, _UNIGRAM]
    left1 = left2 = entering + log_bigram(model, before, first)
    if before != BOUNDARY:
        left2 = entering + log_trigram(model, far_before, before, first)
    right1 = right2 = _fit(words, last, after) + log_bigram(model, last, after)
    if after != BOUNDARY:
        right2 += log_trigram(model, last, after, far_after)
    w = scores.weights[0]
    return cuts, (own, own + w * left1, own + w * left2, 0.0, w * right1, w * right2)


@inline
def _fit(words: np.ndarray, left: int, right: int) -> float:
    """How well each of two neighbours likes the other's size."""
    return (
        words[left, _AFTER + int(words[right, _SIZE])]
        + words[right, _BEFORE + int(words[left, _SIZE])]
    )
