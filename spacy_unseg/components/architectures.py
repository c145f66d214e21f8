"""The thinc models: the character model's classifier, and a chain CRF's scores."""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy.util import registry
from thinc.api import Model

from ..errors import SettingsError

NAME = "spacy-unseg.MaxEnt.v1"
TAG_CRF = "spacy-unseg.TagCRF.v1"
_MAX_VALUE = 100


@registry.architectures(NAME)
def create_maxent(centre: float = 2.0, centre_pairs: float = 3.0) -> Model:
    """The maximum-entropy model of Wang, Zong and Su (2010), up to its softmax.

    It maps feature numbers below nI, int32 (units, templates), to the scores of the four
    tags. `centre` is the value of the feature C0, and `centre_pairs` that of C−1C0 and C0C1;
    every other feature has the value 1.
    """
    settings = {"centre": centre, "centre_pairs": centre_pairs}
    for name, value in settings.items():
        if not 0 <= value <= _MAX_VALUE:
            raise SettingsError(f"In {NAME}, {name} must be 0 to {_MAX_VALUE}, not {value!r}.")
    return Model(
        "maxent",
        _forward,
        init=_initialize,
        dims={"nI": None, "nO": 4},
        params={"W": None},
        attrs={
            "values": (1, 1, centre, 1, 1, 1, centre_pairs, centre_pairs),
            "config": {"@architectures": NAME, **settings},
        },
    )


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    if not model.has_dim("nI") and X is not None:
        model.set_dim("nI", int(X.max()) + 1)
    weights: Any = np.zeros((model.get_dim("nI"), model.get_dim("nO")), np.float32)
    model.set_param("W", weights)


def _forward(
    model: Model, features: np.ndarray, is_train: bool
) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
    from ..models.characters.maxent import add_gradient, add_scores, column_values

    weights = _weights_for(model, features)
    values = column_values(model, features.shape[1])
    scores = np.zeros((len(features), weights.shape[1]), np.float32)
    add_scores(weights, values, features, scores)

    def backprop(d_scores: np.ndarray) -> np.ndarray:
        if d_scores.shape != scores.shape:
            raise ValueError(f"The gradient has shape {d_scores.shape}, not {scores.shape}.")
        if not model.has_grad("W"):
            model.set_grad("W", np.zeros_like(weights))
        gradient: Any = model.get_grad("W")
        add_gradient(gradient, values, features, d_scores)  # in place, as few rows change
        return np.zeros_like(features)

    return scores, backprop


@registry.architectures(TAG_CRF)
def create_tag_crf() -> Model:
    """The potentials of a linear-chain CRF. Its component gives it its weights.

    It maps feature numbers, int32 (words, templates), to the scores of each word's labels, and
    the scores of the transitions between labels.
    """
    return Model(TAG_CRF, _crf_forward, params={"W": None, "T": None})


def _crf_forward(model: Model, features: np.ndarray, is_train: bool) -> tuple[Any, Callable]:
    from ..kernels.crf.training import forward

    _weights_for(model, features)
    return forward(model, features, is_train)


def _weights_for(model: Model, features: np.ndarray) -> Any:
    """The parameter W, if it has a row for each feature. Kernels check no bounds."""
    weights: Any = model.get_param("W")
    if features.size and not 0 <= features.min() <= features.max() < len(weights):
        raise ValueError(f"Feature numbers must be from 0 to {len(weights) - 1}.")
    return weights
