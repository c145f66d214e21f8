"""The tokenizer `spacy-unseg.JointTokenizer.v1`."""

import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab
from thinc.api import Model

from ..bridge.docs import Origin, make_doc
from ..errors import UnsegWarning
from ..files import ReadOptions, read_segmented, read_user_dict, read_word_list
from ..models.characters.settings import CharacterSettings
from ..models.segmenter.settings import SegmenterSettings
from ..runtime import open_workers
from ..settings import from_config
from ..storage import Archive, pack_strings
from .architectures import create_maxent
from .base import Learner, State
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..models.segmenter.lexicon import Lexicon
    from ..text.dictionary import UserDictionary
    from ..tokenizers.cutter import Cutter

NAME = "spacy-unseg.JointTokenizer.v1"


@registry.tokenizers(NAME)
def create_tokenizer(
    segmenter: dict[str, Any] | None = None,
    characters: dict[str, Any] | None = None,
    model: Model | None = None,
) -> Callable[[Language], "JointTokenizer"]:
    """`segmenter` and `characters` override fields of SegmenterSettings and CharacterSettings.

    `model` is the maximum-entropy model. It and `characters` serve for segmented text only.
    """
    settings = from_config(SegmenterSettings, segmenter, "nlp.tokenizer.segmenter")
    joint = from_config(CharacterSettings, characters, "nlp.tokenizer.characters")
    return lambda nlp: JointTokenizer(nlp.vocab, segmenter=settings, characters=joint, model=model)


