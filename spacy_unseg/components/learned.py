"""What a trained tokenizer holds, and how that is trained and saved.

This is the part of the tokenizer that needs numba, so tokenizer.py imports it late.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import InputError
from ..models.segmenter.lexicon import Lexicon
from ..models.segmenter.model import WordModel
from ..models.segmenter.settings import SegmenterSettings
from ..storage import Archive
from ..text.characters import code_points
from ..text.dictionary import UserDictionary
from ..text.files import ReadOptions, read_lines, read_word_list
from ..text.rules import default_rules
from ..text.splitter import Splitter
from ..text.units import Units
from .tokens import make_doc


@dataclass(frozen=True)
class Learned:
    splitter: Splitter
    model: WordModel
    lexicon: Lexicon
    summary: dict[str, Any]

    def units(self, text: str, dictionary: UserDictionary) -> tuple[np.ndarray, Units]:
        """The text's code points, and its units with what rules and dictionary say of the gaps."""
        codes = code_points(text)
        units = self.splitter.split(codes)
        dictionary.apply(codes, units)
        return codes, units

    def make_doc(self, vocab: Vocab, text: str, dictionary: UserDictionary) -> Doc:
        codes, units = self.units(text, dictionary)
        return make_doc(vocab, text, codes, self.model.word_starts(units))

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = self.model.state()
        meta |= {"rules": self.splitter.rules, "summary": self.summary}
        return meta, arrays | self.lexicon.state()

    @classmethod
    def load(cls, saved: Archive) -> "Learned":
        model = WordModel.load(saved)
        try:
            splitter = Splitter(saved.value("rules", str), atoms=model.settings.atoms)
        except InputError as error:
            raise saved.damaged(str(error).rstrip(".")) from None
        return cls(splitter, model, Lexicon.load(saved), saved.value("summary", dict))


def learn(
    texts: Iterable[str],
    settings: SegmenterSettings,
    *,
    lexicon: str | Path | None,
    rules: str | Path | None,
    options: ReadOptions,
    seed: int,
    jobs: int,
) -> Learned:
    """Train on `texts`, with the files that the user has."""
    from ..models.segmenter.trainer import train_segmenter

    splitter = Splitter(_read_rules(rules, options), atoms=settings.atoms, source=str(rules))
    word_list = read_word_list(lexicon, options) if lexicon else ()
    trained = train_segmenter(texts, splitter, settings, word_list=word_list, seed=seed, jobs=jobs)
    summary = {
        "characters": trained.characters,
        "words": len(trained.lexicon),
        "likelihoods": trained.likelihoods,
    }
    return Learned(splitter, trained.model, trained.lexicon, summary)


def _read_rules(rules: str | Path | None, options: ReadOptions) -> str:
    if rules == "default":
        return default_rules()
    return "\n".join(line.text for line in read_lines(rules, options)) if rules else ""
