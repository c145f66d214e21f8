"""The component `unseg_overlap`: it decides strings such as 各国有 from their context."""

import warnings
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc, Span

from ..errors import InputError, NotTrainedError, UnsegWarning
from ..models.overlap.ambiguity import Ambiguity, describe
from ..models.overlap.settings import OverlapSettings
from ..settings import from_config
from ..storage import Archive
from ..text.files import Corpus, ReadOptions, read_user_dict, read_word_list
from .sources import GetExamples, training_sample, training_seed
from .stored import State, Stored
from .tokenizer import JointTokenizer

if TYPE_CHECKING:
    from ..models.overlap.model import OverlapModel
    from .overlap_docs import Reviewer

SPANS_KEY = "overlaps"
CHANGED, KEPT = "CHANGED", "KEPT"  # the labels of the spans
RECORD = "overlap_record"  # the name in `doc.user_data` of what `span._.overlap` unpacks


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


class OverlapResolver(Stored, Pipe):
    """Corrects tokens at overlapping ambiguities, and lists these in `doc.spans["overlaps"]`."""

    kind = "overlap"

    def __init__(
        self, nlp: Language, name: str = "unseg_overlap", *, settings: OverlapSettings | None = None
    ) -> None:
        self.nlp = nlp
        self.name = name
        self.settings = settings or OverlapSettings()
        self._reviewer: Reviewer | None = None
        _add_extension()

    def __call__(self, doc: Doc) -> Doc:
        if self._reviewer is None:
            raise self._untrained()
        self._reviewer(doc, self.nlp.tokenizer)
        return doc

    @property
    def is_trained(self) -> bool:
        return self._reviewer is not None

    @property
    def learned(self) -> "OverlapModel":
        if self._reviewer is None:
            raise self._untrained()
        return self._reviewer.model

    def _untrained(self) -> NotTrainedError:
        return NotTrainedError(
            f"The component {self.name!r} has not been trained. Run `spacy unseg train CORPUS "
            "OUT --components overlap`, or call its `initialize` with a `corpus`."
        )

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
        from ..models.overlap.model import train_overlap
        from ..text.dictionary import UserDictionary
        from .overlap_docs import Reviewer

        self.nlp = nlp or self.nlp
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        dictionary = UserDictionary(read_user_dict(protected, options) if protected else ())
        if self._reviewer and corpus is None and not lexicon:
            self._reviewer.protected.add(dictionary.entries())
            return
        block = f"[initialize.components.{self.name}]"
        words = self._lexicon(lexicon, options, block)
        if isinstance(corpus, str | Path):
            corpus = Corpus(corpus, options)
        limits = self.name, self.settings.budget, training_seed(seed, self.nlp)
        documents = training_sample(corpus, get_examples, *limits)
        model = train_overlap((document.text for document in documents), words, self.settings)
        if not model.summary["matches"]:
            warnings.warn(
                f"No word of the lexicon stands in the corpus, so {self.name!r} has little to go "
                "by. Give it more text, in the lexicon's script (Simplified or Traditional).",
                UnsegWarning,
                stacklevel=2,
            )
        self._reviewer = Reviewer(model, dictionary)
        self(Doc(self.nlp.vocab))  # Compile now what the first text needs.

    def _lexicon(self, path: str | Path | None, options: ReadOptions, block: str) -> Iterable[str]:
        from ..models.overlap.vocabulary import chinese_words

        if path:
            listed = read_word_list(path, options)
            if words := chinese_words(word for word, count in listed if count != 0):
                return words
            raise InputError(
                f"{path} has no word of two or more Chinese characters. Write one word a line."
            )
        if isinstance(self.nlp.tokenizer, JointTokenizer):
            return self.nlp.tokenizer.lexicon.words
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
        from ..models.overlap.model import OverlapModel
        from ..text.dictionary import UserDictionary
        from .overlap_docs import Reviewer

        if "protected" not in saved and "words" not in saved:
            self._reviewer = None
            return
        with saved.parsing():
            protected = UserDictionary(saved.value("protected", list))
        self._reviewer = Reviewer(OverlapModel.load(saved, self.settings), protected)

    def __reduce__(self) -> tuple[Any, ...]:
        """`nlp` holds this component, so it goes in the state, which may refer back."""
        return type(self), (None, self.name), (self.nlp, self.settings, self.to_bytes())

    def __setstate__(self, state: tuple[Language, OverlapSettings, bytes]) -> None:
        self.nlp, self.settings, data = state
        self.from_bytes(data)


def _add_extension() -> None:
    if not Span.has_extension("overlap"):
        Span.set_extension("overlap", getter=_get_overlap)


def _get_overlap(span: Span) -> Ambiguity | None:
    key: Any = ("._.", RECORD, span.start_char, span.end_char)
    record = span.doc.user_data.get(key)
    if record is None:
        return None
    offset, length, *vote = record
    return describe(span.text[offset : offset + length], span.start_char + offset, *vote)