class JointTokenizer(Learner["Cutter"]):
    """A Chinese tokenizer that learns its words from a corpus, in `initialize`."""

    kind = "tokenizer"
    _in_file = ("_learned", "dictionary", "_origin")

    def __init__(
        self,
        vocab: Vocab,
        *,
        segmenter: SegmenterSettings | None = None,
        characters: CharacterSettings | None = None,
        model: Model | None = None,
    ) -> None:
        self.vocab = vocab
        self.settings = segmenter or SegmenterSettings()
        self.character_settings = characters or CharacterSettings()
        self.maxent = model
        self._seconds = 0.0

    def __call__(self, text: str) -> Doc:
        tokens = self.learned.tokens(text, self.dictionary)
        return self._origin.sign(make_doc(self.vocab, text, tokens))

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def cut(self, text: str) -> list[str]:
        """The words of `text`, without whitespace and without building a Doc."""
        starts = self.learned.word_starts(text, self.dictionary).tolist()
        words = (text[start:end] for start, end in pairwise(starts))
        return [word for word in words if not word.isspace()]

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """spaCy's token scores, for `nlp.evaluate`."""
        return Scorer.score_tokenization(examples)

    @cached_property
    def _origin(self) -> Origin:
        return Origin(self)

    @property
    def is_supervised(self) -> bool:
        """Whether it has learned from segmented text."""
        return self.is_trained and "segmented" in self.learned.summary

    def _how_to_train(self) -> str:
        return (
            "This tokenizer has not been trained. Run `spacy unseg train CORPUS OUT` and load "
            "OUT, or give it a `corpus` in [initialize.tokenizer] and call nlp.initialize()."
        )

    @property
    def lexicon(self) -> "Lexicon":
        """The learned words, commonest first, each with its count and confidence."""
        return self.learned.lexicon

    @property
    def summary(self) -> dict[str, Any]:
        """How training went. `seconds` is not saved, so that equal runs give equal files."""
        return {**self.learned.summary, "seconds": self._seconds}

    @property
    def config(self) -> dict[str, Any]:
        """The block [nlp.tokenizer], with every default filled in.

        What serves for segmented text is left out while it is neither set nor used.
        """
        config = {"@tokenizers": NAME, "segmenter": asdict(self.settings)}
        if self.is_supervised or self.character_settings != CharacterSettings():
            config["characters"] = asdict(self.character_settings)
        if self.maxent is not None and "config" in self.maxent.attrs:
            config["model"] = dict(self.maxent.attrs["config"])
        return config

    @cached_property
    def dictionary(self) -> "UserDictionary":
        from ..text.dictionary import UserDictionary

        return UserDictionary()

    def add_words(self, words: Iterable[str | Sequence[str]]) -> None:
        """Make these words always come out whole. A list of parts forces that split."""
        self.dictionary.add(words)

    def remove_words(self, words: Iterable[str | Sequence[str]]) -> None:
        """Take words out of the user dictionary. What was learned from the corpus stays."""
        self.dictionary.remove(words)

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        lexicon: str | Path | None = None,
        segmented: str | Path | None = None,
        user_dict: str | Path | None = None,
        rules: str | Path | None = "default",
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
        keep_text: bool = True,
        jobs: int = 1,
        scheduler: str | None = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Learn from `corpus`, an iterable of strings or Documents, or else from the examples.

        With `segmented`, a file or folder of segmented sentences, it needs neither.
        A tokenizer that is trained already and gets no text keeps what it learned.
        `rules` is a file of closed-class rules, or None for none. The two pkuseg
        arguments are ignored; spaCy's defaults for Chinese pass them to any tokenizer.
        """
        from ..tokenizers.cutter import read_splitter
        from ..tokenizers.unsupervised import train_unsupervised

        started = time.perf_counter()
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        entries = list(read_user_dict(user_dict, options)) if user_dict else []
        if not self._keeps_model(corpus, segmented or None):
            source = TrainingText(None, corpus, get_examples, nlp, options, seed)
            if not keep_text:
                self.settings = replace(self.settings, examples=False)
            splitter = read_splitter(rules, self.settings, options)
            word_list = list(read_word_list(lexicon, options)) if lexicon else []
            texts = (document.text for document in source.documents(required=not segmented))
            with open_workers(jobs, scheduler) as workers, _cutting_characters(nlp):
                shared: dict[str, Any] = {
                    "word_list": word_list,
                    "seed": source.seed,
                    "workers": workers,
                }
                if segmented:
                    from ..tokenizers.supervised_training import train_supervised

                    sentences = list(read_segmented(segmented, options))
                    self.maxent = self.maxent or create_maxent()
                    recipe = self.settings, self.character_settings, self.maxent
                    self._learned = train_supervised(texts, sentences, splitter, *recipe, **shared)
                else:
                    self._learned = train_unsupervised(texts, splitter, self.settings, **shared)
            # Compile now what the first text needs, so that there is one pause and not two.
            self("")
            self.cut("")
            self._seconds = time.perf_counter() - started
        elif lexicon:
            warnings.warn(
                f"The word list {lexicon} is not used: this tokenizer is trained already. "
                "Give a `corpus` too, to train it again.",
                UnsegWarning,
                stacklevel=2,
            )
        self.add_words(entries)
        if nlp is not None and nlp.config["nlp"]["tokenizer"].get("@tokenizers") == NAME:
            block = nlp.config["nlp"]["tokenizer"]
            model = {"model": block["model"]} if block.get("model") else {}  # it may be anyone's
            nlp.config["nlp"]["tokenizer"] = model | self.config

    def _state(self) -> State:
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        entries = self.dictionary.entries()
        meta["splits"] = [entry for entry in entries if not isinstance(entry, str)]
        arrays["user_words"] = pack_strings([entry for entry in entries if isinstance(entry, str)])
        return meta, arrays

    def _load(self, saved: Archive) -> None:
        from ..text.dictionary import UserDictionary
        from ..tokenizers.unsupervised import WordCutter

        learned: Cutter | None = None
        character_settings = self.character_settings
        if "characters" in saved:
            from ..tokenizers.supervised import CharacterCutter

            learned = CharacterCutter.load(saved)
            character_settings = learned.model.settings
        elif "summary" in saved:
            learned = WordCutter.load(saved)
        with saved.parsing():
            dictionary = UserDictionary(
                [*saved.strings("user_words"), *saved.value("splits", list)]
            )
        self._learned, self.dictionary, self._seconds = learned, dictionary, 0.0
        if learned:
            self.settings, self.character_settings = learned.settings, character_settings

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if isinstance(state[0], Vocab):  # as release 0.1.0 pickled it
            names = ("vocab", "settings", "character_settings", "maxent")
            state = dict(zip(names, state, strict=False)), state[-1]
        super().__setstate__(state)


@contextmanager
def _cutting_characters(nlp: Language | None) -> Iterator[None]:
    """Stand in for the tokenizer: spaCy's readers call it on the examples that it learns from."""
    if nlp is None:
        yield
        return
    tokenizer = nlp.tokenizer
    nlp.tokenizer = lambda text: Doc(nlp.vocab, list(text), [False] * len(text))
    try:
        yield
    finally:
        nlp.tokenizer = tokenizer
