"""The trained heads: what the encoder says of each token's place in a word, tag and entity."""

import threading
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...storage import Archive
from ...text.lexical.entities import PLACES, count_marks
from .encoder import Encoder, open_encoder
from .pieces import Piece
from .source import Source

_KEPT = 150_000  # tokens whose scores are kept, so that all components can use one reading
_MOST_WEIGHT = 1000


class Reading(NamedTuple):
    """The log probabilities of each token of a text, as float16. All are 0 if it was not read."""

    starts: np.ndarray  # int64: the offset of each token
    places: np.ndarray  # (tokens, PLACES): its place in its word
    tags: np.ndarray  # (tokens, tags): the tag of its word
    marks: np.ndarray  # (tokens, marks): its place in an entity, with that entity's label


def output_columns(tags: Sequence[str], labels: Sequence[str]) -> list[slice]:
    """Those of the three heads, in the network's output."""
    ends = np.cumsum([0, PLACES, len(tags), count_marks(len(labels))]).tolist()
    return list(map(slice, ends, ends[1:]))


@dataclass(frozen=True)
class Heads:
    """Safe to share between threads. The encoder is opened when a text is first read."""

    source: Source
    tags: tuple[str, ...]
    labels: tuple[str, ...]  # of entities
    weights: Mapping[str, np.ndarray]  # float16, by the names of `parameters`
    folder: str | None = None  # of the encoder. It is not saved.
    _kept: OrderedDict[bytes, np.ndarray] = field(default_factory=OrderedDict, repr=False)
    _lock: threading.Lock = field(default_factory=threading.Lock, repr=False)

    def open(self) -> Encoder:
        """The first call downloads the encoder, if need be, and checks it."""
        return open_encoder(self.source, self.folder)

    def read(self, text: str, offsets: np.ndarray | None = None) -> Reading:
        """With sorted `offsets`, only the pieces that hold one of these characters are read."""
        starts, pieces = self.open().tokens(text)
        if offsets is not None:
            is_wanted = np.zeros(len(starts) + 1, np.bool_)
            is_wanted[np.searchsorted(starts, offsets)] = True
            pieces = [piece for piece in pieces if is_wanted[piece.place].any()]
        columns = output_columns(self.tags, self.labels)
        scores = np.zeros((len(starts), columns[-1].stop), np.float16)
        found = self._scores(pieces)
        for piece in pieces:
            scores[piece.place] = found[piece.ids.tobytes()][piece.kept]
        return Reading(starts, *(scores[:, part] for part in columns))

    def _scores(self, pieces: Sequence[Piece]) -> dict[bytes, np.ndarray]:
        """By the pieces' ids. The last text's scores are kept, however long it is."""
        from .network import as_ragged, log_softmax

        distinct = {piece.ids.tobytes(): piece for piece in pieces}
        with self._lock:
            found = {key: self._kept[key] for key in distinct if key in self._kept}
        new = [piece for key, piece in distinct.items() if key not in found]
        columns = output_columns(self.tags, self.labels)
        for numbers, vectors in self.open().vectors(new):
            outputs = self._network.predict(as_ragged(vectors)).data.reshape(*vectors.shape[:2], -1)
            logs = np.concatenate([log_softmax(outputs[..., part]) for part in columns], axis=2)
            for number, rows in zip(numbers, logs.astype(np.float16), strict=True):
                found[new[number].ids.tobytes()] = rows
        if new:
            self._keep(found)
        return found

    def _keep(self, found: dict[bytes, np.ndarray]) -> None:
        with self._lock:
            for key, rows in found.items():
                self._kept[key] = rows
                self._kept.move_to_end(key)
            size = sum(map(len, self._kept.values()))
            while size > _KEPT and len(self._kept) > len(found):
                size -= len(self._kept.popitem(last=False)[1])

    @cached_property
    def _network(self) -> Any:
        from .network import create_network, parameters

        width, inputs = self.weights["heads.W0"].shape
        network = create_network(inputs, width, output_columns(self.tags, self.labels)[-1].stop)
        for key, layer, name in parameters(network):
            layer.set_param(name, self.weights[key].astype(np.float32))
        return network

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta = {"encoder": asdict(self.source), "heads.tags": self.tags}
        return meta | {"heads.labels": self.labels}, dict(self.weights)

    @classmethod
    def load(cls, saved: Archive) -> "Heads":
        from .network import create_network, parameters

        tags, labels = (tuple(saved.value(f"heads.{name}", list)) for name in ("tags", "labels"))
        saved.check(all(isinstance(name, str) for name in tags + labels), "heads.tags")
        width, inputs = saved.array("heads.W0", np.float16, (None, None)).shape
        network = create_network(inputs, width, output_columns(tags, labels)[-1].stop)
        limits = {"least": -_MOST_WEIGHT, "below": _MOST_WEIGHT}
        weights = {
            key: saved.array(key, np.float16, layer.get_param(name).shape, **limits)
            for key, layer, name in parameters(network)
        }
        return cls(saved.settings("encoder", Source), tags, labels, weights)
