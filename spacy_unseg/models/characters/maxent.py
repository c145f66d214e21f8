"""The maximum-entropy model's arithmetic, and its training as a thinc Model.

P(t | context) ∝ exp Σ value(k)·W[feature k, t]. The paper fits this with a Gaussian prior
over 200 passes. A few passes of AdaGrad take seconds, and stopping early does the prior's job.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from thinc.api import Model

from ...errors import SettingsError
from ...kernels.adagrad import AdaGrad
from ...kernels.jit import kernel, loop
from ...progress import track
from .features import (
    COLUMNS,
    CUT_COLUMNS,
    LISTED_COLUMNS,
    NOT_CUT,
    NOT_LISTED,
    Templates,
    columns_of,
    describe,
)
from .settings import CharacterSettings
from .text import TAGS, UnitText

_BATCH = 256  # units
_LEAST_STEPS = 2000  # a small corpus is gone through more often than `epochs`,
_MOST_EPOCHS = 20  # up to this
# The shares of batches without these features, so that the others learn to do without a list.
_WITHOUT_CUT, _WITHOUT_LISTED = 0.3, 0.1


def fit_maxent(
    model: Model,
    templates: Templates,
    texts: Sequence[UnitText],
    tags: np.ndarray,
    settings: CharacterSettings,
    seed: int,
    start_from: np.ndarray | None = None,
) -> np.ndarray:
    """Train a copy of `model` on the first `len(tags)` units. Return value·W by feature.

    `texts` are the same text with different word lists, which take turns.
    `start_from` is an earlier result.
    """
    model = model.copy()
    model.set_dim("nI", templates.size)
    model.set_dim("nO", TAGS)
    model.initialize()
    if "W" not in model.param_names or model.get_param("W").shape != (templates.size, TAGS):
        raise SettingsError(
            f"In [nlp.tokenizer.model], {model.name!r} is not a linear model with weights "
            "W of shape (nI, nO). Use spacy-unseg.MaxEnt.v1 or an architecture like it."
        )
    values = column_values(model, COLUMNS)[columns_of(templates), None]
    if start_from is not None:
        earlier: Any = (start_from / np.where(values, values, 1)).astype(np.float32)
        model.set_param("W", earlier)
    optimizer: Any = AdaGrad(settings.learn_rate, 1.0, by_row=True)
    random = np.random.default_rng(seed)
    starts = np.arange(0, len(tags), _BATCH)
    epochs = max(settings.epochs, min(_LEAST_STEPS // len(starts), _MOST_EPOCHS))
    steps = [
        (epoch, start) for epoch in range(epochs) for start in random.permutation(starts).tolist()
    ]
    for epoch, start in track(steps, "Learning the standard"):
        batch, text = tags[start : start + _BATCH], texts[(epoch + start // _BATCH) % len(texts)]
        features = describe(templates, text, start, start + len(batch))
        if random.random() < _WITHOUT_CUT:
            features[:, CUT_COLUMNS] = NOT_CUT
        if random.random() < _WITHOUT_LISTED:
            features[:, LISTED_COLUMNS] = NOT_LISTED
        scores, backprop = model.begin_update(features)
        backprop(_cross_entropy_gradient(scores, batch))
        optimizer.rows = features.ravel()
        model.finish_update(optimizer)
    return np.asarray(model.get_param("W")) * values


def column_values(model: Model, columns: int) -> np.ndarray:
    """The value of the features in each column: 1, unless the model's attribute says otherwise."""
    values = np.ones(columns, np.float32)
    given = model.attrs.get("values", ())[:columns]
    values[: len(given)] = given
    return values


@loop
def add_scores(
    weights: np.ndarray, values: np.ndarray, features: np.ndarray, scores: np.ndarray
) -> None:
    """Add to `scores` (units, TAGS) the weighted sums of the features' weights."""
    for i in range(len(features)):
        for k in range(len(values)):
            row = np.uint32(features[i, k])  # unsigned, to spare the test for a negative index
            for tag in range(TAGS):
                scores[i, tag] += values[k] * weights[row, tag]


@loop
def add_gradient(
    gradient: np.ndarray, values: np.ndarray, features: np.ndarray, d_scores: np.ndarray
) -> None:
    for i in range(len(features)):
        for k in range(len(values)):
            row = np.uint32(features[i, k])
            for tag in range(TAGS):
                gradient[row, tag] += values[k] * d_scores[i, tag]


@kernel
def _cross_entropy_gradient(scores: np.ndarray, tags: np.ndarray) -> np.ndarray:
    d_scores = np.empty_like(scores)
    for i in range(len(scores)):
        top, total = max(scores[i, 0], scores[i, 1], scores[i, 2], scores[i, 3]), 0.0
        for tag in range(TAGS):
            d_scores[i, tag] = np.exp(scores[i, tag] - top)
            total += d_scores[i, tag]
        for tag in range(TAGS):
            d_scores[i, tag] = d_scores[i, tag] / total - (tag == tags[i])
    return d_scores
