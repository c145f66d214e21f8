"""The encoder: a vector for each token of a text."""

import os
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ...errors import missing_extra
from .pieces import Piece, WordPieces
from .source import VARIABLE, VOCABULARY, WEIGHTS, Source, checked_files

_BATCH = 320  # tokens. A larger batch is slower, as it leaves the processor's cache.
_opening = threading.Lock()


class Encoder:
    """Safe to share between threads. `options` are those of Bert."""

    def __init__(self, source: Source, folder: str | None = None, **options: int) -> None:
        try:
            import huggingface_hub  # noqa: F401
            from safetensors import safe_open

            from .bert import Bert
        except ImportError:
            raise missing_extra("precise", "The encoder needs more packages") from None
        files = checked_files(source, folder)
        self.tokens = WordPieces(files[VOCABULARY].read_text("utf-8").split("\n"))

        def tensor(name: str) -> np.ndarray:
            with safe_open(files[WEIGHTS], "np") as file:  # each time, to free the mapped pages
                return file.get_tensor(name)

        self._bert = Bert(tensor, source.attention_heads, source.layers, **options)  # type: ignore[arg-type]

    def vectors(self, pieces: Sequence[Piece]) -> Iterator[tuple[list[int], np.ndarray]]:
        """Batches: the numbers of some pieces, and float32 (pieces, ids, layers × width).

        The pieces of a batch have the same length, so nothing is padded.
        """
        by_length = defaultdict(list)
        for number, piece in enumerate(pieces):
            by_length[len(piece.ids)].append(number)
        for length, numbers in by_length.items():
            size = max(_BATCH // length, 1)
            for first in range(0, len(numbers), size):
                batch = numbers[first : first + size]
                yield batch, self._bert(np.stack([pieces[number].ids for number in batch]))


def open_encoder(source: Source, folder: str | None = None) -> Encoder:
    """One for the whole process. A fork opens its own, as it inherits no threads."""
    with _opening:
        return _opened(source, folder or os.environ.get(VARIABLE), os.getpid())


@lru_cache(maxsize=8)
def _opened(source: Source, folder: str | None, _process: int) -> Encoder:
    return Encoder(source, folder)
