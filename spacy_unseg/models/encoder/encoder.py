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

_BATCH = 200  # tokens. A larger batch is slower, as it leaves the processor's cache.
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
        self._width = len(tensor("bert.embeddings.LayerNorm.beta"))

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

    def in_context(self, quotes: Sequence[tuple[str, str, str]]) -> np.ndarray:
        """float32 (quotes, width): the mean of the last layer over the tokens of each word.

        A quote is the text before a word, the word, and the text after it.
        """
        pieces, parts = [], []
        for number, (before, word, after) in enumerate(quotes):
            starts, found = self.tokens(before + word + after)
            is_inside = (starts >= len(before)) & (starts < len(before) + len(word))
            for piece in found:
                if (inside := is_inside[piece.place]).any():
                    pieces.append(piece)
                    parts.append((number, inside / is_inside.sum()))
        means = np.zeros((len(quotes), self._width), np.float32)
        for numbers, batch in self.vectors(pieces):
            for n, rows in zip(numbers, batch, strict=True):
                number, weights = parts[n]
                means[number] += weights @ rows[pieces[n].kept, -self._width :]
        return means


def open_encoder(source: Source, folder: str | None = None) -> Encoder:
    """One for the whole process. A fork opens its own, as it inherits no threads."""
    with _opening:
        return _opened(source, folder or os.environ.get(VARIABLE), os.getpid())


@lru_cache(maxsize=8)
def _opened(source: Source, folder: str | None, _process: int) -> Encoder:
    return Encoder(source, folder)
