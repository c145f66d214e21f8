"""A word list as training takes it, whether from a file, the built-in lists or an earlier model."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .parts_of_speech import UNTAGGED


@dataclass(frozen=True, eq=False)
class WordList:
    """A word may occur more than once."""

    words: list[str]
    counts: np.ndarray  # float64, above 0
    tags: np.ndarray  # uint8, see `parts_of_speech`

    @classmethod
    def of(cls, entries: Iterable[tuple[str, int | None]] = ()) -> "WordList":
        """A word without a count counts once. A count of 0 takes the entry out, as in jieba."""
        kept = [(word.strip(), count or 1) for word, count in entries if count != 0]
        counts = np.array([count for _, count in kept], np.float64)
        return cls([word for word, _ in kept], counts, np.full(len(kept), UNTAGGED, np.uint8))

    def __len__(self) -> int:
        return len(self.words)

    def __add__(self, other: "WordList") -> "WordList":
        counts, tags = np.append(self.counts, other.counts), np.append(self.tags, other.tags)
        return WordList(self.words + other.words, counts, tags)

    def take(self, rows: np.ndarray) -> "WordList":
        return WordList([self.words[i] for i in rows.tolist()], self.counts[rows], self.tags[rows])
