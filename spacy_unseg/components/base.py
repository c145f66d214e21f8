"""What all components do in the same way."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import srsly
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..bridge.docs import tokenizer_of
from ..general.credits import Credit, give_credit
from ..writing import write_whole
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

    def _credits(self) -> list[Credit]:
        """The sources of what its file holds."""
        return []

    def _give_credit(self) -> None:
        give_credit(self.nlp.meta, *self._credits())

    def to_disk(self, path: str | Path, **_: Any) -> None:
        """A sourced component does not know its pipeline, so it adds to the saved meta."""
        file, meta = Path(path).with_name("meta.json"), {}
        with suppress(OSError, ValueError):
            meta = srsly.read_json(file)
        beside = meta.get("components", ()) if isinstance(meta, dict) else ()
        beside = beside if Path(path).name in beside else ()
        with write_whole(path) as stream:
            stream.write(self._bytes_beside(beside))
        if beside and (credits := self._credits()):
            give_credit(meta, *credits)
            srsly.write_json(file, meta)

    def _bytes_beside(self, names: Sequence[str]) -> bytes:
        """Its file, in a folder with the components of these names."""
        return self.to_bytes()

    def _tokenizer(self, doc: Doc) -> Any:
        """The tokenizer whose rules and dictionary hold for a Doc, or None.

        A sourced component serves two pipelines, so its own `nlp` may not be the Doc's.
        """
        return tokenizer_of(doc) or (self.nlp.tokenizer if doc.vocab is self.nlp.vocab else None)
