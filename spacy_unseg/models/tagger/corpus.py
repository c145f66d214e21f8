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

from ...kernels.crf.chain import marginals
from ...kernels.crf.features import features_of, scores_of
from .features import OF_WORD, TEMPLATES
from .model import Tagger
from .words import WORD, Words, describe, find_lines

_ENOUGH = 100  # occurrences of a word. A line whose words all have so many is skipped.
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


def read_corpus(tagger: Tagger, texts: Iterable[Words]) -> Tagger:
    """The tagger with the usual label of each word. For an unknown name or noun, it holds."""
    found = _evidence(tagger, texts)
    is_unknown = (found.counts > 1) & ~np.isin(found.keys, tagger.taught)[:, None]
    is_name = np.array([pos == "PROPN" for _, pos in tagger.labels])
    is_noun = is_name | [pos == "NOUN" for _, pos in tagger.labels]
    pooled = _pooled(found, is_unknown, is_name, is_noun).argmax(axis=1)
    # A verb may be used as a noun, so the context must go on choosing between v and vn.
    is_thing = is_noun & [tag != "vn" for tag, _ in tagger.labels]
    holds = is_thing[pooled] & is_unknown[:, 0]
    labels = np.where(holds, pooled, found.means[:, _CHANCES].argmax(axis=1))
    rows = np.stack([found.keys, labels, holds], axis=1)[1:]
    return replace(tagger, corpus=rows[np.argsort(found.keys[1:])])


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


def _evidence(tagger: Tagger, texts: Iterable[Words]) -> _Evidence:
    numbers, triples = {0: 0}, [np.zeros((0, 3), np.int32)]
    counts, sums = np.zeros(2048, np.float32), np.zeros((2048, 3, len(tagger.labels)), np.float32)
    factors = np.exp(tagger.transitions, dtype=np.float64)
    for words in texts:
        kept, bounds = find_lines(tagger.lists.classes, words)
        for first, end in zip(bounds.tolist(), bounds[1:].tolist(), strict=False):
            rows = describe(tagger.lists, words, kept[first:end])
            keys = [0, *rows[:, WORD].tolist(), 0]
            line = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)
            if len(numbers) > len(sums):
                counts, sums = (np.concatenate([a, np.zeros_like(a)]) for a in (counts, sums))
            wanted = np.flatnonzero(counts[line[1:-1]] < _ENOUGH)
            if len(wanted):
                triples.append(line[np.add.outer(wanted, range(3))])
                np.add.at(counts, line[wanted + 1], 1)
                np.add.at(sums, line[wanted + 1], _occurrences(tagger, factors, rows, wanted))
    counts = counts[: len(numbers), None].clip(1)
    means = sums[: len(numbers)] / counts[:, None]
    return _Evidence(np.array(list(numbers), np.int64), counts, means, np.concatenate(triples))


def _occurrences(
    tagger: Tagger, factors: np.ndarray, line: np.ndarray, wanted: np.ndarray
) -> np.ndarray:
    """float32 (wanted, 3, labels)."""
    features = features_of(line, TEMPLATES)
    chances = marginals(scores_of(tagger.weights, features), factors)[0][wanted]
    spelling = scores_of(tagger.weights, features[wanted, :OF_WORD].copy())
    contexts = np.log(chances + 1e-30) - spelling
    return np.stack([chances, contexts, spelling], axis=1, dtype=np.float32)
