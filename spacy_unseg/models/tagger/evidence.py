"""One pass over a corpus: the tags of its tokens, and what is seen of each word."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...kernels.crf.chain import Moves, best_path, marginals, moves_of, restrict
from ...kernels.crf.features import Templates, features_of, scores_of
from ...kernels.jit import kernel, loop
from ...kernels.table import find
from ...text.lexical.descriptions import (
    WORD,
    Words,
    find_lines,
)
from .columns import COLUMNS, describe
from .model import Tagger

_ENOUGH = 100  # occurrences of a word. Later ones add no evidence.
CHANCES, CONTEXTS, SPELLING = range(3)


class Evidence(NamedTuple):
    """Word 0 is the end of a line."""

    rows: np.ndarray  # from `describe`
    counts: np.ndarray  # (words, 1)
    means: np.ndarray  # (words, 3, labels), over a word's occurrences
    triples: np.ndarray  # (occurrences, 3): the word before, the word, and the word after


class _Chain(NamedTuple):
    templates: Templates
    weights: np.ndarray
    moves: Moves
    factors: np.ndarray  # exp(transitions)
    of_word: int  # the first so many features do not depend on the context
    names: np.ndarray  # these two are as in `Tagger.limits`
    choices: np.ndarray


class Read(NamedTuple):
    """The tokens of one text."""

    words: np.ndarray  # int32: the number of each, or 0 for whitespace
    ids: np.ndarray  # uint8: its tag id


def gather_evidence(tagger: Tagger, texts: Iterable[Words]) -> tuple[Evidence, list[Read]]:
    numbers, triples, read, n = {0: 0}, [np.zeros((0, 3), np.int32)], [], len(tagger.labels)
    counts, sums = np.zeros(2048, np.float32), np.zeros((2048, 3, n), np.float32)
    factors = np.exp(tagger.transitions, dtype=np.float64)
    features, moves = tagger.features, moves_of(tagger.transitions)
    limits = replace(tagger, corpus=tagger.corpus[:0]).limits
    chain = _Chain(
        features.templates(), tagger.weights, moves, factors, len(features.of_word), *limits
    )
    described = [np.zeros((1, COLUMNS), np.int64)]
    for text in texts:
        kept, bounds = find_lines(tagger.lists.classes, text)
        rows = describe(tagger.lists, text, kept)
        keys, firsts, types = np.unique(rows[:, WORD], return_index=True, return_inverse=True)
        earlier = len(numbers)
        known = np.array([numbers.setdefault(key, len(numbers)) for key in keys.tolist()], np.int32)
        described.append(rows[firsts[known >= earlier]])
        words = known[types]
        while len(numbers) > len(sums):
            counts, sums = (np.concatenate([a, np.zeros_like(a)]) for a in (counts, sums))
        ids, is_counted = _read_lines(chain, rows, bounds, words, counts, sums)
        before, after = np.roll(words, 1), np.roll(words, -1)
        before[bounds[:-1]] = after[bounds[1:] - 1] = 0
        triples.append(np.stack([before, words, after], axis=1)[is_counted])
        read.append(
            Read(np.zeros_like(text.starts, np.int32), np.full_like(text.starts, n, np.uint8))
        )
        read[-1].words[kept], read[-1].ids[kept] = words, ids
    counts = counts[: len(numbers), None].clip(1)
    means = sums[: len(numbers)] / counts[:, None]
    return Evidence(np.concatenate(described), counts, means, np.concatenate(triples)), read


@kernel
def _read_lines(
    chain: _Chain,
    rows: np.ndarray,
    bounds: np.ndarray,
    words: np.ndarray,
    counts: np.ndarray,
    sums: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Add to the words' counts and sums. Return the tag ids, and which occurrences were added."""
    ids, is_counted = np.empty(len(rows), np.int32), np.empty(len(rows), np.bool_)
    limits = np.empty(len(rows), np.int32)
    for line in range(len(bounds) - 1):
        first, end, is_wanted = bounds[line], bounds[line + 1], False
        for i in range(first, end):
            is_counted[i] = counts[words[i]] < _ENOUGH
            counts[words[i]] += is_counted[i]
            is_wanted |= is_counted[i]
            limits[i] = chain.names[find(chain.names, rows[i, WORD]), 1]
        features = features_of(rows[first:end], chain.templates)
        scores = scores_of(chain.weights, features)
        restrict(scores, chain.choices, limits[first:end])
        if is_wanted:
            chances = marginals(scores, chain.factors)[0]
            for i in range(first, end):
                if is_counted[i]:
                    own = features[i - first, : chain.of_word]
                    _add(chain.weights, own, chances[i - first], sums[words[i]])
        for i, label in enumerate(best_path(scores, chain.moves)):
            ids[first + i] = label
    return ids, is_counted


@loop
def _add(weights: np.ndarray, features: np.ndarray, chances: np.ndarray, sums: np.ndarray) -> None:
    for label, chance in enumerate(chances):
        spelling = 0.0
        for row in features:
            spelling += weights[row, label]
        sums[CHANCES, label] += chance
        sums[CONTEXTS, label] += np.log(chance + 1e-30) - spelling
        sums[SPELLING, label] += spelling
