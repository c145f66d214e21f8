"""The component `unseg_senses`, and its scorer."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.attrs import IDX, IS_SPACE, LOWER
from spacy.language import Language
from spacy.strings import get_string_id
from spacy.tokens import Doc, Token
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..bridge.docs import CutText, read_doc
from ..errors import InputError, NotTrainedError, SettingsError, UnsegError, UnsegWarning
from ..evaluation.senses import Occurrence, SenseScores, score_senses
from ..files import ReadOptions, read_stop_words
from ..general.credits import ENCODER, Credit
from ..models.senses.description import Sense
from ..models.senses.settings import SenseSettings
from ..progress import track
from ..runtime import open_workers
from ..settings import from_config
from ..storage import Archive
from ..text.lexical.stop_words import checked_words
from .base import Component, State
from .cutting import cut_texts
from .training import TrainingText

if TYPE_CHECKING:
    from ..models.senses.encoded import Encode
    from ..models.senses.model import SenseModel, Target
    from ..models.senses.tagger import Tagger

Scorer = Callable[..., dict[str, Any]]

TOP_K = 50
_SCORES = ("sense_acc", "sense_v_measure", "sense_paired_f", "senses_per_word")

# On import, so that a process that only reads a DocBin has them too.
for _name in ("sense", "sense_probability"):
    if not Token.has_extension(_name):
        Token.set_extension(_name, default=None)


def sense_score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Score against the reference tokens whose `._.sense` is set, to labels of any kind."""
    occurrences = []
    for example in examples:
        predicted = {(t.idx, len(t)): t._.sense for t in example.predicted}
        occurrences += [
            Occurrence(t.lower_, t._.sense, predicted.get((t.idx, len(t))))
            for t in example.reference
            if t._.sense is not None
        ]
    scores = score_senses(occurrences) or [None] * len(SenseScores._fields)
    return dict(zip(_SCORES, scores, strict=True))


@registry.scorers("spacy-unseg.SenseScorer.v1")
def create_sense_scorer() -> Scorer:
    return sense_score


@Language.factory(
    "unseg_senses",
    assigns=["token._.sense", "token._.sense_probability"],
    default_config={
        "targets": [],
        "top_k": TOP_K,
        "stop_words": [],
        "encoder": False,
        "settings": asdict(SenseSettings()),
        "scorer": {"@scorers": "spacy-unseg.SenseScorer.v1"},
    },
    default_score_weights=dict.fromkeys(_SCORES),
)
def create_senses(
    nlp: Language,
    name: str,
    targets: list[str],
    top_k: int,
    settings: dict[str, Any],
    scorer: Scorer | None,
    stop_words: Sequence[str] = (),
    encoder: bool = False,
) -> "SenseTagger":
    """`settings` overrides fields of SenseSettings."""
    checked = from_config(SenseSettings, settings, f"components.{name}.settings")
    return SenseTagger(
        name,
        targets=targets,
        top_k=top_k,
        settings=checked,
        scorer=scorer,
        stop_words=stop_words,
        encoder=encoder,
        nlp=nlp,
    )


