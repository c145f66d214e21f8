"""Concepts without the sampler: groups of a target's context words whose vectors are alike."""

import numpy as np

from .chains import Estimate
from .consensus import cluster
from .contexts import SLOTS, Contexts, Reader
from .linear import unit

_SMOOTHING = 200.0  # words, spread as in all of the target's contexts, that each sense starts with


def count_concepts(
    contexts: Contexts, senses: np.ndarray, reader: Reader, concepts: int, rng: np.random.Generator
) -> Estimate:
    """What `sample_concepts` estimates, by counting."""
    words, size = contexts.words, int(senses.max()) + 1
    owners = np.repeat(senses, np.diff(words.offsets))
    counts = np.bincount(words.values * size + owners, minlength=len(contexts.features) * size)
    counts = counts.reshape(-1, size).astype(np.float64)
    totals = counts.sum(axis=1, keepdims=True)
    emissions = (counts + _SMOOTHING * totals / totals.sum()) / (counts.sum(axis=0) + _SMOOTHING)
    topics = unit(reader.vectors.topics[contexts.features // SLOTS].astype(np.float32))
    belongs = np.eye(concepts)[cluster(topics, concepts, rng, restarts=1)]
    occurrences = np.bincount(senses).astype(np.float64)
    return Estimate(
        np.eye(size)[senses], occurrences, emissions, belongs.T @ counts, belongs * totals
    )
