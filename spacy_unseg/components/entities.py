"""The component `unseg_entities`: names, dates and sums, behind any tokenizer."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.attrs import ENT_IOB, ENT_TYPE
from spacy.language import Language
from spacy.scorer import PRFScore
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from thinc.api import Model

from ..bridge.docs import heads_of
from ..files import ReadOptions
from ..general.credits import OPENCC, OWN_TEXT, WORD_LISTS, Credit
from ..storage import Archive
from .architectures import TAG_CRF
from .chain import ChainComponent
from .cutting import cut_texts
from .learner import State
from .teaching import lessons_of
from .tokenizer import dictionary_of
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..kernels.crf.training import Batch
    from ..models.entities.model import Recognizer

SCORER = "spacy-unseg.EntityScorer.v1"
_ATTRIBUTES: list[Any] = [ENT_IOB, ENT_TYPE]


@registry.scorers(SCORER)
def create_entity_scorer() -> Callable[..., dict[str, Any]]:
    return score_entities


def score_entities(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """spaCy's scores for entities, over the labels that the references have."""
    examples = [e for e in examples if e.reference.has_annotation("ENT_IOB")]
    labels = {entity.label_ for example in examples for entity in example.reference.ents}
    scores = {label: PRFScore() for label in sorted(labels)}
    for example in examples:
        found, gold = (
            {(e.start_char, e.end_char, e.label_) for e in doc.ents}
            for doc in (example.predicted, example.reference)
        )
        for label, score in scores.items():
            score.score_set(*({e for e in side if e[2] == label} for side in (found, gold)))
    if not scores:
        return dict.fromkeys(("ents_p", "ents_r", "ents_f", "ents_per_type"))
    total = sum(scores.values(), PRFScore())
    by_label = {label: score.to_dict() for label, score in scores.items()}
    return {f"ents_{name}": value for name, value in total.to_dict().items()} | {
        "ents_per_type": by_label
    }


@Language.factory(
    "unseg_entities",
    assigns=["doc.ents", "token.ent_iob", "token.ent_type"],
    default_config={
        "budget": 20_000_000,
        "model": {"@architectures": TAG_CRF},
        "scorer": {"@scorers": SCORER},
    },
    default_score_weights={"ents_f": 1.0, "ents_p": 0.0, "ents_r": 0.0, "ents_per_type": None},
)
def create_entities(
    nlp: Language, name: str, budget: int, model: Model, scorer: Callable[..., Any] | None
) -> "EntityFinder":
    """Past `budget` characters, the component reads a uniform sample of a corpus."""
    return EntityFinder(nlp, name, model=model, budget=budget, scorer=scorer)


class EntityFinder(ChainComponent["Recognizer"]):
    """Sets `doc.ents`. It keeps the entities that are set already, and never changes a token."""

    kind = "entities"
    _in_file = ("_learned", "_rehearsal")
    # The model before training, and those of its labels that the examples do not have
    _rehearsal: "tuple[Recognizer, set[str]] | None" = None

    def __init__(
        self,
        nlp: Language,
        name: str = "unseg_entities",
        *,
        model: Model | None = None,
        budget: int = 20_000_000,
        scorer: Callable[..., Any] | None = score_entities,
    ) -> None:
        super().__init__(nlp, name, model, budget, scorer)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(self._learned.labels)) if self._learned else ()

    def predict(self, docs: Iterable[Doc]) -> list[np.ndarray]:
        """For each Doc, uint64 (tokens, 2): ENT_IOB and ENT_TYPE."""
        from ..bridge.entities import entity_attributes

        found = []
        for doc in docs:
            tokenizer = self._tokenizer(doc)
            dictionary = dictionary_of(tokenizer)
            found.append(entity_attributes(self.learned, doc, dictionary, heads_of(tokenizer)))
        return found

    def set_annotations(self, docs: Iterable[Doc], scores: Sequence[np.ndarray]) -> None:
        for doc, attributes in zip(docs, scores, strict=True):
            doc.from_array(_ATTRIBUTES, attributes)  # type: ignore[arg-type]

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
    ) -> None:
        """Start from the built-in model, or from what this one has learned. It needs no text.

        corpus: Raw text, in which each name draws on all its occurrences.
        Examples with entities give it their labels, for `update` to learn. It goes on finding the
        labels that they do not have.
        """
        from ..bridge.docs import in_batches
        from ..bridge.tags import as_words
        from ..general.entities import default_recognizer
        from ..models.entities.corpus import read_corpus
        from ..models.entities.trainer import with_labels

        self.nlp = nlp or self.nlp
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        source = TrainingText(self.name, corpus, None, self.nlp, options, seed)
        model = self.learned if self.is_trained else default_recognizer()
        if lessons := lessons_of(self.nlp, self.name):
            model = self._taught(model, lessons, source.seed)
        references = (example.reference for example in (get_examples or list)())
        if labels := {entity.label_ for doc in references for entity in doc.ents}:
            model, self._rehearsal = with_labels(model, labels), (model, set(model.labels) - labels)
        if corpus is not None:
            texts = [document.text for document in source.sample(self.budget)]
            batches = in_batches(cut_texts(self.nlp, texts, self.name))
            model = read_corpus(model, [as_words(batch.joined) for batch in batches])
        self._take(model)
        self._give_credit()

    def _taught(self, model: "Recognizer", lessons: list[Doc], seed: int) -> "Recognizer":
        """It learns on its own tokens, and only the labels that it has."""
        from ..bridge.entities import marked_words
        from ..general.build.lessons import learn_entities

        docs = [doc for doc in lessons if doc.has_annotation("ENT_IOB")]
        marked = [marked_words(self.nlp.tokenizer(doc.text), doc, model.labels) for doc in docs]
        return learn_entities(model, marked, seed) if marked else model

    def _credits(self) -> list[Credit]:
        return [WORD_LISTS, OWN_TEXT, OPENCC] if self.is_trained else []

    def _batch(self, examples: list[Example], drop: float, rng: np.random.Generator) -> "Batch":
        """It learns on the predicted tokens, if their text is the reference's."""
        from ..bridge.entities import marked_words
        from ..models.entities.trainer import batch_of, completed, hidden

        marked = [
            marked_words(
                e.predicted if e.predicted.text == e.reference.text else e.reference, e.reference
            )
            for e in examples
            if len(e.reference) and e.reference.has_annotation("ENT_IOB")
        ]
        if self._rehearsal:
            marked = [completed(sentence, *self._rehearsal) for sentence in marked]
        return hidden(batch_of(self.learned, marked), drop, rng)

    def _state(self) -> State:
        return self.learned.state() if self.is_trained else ({}, {})

    def _load(self, saved: Archive) -> None:
        from ..models.entities.model import Recognizer

        if "labels" in saved:
            self._take(Recognizer.load(saved))
        else:
            self._learned = None
