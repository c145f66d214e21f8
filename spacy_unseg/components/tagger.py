"""The component `unseg_tagger`: parts of speech, behind any tokenizer."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.attrs import LEMMA, POS, TAG
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from thinc.api import Model

from ..bridge.chunks import offer_chunks
from ..bridge.docs import heads_of, read_doc
from ..files import ReadOptions, read_tagged
from ..general.credits import OPENCC, OWN_TEXT, WORD_LISTS, Credit
from ..models.tagger.labels import TaggedWords
from ..storage import Archive
from .architectures import TAG_CRF
from .base import State
from .chain import ChainComponent
from .cutting import read_by_tagger
from .teaching import lessons_of
from .tokenizer import dictionary_of
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..bridge.tags import DocTagger
    from ..kernels.crf.training import Batch
    from ..models.tagger.model import Tagger  # noqa: F401

SCORER = "spacy-unseg.TagScorer.v1"
_ATTRIBUTES: list[Any] = [TAG, POS, LEMMA]


@registry.scorers(SCORER)
def create_tag_scorer() -> Callable[..., dict[str, Any]]:
    return score_tags


def score_tags(examples: Iterable[Example], **options: Any) -> dict[str, Any]:
    """Where the tokens differ from the reference's, both scores are the F1 of tagged words."""
    examples = list(examples)
    return Scorer.score_token_attr(examples, "tag", **options) | Scorer.score_token_attr(
        examples, "pos", **options
    )


@Language.factory(
    "unseg_tagger",
    assigns=["token.tag", "token.pos", "token.lemma"],
    default_config={
        "budget": 20_000_000,
        "model": {"@architectures": TAG_CRF},
        "scorer": {"@scorers": SCORER},
    },
    default_score_weights={"tag_acc": 1.0, "pos_acc": 0.0},
)
def create_tagger(
    nlp: Language, name: str, budget: int, model: Model, scorer: Callable[..., Any] | None
) -> "PartOfSpeechTagger":
    """Past `budget` characters, the tagger reads a uniform sample of a corpus."""
    return PartOfSpeechTagger(nlp, name, model=model, budget=budget, scorer=scorer)


class PartOfSpeechTagger(ChainComponent["Tagger"]):
    """Sets `tag_`, `pos_` and `lemma_` where they are not set."""

    kind = "tagger"
    _in_file = ("_learned", "_for_docs", "_to_train")
    _for_docs: "DocTagger | None" = None

    def __init__(
        self,
        nlp: Language,
        name: str = "unseg_tagger",
        *,
        model: Model | None = None,
        budget: int = 20_000_000,
        scorer: Callable[..., Any] | None = score_tags,
    ) -> None:
        super().__init__(nlp, name, model, budget, scorer)
        offer_chunks(nlp.vocab)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted({tag for tag, _ in self._learned.labels})) if self._learned else ()

    def predict(self, docs: Iterable[Doc]) -> list[np.ndarray]:
        """For each Doc, uint64 (tokens, 3): TAG, POS and LEMMA."""
        return list(map(self._attributes, docs))

    def _attributes(self, doc: Doc) -> np.ndarray:
        tagger, for_docs, tokenizer = self.learned, self._for_docs, self._tokenizer(doc)
        if for_docs is None or for_docs.tagger is not tagger or for_docs.vocab is not doc.vocab:
            from ..bridge.tags import DocTagger

            for_docs = self._for_docs = DocTagger(tagger, doc.vocab)
        extra = None
        if heads := heads_of(tokenizer):
            from ..models.encoder.word_scores import tag_scores

            extra = tag_scores(heads, *read_doc(doc), tagger.tags[:-1])
        return for_docs(doc, dictionary_of(tokenizer), extra)

    def set_annotations(self, docs: Iterable[Doc], scores: Sequence[np.ndarray]) -> None:
        for doc, attributes in zip(docs, scores, strict=True):
            doc.from_array(_ATTRIBUTES, attributes)  # type: ignore[arg-type]
            offer_chunks(doc.vocab, doc)  # it may be of a pipeline that has sourced this component

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        tagged: str | Path | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
    ) -> None:
        """Start from the built-in tagger, or from what this one has learned. It needs no text.

        corpus: Raw text, from which to settle the tags of unknown words.
        tagged: A file or folder of tagged text, to learn from now.
        Examples with tags give it their labels, for `update` to learn. If it is trained already,
        `nlp.initialize` may be meant for another component, so its labels change only in `update`.
        """
        from ..bridge.tags import gold_of, has_gold
        from ..general.tagger import default_tagger
        from ..models.tagger.tag_sets import with_labels
        from ..models.tagger.trainer import train_tagger

        self.nlp = nlp or self.nlp
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        source = TrainingText(self.name, corpus, None, self.nlp, options, seed)
        tagger = self.learned if self.is_trained else default_tagger()
        if lessons := [doc for doc in lessons_of(self.nlp, self.name) if has_gold(doc)]:
            from ..general.build.lessons import learn_tags

            tagger = learn_tags(tagger, list(map(gold_of, lessons)), source.seed)
        if tagged:
            sentences = [TaggedWords.of(*found) for found in read_tagged(tagged, options)]
            tagger = train_tagger(with_labels(tagger, sentences), sentences, seed=source.seed)
        references = (example.reference for example in (get_examples or list)())
        gold = [gold_of(doc) for doc in references if has_gold(doc)]
        waits = nlp is not None and self.is_trained
        if gold and not waits:
            tagger = with_labels(tagger, gold)
        if corpus is not None:
            texts = [document.text for document in source.sample(self.budget)]
            tagger = read_by_tagger(self.nlp, texts, self.name, tagger)
        self._take(tagger)
        self._to_train = with_labels(tagger, gold) if gold and waits else None
        self._give_credit()

    def _credits(self) -> list[Credit]:
        return [WORD_LISTS, OWN_TEXT, OPENCC] if self.is_trained else []

    def _batch(self, examples: list[Example], drop: float, rng: np.random.Generator) -> "Batch":
        """It learns from the references' own tokens."""
        from ..bridge.tags import gold_of, has_gold
        from ..models.tagger.trainer import batch_of, hidden

        gold = [gold_of(e.reference) for e in examples if has_gold(e.reference)]
        return hidden(batch_of(self.learned, gold), drop, rng)

    def _state(self) -> State:
        return self.learned.state() if self.is_trained else ({}, {})

    def _load(self, saved: Archive) -> None:
        from ..models.tagger.model import Tagger

        if "labels" in saved:
            self._take(Tagger.load(saved))
        else:
            self._learned = self._to_train = None