class SenseTagger(Component["SenseModel"]):
    """Finds the senses of `targets`, or else of the `top_k` most clearly ambiguous words.

    With `encoder`, a pretrained encoder groups the occurrences in training. Tagging never needs it.
    """

    kind = "senses"
    _in_file = ("_learned", "_tagger")
    _tagger: "Tagger | None" = None
    stop_words: tuple[str, ...] = ()
    encoder = False
    nlp: Any = None  # it also works outside a pipeline

    def __init__(
        self,
        name: str = "unseg_senses",
        *,
        targets: Sequence[str] = (),
        top_k: int = TOP_K,
        settings: SenseSettings | None = None,
        scorer: Scorer | None = sense_score,
        stop_words: Sequence[str] = (),
        encoder: bool = False,
        nlp: Language | None = None,
    ) -> None:
        if isinstance(targets, str) or not all(isinstance(t, str) and t.strip() for t in targets):
            raise SettingsError(
                f"In [components.{name}], targets must be a list of words, not {targets!r:.80}."
            )
        if top_k < 1:
            raise SettingsError(f"In [components.{name}], top_k must be 1 or more, not {top_k}.")
        self.nlp, self.name, self.encoder = nlp, name, encoder
        self.settings = settings or SenseSettings()
        self.scorer = scorer
        self.stop_words = checked_words(stop_words, f"In [components.{name}], stop_words")
        self._wanted, self._top_k = list(targets), top_k
        if encoder:
            self._check_no_sampler()

    def __call__(self, doc: Doc) -> Doc:
        if (tagger := self._tagger) is None:
            raise NotTrainedError(self._how_to_train())
        labels = tagger.labels
        data: dict[Any, Any] = doc.user_data
        # These are the keys under which `token._` keeps its values. It is many times slower.
        for start, sense, probability in tagger(doc.to_array([LOWER, IDX, IS_SPACE])):
            data["._.", "sense", start, None] = labels[sense]
            data["._.", "sense_probability", start, None] = probability
        return doc

    @property
    def targets(self) -> tuple[str, ...]:
        """The words that have senses, in lower case."""
        return tuple(self._learned.targets) if self._learned else ()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._tagger.labels) if self._tagger else ()

    def senses(self, word: str) -> list[Sense]:
        """The senses of a target, commonest first."""
        return list(self._target(word).senses)

    def clarity(self, word: str) -> float | None:
        """How clearly a target has several senses, from 0 to 1. None if it was not measured."""
        return self._target(word).clarity

    def _target(self, word: str) -> "Target":
        target = self.learned.targets.get(word.strip().lower())
        if target is None:
            known = " ".join(self.targets[:20]) + (" ..." if len(self.targets) > 20 else "")
            raise InputError(
                f"{word!r} is not a target of this pipeline, whose targets are: {known or 'none'}. "
                f"To find its senses, add --corpus FILE, or train with --targets {word}."
            )
        return target

    def add_stop_words(self, words: Iterable[str]) -> None:
        """These words will be no evidence for a sense, and no targets unless they were named."""
        self.stop_words = checked_words(words, "Stop words", self.stop_words)
        if self._learned:
            self._adopt(self._learned)

    def induce(
        self,
        word: str,
        docs: Iterable[Doc | Sequence[str]],
        *,
        seed: int = 0,
        encoder: bool | None = None,
    ) -> list[Sense]:
        """The senses of any word in these Docs or lists of words. The component does not change.

        A trained component lends its word vectors, so a few dozen sentences can be enough.
        By default, `encoder` is as in training, if the encoder can be opened on this machine.
        """
        from ..models.senses.trainer import train_senses

        encode = None
        try:
            if self.encoder if encoder is None else encoder:
                encode = self._open_encoder()
        except UnsegError as reason:
            if encoder:
                raise
            message = f"These senses are found without the encoder. {reason}"
            warnings.warn(message, UnsegWarning, stacklevel=2)
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "The target", UnsegWarning)
            try:
                model = train_senses(
                    map(_forms, docs),
                    self.settings,
                    targets=[word],
                    seed=seed,
                    stop_words=self.stop_words,
                    earlier=self._learned,
                    encode=encode,
                )
            except UnsegWarning as reason:
                raise InputError(str(reason)) from None
        [target] = model.targets.values()
        return target.senses

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        stop_words: str | Path | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
        keep_text: bool = True,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> None:
        """Learn from the text of `corpus`, or else of the examples, as `nlp` tokenizes it."""
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        if stop_words:
            self.add_stop_words(read_stop_words(stop_words, options))
        if self._keeps_model(corpus):
            return
        if nlp is None:
            raise SettingsError("Pass `nlp`, whose tokenizer cuts the text, or call learn(docs).")
        self.nlp = nlp
        source = TrainingText(self.name, corpus, get_examples, nlp, options, seed)
        texts = [document.text for document in source.sample(self.settings.budget)]
        docs = map(CutText.forms, cut_texts(nlp, texts, self.name))
        self.learn(docs, seed=source.seed, keep_text=keep_text, jobs=jobs, scheduler=scheduler)

    def learn(
        self,
        docs: Iterable[Doc | Sequence[str]],
        *,
        seed: int = 0,
        keep_text: bool = True,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> None:
        """Learn from text that is tokenized already: Docs, or lists of words."""
        from ..models.senses.trainer import train_senses

        with open_workers(jobs, scheduler) as workers:
            model = train_senses(
                map(_forms, track(docs, "Reading for senses")),
                self.settings,
                targets=self._wanted,
                top_k=self._top_k,
                seed=seed,
                keep_text=keep_text,
                workers=workers,
                tag_words=_built_in_tags,
                stop_words=self.stop_words,
                encode=self._open_encoder() if self.encoder else None,
            )
        self._adopt(model)
        if self.nlp is not None:
            self._give_credit()
        self(Doc(Vocab()))  # Compile now what the first text needs.

    def _open_encoder(self) -> "Encode":
        from ..models.encoder.encoder import open_encoder
        from ..models.encoder.source import BERT

        self._check_no_sampler()
        tokenizer = None if self.nlp is None else self.nlp.tokenizer
        return open_encoder(BERT, getattr(tokenizer, "encoder", None)).in_context

    def _check_no_sampler(self) -> None:
        if self.settings.chains_run:
            raise SettingsError(
                f"In [components.{self.name}], the encoder and the sampler cannot both find the "
                "senses. Set encoder = false, or leave the settings model, chains, vectors and "
                "consolidate at their defaults."
            )

    def _credits(self) -> list[Credit]:
        return [ENCODER] if self._learned and self._learned.encoded else []

    def _adopt(self, model: "SenseModel") -> None:
        from ..models.senses.tagger import Tagger

        if self.stop_words:
            model = model.with_stop_words(
                self.stop_words, [t.strip().lower() for t in self._wanted]
            )
        self.settings = model.settings
        self._learned, self._tagger = model, Tagger(model, get_string_id)

    def _state(self) -> State:
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        return meta, arrays

    def _load(self, saved: Archive) -> None:
        if "settings" in saved or "words" in saved:
            from ..models.senses.model import SenseModel

            self._adopt(SenseModel.load(saved))
        else:
            self._learned = self._tagger = None


def _built_in_tags(words: Sequence[str]) -> list[str]:
    from ..general.tagger import default_tagger

    tagger = default_tagger()
    return [tagger.tags[n] for n in tagger.tag_words(words).tolist()]


def _forms(doc: Doc | Sequence[str]) -> Iterable[str]:
    if isinstance(doc, str):
        raise InputError(f"learn() takes Docs or lists of words, not a text like {doc!r:.40}.")
    return read_doc(doc).forms() if isinstance(doc, Doc) else doc
