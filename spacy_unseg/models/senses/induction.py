"""The senses of one target: a task that needs nothing but its arguments."""

from typing import NamedTuple

import numpy as np

from .concepts import Estimate, count_concepts
from .consensus import consolidate
from .contexts import SLOTS, Contexts, Reader, read_contexts
from .encoded import Encoded, encoded_senses, imitate
from .linear import group_sums, unit
from .model import Classifier
from .settings import REACH, SenseSettings

_VECTOR_WEIGHT, _WORD_WEIGHT = 12.0, 0.25
_FEWEST = 3  # occurrences of a sense that is not folded away
_CONCEPT_SHARE = 0.2  # of a sense's main concept, below which another is noise
_EXAMPLES, _CONCEPTS, _WORDS = 10, 3, 10


class Task(NamedTuple):
    windows: np.ndarray  # (M, 2 · REACH + 1)
    senses: int
    seed: tuple[int, ...]
    is_plain: bool = False  # nothing shows that it has several senses
    encoded: Encoded | None = None


class Found(NamedTuple):
    """One sense, in the numbers of words and occurrences."""

    share: float
    words: list[int]
    concepts: list[tuple[float, list[int]]]
    examples: list[int]


def induce(task: Task, reader: Reader, settings: SenseSettings) -> tuple[Classifier, list[Found]]:
    """A classifier of the target's occurrences, and its senses, commonest first."""
    rng = np.random.default_rng(task.seed)
    contexts = read_contexts(task.windows, reader)
    if len(contexts.features) == 0:
        nothing = np.zeros((0, 1), np.float32), np.zeros((contexts.vectors.shape[1], 1), np.float32)
        examples = list(range(min(_EXAMPLES, len(task.windows))))
        only = Classifier(contexts.features, *nothing, np.zeros(1, np.float32))
        return only, [Found(1.0, [], [], examples)]

    if task.encoded:
        senses = encoded_senses(task.encoded.vectors, task.senses, settings.merge_above, rng)
        classifier = imitate(contexts, task.encoded.rows, senses)
        scores = _scores(classifier, contexts)
        labels = scores.argmax(axis=1)
        labels[task.encoded.rows] = senses
        estimate = count_concepts(contexts, labels, reader, settings.concepts, rng)
    else:
        estimate, classifier = _fit(contexts, task.senses, reader, settings, rng)
        scores = _scores(classifier, contexts)
    fewest = max(settings.min_share * len(scores), _FEWEST) if settings.consolidate else 1
    kept = fold(scores, np.inf if task.is_plain else fewest)
    classifier = Classifier(
        classifier.features, *(np.ascontiguousarray(part[..., kept]) for part in classifier[1:])
    )
    labels = scores[:, kept].argmax(axis=1)
    typical = _typicality(contexts, scores[:, kept], labels)
    return classifier, [
        Found(
            float(np.mean(labels == n)),
            _distinctive_words(contexts, labels == n, reader),
            _concepts(contexts, estimate, sense),
            _examples(task.windows, np.flatnonzero(labels == n), typical),
        )
        for n, sense in enumerate(kept)
    ]


def _fit(
    contexts: Contexts,
    senses: int,
    reader: Reader,
    settings: SenseSettings,
    rng: np.random.Generator,
) -> tuple[Estimate, Classifier]:
    vectors = contexts.vectors
    if settings.chains_run:
        from .chains import sampled_senses

        labels, estimate = sampled_senses(contexts, senses, settings, rng)
    else:
        labels = consolidate([], vectors, senses, settings.merge_above, rng)
        estimate = count_concepts(contexts, labels, reader, settings.concepts, rng)

    mean = vectors.mean(axis=0)
    centres = _VECTOR_WEIGHT * unit(group_sums(vectors - mean, labels, len(estimate.occurrences))).T
    trust = _WORD_WEIGHT if settings.vectors else 1.0
    weights = trust * np.log(np.maximum(estimate.emissions, 1e-30))
    bias = trust * np.log(np.maximum(estimate.occurrences, 1e-30)) - mean @ centres
    weights = (weights - weights.max(axis=1, keepdims=True)).astype(np.float16)  # as it is saved
    parts = (part.astype(np.float32) for part in (weights, centres, bias))
    return estimate, Classifier(contexts.features, *parts)


