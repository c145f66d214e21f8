"""The tokenizer whose character model has learned from segmented text."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..kernels.jit import kernel
from ..models.characters.decoder import Joint, best_cuts
from ..models.characters.model import CharacterModel
from ..models.characters.settings import CharacterSettings
from ..models.characters.text import UnitText
from ..models.segmenter.lexicon import Lexicon
from ..models.segmenter.settings import SegmenterSettings
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import Matcher, UserDictionary, mark_matches
from ..text.rules import Rules, apply_rules
from ..text.splitter import Splitter
from ..text.units import Units, scan
from .cutter import Cutter, load_splitter
from .tokens import describe_tokens


@dataclass(frozen=True)
class CharacterCutter(Cutter):
    """The character model decides; the closed-class rules only advise it."""

    model: CharacterModel

    def word_starts(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return _word_starts(code_points(text), tuple(dictionary.matcher), *self._arrays)

    def tokens(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return _tokenize(code_points(text), tuple(dictionary.matcher), *self._arrays)

    @cached_property
    def _arrays(self) -> tuple[Any, ...]:
        return reader_of(self.splitter, self.model.settings), tuple(self.model.joint)

    def _model_state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = self.model.state()
        return meta | {"segmenter": asdict(self.settings)}, arrays

    @classmethod
    def load(cls, saved: Archive) -> "CharacterCutter":
        settings = saved.settings("segmenter", SegmenterSettings)
        splitter, summary = load_splitter(saved, settings), saved.value("summary", dict)
        return cls(settings, splitter, Lexicon.load(saved), summary, CharacterModel.load(saved))


def reader_of(splitter: Splitter, settings: CharacterSettings) -> tuple[Any, ...]:
    """The splitter as `read_text` takes it."""
    return splitter.classes, splitter.atoms, tuple(splitter.compiled), settings.rules


@kernel
def read_text(codes: np.ndarray, reader: tuple[Any, ...]) -> tuple[UnitText, np.ndarray]:
    """A text as the character model reads it, and the offsets of its units."""
    classes, atoms, rules, with_rules = reader
    units = scan(codes, classes, atoms)
    gaps = units.gaps.copy()
    if with_rules:
        apply_rules(Rules(*rules), units, np.zeros(len(gaps), np.int32))
    return UnitText(units.symbols, gaps, units.gaps), units.starts


@kernel
def _word_starts(
    codes: np.ndarray,
    matcher: tuple[np.ndarray, ...],
    reader: tuple[Any, ...],
    joint: tuple[Any, ...],
) -> np.ndarray:
    text, starts = read_text(codes, reader)
    mark_matches(Matcher(*matcher), codes, Units(text.symbols, starts, text.gaps))
    n = 0
    for gap, cut in enumerate(best_cuts(text, Joint(*joint))):
        starts[n] = starts[gap]
        n += cut
    return starts[:n]


@kernel
def _tokenize(
    codes: np.ndarray,
    matcher: tuple[np.ndarray, ...],
    reader: tuple[Any, ...],
    joint: tuple[Any, ...],
) -> np.ndarray:
    return describe_tokens(codes, _word_starts(codes, matcher, reader, joint))
