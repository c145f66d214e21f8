"""The trained recognizer: it finds entities among words, and it is what gets saved."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...kernels.crf.chain import FORBIDDEN, MOST_WEIGHT, RULED_OUT, best_path
from ...kernels.crf.decoder import NO_SCORES, Decoder, checked_scores, line_scores
from ...kernels.jit import inline, kernel, loop
from ...kernels.packed import Packed, specialize, unpack
from ...kernels.table import find, from_rows
from ...storage import Archive
from ...text.lexical.descriptions import Lists, Words, extend_hash, find_lines
from ...text.lexical.entities import BEGIN, END, INSIDE, OUTSIDE, PLACES, SINGLE, count_marks
from ...text.lexical.list_tables import lists_state, load_lists
from ...text.scan.folding import Folding
from .features import LONGEST_RUN, ROWS, TEMPLATES, describe_line

MOST_LABELS = 63
KEY, LABEL, BONUS = range(3)  # the columns of `Recognizer.corpus`
BONUS_STEP = 1 / 16  # nats
_FOR_LABEL = 0.25  # the share of a bonus that is only for the string itself, with its label
NONE_TAKEN = np.zeros(0, np.bool_)


@dataclass(frozen=True, eq=False)
class Recognizer:
    """Frozen, and safe to share between threads."""

    labels: tuple[str, ...]
    weights: np.ndarray  # float32 (ROWS, marks)
    transitions: np.ndarray  # float32 (marks, marks)
    folding: Folding
    lists: Lists
    # int64 (n, 3): the strings that a corpus has as entities, each with a label and a bonus for it
    corpus: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int64))

    def find(
        self, words: Words, taken: np.ndarray = NONE_TAKEN, extra: np.ndarray | None = None
    ) -> np.ndarray:
        """int64 (entities, 3): the first word of each, its end, and the number of its label.

        taken: bool, for each word. These words are in no entity.
        extra: (words, marks): another model's scores, which are added before decoding.
        """
        if len(taken) not in (0, len(words.starts)):
            raise ValueError(f"There are {len(words.starts)} words, but {len(taken)} in `taken`.")
        extra = checked_scores(extra, len(words.starts), len(self.transitions))
        return self._compiled(*words, taken, extra)

    @cached_property
    def _compiled(self) -> Callable[..., np.ndarray]:
        decoder = Decoder.of(TEMPLATES, self.weights, self.transitions)
        model = Packed((self.lists, decoder, from_rows(self.corpus), len(self.corpus)))
        return partial(specialize(_find, model, *Words.of([]), NONE_TAKEN, NO_SCORES), model)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return {"labels": self.labels}, {
            "weights": self.weights.clip(-MOST_WEIGHT, MOST_WEIGHT).astype(np.float16),
            "transitions": self.transitions.clip(-MOST_WEIGHT, MOST_WEIGHT),
            "scripts": self.folding.scripts,
            "corpus": self.corpus,
            **lists_state(self.lists),
        }

    @classmethod
    def load(cls, saved: Archive) -> "Recognizer":
        labels, folding = tuple(saved.value("labels", list)), Folding.load(saved)
        are_names = all(isinstance(label, str) and label for label in labels)
        saved.check(are_names and 0 < len(labels) <= MOST_LABELS, "labels")
        n, limits = count_marks(len(labels)), {"least": -MOST_WEIGHT, "below": MOST_WEIGHT + 1}
        corpus = saved.array("corpus", np.int64, (None, 3))
        is_label = (corpus[:, LABEL] >= 0) & (corpus[:, LABEL] < len(labels))
        saved.check(is_label.all() and np.all(corpus[1:, KEY] > corpus[:-1, KEY]), "corpus")
        weights = saved.array("weights", np.float16, (ROWS, n), **limits).astype(np.float32)
        transitions = saved.array("transitions", np.float32, (n, n), **limits)
        return cls(labels, weights, transitions, folding, load_lists(saved, folding), corpus)


def open_transitions(labels: int) -> np.ndarray:
    """float32 (marks, marks): 0 where the column's mark can follow the row's, else FORBIDDEN."""
    label, place = np.divmod(np.arange(count_marks(labels)) - 1, PLACES)  # OUTSIDE is like SINGLE
    goes_on, continues = np.isin(place, (BEGIN, INSIDE)), np.isin(place, (INSIDE, END))
    is_open = np.where(goes_on[:, None], continues & (label[:, None] == label), ~continues)
    return np.where(is_open, 0, FORBIDDEN).astype(np.float32)


@kernel
def _find(
    model: Packed,
    codes: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    taken: np.ndarray,
    extra: np.ndarray,
) -> np.ndarray:
    lists, decoder, corpus, corpus_size = unpack(model)
    words, found, n = Words(codes, starts, ends), np.empty((len(starts), 3), np.int64), 0
    kept, bounds = find_lines(lists.classes, words)
    for line in range(len(bounds) - 1):
        chosen = kept[bounds[line] : bounds[line + 1]]
        scores = line_scores(decoder, describe_line(lists, words, chosen), extra, chosen)
        if corpus_size:
            _add_bonuses(lists, corpus, words, chosen, scores)
        _rule_out(scores, chosen, taken)
        n = _collect(best_path(scores, decoder.moves), chosen, found, n)
    return found[:n]


@inline
def _place(mark: int) -> int:
    return (mark + PLACES - 1) % PLACES


@loop
def _add_bonuses(
    lists: Lists, corpus: np.ndarray, words: Words, chosen: np.ndarray, scores: np.ndarray
) -> None:
    """The words of a string share its bonus. Most of it also serves a longer entity around it."""
    for first in range(len(chosen)):
        value = 0
        for last in range(first, min(first + LONGEST_RUN, len(chosen))):
            start, end = words.starts[chosen[last]], words.ends[chosen[last]]
            value = extend_hash(lists, value, words.codes, start, end)
            row = find(corpus, value | 1)
            if corpus[row, BONUS] == 0:
                continue
            bonus = corpus[row, BONUS] * BONUS_STEP / (last - first + 1)
            for i in range(first, last + 1):
                place = INSIDE if first < i < last else BEGIN if i < last else END
                mark = 1 + PLACES * corpus[row, LABEL] + (SINGLE if first == last else place)
                scores[i, mark] += bonus * (_FOR_LABEL if bonus > 0 else 1)
                scores[i, OUTSIDE] -= max(bonus, 0) * (1 - _FOR_LABEL)


@loop
def _rule_out(scores: np.ndarray, chosen: np.ndarray, taken: np.ndarray) -> None:
    """An entity begins and ends in its line, and has no word that is taken."""
    for mark in range(1, scores.shape[1]):
        scores[0, mark] += RULED_OUT * (_place(mark) == INSIDE or _place(mark) == END)
        scores[-1, mark] += RULED_OUT * (_place(mark) == INSIDE or _place(mark) == BEGIN)
    for i in range(len(chosen) if len(taken) else 0):
        for mark in range(1, scores.shape[1] if taken[chosen[i]] else 1):
            scores[i, mark] += RULED_OUT


@loop
def _collect(marks: np.ndarray, chosen: np.ndarray, found: np.ndarray, n: int) -> int:
    first = 0
    for i in range(len(marks)):
        place = _place(marks[i])
        first = i if place == BEGIN or place == SINGLE else first
        if marks[i] != OUTSIDE and (place == END or place == SINGLE):
            found[n, 0], found[n, 1], found[n, 2] = (
                chosen[first],
                chosen[i] + 1,
                (marks[i] - 1) // PLACES,
            )
            n, first = n + 1, i + 1
    return n
