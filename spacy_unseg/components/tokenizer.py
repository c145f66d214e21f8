"""The tokenizer `spacy-unseg.JointTokenizer.v1`."""

import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab
from thinc.api import Model

from .. import general
from ..bridge.docs import cutting_characters, make_doc
from ..bridge.lexemes import extend_vocab
from ..errors import UnsegWarning
from ..files import ReadOptions, read_answers, read_segmented, read_user_tags
from ..general.credits import give_credit, tokenizer_credits
from ..models.characters.settings import CharacterSettings
from ..models.segmenter.settings import SegmenterSettings
from ..runtime import open_workers
from ..settings import from_config
from ..storage import Archive
from ..text.lexical.word_list import WordList
from ..tokenizers.cutters.forms import TOKENS
from ..tokenizers.cutters.origin import Origin
from .architectures import create_maxent
from .learner import State
from .opening import read_base
from .resources import read_lexicon, read_splitter, too_long_to_list
from .sharing import keep
from .teaching import Lessons
from .training import GetExamples, TrainingText
from .words import WordTokenizer

NAME = "spacy-unseg.JointTokenizer.v1"


@registry.tokenizers(NAME)
def create_tokenizer(
    segmenter: dict[str, Any] | None = None,
    characters: dict[str, Any] | None = None,
    model: Model | None = None,
    grain: str | None = None,
    encoder: str | None = None,
) -> Callable[[Language], "JointTokenizer"]:
    """`segmenter` and `characters` override fields of SegmenterSettings and CharacterSettings.

    `model` is the maximum-entropy model. It and `characters` serve for segmented text only.
    `grain` is that of the Docs. Without it, the tokenizer keeps the grain that it was saved with.
    `encoder` is a folder with the files of the encoder, which are then not downloaded.
    """
    settings = from_config(SegmenterSettings, segmenter, "nlp.tokenizer.segmenter")
    joint = from_config(CharacterSettings, characters, "nlp.tokenizer.characters")
    return lambda nlp: JointTokenizer(
        nlp.vocab, segmenter=settings, characters=joint, model=model, grain=grain, encoder=encoder
    )


