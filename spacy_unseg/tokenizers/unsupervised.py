"""The tokenizer that learns from raw text."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..kernels.jit import kernel
from ..models.segmenter.decoder import Scores, best_words
from ..models.segmenter.lexicon import Lexicon
from ..models.segmenter.model import WordModel
from ..models.segmenter.settings import SegmenterSettings
from ..runtime.workers import Workers
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import Matcher, UserDictionary, mark_matches
from ..text.rules import Rules
from ..text.splitter import Splitter, split_units
from .cutter import Cutter, load_splitter
from .tokens import describe_tokens


@dataclass(frozen=True)
class WordCutter(Cutter):
    model: WordModel

    def word_starts(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return self.model.word_starts(self.units(text, dictionary)[1])

    def tokens(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return _tokenize(code_points(text), tuple(dictionary.matcher), *self._arrays)

    @cached_property
    def _arrays(self) -> tuple[Any, ...]:
        splitter = self.splitter
        return splitter.classes, splitter.atoms, tuple(splitter.compiled), tuple(self.model.scores)

    def _model_state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return self.model.state()

    @classmethod
    def load(cls, saved: Archive) -> "WordCutter":
        model = WordModel.load(saved)
        splitter, summary = load_splitter(saved, model.settings), saved.value("summary", dict)
        return cls(model.settings, splitter, Lexicon.load(saved), summary, model)


@kernel
def _tokenize(
    codes: np.ndarray,
    matcher: tuple[np.ndarray, ...],
    classes: np.ndarray,
    atoms: bool,
    rules: tuple[np.ndarray, ...],
    scores: tuple[np.ndarray, ...],
) -> np.ndarray:
    """All steps in one call, on plain tuples: on a short line, calls cost more than the work."""
    units = split_units(codes, classes, atoms, Rules(*rules))
    mark_matches(Matcher(*matcher), codes, units)
    return describe_tokens(codes, best_words(units, Scores(*scores)))


def train_unsupervised(
    texts: Iterable[str],
    splitter: Splitter,
    settings: SegmenterSettings,
    *,
    word_list: Iterable[tuple[str, int | None]],
    seed: int,
    workers: Workers,
) -> WordCutter:
    """Train on raw `texts`."""
    from ..models.segmenter.trainer import train_segmenter

    trained = train_segmenter(
        texts, splitter, settings, word_list=word_list, seed=seed, workers=workers
    )
    summary = {
        "characters": trained.characters,
        "words": len(trained.lexicon),
        "likelihoods": trained.likelihoods,
    }
    return WordCutter(settings, splitter, trained.lexicon, summary, trained.model)
