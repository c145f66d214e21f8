"""The trained tagger: it tags words, and it is what gets saved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...kernels.crf.chain import MOST_WEIGHT, best_path, restrict
from ...kernels.crf.decoder import NO_SCORES, Decoder, checked_scores, line_scores
from ...kernels.jit import kernel
from ...kernels.packed import Packed, specialize, unpack
from ...kernels.table import find, from_rows
from ...storage import Archive
from ...text.lexical.descriptions import (
    WORD,
    Lists,
    Words,
    find_lines,
    keys_of,
)
from ...text.lexical.list_tables import lists_state, load_lists
from ...text.scan.characters import code_points
from ...text.scan.folding import Folding
from .columns import describe
from .features import FEATURES, ROWS, Features
from .labels import UNIVERSAL, Label, nearest_tag

MOST_LABELS = 255
KEY, LABEL, HOLDS = range(3)  # the columns of `Tagger.corpus`
NOT_GIVEN = np.zeros(0, np.int32)


@dataclass(frozen=True, eq=False)
class Tagger:
    """Frozen, and safe to share between threads.

    A word's tag id is its place in `tags` and `pos`. The last id is that of whitespace.
    """

    labels: tuple[Label, ...]
    weights: np.ndarray  # float32 (ROWS, labels)
    transitions: np.ndarray  # float32 (labels, labels): from the row's label to the column's
    folding: Folding
    lists: Lists
    taught: np.ndarray  # int64, sorted: the keys of the words of the tagged text
    # int64 (n, 3), sorted: a corpus's words, the label of each, and 1 if it holds in any context
    corpus: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    refines_pos: bool = True  # False once the user's text has taught it the parts of speech
    features: Features = FEATURES
    # int64 (n, 2): the words that are always names, each with 1 if it is always a person's
    names: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int64))

    @cached_property
    def tags(self) -> tuple[str, ...]:
        """Whitespace is "x" as in jieba, or in another set of tags "_SP" as in spaCy."""
        tags = [label.tag for label in self.labels]
        return *tags, "x" if "x" in tags else "_SP"

    @cached_property
    def pos(self) -> tuple[str, ...]:
        return *(label.pos for label in self.labels), "SPACE"

    def tag_words(self, words: Sequence[str], given: Sequence[str] | None = None) -> np.ndarray:
        """int32: the tag id of each word. A word "\\n" keeps two sentences apart."""
        return self._tag(Words.of(words), given, None)

    def tag_text(
        self,
        text: str,
        starts: np.ndarray,
        ends: np.ndarray,
        given: Sequence[str] | None = None,
        extra: np.ndarray | None = None,
    ) -> np.ndarray:
        """int32: the tag id of each word `text[start:end]`.

        `given` has a tag or "" for each word. A tag holds, if it is one of this tagger's.
        `extra` is (words, labels): another model's scores, which are added before decoding.
        """
        starts, ends = (np.require(a, np.int64, ["C", "W"]) for a in (starts, ends))
        if len(starts) != len(ends) or (
            len(starts) and not (starts.min() >= 0 and ends.max() <= len(text))
        ):
            raise ValueError("The words' offsets do not fit the text.")
        return self._tag(Words(code_points(text), starts, ends), given, extra)

    def _tag(
        self, words: Words, given: Sequence[str] | None, extra: np.ndarray | None
    ) -> np.ndarray:
        if given is not None and len(given) != len(words.starts):
            raise ValueError(f"There are {len(words.starts)} words, and {len(given)} given tags.")
        extra = checked_scores(extra, len(words.starts), len(self.labels))
        return self._compiled(*words, NOT_GIVEN if given is None else self.choices(given), extra)

    def choices(self, tags: Sequence[str]) -> np.ndarray:
        """Given tags, for `tag_ids`."""
        return np.array([self._choice(tag) if tag else 0 for tag in tags], np.int32)

    def usual_ids(self, words: Sequence[str]) -> np.ndarray:
        """int64: the usual tag id of each word in the corpus, or -1 if it is not there."""
        keys, ids = self.keys(words), np.full(len(words), -1)
        is_read = np.isin(keys, self.corpus[:, KEY])
        ids[is_read] = self.corpus[np.searchsorted(self.corpus[:, KEY], keys[is_read]), LABEL]
        return ids

    def keys(self, words: Sequence[str]) -> np.ndarray:
        return keys_of(self.lists, Words.of(words))

    def _choice(self, tag: str) -> int:
        """0 allows any label, and 1 + id those with the tag of that id."""
        return self._tag_numbers.get(nearest_tag(tag, self._tag_numbers), 0)

    @cached_property
    def _tag_numbers(self) -> dict[str, int]:
        return {label.tag: number for number, label in enumerate(self.labels, 1)}

    @cached_property
    def limits(self) -> tuple[np.ndarray, np.ndarray]:
        """A table from a word's key to a row of `choices`, and those rows of allowed labels."""
        tags, is_name = np.array(self.tags[:-1]), np.array(self.pos[:-1]) == "PROPN"
        choices = np.vstack([np.ones_like(is_name), tags[:, None] == tags, is_name])
        kinds = np.array([len(tags) + 1, self._choice("nr") or len(tags) + 1]) * is_name.any()
        held = self.corpus[self.corpus[:, HOLDS] > 0, :HOLDS] + [0, 1]
        names = self.names[~np.isin(self.names[:, KEY], held[:, KEY])]
        rows = np.concatenate([held, np.column_stack([names[:, KEY], kinds[names[:, 1]]])])
        return from_rows(rows), choices

    @cached_property
    def packed(self) -> Packed:
        decoder = Decoder.of(self.features.templates(), self.weights, self.transitions)
        return Packed((self.lists, decoder, *self.limits))

    @cached_property
    def _compiled(self) -> Callable[..., np.ndarray]:
        examples = *Words.of([]), NOT_GIVEN, NO_SCORES
        return partial(specialize(tag_ids, self.packed, *examples), self.packed)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta = {"labels": self.labels, "refines_pos": self.refines_pos, "features": self.features}
        return meta, {
            "weights": self.weights.clip(-MOST_WEIGHT, MOST_WEIGHT).astype(np.float16),
            "transitions": self.transitions.clip(-MOST_WEIGHT, MOST_WEIGHT),
            "scripts": self.folding.scripts,
            **lists_state(self.lists),
            "taught": self.taught,
            "corpus": self.corpus,
            "names": self.names,
        }

    @classmethod
    def load(cls, saved: Archive) -> "Tagger":
        labels = load_labels(saved)
        n, limits = len(labels), {"least": -MOST_WEIGHT, "below": MOST_WEIGHT + 1}
        folding = Folding.load(saved)
        corpus = saved.array("corpus", np.int64, (None, 3))
        is_label = (corpus[:, LABEL] >= 0) & (corpus[:, LABEL] < n)
        saved.check(is_label.all() and np.all(corpus[1:, KEY] > corpus[:-1, KEY]), "corpus")
        names = np.zeros((0, 2), np.int64)
        if saved.version > 3:
            names = saved.array("names", np.int64, (None, 2))
            is_sorted = np.all(names[1:, KEY] > names[:-1, KEY])
            saved.check(is_sorted and np.isin(names[:, 1], (0, 1)).all(), "names")
        return cls(
            labels,
            saved.array("weights", np.float16, (ROWS, n), **limits).astype(np.float32),
            saved.array("transitions", np.float32, (n, n), **limits),
            folding,
            load_lists(saved, folding),
            saved.array("taught", np.int64),
            corpus,
            saved.version < 4 or saved.value("refines_pos", bool),
            Features.load(saved),
            names,
        )


