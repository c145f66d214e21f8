"""The whole lattice of a text, and the probability of each of its words (forward-backward)."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel, loop
from ...text.scan.units import CUT, JOIN, Units
from .candidates import (
    LONGEST_SPELLED,
    Tables,
    Text,
    cut_score,
    look_up,
    row_of,
    spelled_score,
    word_ends,
)
from .classes import SPELLED
from .decoder import EDGE
from .weights import GAP_FEATURES, NOTHING, SPELLING_FEATURES

START, END, CLASS, ROW, FEATURES = range(5)  # columns of Graph.words
_NEVER = -1e30


class Graph(NamedTuple):
    """Candidate words in the order of their starts. The last is the EDGE after the text."""

    words: np.ndarray  # int32; from FEATURES on, the features of an unlisted word's spelling
    firsts: np.ndarray  # int32 (n + 2,): the first word that starts at each gap or later
    priors: np.ndarray  # float64, by word: the part of its score that has no weight
    cuts: np.ndarray  # int32 (n + 1, GAP_FEATURES): the features of a cut at each gap


@kernel
def build_graph(units: Units, tables: Tables) -> Graph:
    text, n = look_up(tables, units), len(units.symbols)
    ends, size = np.empty(LONGEST_SPELLED + 1, np.int32), 1
    for start in range(n):
        size += word_ends(text, start, ends) if text.gaps[start] != JOIN else 0
    graph = Graph(
        np.full((size, FEATURES + SPELLING_FEATURES), NOTHING, np.int32),
        np.empty(n + 2, np.int32),
        np.zeros(size),
        np.full((n + 1, GAP_FEATURES), NOTHING, np.int32),
    )
    _fill(tables, text, ends, graph)
    return graph


@loop
def _fill(tables: Tables, text: Text, ends: np.ndarray, graph: Graph) -> None:
    words, n, word = graph.words, len(text.rows), 0
    for start in range(n):
        graph.firsts[start] = word
        if text.gaps[start] == JOIN:
            continue
        bonus = cut_score(text, start, graph.cuts[start:]) if text.gaps[start] != CUT else 0.0
        for candidate in range(word_ends(text, start, ends)):
            end = ends[candidate]
            row = row_of(text, start, end)
            prior, kind = np.float32(0), SPELLED if row < 0 else tables.classes[row]
            if kind == SPELLED:
                prior, kind = spelled_score(tables, text, start, end, words[word:, FEATURES:])
            words[word, START], words[word, END] = start, end
            words[word, CLASS], words[word, ROW] = kind, row
            graph.priors[word] = prior + bonus + (tables.scores[row] if row >= 0 else 0.0)
            word += 1
    graph.firsts[n], graph.firsts[n + 1] = word, word + 1
    words[word, START], words[word, END], words[word, CLASS], words[word, ROW] = n, n + 1, EDGE, -1


@kernel
def word_scores(graph: Graph, weights: np.ndarray) -> np.ndarray:
    """Each word's score, with that of the cut before it."""
    scores = graph.priors.copy()
    for gap in range(len(graph.cuts)):
        cut = 0.0
        for k in range(GAP_FEATURES):
            cut += weights[graph.cuts[gap, k]]
        for word in range(graph.firsts[gap], graph.firsts[gap + 1]):
            scores[word] += cut
            for k in range(FEATURES, graph.words.shape[1]):
                scores[word] += weights[graph.words[word, k]]
    return scores


@kernel
def forward_backward(
    graph: Graph, scores: np.ndarray, transitions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each word, the log weight of the paths up to its end, and of those from its end on.

    The second is divided by the weight of all paths, so the two add up to log P(word).
    """
    words, size = graph.words, len(graph.words)
    forward, backward = np.empty(size), np.zeros(size)
    for word in range(size):
        opens = words[word, START] == 0
        forward[word] = transitions[words[word, CLASS], EDGE] if opens else _NEVER
    for word in range(size):
        forward[word] += scores[word]
        if word < size - 1 and forward[word] > _NEVER / 2:
            end = words[word, END]
            for after in range(graph.firsts[end], graph.firsts[end + 1]):
                step = transitions[words[after, CLASS], words[word, CLASS]]
                forward[after] = _log_add(forward[after], forward[word] + step)
    backward[size - 1] = -forward[size - 1]
    for word in range(size - 2, -1, -1):
        end, total = words[word, END], _NEVER
        if forward[word] > _NEVER / 2:
            for after in range(graph.firsts[end], graph.firsts[end + 1]):
                step = transitions[words[after, CLASS], words[word, CLASS]]
                total = _log_add(total, backward[after] + scores[after] + step)
        backward[word] = total
    return forward, backward


@loop
def _log_add(first: float, second: float) -> float:
    high, gap = max(first, second), abs(first - second)
    return high if gap > 12 else high + np.log1p(np.exp(-gap))


def word_chances(
    units: Units, tables: Tables, temperature: float = 1.0
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The first unit of each candidate word, its end, and its probability."""
    graph = build_graph(units, tables)
    scores = word_scores(graph, tables.weights) / temperature
    forward, backward = forward_backward(graph, scores, tables.transitions / temperature)
    chances = np.exp(forward + backward).clip(max=1)
    return graph.words[:-1, START], graph.words[:-1, END], chances[:-1]
