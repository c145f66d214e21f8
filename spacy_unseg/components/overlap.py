"""The component `unseg_overlap`: it decides strings such as 各国有 from their context."""

import warnings
from collections.abc import Iterable
from dataclasses import asdict
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc, Span

from ..bridge.overlap_spans import get_overlap
from ..errors import InputError, NotTrainedError, UnsegWarning
from ..files import ReadOptions, read_user_dict
from ..models.overlap.settings import OverlapSettings
from ..settings import from_config
from ..storage import Archive
from .base import Component, State
from .resources import read_lexicon
from .tokenizer import JointTokenizer
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..bridge.overlap import Reviewer
    from ..models.overlap.model import OverlapModel  # noqa: F401


# On import, so that a process that only reads a DocBin has it too.
if not Span.has_extension("overlap"):
    Span.set_extension("overlap", getter=get_overlap)


@Language.factory(
    "unseg_overlap",
    assigns=["doc.spans", "span._.overlap"],
    retokenizes=True,
    default_config={"model": asdict(OverlapSettings())},
)
def create_overlap(nlp: Language, name: str, model: dict[str, Any]) -> "OverlapResolver":
    """`model` holds the fields of OverlapSettings."""
    settings = from_config(OverlapSettings, model, f"components.{name}.model")
    return OverlapResolver(nlp, name, settings=settings)


class OverlapResolver(Component["OverlapModel"]):
    """Corrects tokens at overlapping ambiguities, and lists these in `doc.spans["overlaps"]`."""

    kind = "overlap"
    _in_file = ("_learned", "_reviewer")
    _reviewer: "Reviewer | None" = None

    def __init__(
        self, nlp: Language, name: str = "unseg_overlap", *, settings: OverlapSettings | None = None
    ) -> None:
        self.nlp = nlp
        self.name = name
        self.settings = settings or OverlapSettings()

    def __call__(self, doc: Doc) -> Doc:
        self.reviewer(doc, self._tokenizer(doc))
        return doc

    @property
    def reviewer(self) -> "Reviewer":
        if self._reviewer is None:
            raise NotTrainedError(self._how_to_train())
        return self._reviewer

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        lexicon: str | Path | None = None,
        protected: str | Path | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
    ) -> None:
        """Learn from `corpus`, an iterable of strings or Documents, or else from the examples.

        `lexicon` is a word list to use in place of the tokenizer's learned one. `protected` is a
        user dictionary to respect, for a tokenizer whose own the component can't see. A component
        that is trained already and gets neither corpus nor lexicon keeps what it learned.
        """
        from ..bridge.overlap import Reviewer
        from ..models.overlap.model import train_overlap
        from ..text.user.dictionary import UserDictionary

        self.nlp = nlp or self.nlp
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        dictionary = UserDictionary(read_user_dict(protected, options) if protected else ())
        if self._reviewer and self._keeps_model(corpus, lexicon or None):
            self._reviewer.protected.add(dictionary.entries())
            return
        source = TrainingText(self.name, corpus, get_examples, self.nlp, options, seed)
        words = self._lexicon(lexicon, options, source.block)
        documents = source.sample(self.settings.budget)
        model = train_overlap((document.text for document in documents), words, self.settings)
        if not model.summary["matches"]:
            warnings.warn(
                f"No word of the lexicon occurs in the corpus, so {self.name!r} has little to go "
                "by. Give it more text, in the lexicon's script (Simplified or Traditional).",
                UnsegWarning,
                stacklevel=2,
            )
        self._learned, self._reviewer = model, Reviewer(model, dictionary)
        self(Doc(self.nlp.vocab))  # Compile now what the first text needs.

    def _lexicon(self, path: str | Path | None, options: ReadOptions, block: str) -> Iterable[str]:
        from ..models.overlap.vocabulary import chinese_words

        if path:
            if words := chinese_words(read_lexicon(path, options).words):
                return words
            raise InputError(
                f"{path} has no word of two or more Chinese characters. Write one word a line."
            )
        if isinstance(self.nlp.tokenizer, JointTokenizer):
            lexicon = self.nlp.tokenizer.lexicon
            return compress(lexicon.words, lexicon.is_token)
        raise InputError(
            f"The component {self.name!r} needs a lexicon, and this pipeline's tokenizer has none "
            "to give. Name a file with one word a line: with --lexicon, or as `lexicon` "
            f"in {block}."
        )

    def _state(self) -> State:
        if self._reviewer is None:
            return {}, {}
        meta = {"protected": self._reviewer.protected.entries()}
        return meta, self._reviewer.model.state()

    def _load(self, saved: Archive) -> None:
        """The settings are the config's, so they can be changed when a pipeline is loaded."""
        from ..bridge.overlap import Reviewer
        from ..models.overlap.model import OverlapModel
        from ..text.user.dictionary import UserDictionary

        if "protected" not in saved and "words" not in saved:
            self._learned = self._reviewer = None
            return
        with saved.parsing():
            protected = UserDictionary(saved.value("protected", list))
        model = OverlapModel.load(saved, self.settings)
        self._learned, self._reviewer = model, Reviewer(model, protected)
