"""Learning the weights from text with entities."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...kernels.crf.training import Batch, fit
from ...text.lexical.descriptions import IDEOGRAPHS, LISTED, SHAPE, WORD, Words, find_lines
from ...text.lexical.entities import PLACES, Entity, count_marks, to_marks
from .features import COLUMNS, KIND, LOOK, TEMPLATES, UNLISTED, describe_line
from .model import MOST_LABELS, Recognizer, open_transitions

# Tuned on the entity benchmark
_HIDDEN = 1.0  # a word that occurs n times is hidden with the chance _HIDDEN / (_HIDDEN + n),
_UNLISTED = 0.3  # and then with this chance from the lists too


class MarkedWords(NamedTuple):
    """An entity whose label is "" stands for words of which nothing is known."""

    words: Sequence[str]
    entities: Sequence[Entity]


def with_labels(model: Recognizer, labels: Iterable[str]) -> Recognizer:
    """A new label starts as one that never occurs."""
    new = sorted(set(labels) - {*model.labels, ""})
    if not new:
        return model
    if (total := len(model.labels) + len(new)) > MOST_LABELS:
        raise InputError(
            f"The text makes {total:,} labels of entities. The limit is {MOST_LABELS}."
        )
    old, transitions = len(model.transitions), open_transitions(total)
    transitions[:old, :old] = model.transitions
    weights = np.pad(model.weights, [(0, 0), (0, PLACES * len(new))])
    return replace(model, labels=(*model.labels, *new), weights=weights, transitions=transitions)


def completed(sentence: MarkedWords, model: Recognizer, labels: Collection[str]) -> MarkedWords:
    """With what the model finds of the `labels` that the text does not mark, to keep them."""
    taken = np.zeros(len(sentence.words), np.bool_)
    for start, end, _ in sentence.entities:
        taken[start:end] = True
    spans = model.find(Words.of(sentence.words), taken).tolist()
    found = [Entity(a, b, model.labels[n]) for a, b, n in spans if model.labels[n] in labels]
    return sentence._replace(entities=[*sentence.entities, *found])


def batch_of(model: Recognizer, sentences: Iterable[MarkedWords]) -> Batch:
    words: list[str] = []
    entities = []
    for sentence in sentences:
        entities += [(len(words) + a, len(words) + b, label) for a, b, label in sentence.entities]
        words += [*sentence.words, "\n"]
    if unknown := {label for _, _, label in entities} - {*model.labels, ""}:
        raise InputError(
            f"The entities do not have the label {min(unknown)!r}. To add new labels, first call "
            "the component's `initialize` with these examples."
        )
    spelled = Words.of(words)
    kept, bounds = find_lines(model.lists.classes, spelled)
    places = np.searchsorted(kept, np.arange(len(words) + 1)).tolist()
    among_kept = (Entity(places[start], places[end], label) for start, end, label in entities)
    marks = to_marks(len(kept), among_kept, (*model.labels, ""))
    n = count_marks(len(model.labels))
    choices = np.vstack([np.eye(n, dtype=np.bool_), np.ones((PLACES, n), np.bool_)])
    lines = [describe_line(model.lists, spelled, line) for line in np.split(kept, bounds[1:-1])]
    rows = np.concatenate([np.zeros((0, COLUMNS), np.int64), *lines])
    return Batch(TEMPLATES, rows, bounds, choices[marks])


def hidden(batch: Batch, chances: np.ndarray | float, rng: np.random.Generator) -> Batch:
    """With words hidden at random, so that the model learns to find unknown names."""
    rows, draws = batch.rows.copy(), rng.random(len(batch.rows))
    rows[draws < chances, WORD] = rng.integers(2**62, size=np.count_nonzero(draws < chances))
    is_unlisted = draws < _UNLISTED * chances
    rows[is_unlisted, LISTED.start : LISTED.stop] = rows[is_unlisted, KIND] = 0
    rows[is_unlisted & (rows[:, SHAPE] >= IDEOGRAPHS), LOOK] = UNLISTED
    return batch._replace(rows=rows)


def train_recognizer(
    start: Recognizer, epochs: Iterable[Batch], rate: float, seed: int = 0
) -> Recognizer:
    """Train on from the weights of `start`. Each batch is the text of one epoch."""
    rng = np.random.default_rng(seed)

    def with_rare_words_hidden(batch: Batch) -> Batch:
        _, types, counts = np.unique(batch.rows[:, WORD], return_inverse=True, return_counts=True)
        return hidden(batch, _HIDDEN / (_HIDDEN + counts[types]), rng)

    texts = map(with_rare_words_hidden, epochs)
    weights, transitions = fit(start.weights, start.transitions, texts, rng, rate)
    return replace(start, weights=weights, transitions=transitions)
