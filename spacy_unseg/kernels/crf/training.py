"""Learning a chain's weights from labelled lines.

There is one way: `backpropagate` gives a thinc Model its gradient, and an optimizer takes a step.
`fit` does so with AdaGrad, and a component's `update` with the optimizer of spaCy's config.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..adagrad import AdaGrad
from ..jit import loop
from .chain import MOST_WEIGHT, gradient
from .features import Templates, features_of, scores_of

Potentials = tuple[np.ndarray, np.ndarray]  # the scores of the words' labels, and the transitions

_RATE, _DAMPING = 0.15, 0.1  # tuned by cross-validation on the package's own text
_LINES_A_STEP = 8
_NEGLIGIBLE = 0.01  # a smaller gradient is left out, so that most weights stay 0


class Batch(NamedTuple):
    """Labelled text without its whitespace. Line i is the words from `bounds[i]` to the next."""

    templates: Templates
    rows: np.ndarray  # int64 (words, columns)
    bounds: np.ndarray  # int64 (lines + 1,)
    allowed: np.ndarray  # bool (words, labels): those that may be right. All, if it is not known.

    @property
    def lines(self) -> list[slice]:
        return [slice(*pair) for pair in pairwise(self.bounds.tolist())]

    def features(self) -> np.ndarray:
        return np.concatenate([features_of(self.rows[line], self.templates) for line in self.lines])

    def loss(self, scores: np.ndarray, transitions: np.ndarray) -> tuple[float, Potentials]:
        """The negative log likelihood, and its gradients by both arguments."""
        if scores.shape != self.allowed.shape:
            raise ValueError(f"The scores have shape {scores.shape}, not {self.allowed.shape}.")
        d_scores, d_transitions, loss = gradient(scores, transitions, self.allowed, self.bounds)
        return loss, (d_scores, d_transitions)

    def shuffled(self, rng: np.random.Generator, size: int) -> Iterator["Batch"]:
        """Its lines in a random order, `size` at a time."""
        order = rng.permutation(len(self.bounds) - 1)
        lengths = np.diff(self.bounds)[order]
        bounds = np.append(0, np.cumsum(lengths))
        places = np.arange(bounds[-1]) + np.repeat(self.bounds[order] - bounds[:-1], lengths)
        for first in range(0, len(order), size):
            own = bounds[first : first + size + 1]
            words = places[own[0] : own[-1]]
            yield Batch(self.templates, self.rows[words], own - own[0], self.allowed[words])


def fit(
    weights: np.ndarray,
    transitions: np.ndarray,
    epochs: Iterable[Batch],
    rng: np.random.Generator,
    rate: float = _RATE,
) -> tuple[np.ndarray, np.ndarray]:
    """New weights and transitions, trained on from these. Each batch is the text of one epoch."""
    params: Any = {"W": weights.copy(), "T": transitions.copy()}
    model: Any = Model("chain", forward, params=params)
    optimizer = AdaGrad(rate, _DAMPING)
    for text in epochs:
        for batch in text.shuffled(rng, _LINES_A_STEP):
            _, optimizer.rows = backpropagate(model, batch)
            model.finish_update(optimizer)
    weights, transitions = (model.get_param(name).clip(-MOST_WEIGHT, MOST_WEIGHT) for name in "WT")
    return weights.astype(np.float16).astype(np.float32), transitions  # as they will be saved


def backpropagate(model: Model, batch: Batch) -> tuple[float, np.ndarray]:
    """Add to the model's gradient. Return the loss, and the rows of W that were added to."""
    features = batch.features()
    potentials, backprop = model.begin_update(features)
    loss, gradients = batch.loss(*potentials)
    backprop(gradients)
    return loss, features[abs(gradients[0]).max(axis=1) > _NEGLIGIBLE].ravel()


def forward(model: Any, features: np.ndarray, is_train: bool) -> tuple[Potentials, Callable]:
    """The forward pass of a Model with the parameters W and T. The caller checks the features."""
    weights = model.get_param("W")
    scores = scores_of(weights, features)

    def backprop(gradients: Potentials) -> np.ndarray:
        d_scores, d_transitions = gradients
        if d_scores.shape != scores.shape:
            raise ValueError(f"The gradient has shape {d_scores.shape}, not {scores.shape}.")
        if not model.has_grad("W") or model.get_grad("W").shape != weights.shape:
            model.set_grad("W", np.zeros_like(weights))
            model.set_grad("T", np.zeros_like(d_transitions))
        _add_gradient(model.get_grad("W"), features, d_scores)  # in place, as few rows change
        model.inc_grad("T", d_transitions)
        return np.zeros_like(features)

    return (scores, model.get_param("T")), backprop


@loop
def _add_gradient(d_weights: np.ndarray, features: np.ndarray, d_scores: np.ndarray) -> None:
    for i in range(len(features)):
        for label in range(d_weights.shape[1]):
            if abs(d_scores[i, label]) > _NEGLIGIBLE:
                for row in features[i]:
                    d_weights[row, label] += d_scores[i, label] if row else 0
