"""What all components do in the same way."""

from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..bridge.docs import tokenizer_of
from .learner import Learner, M, State, _blank

__all__ = ["Component", "Learner", "State", "_blank"]  # old pickles name `_blank` here


class Component(Learner[M], Pipe):
    """A Learner that annotates Docs."""

    nlp: Language
    name: str

    def _how_to_train(self) -> str:
        return (
            f"The component {self.name!r} has not been trained. Run `spacy unseg train CORPUS "
            f"OUT --components {self.kind}`, or call its `initialize` with a `corpus`."
        )

    def _tokenizer(self, doc: Doc) -> Any:
        """The tokenizer whose rules and dictionary hold for a Doc, or None.

        A sourced component serves two pipelines, so its own `nlp` may not be the Doc's.
        """
        return tokenizer_of(doc) or (self.nlp.tokenizer if doc.vocab is self.nlp.vocab else None)
