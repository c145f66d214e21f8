"""Learning the weights from tagged text."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...kernels.crf.training import Batch, fit
from ...text.lexical.descriptions import LISTED, WORD, Words, find_lines
from .columns import describe
from .labels import Label, TaggedWords, joined
from .model import Tagger

# Tuned by cross-validation on the package's own text
EPOCHS = 6
_HIDDEN = 1.0  # a word that occurs n times is hidden with the chance _HIDDEN / (_HIDDEN + n),
_UNLISTED = 0.3  # and then with this chance from the lists too


def hidden(batch: Batch, chances: np.ndarray | float, rng: np.random.Generator) -> Batch:
    """With words hidden at random, so that the model learns to tag unknown ones."""
    rows, draws = batch.rows.copy(), rng.random(len(batch.rows))
    rows[draws < chances, WORD] = rng.integers(2**62, size=np.count_nonzero(draws < chances))
    rows[draws < _UNLISTED * chances, LISTED.start : LISTED.stop] = 0
    return batch._replace(rows=rows)


def batch_of(tagger: Tagger, sentences: Sequence[TaggedWords]) -> Batch:
    words, labels = joined(sentences)
    spelled = Words.of(words)
    kept, bounds = find_lines(tagger.lists.classes, spelled)
    numbers: dict[Label, int] = {Label(""): 0}
    gold = [numbers.setdefault(labels[i], len(numbers)) for i in kept.tolist()]
    choices = np.array([_choices(tagger, label) for label in numbers])
    rows = describe(tagger.lists, spelled, kept)
    return Batch(tagger.features.templates(), rows, bounds, choices[gold])


def _choices(tagger: Tagger, gold: Label) -> list[bool]:
    """The labels that agree with all that is known of a word, or at least with its tag."""
    for known in (gold, Label(gold.tag)):
        if any(choices := [label.agrees(known) for label in tagger.labels]):
            return choices
    raise InputError(
        f"The tagger does not have the tag {gold.tag!r}. To add new tags, first call its "
        "`initialize` with these examples."
    )


def train_tagger(
    start: Tagger, sentences: Sequence[TaggedWords], *, epochs: int = EPOCHS, seed: int = 0
) -> Tagger:
    """Train on from the weights of `start`."""
    batch, rng = batch_of(start, sentences), np.random.default_rng(seed)
    keys, types, counts = np.unique(batch.rows[:, WORD], return_inverse=True, return_counts=True)
    texts = (hidden(batch, _HIDDEN / (_HIDDEN + counts[types]), rng) for _ in range(epochs))
    weights, transitions = fit(start.weights, start.transitions, texts, rng)
    taught = np.union1d(start.taught, keys)
    return replace(start, weights=weights, transitions=transitions, taught=taught)
