"""The lexicon of a corpus, as a trained tokenizer cuts it."""

from collections.abc import Iterable

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.random import scramble
from ...kernels.table import claim, new_table, reserve, room, to_rows
from ...models.segmenter.confidence import confidences
from ...models.segmenter.ngrams import NGrams
from ...text.batches import as_lines, groups
from ...text.scan.characters import DIGIT, HAN, LETTER, character_classes, code_points
from ...text.scan.units import APART, LOOSE
from ...text.splitter import Splitter
from ..cutters.cutter import Cutter
from ..cutters.lexicon import CONTEXT, LISTABLE, Lexicon
from .corpus_cuts import CorpusCuts

_COUNT, _BATCH, _START, _END, _NEIGHBOUR, _VOTES = range(1, 7)  # columns of the table of words
_WITH_FUNCTION_WORD = 0.75  # the factor on the confidence of such a word as 范围内
NO_REPEATS = 2**31


def count_words(
    texts: Iterable[str],
    cutter: Cutter,
    cuts: CorpusCuts,
    repeat_length: int = NO_REPEATS,
) -> Lexicon:
    """The words, in their commonest spelling, with counts and examples but no confidences.

    With a `repeat_length`, a line counts once, and so does a clause of that many characters.
    """
    table, clauses = new_table(0, _VOTES), new_table(0)
    lines: list[str] = []
    for group in groups(texts if repeat_length == NO_REPEATS else dict.fromkeys(texts)):
        batch = as_lines(group)
        codes, starts, done = code_points(batch), cuts.word_starts(cutter, group), 0
        kept = np.zeros(len(starts), np.bool_)
        clauses = reserve(clauses, len(codes) // repeat_length + 1)
        _choose_tokens(codes, character_classes(), starts, clauses, repeat_length, kept)
        while done < len(starts) - 1:
            table = reserve(table, 16 + len(starts) // 8)
            done = _count(codes, starts, kept, table, len(lines), done)
        lines.append(batch)
    rows = to_rows(table)
    rows = rows[np.lexsort((rows[:, _START], rows[:, _BATCH], -rows[:, _COUNT]))]
    words, counts, examples, places = [], [], [], []
    for count, number, start, end in rows[:, _COUNT:_NEIGHBOUR].tolist():
        batch = lines[number]
        if LISTABLE.fullmatch(word := batch[start:end]):
            before = batch[max(start - CONTEXT, 0) : start].rpartition("\n")[2].lstrip()
            words.append(word)
            counts.append(count)
            examples.append(before + word + batch[end : end + CONTEXT].partition("\n")[0].rstrip())
            places.append(len(before))
    unrated = np.zeros(len(words), np.float32)
    return Lexicon(
        words, np.array(counts, np.int64), unrated, examples, np.array(places, np.uint8)
    ).distinct()


def set_confidences(
    lexicon: Lexicon, grams: NGrams, splitter: Splitter, rules: Splitter
) -> Lexicon:
    """Set the confidences. `splitter` is that of the n-grams, and `rules` marks doubtful words."""
    found = confidences(splitter.spell(lexicon.words, fused=True), lexicon.counts, grams)
    found[rules.count_gaps(lexicon.words, LOOSE, APART) > 0] *= _WITH_FUNCTION_WORD
    compounds = set(rules.folding.keys(rules.compounds))  # the n-grams know none of these
    for row, key in enumerate(rules.folding.keys(lexicon.words) if compounds else ()):
        if key in compounds:
            found[row] = 1 - 1 / lexicon.counts[row]
    lexicon.confidences = found
    return lexicon


@loop
def _choose_tokens(
    codes: np.ndarray,
    classes: np.ndarray,
    starts: np.ndarray,
    clauses: np.ndarray,
    repeat_length: int,
    kept: np.ndarray,
) -> None:
    """Mark the tokens that have an ideograph, and are in no long clause that was seen before."""
    first = 0
    for token in range(len(starts) - 1):
        kind = classes[codes[starts[token]]]
        if kind == HAN or kind == LETTER or kind == DIGIT:
            for i in range(starts[token], starts[token + 1]):
                kept[token] |= classes[codes[i]] == HAN
            continue
        if starts[token] - starts[first] >= repeat_length:
            row = claim(clauses, _key(codes, starts[first], starts[token]))
            clauses[row, 1] += 1
            for repeated in range(first, token if clauses[row, 1] > 1 else first):
                kept[repeated] = False
        first = token + 1


@loop
def _count(
    codes: np.ndarray,
    starts: np.ndarray,
    kept: np.ndarray,
    table: np.ndarray,
    batch: int,
    first: int,
) -> int:
    """Count from the token `first` until the table is full, and return where to go on.

    A word's example is one beside the neighbour that leads a running vote (Boyer and Moore
    1991), so it tends to show a common use.
    """
    for token in range(first, len(starts) - 1):
        if room(table) == 0:
            return token
        if not kept[token]:
            continue
        start, end = starts[token], starts[token + 1]
        row = claim(table, _key(codes, start, end))
        table[row, _COUNT] += 1
        other = token + 1 if kept[token + 1] else token - 1
        if not kept[other] and table[row, _COUNT] > 1:
            continue
        neighbour = _key(codes, starts[other], starts[other + 1]) if kept[other] else 0
        if table[row, _VOTES] == 0:
            table[row, _BATCH], table[row, _START], table[row, _END] = batch, start, end
            table[row, _NEIGHBOUR] = neighbour
        table[row, _VOTES] += (neighbour != 0) * (1 if table[row, _NEIGHBOUR] == neighbour else -1)
    return len(starts) - 1


@inline
def _key(codes: np.ndarray, start: int, end: int) -> int:
    key = 0
    for i in range(start, end):
        key = scramble(key + codes[i])
    return key | 1
