"""Training the lattice's weights on segmented text.

The text comes in parts. While the model learns from one part, it knows the words of the other
parts only. So it learns how far each kind of evidence holds on new text.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...kernels.trie import build_trie
from ...progress import track
from ...text.scan.units import BLANK, CUT, Units
from .candidates import Tables, match
from .classes import CLASSES
from .gradient import Learner, learn_line
from .graph import build_graph
from .labels import Labelled, count_labels, with_labels
from .model import LatticeModel
from .vocabulary import Vocabulary
from .word_features import word_features

_LONGEST_LINE = 300  # units; a longer one is learned from in pieces


@dataclass(frozen=True)
class Schedule:
    """All tuned on development text."""

    epochs: int = 4
    rate: float = 0.06
    least_weight: float = 0.01


class Part(NamedTuple):
    """Segmented text, and what raw corpora that contain it say of its strings."""

    text: Labelled
    corpora: Sequence[Vocabulary] = ()


class _View(NamedTuple):
    """A part as the model sees it with one vocabulary."""

    tables: Tables
    features: np.ndarray


def train_lattice(
    model: LatticeModel,
    parts: Sequence[Part],
    schedule: Schedule,
    seed: int = 0,
    replay: Sequence[Part] = (),
) -> LatticeModel:
    """Go on from the model's weights. The result also knows the words of the text.

    `replay` is text that the model must not forget. Its words have been counted before.
    """
    random = np.random.default_rng(seed % 2**64)
    vocabulary, counts = count_labels(model.vocabulary, [part.text for part in parts])
    trie, total = build_trie(vocabulary.words), reduce(np.add, counts)
    views = []
    for part, own in zip(parts, counts, strict=True):
        rows = _occurring(trie, part)
        known = with_labels(vocabulary.take(rows), (total - own)[rows])
        views.append(list(_views(model, known, part)))
    views += [[_as_it_is(model, part)] for part in replay]
    weights = fit(model, [*parts, *replay], views, schedule, random)
    return replace(model, vocabulary=with_labels(vocabulary, total), weights=weights)


def train_weights_only(model: LatticeModel, part: Part, schedule: Schedule) -> LatticeModel:
    """Go on from the model's weights, and leave its vocabulary as it is."""
    views = [[_as_it_is(model, part)]]
    return replace(model, weights=fit(model, [part], views, schedule, np.random.default_rng(0)))


def _as_it_is(model: LatticeModel, part: Part) -> _View:
    return view_of(replace(model, vocabulary=model.vocabulary.take(_occurring(model.trie, part))))


def fit(
    model: LatticeModel,
    parts: Sequence[Part],
    views: Sequence[Sequence[_View]],
    schedule: Schedule,
    random: np.random.Generator,
) -> np.ndarray:
    """The weights, averaged over the later epochs. A line has another view in each epoch."""
    weights, scratch = model.weights.copy(), np.zeros((CLASSES, CLASSES), np.float32)
    learner = Learner(weights, np.ones_like(weights), scratch, model.broad, float(schedule.rate))
    lines = [(n, *line) for n, part in enumerate(parts) for line in _lines(part.text)]
    mean, averaged = np.zeros_like(weights), range(schedule.epochs // 2, schedule.epochs)
    for epoch in track(range(schedule.epochs), "Learning the standard"):
        for line in random.permutation(len(lines)).tolist():
            number, start, end = lines[line]
            (symbols, starts, gaps), labels = parts[number].text
            view = views[number][(epoch + line) % len(views[number])]
            gaps, labels = gaps[start : end + 1].copy(), labels[start : end + 1]
            gaps[0] = gaps[-1] = CUT
            graph = build_graph(
                Units(symbols[start:end], starts[start : end + 1], gaps), view.tables
            )
            learn_line(graph, labels, view.features, learner)
        if epoch in averaged:
            mean += weights / len(averaged)
    mean[np.abs(mean) < schedule.least_weight] = 0
    return mean.astype(np.float16).astype(np.float32)  # as they are saved


def _lines(part: Labelled) -> Iterator[tuple[int, int]]:
    symbols, start = part.units.symbols, 0
    is_end = (symbols < 0) & (part.labels[1:] == CUT)
    for end in (np.flatnonzero(is_end) + 1).tolist():
        if symbols[end - 1] == BLANK or end - start > _LONGEST_LINE:
            yield start, end
            start = end


def _occurring(trie: np.ndarray, part: Part) -> np.ndarray:
    return np.setdiff1d(match(trie, part.text.units.symbols), -1)


def _views(model: LatticeModel, known: Vocabulary, part: Part) -> Iterator[_View]:
    yield view_of(replace(model, vocabulary=known))
    for corpus in part.corpora:
        strings = corpus.take(_occurring(build_trie(corpus.words), part))
        yield view_of(replace(model, vocabulary=known.updated(strings)))


def view_of(model: LatticeModel) -> _View:
    """In training, a string's features are summed anew each time, and its score is its prior."""
    chunks = word_features(model.vocabulary, model.trie, model.letters)
    features, priors = map(np.concatenate, zip(*chunks, strict=True))
    unused = np.zeros((0, 0), np.float32)
    tables = Tables(
        model.trie, priors, model.classes, model.broad, model.letters, model.weights, unused
    )
    return _View(tables, features)