def load_labels(saved: Archive) -> tuple[Label, ...]:
    pairs = saved.value("labels", list)
    saved.check(0 < len(pairs) <= MOST_LABELS, "labels")
    for pair in pairs:
        saved.check(isinstance(pair, list) and list(map(type, pair)) == [str, str], "labels")
        saved.check(pair[0] != "" and pair[1] in UNIVERSAL, "labels")
    return tuple(Label(*pair) for pair in pairs)


@kernel
def tag_ids(
    model: Packed,
    codes: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    given: np.ndarray,
    extra: np.ndarray,
) -> np.ndarray:
    """`model` is a Tagger's `packed`, `given` its `choices` or NOT_GIVEN. See also `tag_text`."""
    lists, decoder, held, choices = unpack(model)
    words = Words(codes, starts, ends)
    ids = np.full(len(starts), decoder.weights.labels, np.int32)
    kept, bounds = find_lines(lists.classes, words)
    for line in range(len(bounds) - 1):
        chosen = kept[bounds[line] : bounds[line + 1]]
        rows, numbers = describe(lists, words, chosen), np.empty(len(chosen), np.int32)
        for i in range(len(chosen)):
            numbers[i] = given[chosen[i]] if len(given) else 0
            numbers[i] = numbers[i] or held[find(held, rows[i, WORD]), 1]
        scores = line_scores(decoder, rows, extra, chosen)
        restrict(scores, choices, numbers)
        path = best_path(scores, decoder.moves)
        for i in range(len(chosen)):
            ids[chosen[i]] = path[i]
    return ids
