"""What training leaves: a vocabulary, and for each target a classifier and a description."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...storage import Archive, pack_strings
from .contexts import SLOTS, Reader, vector_size
from .corpus import CONTENT, FUNCTION, among
from .description import Sense, load_sense, saved_sense
from .settings import MAX_SENSES, SenseSettings
from .vectors import Vectors


class Classifier(NamedTuple):
    """The score of a sense is bias + Σ weights[feature] + vector · centres."""

    features: np.ndarray  # int32 (V,)
    weights: np.ndarray  # float32 (V, I)
    centres: np.ndarray  # float32 (D, I)
    bias: np.ndarray  # float32 (I,)


class Target(NamedTuple):
    word: int
    classifier: Classifier
    senses: list[Sense]

    @property
    def clarity(self) -> float | None:
        return self.senses[0].clarity


@dataclass(frozen=True)
class SenseModel:
    settings: SenseSettings
    words: list[str]
    reader: Reader
    targets: dict[str, Target]
    encoded: bool = False  # whether an encoder found the senses

    def with_stop_words(self, stop_words: Sequence[str], keep: Sequence[str]) -> "SenseModel":
        """A model in which these words are no evidence, and no targets unless named in `keep`."""
        is_stop = among(self.words, stop_words)
        stopped = {self.words[word] for word in np.flatnonzero(is_stop).tolist()}
        kinds, vectors = self.reader.kinds, self.reader.vectors
        reader = self.reader._replace(
            kinds=np.where(is_stop, np.minimum(kinds, FUNCTION), kinds),
            vectors=vectors._replace(weights=vectors.weights * ~is_stop),
        )
        targets = {
            name: target._replace(senses=[sense.without(stopped) for sense in target.senses])
            for name, target in self.targets.items()
            if name not in stopped or name in keep
        }
        return replace(self, reader=reader, targets=targets)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        arrays = {"words": pack_strings(self.words), "kinds": self.reader.kinds}
        arrays |= self.reader.vectors._asdict()
        arrays["targets"] = np.array([target.word for target in self.targets.values()], np.int32)
        for n, (_, classifier, *_) in enumerate(self.targets.values()):
            halved = classifier._replace(weights=classifier.weights.astype(np.float16))
            arrays |= {f"{name}{n}": array for name, array in halved._asdict().items()}
        senses = [list(map(saved_sense, target.senses)) for target in self.targets.values()]
        clarities = [target.clarity for target in self.targets.values()]
        meta = {"settings": asdict(self.settings), "senses": senses, "clarity": clarities}
        return meta | {"encoded": self.encoded}, arrays

    @classmethod
    def load(cls, saved: Archive) -> "SenseModel":
        settings, words = saved.settings("settings", SenseSettings), saved.strings("words")
        saved.check(words[:2] == ["", ""] and all(words[2:]), "words")
        saved.check(len(set(words)) == len(words) - 1, "words")
        vectors = Vectors(
            saved.array("topics", np.int8, (len(words), None)),
            saved.array("roles", np.int8, (len(words), None)),
            saved.array("weights", np.float32, (len(words),), least=0, below=100),
        )
        kinds = saved.array("kinds", np.uint8, (len(words),), below=CONTENT + 1)
        numbers = saved.array("targets", np.int32, least=2, below=len(words)).tolist()
        descriptions = saved.value("senses", list)
        saved.check(len(descriptions) == len(numbers) == len(set(numbers)), "targets")
        clarities = saved.value("clarity", list) if saved.version > 1 else [None] * len(numbers)
        known = all(c is None or (isinstance(c, float) and 0 <= c <= 1) for c in clarities)
        saved.check(known and len(clarities) == len(numbers), "clarity")
        targets = {}
        for n, (word, senses) in enumerate(zip(numbers, descriptions, strict=True)):
            saved.check(isinstance(senses, list) and 1 <= len(senses) <= MAX_SENSES, "senses")
            features = saved.array(f"features{n}", np.int32, least=0, below=len(words) * SLOTS)
            weights = saved.array(f"weights{n}", np.float16, (len(features), len(senses)))
            bounds = {"least": -1e6, "below": 1e6}
            classifier = Classifier(
                features,
                weights.astype(np.float32),
                saved.array(
                    f"centres{n}", np.float32, (vector_size(vectors), len(senses)), **bounds
                ),
                saved.array(f"bias{n}", np.float32, (len(senses),), **bounds),
            )
            described = [load_sense(sense, clarities[n], saved) for sense in senses]
            targets[words[word]] = Target(word, classifier, described)
        reader = Reader(kinds, vectors, settings.window, settings.positions)
        encoded = "encoded" in saved and saved.value("encoded", bool)
        return cls(settings, words, reader, targets, encoded)