class JointTokenizer(WordTokenizer):
    """A Chinese tokenizer that learns its words from a corpus, in `initialize`."""

    _in_file = (*WordTokenizer._in_file, "lessons")
    _grain_in_config: str | None = None
    _docs_to_check = 0  # see `make_doc`
    encoder: str | None = None

    def __init__(
        self,
        vocab: Vocab,
        *,
        segmenter: SegmenterSettings | None = None,
        characters: CharacterSettings | None = None,
        model: Model | None = None,
        grain: str | None = None,
        encoder: str | None = None,
    ) -> None:
        self.vocab, self.encoder = vocab, encoder
        self.settings = segmenter or SegmenterSettings()
        self.character_settings = characters or CharacterSettings()
        self.maxent = model
        self._seconds = 0.0
        extend_vocab(vocab)
        if grain is not None:
            self.grain = grain
            self._grain_in_config = self.grain

    def __call__(self, text: str) -> Doc:
        cutter = self.cutter() if self._grain else self._learned or self.learned
        tokens = cutter.decode(text, self.dictionary, TOKENS)
        return make_doc(self.vocab, text, tokens, self)

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        """Like calling the tokenizer on each text, but a batch is decoded in one call."""
        for text, tokens in self.cutter().tokens_of_all(texts, self.dictionary, batch_size):
            yield make_doc(self.vocab, text, tokens.tobytes(), self)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """spaCy's token scores, for `nlp.evaluate`."""
        return Scorer.score_tokenization(examples)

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
        if self._grain_in_config:
            config["grain"] = self._grain_in_config
        if self.encoder:
            config["encoder"] = self.encoder
        return config

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        base: str | Path | None = None,
        teacher: Any = None,
        teacher_budget: int = 100_000,
        lexicon: str | Path | None = None,
        segmented: str | Path | None = None,
        user_dict: str | Path | None = None,
        corrections: str | Path | None = None,
        patterns: list[str] | None = None,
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

        With a `base` ("general", "precise", "news" or a pipeline) or `segmented` text, it needs
        neither. A `teacher` ("precise" or any pipeline) cuts `teacher_budget` characters of the
        corpus for the base to learn from.
        A tokenizer that is trained already and gets no text keeps what it learned.
        `rules` is a file of closed-class rules, or None for none. The two pkuseg
        arguments are ignored; spaCy's defaults for Chinese pass them to any tokenizer.
        """
        from ..text.user.dictionary import UserDictionary
        from ..tokenizers.training.choice import train_cutter
        from ..tokenizers.training.inputs import Teacher, TrainingInputs

        started = time.perf_counter()
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        entries = list(read_user_tags(user_dict, options)) if user_dict else []
        given = UserDictionary(entry for entry, _ in entries)
        given.set_tags((entry, tag) for entry, tag in entries if tag)
        given.add_patterns(patterns or ())
        answers = read_answers(corrections, options) if corrections else []
        if not keep_text:
            self.settings = replace(self.settings, examples=False)
        if not self._keeps_model(corpus, segmented or None):
            source = TrainingText(None, corpus, get_examples, nlp, options, seed)
            sentences = list(read_segmented(segmented, options)) if segmented else []
            base = base or (teacher and general.BUILT_IN)
            earlier, its_dictionary, its_grain = read_base(base) if base else (None, None, None)
            is_general = general.is_general(lexicon)
            is_built_in = is_general and earlier and earlier.origin.word_lists
            word_list = (
                read_lexicon(lexicon, options) if lexicon and not is_built_in else WordList.of()
            )
            splitter = read_splitter(rules, self.settings, options, earlier)
            needed = bool(teacher) or not (sentences or (earlier and earlier.is_supervised))
            texts = (document.text for document in source.documents(required=needed))
            maxent, lessons, teaching = self.maxent or create_maxent(), None, None
            if teacher:
                from ..general.build.recipe import own_sentences

                lessons = Lessons(teacher, nlp, self.encoder)
                replay = [words for text in own_sentences() for words in text]
                users = UserDictionary(folding=splitter.folding)
                users.update(its_dictionary, self.dictionary, given)
                teaching = Teacher(lessons.cut, teacher_budget, replay, users)
            with open_workers(jobs, scheduler) as workers, cutting_characters(nlp):
                inputs = TrainingInputs(
                    splitter,
                    self.settings,
                    self.character_settings,
                    word_list,
                    source.seed,
                    workers,
                    teacher=teaching,
                )
                self._learned = self._with_folder(
                    train_cutter(texts, sentences, earlier, maxent, inputs)
                )
            if lessons:
                self._learned = replace(self._learned, origin=self._learned.origin | lessons.origin)
                self.lessons = lessons.by_component()
            keep(self, inputs.cuts)
            self.maxent = maxent if sentences else self.maxent
            if is_general:
                self._learned.summary.update(lexicon=general.NAME, word_lists=general.NAME)
                origin = self._learned.origin | Origin(word_lists=True)
                self._learned = replace(self._learned, origin=origin)
            preferred = UserDictionary(folding=splitter.folding)
            if self._learned.is_supervised and not is_general:
                preferred.add(too_long_to_list(word_list, splitter), force=False)
            self.dictionary = preferred.update(its_dictionary, self.dictionary)
            if its_grain and not (self._grain or self._grain_in_config):
                self.grain = its_grain
            self._seconds = time.perf_counter() - started
        elif lexicon or teacher:
            unused = f"word list {lexicon}" if lexicon else "teacher"
            warnings.warn(
                f"The {unused} is not used: this tokenizer is trained already. "
                "Give a `corpus` too, to train it again.",
                UnsegWarning,
                stacklevel=2,
            )
        if not keep_text:
            self._learned = replace(self.learned, lexicon=self.lexicon.without_examples())
        self.dictionary.update(given)
        if answers:
            self.correct(answers)
        if nlp is not None:
            self.describe_in(nlp)

    def _with_folder(self, cutter: Any) -> Any:
        """The cutter, with its encoder in the folder that the config names."""
        if not (self.encoder and cutter and cutter.heads):
            return cutter
        return replace(cutter, encoder_heads=replace(cutter.heads, folder=self.encoder))

    def describe_in(self, nlp: Language) -> None:
        """Write the settings to the pipeline's config, and its sources and terms to its meta."""
        if nlp.config["nlp"]["tokenizer"].get("@tokenizers") == NAME:
            block = nlp.config["nlp"]["tokenizer"]
            model = {"model": block["model"]} if block.get("model") else {}  # it may be anyone's
            nlp.config["nlp"]["tokenizer"] = model | self.config
        give_credit(nlp.meta, *tokenizer_credits(self.learned.origin))

    def _state(self) -> State:
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        entries, words = self.dictionary.state()
        if self._grain or self._grain_in_config:
            meta |= {"grain": self.grain, "grain_in_config": self._grain_in_config or ""}
        return meta | entries, arrays | words

    def _load(self, saved: Archive) -> None:
        from ..tokenizers.cutters.loading import load_tokenizer

        grain = self._grain_for(saved)
        learned, self.dictionary = load_tokenizer(saved)
        self.grain = grain
        self._learned, self._seconds = self._with_folder(learned), 0.0
        if learned:
            self.settings = learned.settings
        if "characters" in saved:
            self.character_settings = saved.settings("characters", CharacterSettings)

    def _grain_for(self, saved: Archive) -> str:
        """The saved grain holds, unless the config has been given another since the saving."""
        from ..tokenizers.cutters.loading import saved_grain

        if (grain := saved_grain(saved)) is None:
            return self.grain
        in_config = saved.value("grain_in_config", str)
        return grain if self._grain_in_config in (None, in_config) else self.grain

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if isinstance(state[0], Vocab):  # as release 0.1.0 pickled it
            names = ("vocab", "settings", "character_settings", "maxent")
            state = dict(zip(names, state, strict=False)), state[-1]
        super().__setstate__(state)
        extend_vocab(self.vocab)


def dictionary_of(tokenizer: object) -> Any:
    """The user's dictionary, if this is a tokenizer of this package, or None."""
    return tokenizer.dictionary if isinstance(tokenizer, JointTokenizer) else None
