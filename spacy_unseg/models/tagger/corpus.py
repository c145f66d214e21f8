"""A word's tag from its occurrences in a corpus.

A word that the tagged text lacks is often a name or a term, and is the same thing every time.
Its spelling is one piece of evidence however often it occurs, but each context adds some.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .chain import marginals
from .features import OF_WORD, TEMPLATES, features_of, scores_of
from .model import Tagger
from .words import WORD, Words, describe, find_lines

_ENOUGH = 30  # occurrences of a word. A line whose words all have so many is skipped.
# Tuned by cross-validation: n contexts weigh as much as 1 + _GAIN · log n of them.
_GAIN = 0.5
_COUNT, _CHANCES, _CONTEXTS, _SPELLING = range(4)


def read_corpus(tagger: Tagger, texts: Iterable[Words]) -> Tagger:
    """The tagger with the usual label of each word. For an unknown name or noun, it holds."""
    keys, sums = _evidence(tagger, texts)
    counts = sums[:, _COUNT, :1]
    weight = 1 + _GAIN * np.log(counts.clip(max=_ENOUGH))
    pooled = ((sums[:, _SPELLING] + weight * sums[:, _CONTEXTS]) / counts).argmax(axis=1)
    # A verb may be used as a noun, so the context must go on choosing between v and vn.
    is_thing = np.array([pos in ("NOUN", "PROPN") and tag != "vn" for tag, pos in tagger.labels])
    holds = is_thing[pooled] & (counts[:, 0] > 1) & ~np.isin(keys, tagger.taught)
    labels = np.where(holds, pooled, sums[:, _CHANCES].argmax(axis=1))
    return replace(tagger, corpus=np.stack([keys, labels, holds], axis=1)[np.argsort(keys)])


def _evidence(tagger: Tagger, texts: Iterable[Words]) -> tuple[np.ndarray, np.ndarray]:
    """The words' keys, and float32 (words, 4, labels): four sums over each one's occurrences."""
    numbers: dict[int, int] = {}
    sums = np.zeros((1024, 4, len(tagger.labels)), np.float32)
    factors = np.exp(tagger.transitions, dtype=np.float64)
    for words in texts:
        kept, bounds = find_lines(tagger.lists.classes, words)
        for first, end in zip(bounds.tolist(), bounds[1:].tolist(), strict=False):
            rows = describe(tagger.lists, words, kept[first:end])
            types = np.array([numbers.setdefault(k, len(numbers)) for k in rows[:, WORD].tolist()])
            if len(numbers) > len(sums):
                sums = np.concatenate([sums, np.zeros_like(sums)])
            wanted = np.flatnonzero(sums[types, _COUNT, 0] < _ENOUGH)
            if not len(wanted):
                continue
            features = features_of(rows, TEMPLATES)
            chances = marginals(scores_of(tagger.weights, features), factors)[0][wanted]
            spelling = scores_of(tagger.weights, features[wanted, :OF_WORD].copy())
            found = np.ones((len(wanted), *sums.shape[1:]), np.float32)
            found[:, _CHANCES], found[:, _SPELLING] = chances, spelling
            found[:, _CONTEXTS] = np.log(chances + 1e-30) - spelling
            np.add.at(sums, types[wanted], found)
    return np.fromiter(numbers, np.int64, len(numbers)), sums[: len(numbers)]
