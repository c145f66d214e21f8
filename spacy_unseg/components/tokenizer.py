"""The tokenizer `spacy-unseg.JointTokenizer.v1`."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..errors import InputError, NotTrainedError
from ..models.segmenter.settings import SegmenterSettings
from ..models.workers import open_workers
from ..settings import from_config
from ..storage import Archive, pack, pack_strings, read_file, write_file
from ..text.files import ReadOptions, read_user_dict
from .sources import training_documents, training_seed

if TYPE_CHECKING:
    from ..models.segmenter.lexicon import Lexicon
    from ..text.dictionary import UserDictionary
    from .learned import Learned

NAME = "spacy-unseg.JointTokenizer.v1"


@registry.tokenizers(NAME)
def create_tokenizer(
    segmenter: dict[str, Any] | None = None,
) -> Callable[[Language], "JointTokenizer"]:
    """`segmenter` overrides fields of SegmenterSettings."""
    settings = from_config(SegmenterSettings, segmenter, "nlp.tokenizer.segmenter")
    return lambda nlp: JointTokenizer(nlp.vocab, segmenter=settings)


class JointTokenizer:
    """A Chinese tokenizer that learns its words from a corpus, in `initialize`."""

    def __init__(self, vocab: Vocab, *, segmenter: SegmenterSettings | None = None) -> None:
        self.vocab = vocab
        self.settings = segmenter or SegmenterSettings()
        self._learned: Learned | None = None
        self._seconds = 0.0

    def __call__(self, text: str) -> Doc:
        return self.learned.make_doc(self.vocab, text, self.dictionary)

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def cut(self, text: str) -> list[str]:
        """The words of `text`, without whitespace and without building a Doc."""
        _, units = self.learned.units(text, self.dictionary)
        starts = self.learned.model.word_starts(units).tolist()
        words = (text[start:end] for start, end in pairwise(starts))
        return [word for word in words if not word.isspace()]

    @property
    def is_trained(self) -> bool:
        return self._learned is not None

    @property
    def learned(self) -> "Learned":
        if self._learned is None:
            raise NotTrainedError(
                "This tokenizer has not been trained. Run `spacy unseg train CORPUS OUT` and load "
                "OUT, or give it a `corpus` in [initialize.tokenizer] and call nlp.initialize()."
            )
        return self._learned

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
        """The block [nlp.tokenizer], with every default filled in."""
        return {"@tokenizers": NAME, "segmenter": asdict(self.settings)}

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
        get_examples: Callable[[], Iterable[Example]] | None = None,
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
        jobs: int = 1,
        scheduler: str | None = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Learn from `corpus`, an iterable of strings or Documents, or else from the examples.

        A tokenizer that is trained already and gets no corpus keeps what it learned.
        `rules` is a file of closed-class rules, or None for none. The two pkuseg
        arguments are ignored; spaCy's defaults for Chinese pass them to any tokenizer.
        """
        from .learned import learn

        if segmented:
            raise InputError("`segmented` is not supported.")
        started = time.perf_counter()
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        entries = list(read_user_dict(user_dict, options)) if user_dict else []
        if corpus is not None or not self.is_trained:
            documents = training_documents(corpus, get_examples, "[initialize.tokenizer]")
            with open_workers(jobs, scheduler) as workers, _cutting_characters(nlp):
                self._learned = learn(
                    (document.text for document in documents),
                    self.settings,
                    lexicon=lexicon,
                    rules=rules,
                    options=options,
                    seed=training_seed(seed, nlp),
                    workers=workers,
                )
            # Compile now what the first text needs, so that there is one pause and not two.
            self("")
            self.cut("")
            self._seconds = time.perf_counter() - started
        self.add_words(entries)
        if nlp is not None and nlp.config["nlp"]["tokenizer"].get("@tokenizers") == NAME:
            nlp.config["nlp"]["tokenizer"] = self.config

    def to_bytes(self, **_: Any) -> bytes:
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        entries = self.dictionary.entries()
        meta["splits"] = [entry for entry in entries if not isinstance(entry, str)]
        arrays["user_words"] = pack_strings([entry for entry in entries if isinstance(entry, str)])
        return pack("tokenizer", meta, arrays)

    def from_bytes(self, data: bytes, **_: Any) -> "JointTokenizer":
        return self._load(Archive("tokenizer", data))

    def to_disk(self, path: str | Path, **_: Any) -> None:
        write_file(path, self.to_bytes())

    def from_disk(self, path: str | Path, **_: Any) -> "JointTokenizer":
        return self._load(Archive("tokenizer", read_file(path), path))

    def _load(self, saved: Archive) -> "JointTokenizer":
        from ..text.dictionary import UserDictionary
        from .learned import Learned

        learned = Learned.load(saved) if "summary" in saved else None
        try:
            dictionary = UserDictionary(
                [*saved.strings("user_words"), *saved.value("splits", list)]
            )
        except InputError as error:
            raise saved.damaged(str(error).rstrip(".")) from None
        self._learned, self.dictionary, self._seconds = learned, dictionary, 0.0
        if learned:
            self.settings = learned.model.settings
        return self

    def __getstate__(self) -> tuple[Vocab, SegmenterSettings, bytes]:
        return self.vocab, self.settings, self.to_bytes()

    def __setstate__(self, state: tuple[Vocab, SegmenterSettings, bytes]) -> None:
        self.vocab, self.settings, data = state
        self.from_bytes(data)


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
