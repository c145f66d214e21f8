"""Learning the weights from tagged text, by AdaGrad (Duchi et al. 2011)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...kernels.jit import loop
from .chain import gradient
from .features import TEMPLATES, features_of, scores_of
from .labels import Label, TaggedWords, joined
from .model import MOST_WEIGHT, Tagger
from .words import LISTED, WORD, Words, describe, find_lines

# Tuned by cross-validation on the package's own text
EPOCHS, _RATE, _DAMPING = 6, 0.15, 0.1
_HIDDEN = 1.0  # a word that occurs n times is hidden with the chance _HIDDEN / (_HIDDEN + n),
_UNLISTED = 0.3  # and then with this chance from the lists too
_NEGLIGIBLE = 0.01  # a smaller gradient is left out, so that most weights stay 0


class Batch(NamedTuple):
    """Tagged text without its whitespace."""

    rows: np.ndarray  # from `describe`
    lines: list[slice]
    allowed: np.ndarray  # bool (words, labels)

    def hidden(self, chances: np.ndarray | float, rng: np.random.Generator) -> np.ndarray:
        """The rows, with words hidden at random, so that the model learns to tag unknown ones."""
        rows, draws = self.rows.copy(), rng.random(len(self.rows))
        rows[draws < chances, WORD] = rng.integers(2**62, size=np.count_nonzero(draws < chances))
        rows[draws < _UNLISTED * chances, LISTED.start : LISTED.stop] = 0
        return rows

    def features(self, drop: float) -> np.ndarray:
        """The random numbers follow NumPy's global seed, which `spacy train` sets."""
        rows = self.hidden(drop, np.random.default_rng(np.random.randint(2**31)))
        return np.concatenate([features_of(rows[line], TEMPLATES) for line in self.lines])

    def loss(
        self, scores: np.ndarray, transitions: np.ndarray
    ) -> tuple[float, tuple[np.ndarray, np.ndarray]]:
        """The negative log likelihood, and its gradients by both arguments."""
        total, d_scores, d_transitions = 0.0, np.zeros_like(scores), np.zeros_like(transitions)
        for line in self.lines:
            d_scores[line], d_pairs, loss = gradient(scores[line], transitions, self.allowed[line])
            d_transitions += d_pairs
            total += loss
        return total, (d_scores, d_transitions)


def batch_of(tagger: Tagger, sentences: Sequence[TaggedWords]) -> Batch:
    words, labels = joined(sentences)
    spelled = Words.of(words)
    kept, bounds = find_lines(tagger.lists.classes, spelled)
    numbers: dict[Label, int] = {Label(""): 0}
    gold = [numbers.setdefault(labels[i], len(numbers)) for i in kept.tolist()]
    choices = np.array([_choices(tagger, label) for label in numbers])
    lines = list(map(slice, bounds[:-1].tolist(), bounds[1:].tolist()))
    return Batch(describe(tagger.lists, spelled, kept), lines, choices[gold])


def _choices(tagger: Tagger, gold: Label) -> list[bool]:
    """The labels that agree with all that is known of a word, or at least with its tag."""
    for known in (gold, Label(gold.tag)):
        if any(choices := [label.agrees(known) for label in tagger.labels]):
            return choices
    raise InputError(
        f"The tagger does not have the tag {gold.tag!r}. To add new tags, first call its "
        "`initialize` with these examples."
    )


def train_tagger(
    start: Tagger, sentences: Sequence[TaggedWords], *, epochs: int = EPOCHS, seed: int = 0
) -> Tagger:
    """Train on from the weights of `start`."""
    batch, rng = batch_of(start, sentences), np.random.default_rng(seed)
    keys, types, counts = np.unique(batch.rows[:, WORD], return_inverse=True, return_counts=True)
    weights, transitions = start.weights.copy(), start.transitions.copy()
    squares, pair_squares = np.full_like(weights, _DAMPING), np.full_like(transitions, _DAMPING)
    for _ in range(epochs):
        rows = batch.hidden(_HIDDEN / (_HIDDEN + counts[types]), rng)
        for number in rng.permutation(len(batch.lines)):
            line = batch.lines[number]
            features = features_of(rows[line], TEMPLATES)
            scores = scores_of(weights, features)
            d_scores, d_pairs, _ = gradient(scores, transitions, batch.allowed[line])
            _descend(weights, squares, features, d_scores, _RATE)
            pair_squares += d_pairs**2
            transitions -= _RATE * d_pairs / np.sqrt(pair_squares)
    return replace(
        start,
        weights=weights.clip(-MOST_WEIGHT, MOST_WEIGHT).astype(np.float16).astype(np.float32),
        transitions=transitions.clip(-MOST_WEIGHT, MOST_WEIGHT),
        taught=np.union1d(start.taught, keys),
    )


@loop
def _descend(
    weights: np.ndarray,
    squares: np.ndarray,
    features: np.ndarray,
    d_scores: np.ndarray,
    rate: float,
) -> None:
    for i in range(len(features)):
        for label in range(weights.shape[1]):
            slope = d_scores[i, label]
            if abs(slope) > _NEGLIGIBLE:
                for row in features[i]:
                    if row:
                        squares[row, label] += slope * slope
                        weights[row, label] -= rate * slope / np.sqrt(squares[row, label])


@loop
def add_gradient(d_weights: np.ndarray, features: np.ndarray, d_scores: np.ndarray) -> None:
    """For an optimizer of thinc."""
    for i in range(len(features)):
        for label in range(d_weights.shape[1]):
            if abs(d_scores[i, label]) > _NEGLIGIBLE:
                for row in features[i]:
                    d_weights[row, label] += d_scores[i, label] if row else 0
