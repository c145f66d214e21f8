"""What a tokenizer holds that has learned from segmented text: both joint models together."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..kernels.jit import kernel
from ..models.characters.decoder import Joint, best_cuts
from ..models.characters.model import CharacterModel
from ..models.characters.settings import CharacterSettings
from ..models.characters.text import Text
from ..models.segmenter.decoder import Scores, best_words
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import Matcher, UserDictionary, mark_matches
from ..text.rules import Rules, apply_rules
from ..text.units import Units, scan
from .learned import Learned
from .tokens import describe_tokens, make_doc


@dataclass(frozen=True)
class Adapted(Learned):
    """The character model decides. The rules and the unsupervised model only advise it."""

    characters: CharacterModel

    def word_starts(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        return _word_starts(code_points(text), tuple(dictionary.matcher), *self._both)

    def make_doc(self, vocab: Vocab, text: str, dictionary: UserDictionary) -> Doc:
        codes = code_points(text)
        starts = _word_starts(codes, tuple(dictionary.matcher), *self._both)
        return make_doc(vocab, text, describe_tokens(codes, starts))

    @cached_property
    def _both(self) -> tuple[Any, ...]:
        return advisers(self, self.characters.settings), tuple(self.characters.joint)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = super().state()
        own_meta, own_arrays = self.characters.state()
        return meta | own_meta, arrays | own_arrays

    @classmethod
    def load(cls, saved: Archive) -> "Adapted":
        base = Learned.load(saved)
        return cls(
            base.splitter, base.model, base.lexicon, base.summary, CharacterModel.load(saved)
        )


def advisers(learned: Learned, settings: CharacterSettings) -> tuple[Any, ...]:
    """What `read_text` needs of the unsupervised model, and which of its advice to take."""
    return *learned.arrays, settings.rules, settings.boundaries


@kernel
def read_text(codes: np.ndarray, advice: tuple[Any, ...]) -> tuple[Text, np.ndarray]:
    """A text as the character model reads it, and the offsets of its units."""
    classes, atoms, rules, scores, with_rules, with_boundaries = advice
    units = scan(codes, classes, atoms)
    gaps = units.gaps.copy()
    apply_rules(Rules(*rules), units, np.zeros(len(gaps), np.int32))
    guesses = np.ones(len(gaps), np.uint8)
    if with_boundaries:
        starts, word = best_words(units, Scores(*scores)), 0
        for gap in range(len(gaps)):
            guesses[gap] = units.starts[gap] == starts[word]
            word += guesses[gap]
    marks = units.gaps if with_rules else np.zeros(len(gaps), np.uint8)
    return Text(units.symbols, gaps, marks, guesses), units.starts


@kernel
def _word_starts(
    codes: np.ndarray,
    matcher: tuple[np.ndarray, ...],
    advice: tuple[Any, ...],
    joint: tuple[Any, ...],
) -> np.ndarray:
    text, starts = read_text(codes, advice)
    mark_matches(Matcher(*matcher), codes, Units(text.symbols, starts, text.gaps))
    n = 0
    for gap, cut in enumerate(best_cuts(text, Joint(*joint))):
        starts[n] = starts[gap]
        n += cut
    return starts[:n]
