"""The best labels of a line, their probabilities, and the gradient of the likelihood.

score(y) = Σ scores[i, y_i] + Σ transitions[y_{i−1}, y_i], and P(y) ∝ exp score(y).
"""

from typing import NamedTuple

import numpy as np

from ..jit import kernel, loop

RULED_OUT = -1e4  # added to the score of a label that a word may not have
MOST_WEIGHT = 50
FORBIDDEN = -MOST_WEIGHT  # a transition that starts with this score never occurs, and keeps it


class Moves(NamedTuple):
    """The transitions, with what lets `best_path` skip most of them."""

    transitions: np.ndarray  # float32 (labels, labels): from the row's label to the column's
    reach: float  # the range of those that are not forbidden
    # int32 (labels, labels): the labels that may come before each one, filled up with -1.
    # It has no rows if nothing is forbidden.
    sources: np.ndarray


def moves_of(transitions: np.ndarray) -> Moves:
    is_open, n = transitions > FORBIDDEN / 2, len(transitions)
    sources = np.full((0 if is_open.all() else n, n), -1, np.int32)
    for row, befores in zip(sources, map(np.flatnonzero, is_open.T), strict=False):
        row[: len(befores)] = befores
    return Moves(
        transitions, float(np.ptp(transitions[is_open])) if is_open.any() else 0.0, sources
    )


@loop
def restrict(scores: np.ndarray, choices: np.ndarray, given: np.ndarray) -> None:
    """Leave word i only the labels for which `choices[given[i]]` is true."""
    for i in range(len(scores)):
        if given[i]:
            for label in range(scores.shape[1]):
                if not choices[given[i], label]:
                    scores[i, label] += RULED_OUT


@kernel
def best_path(scores: np.ndarray, moves: Moves) -> np.ndarray:
    """Viterbi's algorithm. It overwrites the scores."""
    (n, labels), (transitions, reach, sources) = scores.shape, moves
    best = np.empty(labels, np.float32)
    for i in range(1, n):
        top, leader = np.float32(-np.inf), 0
        for label in range(labels):
            best[label] = -np.inf
            top = scores[i - 1, label] if scores[i - 1, label] > top else top
        for before in range(labels):
            behind = scores[i - 1, before] - top
            if behind >= -reach:  # no transition makes up for more
                leader = before if behind == 0 else leader
                for label in range(labels):
                    value = behind + transitions[before, label]
                    best[label] = value if value > best[label] else best[label]
        for label in range(len(sources)):
            if transitions[leader, label] <= FORBIDDEN / 2:  # so any of its sources may be best
                for before in sources[label]:
                    if before < 0:
                        break
                    value = scores[i - 1, before] - top + transitions[before, label]
                    best[label] = max(value, best[label])
        for label in range(labels):
            scores[i, label] += best[label]
    path = np.empty(n, np.int32)
    for i in range(n - 1, -1, -1):
        top = np.float32(-np.inf)
        for label in range(labels):
            value = scores[i, label]
            if i < n - 1:
                value += transitions[label, path[i + 1]]
            if value > top:
                top, path[i] = value, label
    return path


@kernel
def marginals(scores: np.ndarray, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """P(y_i), the expected count of each transition, and log Σ exp score(y).

    `factors` is exp(transitions). This is the forward-backward algorithm, scaled at each word.
    """
    n, labels = scores.shape
    own, forward = np.empty((n, labels)), np.zeros((n, labels))
    total = 0.0
    for i in range(n):
        top = scores[i].max()
        for before in range(labels if i else 0):
            chance = forward[i - 1, before]
            if chance > 0:
                for label in range(labels):
                    forward[i, label] += chance * factors[before, label]
        scale = 0.0
        for label in range(labels):
            own[i, label] = np.exp(scores[i, label] - top) if scores[i, label] > top - 30 else 0
            forward[i, label] = own[i, label] * (forward[i, label] if i else 1.0)
            scale += forward[i, label]
        for label in range(labels):
            own[i, label] /= scale
            forward[i, label] /= scale
        total += top + np.log(scale)

    pairs, backward = np.zeros((labels, labels)), np.ones(labels)
    for i in range(n - 1, 0, -1):
        for label in range(labels):
            own[i, label] *= backward[label]
        for before in range(labels):
            onward, chance = 0.0, forward[i - 1, before]
            for label in range(labels if chance > 0 else 0):
                step = factors[before, label] * own[i, label]
                onward += step
                pairs[before, label] += chance * step
            backward[before], forward[i - 1, before] = onward, chance * onward
    return forward, pairs, total


@kernel
def gradient(
    scores: np.ndarray, transitions: np.ndarray, allowed: np.ndarray, bounds: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """The loss −log P(every word has an `allowed` label), after its gradients.

    `allowed` is bool, shaped like the scores. Line i is the words from `bounds[i]` to the next.
    """
    labels, loss = len(transitions), 0.0
    factors, gold = np.empty((labels, labels)), scores.copy()
    d_scores, d_transitions = np.empty_like(scores), np.empty_like(transitions)
    for before in range(labels):
        for label in range(labels):
            factors[before, label] = np.exp(np.float64(transitions[before, label]))
            d_transitions[before, label] = 0
    for i in range(len(scores)):
        for label in range(labels):
            gold[i, label] = scores[i, label] if allowed[i, label] else RULED_OUT
            d_scores[i, label] = 0
    for line in range(len(bounds) - 1):
        first, end = bounds[line], bounds[line + 1]
        for sign in (1.0, -1.0):
            chances, pairs, total = marginals((scores if sign > 0 else gold)[first:end], factors)
            _add(d_scores[first:end], sign, chances)
            _add(d_transitions, sign, pairs)
            loss += sign * total
    return d_scores, d_transitions, loss


@loop
def _add(sums: np.ndarray, sign: float, values: np.ndarray) -> None:
    for row in range(len(sums)):
        for column in range(sums.shape[1]):
            sums[row, column] += sign * values[row, column]
