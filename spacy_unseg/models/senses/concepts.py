"""Concepts: groups of a target's context words whose vectors are alike."""

from typing import NamedTuple

import numpy as np

from .consensus import cluster
from .contexts import SLOTS, Contexts, Reader
from .linear import unit

_SMOOTHING = 200.0  # words, spread as in all of the target's contexts, that each sense starts with


class Estimate(NamedTuple):
    """What is known of a target's I senses, J concepts and V features."""

    occurrences: np.ndarray  # (I,) of each sense
    emissions: np.ndarray  # (V, I) p(feature | sense)
    concept_sense: np.ndarray  # (J, I) counts
    word_concept: np.ndarray  # (V, J) counts


def count_concepts(
    contexts: Contexts, senses: np.ndarray, reader: Reader, concepts: int, rng: np.random.Generator
) -> Estimate:
    """`senses` has the sense of each occurrence."""
    words, size = contexts.words, int(senses.max()) + 1
    owners = np.repeat(senses, np.diff(words.offsets))
    counts = np.bincount(words.values * size + owners, minlength=len(contexts.features) * size)
    counts = counts.reshape(-1, size).astype(np.float64)
    totals = counts.sum(axis=1, keepdims=True)
    emissions = (counts + _SMOOTHING * totals / totals.sum()) / (counts.sum(axis=0) + _SMOOTHING)
    topics = unit(reader.vectors.topics[contexts.features // SLOTS].astype(np.float32))
    belongs = np.eye(concepts)[cluster(topics, concepts, rng, restarts=1)]
    occurrences = np.bincount(senses).astype(np.float64)
    return Estimate(occurrences, emissions, belongs.T @ counts, belongs * totals)
