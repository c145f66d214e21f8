"""One step of AdaGrad on the log likelihood of a line's known cuts.

A feature's gradient is its expected count over all paths, less that over the paths that agree
with the labels. A gap may have no label, so that part of a line can be learned from.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.adagrad import step_size
from ...kernels.jit import inline, kernel, loop
from ...text.scan.units import CUT, FREE, JOIN
from .graph import CLASS, END, FEATURES, ROW, START, Graph, forward_backward, word_scores
from .weights import NOTHING, TRANSITION_FEATURES, transition_feature

_NEGLIGIBLE = 0.005  # a smaller difference in probability changes no weight
_NEVER = -1e30


class Learner(NamedTuple):
    weights: np.ndarray  # float32
    squares: np.ndarray  # float32: the sum of each weight's squared gradients, and a start
    transitions: np.ndarray  # scratch space, like Tables.transitions
    broad: np.ndarray
    rate: float


@kernel
def learn_line(graph: Graph, labels: np.ndarray, features: np.ndarray, learner: Learner) -> None:
    """`labels` has CUT, JOIN or FREE for each gap, and `features` a row for each known string."""
    scores = word_scores(graph, learner.weights)
    _add_current_weights(graph, features, learner, scores)
    agreeing = scores.copy()
    _apply_labels(graph, labels.copy(), agreeing)
    right = forward_backward(graph, agreeing, learner.transitions)
    if right[0][-1] > _NEVER / 2:
        free = forward_backward(graph, scores, learner.transitions)
        _step_words(graph, features, learner, free, right)
        _step_transitions(graph, learner, scores, free, right)


@loop
def _add_current_weights(
    graph: Graph, features: np.ndarray, learner: Learner, scores: np.ndarray
) -> None:
    words = graph.words
    for word in range(len(words) - 1):
        if words[word, ROW] >= 0:
            for k in range(features.shape[1]):
                scores[word] += learner.weights[features[words[word, ROW], k]]
        end, before = words[word, END], words[word, CLASS]
        for after in range(graph.firsts[end], graph.firsts[end + 1]):
            kind, total = words[after, CLASS], 0.0
            for which in range(TRANSITION_FEATURES):
                total += learner.weights[transition_feature(learner.broad, before, kind, which)]
            learner.transitions[kind, before] = total


@loop
def _apply_labels(graph: Graph, labels: np.ndarray, scores: np.ndarray) -> None:
    """Rule out the words that the labels contradict. A word that is no candidate has no label."""
    words, start = graph.words, 0
    while start < len(labels) - 1:
        end, found = start + 1, False
        while labels[end] == JOIN:
            end += 1
        for word in range(graph.firsts[start], graph.firsts[start + 1]):
            found |= words[word, END] == end
        for gap in range(start + 1, start if found else end):
            labels[gap] = FREE
        start = end
    for word in range(len(words) - 1):
        wrong = labels[words[word, START]] == JOIN or labels[words[word, END]] == JOIN
        for gap in range(words[word, START] + 1, words[word, END]):
            wrong |= labels[gap] == CUT
        if wrong:
            scores[word] = _NEVER


@inline
def _step(learner: Learner, feature: int, gradient: float) -> None:
    if feature != NOTHING:
        size = step_size(learner.squares, feature, gradient * gradient, learner.rate)
        learner.weights[feature] -= size * gradient


@inline
def _chance(log: float) -> float:
    return np.exp(log) if log > -12 else 0.0


@loop
def _step_words(
    graph: Graph, features: np.ndarray, learner: Learner, free: tuple, right: tuple
) -> None:
    words = graph.words
    for gap in range(len(graph.cuts) - 1):
        cut = 0.0
        for word in range(graph.firsts[gap], graph.firsts[gap + 1]):
            error = _chance(free[0][word] + free[1][word])
            error -= _chance(right[0][word] + right[1][word])
            cut += error
            if abs(error) > _NEGLIGIBLE:
                for k in range(FEATURES, words.shape[1]):
                    _step(learner, words[word, k], error)
                for k in range(features.shape[1] if words[word, ROW] >= 0 else 0):
                    _step(learner, features[words[word, ROW], k], error)
        for k in range(graph.cuts.shape[1] if abs(cut) > _NEGLIGIBLE else 0):
            _step(learner, graph.cuts[gap, k], cut)


@loop
def _step_transitions(
    graph: Graph, learner: Learner, scores: np.ndarray, free: tuple, right: tuple
) -> None:
    words = graph.words
    for word in range(len(words) - 1):
        end, before = words[word, END], words[word, CLASS]
        for after in range(graph.firsts[end], graph.firsts[end + 1]):
            kind = words[after, CLASS]
            between = learner.transitions[kind, before] + scores[after]
            error = _chance(free[0][word] + between + free[1][after])
            if right[0][after] > _NEVER / 2:
                error -= _chance(right[0][word] + between + right[1][after])
            for which in range(TRANSITION_FEATURES if abs(error) > _NEGLIGIBLE else 0):
                _step(learner, transition_feature(learner.broad, before, kind, which), error)