def _scores(classifier: Classifier, contexts: Contexts) -> np.ndarray:
    sums = np.zeros((len(contexts.words.values) + 1, len(classifier.bias)))
    np.cumsum(classifier.weights[contexts.words.values], axis=0, dtype=np.float64, out=sums[1:])
    words = np.diff(sums[contexts.words.offsets], axis=0)
    return words + contexts.vectors @ classifier.centres + classifier.bias


def fold(scores: np.ndarray, fewest: float) -> np.ndarray:
    """The senses that win `fewest` occurrences or more, commonest first.

    The smallest goes first, and each of its occurrences to the sense that fits it next best.
    """
    kept = np.arange(scores.shape[1])
    while True:
        counts = np.bincount(scores[:, kept].argmax(axis=1), minlength=len(kept))
        if len(kept) == 1 or counts.min() >= fewest:
            return kept[np.argsort(-counts, kind="stable")]
        kept = np.delete(kept, counts.argmin())


def _typicality(contexts: Contexts, scores: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """How far an occurrence's sense stands above the rest, for the length of its context."""
    lead = scores[np.arange(len(labels)), labels] - scores.mean(axis=1)
    return lead / np.sqrt(np.diff(contexts.words.offsets) + 20)


def _examples(windows: np.ndarray, members: np.ndarray, typical: np.ndarray) -> list[int]:
    """The most typical members, with different neighbours as far as there are any."""
    ranked = members[np.argsort(-typical[members], kind="stable")]
    pairs = windows[ranked][:, [REACH - 1, REACH + 1]]
    repeated = np.ones(len(ranked), bool)
    repeated[np.unique(pairs, axis=0, return_index=True)[1]] = False
    return ranked[np.argsort(repeated, kind="stable")][:_EXAMPLES].tolist()


def _distinctive_words(contexts: Contexts, members: np.ndarray, reader: Reader) -> list[int]:
    """The words that add most to the divergence of a sense's contexts from the others'.

    A word counts once in a context, and again by its position if it is close to the target. One
    that is common in the corpus, or occurs with the sense only once, counts less.
    """
    size = len(contexts.features)
    owners = np.repeat(np.arange(len(members)), np.diff(contexts.words.offsets))
    owners, values = np.divmod(np.unique(owners * size + contexts.words.values), size)
    here = np.bincount(values[members[owners]], minlength=size)
    if members.all():
        return _top_words(contexts, here)
    elsewhere = (np.bincount(values[~members[owners]], minlength=size) + 1) / (np.sum(~members) + 1)
    gains = np.maximum(here - 0.5, 0) * np.log(np.maximum(here, 1) / members.sum() / elsewhere)
    words = contexts.features // SLOTS
    weights = reader.vectors.weights[words] if reader.vectors.topics.size else 1
    return _top_words(contexts, np.bincount(words, gains)[words] * weights)


def _concepts(contexts: Contexts, estimate: Estimate, sense: int) -> list[tuple[float, list[int]]]:
    counts = estimate.concept_sense[:, sense]
    concepts = [
        (float(counts[j] / counts.sum()), _top_words(contexts, estimate.word_concept[:, j]))
        for j in np.argsort(-counts, kind="stable")[:_CONCEPTS]
        if counts[j] > _CONCEPT_SHARE * counts.max()
    ]
    return [(weight, words) for weight, words in concepts if words]


def _top_words(contexts: Contexts, scores: np.ndarray) -> list[int]:
    """The best words with a score above zero. Position features are left out."""
    words = np.flatnonzero((contexts.features % SLOTS == REACH) & (scores > 0))
    best = words[np.argsort(-scores[words], kind="stable")[:_WORDS]]
    return (contexts.features[best] // SLOTS).tolist()
