"""A word's tag from its occurrences in a corpus.

A word that the tagged text lacks is often a name or a term, and is the same thing every time.
There are three kinds of evidence: its spelling, its contexts as the tagger reads them, and its
neighbours as the corpus uses them. In one novel people are followed by 道 and in another by 说,
which the words with a sure tag show.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...kernels.crf.chain import Moves, best_path, marginals, moves_of
from ...kernels.crf.features import Templates, features_of, scores_of
from ...kernels.jit import kernel, loop
from ...text.lexical.descriptions import WORD, Words, describe, find_lines
from .features import OF_WORD, TEMPLATES
from .model import Tagger

_ENOUGH = 100  # occurrences of a word. Later ones add no evidence.
# Tuned on the news and on a novel: n contexts weigh as much as 1 + _CONTEXT_GAIN · log n of them,
# and n pairs of neighbours as log n.
_CONTEXT_GAIN = 0.25
_SMOOTHING = 1000.0  # occurrences with average neighbours, added to those of each label
_CHANCES, _CONTEXTS, _SPELLING = range(3)


class _Evidence(NamedTuple):
    """Word 0 is the end of a line."""

    keys: np.ndarray
    counts: np.ndarray  # (words, 1)
    means: np.ndarray  # (words, 3, labels), over a word's occurrences
    triples: np.ndarray  # (occurrences, 3): the word before, the word, and the word after


class _Chain(NamedTuple):
    templates: Templates
    weights: np.ndarray
    moves: Moves
    factors: np.ndarray  # exp(transitions)


class _Read(NamedTuple):
    """The tokens of one text."""

    words: np.ndarray  # int32: the number of each, or 0 for whitespace
    ids: np.ndarray  # uint8: its tag id


def read_corpus(tagger: Tagger, texts: Iterable[Words]) -> tuple[Tagger, list[np.ndarray]]:
    """The tagger with the usual label of each word, and the tag ids of each text.

    For an unknown name or noun, the usual label holds in every context.
    """
    found, read = _evidence(tagger, texts)
    is_unknown = (found.counts > 1) & ~np.isin(found.keys, tagger.taught)[:, None]
    is_name = np.array([pos == "PROPN" for _, pos in tagger.labels])
    is_noun = is_name | [pos == "NOUN" for _, pos in tagger.labels]
    pooled = _pooled(found, is_unknown, is_name, is_noun).argmax(axis=1)
    # A verb may be used as a noun, so the context must go on choosing between v and vn.
    is_thing = is_noun & [tag != "vn" for tag, _ in tagger.labels]
    holds = is_thing[pooled] & is_unknown[:, 0]
    labels = np.where(holds, pooled, found.means[:, _CHANCES].argmax(axis=1))
    rows = np.stack([found.keys, labels, holds], axis=1)[1:]
    tagged = [np.where(holds[words], labels[words], ids).astype(np.uint8) for words, ids in read]
    return replace(tagger, corpus=rows[np.argsort(found.keys[1:])]), tagged


def _pooled(
    found: _Evidence, is_unknown: np.ndarray, is_name: np.ndarray, is_noun: np.ndarray
) -> np.ndarray:
    """(words, labels): scores from all three kinds of evidence."""
    logs, (before, words, after) = np.log(found.counts), found.triples.T
    own = found.means[:, _SPELLING] + (1 + _CONTEXT_GAIN * logs) * found.means[:, _CONTEXTS]
    odds = np.exp(own - own.max(axis=1, keepdims=True))
    beliefs = np.where(is_unknown, odds / odds.sum(axis=1, keepdims=True), found.means[:, _CHANCES])
    nouns = beliefs[:, is_noun].sum(axis=1)
    ratios = sum(_log_ratios(words, side, beliefs, nouns, is_name) for side in (before, after))
    return own + logs * ratios / found.counts


def _log_ratios(
    words: np.ndarray,
    neighbours: np.ndarray,
    beliefs: np.ndarray,
    nouns: np.ndarray,
    is_name: np.ndarray,
) -> np.ndarray:
    """Σ log P(neighbour | label) / P(neighbour) over a word's occurrences.

    P is counted from all other words, by the `beliefs` in their labels. Where a corpus has few
    names of a kind, they are taken to have the neighbours of all `nouns`.
    """
    n = len(beliefs)
    pairs, times = np.unique(words.astype(np.int64) * n + neighbours, return_counts=True)
    word, neighbour = np.divmod(pairs, n)

    def of_others(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each pair, the other words' sum beside its neighbour, and their sum anywhere."""
        beside, own = np.bincount(neighbour, values, n), np.bincount(word, values, n)
        return (beside[neighbour] - values).clip(0), (values.sum() - own[word]).clip(0)

    seen, total = of_others(times)
    usual, sums = (seen + 1) / (total + 1), np.empty_like(beliefs)

    def ratios_of(belief: np.ndarray, prior: np.ndarray | float) -> np.ndarray:
        seen, total = of_others(times * belief[word])
        return (seen / usual + _SMOOTHING * prior) / (total + _SMOOTHING)

    of_nouns = ratios_of(nouns, 1.0)
    for label, belief in enumerate(beliefs.T):
        ratios = ratios_of(belief, of_nouns if is_name[label] else 1.0)
        sums[:, label] = np.bincount(word, times * np.log(ratios), n)
    return sums


