"""A trained chain in the form in which it labels a line."""

from typing import NamedTuple

import numpy as np

from ..jit import kernel
from .chain import Moves, moves_of
from .features import Templates, features_of
from .rounded import Rounded, round_weights, rounded_scores

NO_SCORES = np.zeros((0, 0), np.float32)


class Decoder(NamedTuple):
    templates: Templates
    weights: Rounded
    moves: Moves

    @classmethod
    def of(cls, templates: Templates, weights: np.ndarray, transitions: np.ndarray) -> "Decoder":
        return cls(templates, round_weights(weights), moves_of(transitions))


def checked_scores(extra: np.ndarray | None, words: int, labels: int) -> np.ndarray:
    """Another model's scores for each word's labels, as `line_scores` takes them."""
    if extra is None:
        return NO_SCORES
    if extra.shape != (words, labels):
        raise ValueError(f"The extra scores have shape {extra.shape}, not {(words, labels)}.")
    return np.require(extra, np.float32, ["C", "W"])


@kernel
def line_scores(
    decoder: Decoder, line: np.ndarray, extra: np.ndarray, chosen: np.ndarray
) -> np.ndarray:
    """float32 (words, labels), for `best_path`. Word i also gets `extra[chosen[i]]`, if any."""
    scores = rounded_scores(decoder.weights, features_of(line, decoder.templates))
    for i in range(len(line) if len(extra) else 0):
        for label in range(scores.shape[1]):
            scores[i, label] += extra[chosen[i], label]
    return scores
