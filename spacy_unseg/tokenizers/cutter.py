"""What every trained tokenizer holds, whichever model cuts its words."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..files import ReadOptions, read_lines
from ..models.segmenter.lexicon import Lexicon
from ..models.segmenter.settings import SegmenterSettings
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import UserDictionary, mark_matches
from ..text.rules import default_rules
from ..text.splitter import Splitter
from ..text.units import Units


@dataclass(frozen=True)
class Cutter(ABC):
    """A splitter, a model, and the words of the corpus as these cut it."""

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
    def tokens(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        """The text's tokens, as `describe_tokens` gives them."""

    @abstractmethod
    def _model_state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]: ...

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = self._model_state()
        meta |= {"rules": self.splitter.rules, "summary": self.summary}
        return meta, arrays | self.lexicon.state()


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
