"""The trained lattice: it cuts new text, and it is what gets saved."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...kernels.ragged import Ragged
from ...kernels.trie import build_trie
from ...storage import Archive
from ...text.lexical.glosses import Gloss
from . import letters as L
from .candidates import Tables, match
from .classes import BROAD_CLASSES, CLASSES, SPELLED, classify, commonest
from .vocabulary import CUTWORD, LOG_COUNT, LONGEST, WHOLE, Vocabulary
from .weights import N_WEIGHTS, sum_transitions
from .word_features import word_features

_MOST_WEIGHT = 1000
# Tuned: nats off a string that only the corpus has. Real text repeats more phrases than ours.
_CAUTION = np.float32(1)
_OFTEN = np.float32(np.log(5))  # a string with a lower log count loses the difference too
_PER_FURTHER_UNIT = np.float32(0.5)  # and this for each unit after its third
_FIELD_COUNT, _FIELD_LABELS = 6, 2  # tuned: what a word of the user's list counts as


@dataclass(frozen=True)
class LatticeModel:
    """Frozen, and safe to share between threads."""

    vocabulary: Vocabulary
    weights: np.ndarray  # float32 (N_WEIGHTS,)
    letters: np.ndarray  # from `describe_letters`
    common: np.ndarray  # these two are from `commonest`
    broad: np.ndarray

    @classmethod
    def of_lists(cls, vocabulary: Vocabulary) -> "LatticeModel":
        """A model without training: a unigram model of the lists."""
        weights = np.zeros(N_WEIGHTS, np.float32)
        return cls(vocabulary, weights, L.describe_letters(vocabulary), *commonest(vocabulary))

    def with_corpus(self, strings: Vocabulary) -> "LatticeModel":
        """Of this corpus and an earlier one, that in which a string is commoner speaks for it."""
        rows = self.rows_of(strings.words)
        earlier = np.append(self.vocabulary.corpus[:, LOG_COUNT], 0)[rows]
        newer = strings.take(np.flatnonzero(strings.corpus[:, LOG_COUNT] >= earlier))
        return replace(self, vocabulary=self.vocabulary.updated(newer))

    def with_field_words(self, words: Ragged, counts: np.ndarray) -> "LatticeModel":
        """The user's words count as a dictionary's, and as seen in segmented text."""
        rows, old = self.rows_of(words), self.vocabulary
        known = (rows >= 0)[:, None]
        listed = np.where(known, old.counts[rows], -1)
        listed[:, CUTWORD] = np.maximum(
            listed[:, CUTWORD], _FIELD_COUNT * np.sqrt(counts.clip(1, 1e6))
        )
        labelled = np.where(known, old.labelled[rows], 0)
        labelled[:, WHOLE] = labelled[:, WHOLE].clip(_FIELD_LABELS)
        glosses = np.where(rows >= 0, old.glosses[rows], 0) | Gloss.COMMON
        new = Vocabulary.of(words, counts=listed, glosses=glosses, labelled=labelled)
        return replace(self, vocabulary=old.updated(new))

    def rows_of(self, words: Ragged) -> np.ndarray:
        """Each word's row in the vocabulary, or -1."""
        lengths, rows = np.diff(words.offsets), np.full(len(words.offsets) - 1, -1)
        at = np.flatnonzero((lengths > 0) & (lengths <= LONGEST))
        rows[at] = match(self.trie, words.values)[words.offsets[at], lengths[at] - 1]
        return rows

    @cached_property
    def trie(self) -> np.ndarray:
        return build_trie(self.vocabulary.words)

    @cached_property
    def classes(self) -> np.ndarray:
        return classify(self.vocabulary, self.common)[:, 0].copy()

    @cached_property
    def scores(self) -> np.ndarray:
        chunks = word_features(self.vocabulary, self.trie, self.letters)
        scores = np.concatenate([self.weights[rows].sum(axis=1) + prior for rows, prior in chunks])
        is_new = (self.classes == SPELLED) & (self.vocabulary.labelled[:, WHOLE] == 0)
        rarity = (_OFTEN - self.vocabulary.corpus[:, LOG_COUNT].astype(np.float32)).clip(0)
        further = (np.diff(self.vocabulary.words.offsets) - 3).clip(0).astype(np.float32)
        return scores - is_new * (_CAUTION + rarity + _PER_FURTHER_UNIT * further)

    @cached_property
    def tables(self) -> Tables:
        transitions = sum_transitions(self.weights, self.broad)
        return Tables(
            self.trie,
            self.scores,
            self.classes,
            self.broad,
            self.letters,
            self.weights,
            transitions,
        )

    def state(self) -> dict[str, np.ndarray]:
        """The arrays that `load` reads. Scores and classes are saved to make loading quick."""
        (symbols, offsets), *columns = self.vocabulary
        arrays = dict(zip(Vocabulary._fields[1:], columns, strict=True)) | {
            "symbols": symbols,
            "lengths": np.diff(offsets).astype(np.uint8),
            "letters": self.letters,
            "common": self.common,
            "broad": self.broad,
            "scores": self.scores,
            "classes": self.classes,
        }
        return {f"lattice.{name}": array for name, array in arrays.items()} | weight_arrays(
            self.weights
        )

    @classmethod
    def load(cls, saved: Archive) -> "LatticeModel":
        def array(
            name: str, dtype: type[np.generic], *shape: int | None, **limits: float
        ) -> np.ndarray:
            return saved.array(f"lattice.{name}", dtype, shape, **limits)

        lengths = array("lengths", np.uint8, None, least=1, below=LONGEST + 1)
        n, offsets = len(lengths), np.append(0, np.cumsum(lengths, dtype=np.int64))
        vocabulary = Vocabulary(
            Ragged(array("symbols", np.int32, offsets[-1]), offsets),
            array("counts", np.int32, n, 2, least=-1),
            array("tags", np.uint8, n, 2, below=31),
            array("glosses", np.uint16, n),
            array("labelled", np.uint8, n, 2),
            array("corpus", np.float16, n, 5),
        )
        letters = array("letters", np.uint8, L.N_LETTERS, L.COLUMNS)
        small = letters[:, [L.TAG, L.FREQUENCY, L.SUFFIX, L.PREFIX]]
        saved.check(letters[:, L.TYPE].max() <= L.GAP and small.max() < 32, "lattice.letters")
        common = array("common", np.uint64, None)
        saved.check(0 < len(common) <= CLASSES - BROAD_CLASSES, "lattice.common")
        broad = array("broad", np.int16, CLASSES, least=0, below=BROAD_CLASSES)
        model = cls(vocabulary, load_weights(saved), letters, common, broad)
        classes = array("classes", np.int16, n, least=0, below=CLASSES)
        # The spelling's features take a longer word's tag from its broad class.
        saved.check(
            np.all((broad[classes] >= 32) == (lengths > 1) | (classes == SPELLED)),
            "lattice.classes",
        )
        scores = array("scores", np.float32, n, least=-1e5, below=1e5)
        vars(model).update(scores=scores, classes=classes)
        return model


def weight_arrays(weights: np.ndarray) -> dict[str, np.ndarray]:
    """The weights that are not zero, each with its distance from the one before."""
    places = np.flatnonzero(weights)
    steps = np.diff(places, prepend=0).astype(np.uint32)
    return {"lattice.steps": steps, "lattice.weights": weights[places].astype(np.float16)}


def load_weights(saved: Archive) -> np.ndarray:
    places = np.cumsum(saved.array("lattice.steps", np.uint32, least=1), dtype=np.int64)
    saved.check(np.all(places < N_WEIGHTS), "lattice.steps")
    weights = np.zeros(N_WEIGHTS, np.float32)
    limits = {"least": -_MOST_WEIGHT, "below": _MOST_WEIGHT}
    weights[places] = saved.array("lattice.weights", np.float16, places.shape, **limits)
    return weights
