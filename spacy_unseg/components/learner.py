"""What the tokenizer and all components do in the same way: saving, pickling and keeping."""

from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from ..errors import NotTrainedError
from ..storage import Archive, pack, read_file
from ..writing import write_whole

State = tuple[dict[str, Any], dict[str, np.ndarray]]
Self = TypeVar("Self", bound="Learner[Any]")
M = TypeVar("M")


class Learner(Generic[M]):
    """A part of a pipeline that learns a model M in `initialize`, and saves it in one file.

    A part that is trained, and is given no corpus, keeps its model. So `nlp.initialize` and
    `spacy train`, which initialize every part, never undo earlier training.
    """

    kind: ClassVar[str]  # in the header of its file
    _learned: M | None = None
    _in_file: ClassVar[tuple[str, ...]] = ("_learned",)  # the attributes that `_load` sets

    @property
    def is_trained(self) -> bool:
        return self._learned is not None

    @property
    def learned(self) -> M:
        if self._learned is None:
            raise NotTrainedError(self._how_to_train())
        return self._learned

    def _keeps_model(self, *sources: object) -> bool:
        """Whether `initialize` has nothing to learn anew, given these sources of text or words."""
        return self.is_trained and all(source is None for source in sources)

    def _how_to_train(self) -> str:
        raise NotImplementedError

    def _state(self) -> State:
        """The JSON values and the arrays to save."""
        raise NotImplementedError

    def _load(self, saved: Archive) -> None:
        """Take over what was saved, or raise a ModelError and stay unchanged."""
        raise NotImplementedError

    def to_bytes(self, **_: Any) -> bytes:
        return pack(self.kind, *self._state(), compress=True)

    def from_bytes(self: Self, data: bytes, **_: Any) -> Self:
        self._load(Archive(self.kind, data))
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        with write_whole(path) as stream:
            stream.write(self.to_bytes())

    def from_disk(self: Self, path: str | Path, **_: Any) -> Self:
        self._load(Archive(self.kind, read_file(path), path))
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """The attributes come after the object, because `nlp` among them refers back to it."""
        attributes = {name: v for name, v in vars(self).items() if name not in self._in_file}
        return _blank, (type(self),), (attributes, pack(self.kind, *self._state()))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(state[0])
        self.from_bytes(state[1])


def _blank(kind: type[Self]) -> Self:
    return kind.__new__(kind)
