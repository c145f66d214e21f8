"""Many texts as a few long ones, so that a kernel is called once for each."""

import sys
from collections.abc import Iterable, Iterator
from operator import length_hint

import numpy as np

BATCH = 50_000  # characters
MOST_KEPT = 20_000_000  # characters that are held to spare reading or cutting them again


def groups(
    texts: Iterable[str], *, most: int = sys.maxsize, size: int | None = None
) -> Iterator[list[str]]:
    """Consecutive texts, of about `size` or BATCH characters together, and no more than `most`."""
    group: list[str] = []
    length = 0
    try:
        for text in texts:
            group.append(text)
            length += length_hint(text) + 1  # a caller may refuse what is no text later
            if length >= (size or BATCH) or len(group) >= most:
                yield group
                group, length = [], 0
    except Exception:  # what was read before a bad record still counts
        if group:
            yield group
        raise
    if group:
        yield group


def batches(texts: Iterable[str]) -> Iterator[str]:
    return map(as_lines, groups(texts))


def as_lines(texts: Iterable[str]) -> str:
    """The texts, each with a line end."""
    return "\n".join([*texts, ""])


def line_starts(texts: Iterable[str]) -> np.ndarray:
    """int64: where each text starts in `as_lines(texts)`, and then its length."""
    return np.cumsum([0, *(len(text) + 1 for text in texts)], dtype=np.int64)
