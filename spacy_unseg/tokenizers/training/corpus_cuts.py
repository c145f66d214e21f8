"""The cuts of a training corpus, kept so that no model has to cut it twice."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from ...text.batches import MOST_KEPT, as_lines, groups, line_starts
from ...text.scan.characters import code_points
from ..cutters.cutter import Cutter
from ..cutters.tokens import tokens_by_text


class CorpusCuts:
    """Remembers the cuts of the model that was asked last. No user dictionary is applied."""

    def __init__(self) -> None:
        self._owner: tuple[object, object] = None, None
        self._is_start: dict[str, bytes] = {}  # a byte for each character and for the line end
        self._size = 0

    def word_starts(self, cutter: Cutter, texts: list[str]) -> np.ndarray:
        """The word starts of `as_lines(texts)`. Whitespace may be cut between two texts."""
        if not (cutter.model is self._owner[0] and cutter.splitter is self._owner[1]):
            self._owner, self._is_start, self._size = (cutter.model, cutter.splitter), {}, 0
        if all(text in self._is_start for text in texts):
            flags = b"".join([*map(self._is_start.__getitem__, texts), b"\1"])
            return np.flatnonzero(np.frombuffer(flags, np.bool_)).astype(np.int32)
        starts, firsts = cutter.word_starts(as_lines(texts)), line_starts(texts)
        self._size += firsts[-1]
        if self._size <= MOST_KEPT:
            is_start = np.zeros(firsts[-1] + 1, np.bool_)
            is_start[starts] = is_start[firsts] = True
            flags = is_start.tobytes()
            parts = (flags[first:end] for first, end in pairwise(firsts.tolist()))
            self._is_start.update(zip(texts, parts, strict=True))
        return starts

    def tokens_of_all(
        self, cutter: Cutter, texts: Iterable[str]
    ) -> Iterator[tuple[str, np.ndarray]]:
        """Each text with its TOKENS, as rows."""
        for group in groups(texts):
            codes, starts = code_points(as_lines(group)), self.word_starts(cutter, group)
            yield from tokens_by_text(group, codes, starts, line_starts(group))
