"""Which tagger `unseg_terms` uses, so that a saved pipeline needs nothing of the installed one."""

from collections.abc import Container
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from spacy.language import Language

from ..storage import Archive, pack
from .tagger import PartOfSpeechTagger

if TYPE_CHECKING:
    from ..models.tagger.model import Tagger


@dataclass(frozen=True)
class TermTagger:
    """That of the component's file, else the pipeline's, else the built-in one."""

    in_file: "Tagger | None" = None
    is_format_3: bool = False  # such a file holds none, and means the built-in one of its release

    def find(self, nlp: Language) -> "Tagger":
        if found := self.in_file or _in_pipeline(nlp)[1]:
            return found
        from ..general.tagger import default_tagger, tagger_of_format_3

        return tagger_of_format_3() if self.is_format_3 else default_tagger()

    def state(self, nlp: Language, beside: Container[str]) -> dict[str, np.ndarray]:
        """Nothing, if the tagger is that of a component which is saved `beside` this one."""
        if self.in_file is None and _in_pipeline(nlp)[0] in beside:
            return {}
        return {"tagger": np.frombuffer(pack("tagger", *self.find(nlp).state()), np.uint8)}

    @classmethod
    def load(cls, saved: Archive) -> "TermTagger":
        if "tagger" not in saved:
            return cls(is_format_3=saved.version == 3)
        from ..models.tagger.model import Tagger

        return cls(Tagger.load(Archive("tagger", saved.array("tagger", np.uint8).tobytes())))


def _in_pipeline(nlp: Language) -> tuple[str, "Tagger | None"]:
    """The ranking knows only the built-in set of tags. A disabled component serves too."""
    for name, pipe in nlp.components:
        if isinstance(pipe, PartOfSpeechTagger) and pipe.is_trained:
            tagger = pipe.learned
            if "vn" in tagger.tags:
                return name, tagger
    return "", None
