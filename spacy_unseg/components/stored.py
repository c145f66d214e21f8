"""spaCy's four serialization methods, for whatever keeps its model in one checked file."""

from pathlib import Path
from typing import Any, ClassVar, TypeVar

import numpy as np

from ..storage import Archive, pack, read_file, write_file

State = tuple[dict[str, Any], dict[str, np.ndarray]]
Self = TypeVar("Self", bound="Stored")


class Stored:
    """A subclass names its `kind`, and says what it holds in `_state` and `_load`."""

    kind: ClassVar[str]

    def _state(self) -> State:
        """The JSON values and the arrays to save."""
        raise NotImplementedError

    def _load(self, saved: Archive) -> None:
        """Take over what was saved, or raise a ModelError and stay unchanged."""
        raise NotImplementedError

    def to_bytes(self, **_: Any) -> bytes:
        return pack(self.kind, *self._state())

    def from_bytes(self: Self, data: bytes, **_: Any) -> Self:
        self._load(Archive(self.kind, data))
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        write_file(path, self.to_bytes())

    def from_disk(self: Self, path: str | Path, **_: Any) -> Self:
        self._load(Archive(self.kind, read_file(path), path))
        return self