def _evidence(tagger: Tagger, texts: Iterable[Words]) -> tuple[_Evidence, list[_Read]]:
    numbers, triples, read, n = {0: 0}, [np.zeros((0, 3), np.int32)], [], len(tagger.labels)
    counts, sums = np.zeros(2048, np.float32), np.zeros((2048, 3, n), np.float32)
    factors = np.exp(tagger.transitions, dtype=np.float64)
    chain = _Chain(TEMPLATES, tagger.weights, moves_of(tagger.transitions), factors)
    for text in texts:
        kept, bounds = find_lines(tagger.lists.classes, text)
        rows = describe(tagger.lists, text, kept)
        keys, types = np.unique(rows[:, WORD], return_inverse=True)
        known = [numbers.setdefault(key, len(numbers)) for key in keys.tolist()]
        words = np.array(known, np.int32)[types]
        while len(numbers) > len(sums):
            counts, sums = (np.concatenate([a, np.zeros_like(a)]) for a in (counts, sums))
        ids, is_counted = _read_lines(chain, rows, bounds, words, counts, sums)
        before, after = np.roll(words, 1), np.roll(words, -1)
        before[bounds[:-1]] = after[bounds[1:] - 1] = 0
        triples.append(np.stack([before, words, after], axis=1)[is_counted])
        read.append(
            _Read(np.zeros_like(text.starts, np.int32), np.full_like(text.starts, n, np.uint8))
        )
        read[-1].words[kept], read[-1].ids[kept] = words, ids
    counts = counts[: len(numbers), None].clip(1)
    means = sums[: len(numbers)] / counts[:, None]
    keys = np.array(list(numbers), np.int64)
    return _Evidence(keys, counts, means, np.concatenate(triples)), read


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
    for line in range(len(bounds) - 1):
        first, end, is_wanted = bounds[line], bounds[line + 1], False
        for i in range(first, end):
            is_counted[i] = counts[words[i]] < _ENOUGH
            counts[words[i]] += is_counted[i]
            is_wanted |= is_counted[i]
        features = features_of(rows[first:end], chain.templates)
        scores = scores_of(chain.weights, features)
        if is_wanted:
            chances = marginals(scores, chain.factors)[0]
            for i in range(first, end):
                if is_counted[i]:
                    _add(chain.weights, features[i - first], chances[i - first], sums[words[i]])
        for i, label in enumerate(best_path(scores, chain.moves)):
            ids[first + i] = label
    return ids, is_counted


@loop
def _add(weights: np.ndarray, features: np.ndarray, chances: np.ndarray, sums: np.ndarray) -> None:
    for label, chance in enumerate(chances):
        spelling = 0.0
        for row in features[:OF_WORD]:
            spelling += weights[row, label]
        sums[_CHANCES, label] += chance
        sums[_CONTEXTS, label] += np.log(chance + 1e-30) - spelling
        sums[_SPELLING, label] += spelling
