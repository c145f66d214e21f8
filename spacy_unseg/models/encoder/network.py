"""The network on top of the encoder: a projection, residual convolutions, and all outputs."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from thinc.api import Linear, Model, Relu, chain, expand_window, residual, use_ops, with_array
from thinc.types import Ragged

_CONVOLUTIONS = 2  # of three tokens each


def create_network(inputs: int, width: int, outputs: int, dropout: float | None = None) -> Model:
    """From a Ragged of the encoder's vectors to one of scores. Its weights are random."""
    window: Any = expand_window
    with use_ops("numpy"):
        blocks: list[Any] = [
            residual(chain(window(1), with_array(Relu(width, 3 * width, dropout=dropout))))
            for _ in range(_CONVOLUTIONS)
        ]
        first, last = Relu(width, inputs, dropout=dropout), Linear(outputs, width)
        return chain(with_array(first), *blocks, with_array(last)).initialize()


def parameters(network: Model) -> Iterator[tuple[str, Any, str]]:
    """For each array of weights, its saved name, its layer, and its name in that layer."""
    layers = [layer for layer in network.walk(order="dfs_pre") if layer.param_names]
    for number, layer in enumerate(layers):
        yield from ((f"heads.{name}{number}", layer, name) for name in layer.param_names)


def as_ragged(vectors: np.ndarray) -> Ragged:
    """From (pieces, ids, width)."""
    pieces, length, width = vectors.shape
    arrays: Any = vectors.reshape(-1, width), np.full(pieces, length, np.int32)
    return Ragged(*arrays)


def log_softmax(scores: np.ndarray) -> np.ndarray:
    scores = scores - scores.max(axis=-1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=-1, keepdims=True))
