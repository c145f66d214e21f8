"""The best labels of a line, their probabilities, and the gradient of the likelihood.

score(y) = Σ scores[i, y_i] + Σ transitions[y_{i−1}, y_i], and P(y) ∝ exp score(y).
"""

import numpy as np

from ...kernels.jit import kernel, loop

RULED_OUT = -1e4  # added to the score of a label that a word may not have


@loop
def restrict(scores: np.ndarray, choices: np.ndarray, given: np.ndarray) -> None:
    """Leave word i only the labels for which `choices[given[i]]` is true."""
    for i in range(len(scores)):
        if given[i]:
            for label in range(scores.shape[1]):
                if not choices[given[i], label]:
                    scores[i, label] += RULED_OUT


@kernel
def best_path(scores: np.ndarray, transitions: np.ndarray, reach: float) -> np.ndarray:
    """Viterbi's algorithm. It overwrites the scores. `reach` is the range of the transitions."""
    n, labels = scores.shape
    best = np.empty(labels, np.float32)
    for i in range(1, n):
        top = np.float32(-np.inf)
        for label in range(labels):
            best[label] = -np.inf
            top = scores[i - 1, label] if scores[i - 1, label] > top else top
        for before in range(labels):
            behind = scores[i - 1, before] - top
            if behind >= -reach:  # no transition makes up for more
                for label in range(labels):
                    value = behind + transitions[before, label]
                    best[label] = value if value > best[label] else best[label]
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


def gradient(
    scores: np.ndarray, transitions: np.ndarray, allowed: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """The loss −log P(every word has an `allowed` label), after its gradients.

    `allowed` is bool, shaped like the scores. A word without a gold tag allows every label.
    """
    factors = np.exp(transitions, dtype=np.float64)
    free = marginals(scores, factors)
    gold = marginals(np.where(allowed, scores, np.float32(RULED_OUT)), factors)
    return free[0] - gold[0], free[1] - gold[1], free[2] - gold[2]
