"""What a trained tokenizer holds, and how that is trained and saved.

This is the part of the tokenizer that needs numba, so tokenizer.py imports it late.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..kernels.jit import kernel
from ..models.segmenter.decoder import Scores, best_words
from ..models.segmenter.lexicon import Lexicon
from ..models.segmenter.model import WordModel
from ..models.segmenter.settings import SegmenterSettings
from ..models.workers import Workers
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import Matcher, UserDictionary, mark_matches
from ..text.files import ReadOptions, read_lines
from ..text.rules import Rules, default_rules
from ..text.splitter import Splitter, split_units
from ..text.units import Units
from .tokens import describe_tokens, make_doc


@dataclass(frozen=True)
class Learned(ABC):
    """What the tokenizer has, whichever model cuts its words."""

    settings: SegmenterSettings
    splitter: Splitter
    lexicon: Lexicon
    summary: dict[str, Any]

    def units(self, text: str, dictionary: UserDictionary) -> tuple[np.ndarray, Units]:
        """The text's code points, and its units with what rules and dictionary say of the gaps."""
        codes = code_points(text)
        units = self.splitter.split(codes)
        mark_matches(dictionary.matcher, codes, units)
        return codes, units

    @abstractmethod
    def word_starts(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        """The character offset at which each word starts, then the text's length."""

    @abstractmethod
    def make_doc(self, vocab: Vocab, text: str, dictionary: UserDictionary) -> Doc: ...

    @abstractmethod
    def _model_state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]: ...

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = self._model_state()
        meta |= {"rules": self.splitter.rules, "summary": self.summary}
        return meta, arrays | self.lexicon.state()


@dataclass(frozen=True)
class Unsupervised(Learned):
    model: WordModel

    def word_starts(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return self.model.word_starts(self.units(text, dictionary)[1])

    def make_doc(self, vocab: Vocab, text: str, dictionary: UserDictionary) -> Doc:
        tokens = _tokenize(code_points(text), tuple(dictionary.matcher), *self._arrays)
        return make_doc(vocab, text, tokens)

    @cached_property
    def _arrays(self) -> tuple[Any, ...]:
        splitter = self.splitter
        return splitter.classes, splitter.atoms, tuple(splitter.compiled), tuple(self.model.scores)

    def _model_state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return self.model.state()

    @classmethod
    def load(cls, saved: Archive) -> "Unsupervised":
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


def learn(
    texts: Iterable[str],
    splitter: Splitter,
    settings: SegmenterSettings,
    *,
    word_list: Iterable[tuple[str, int | None]],
    seed: int,
    workers: Workers,
) -> Unsupervised:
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
    return Unsupervised(settings, splitter, trained.lexicon, summary, trained.model)


def read_splitter(
    rules: str | Path | None, settings: SegmenterSettings, options: ReadOptions
) -> Splitter:
    """A splitter with the rules of a file, the "default" ones, or none."""
    if rules == "default":
        text = default_rules()
    else:
        text = "\n".join(line.text for line in read_lines(rules, options)) if rules else ""
    return Splitter(text, atoms=settings.atoms, source=str(rules))


def load_splitter(saved: Archive, settings: SegmenterSettings) -> Splitter:
    with saved.parsing():
        return Splitter(saved.value("rules", str), atoms=settings.atoms)
