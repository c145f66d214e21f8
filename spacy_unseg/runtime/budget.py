"""How much text one machine trains on, and a uniform sample of that much."""

import os
import random
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..files import Document
from ..progress import notify

T = TypeVar("T", str, Document)

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_SLACK = 1.25  # times the budget is held before the sample is thinned


def within_budget(
    documents: Iterable[T], budget: int, seed: int = 0, *, advice: str | None = ""
) -> list[T]:
    """All of `documents`, or past `budget` characters a uniform sample, with a notice.

    Each document draws a lot, and the lowest lots fill the budget; the last to get in is
    cut to fit. The order is kept and empty texts are dropped. The documents are read once,
    and little more than the budget is held. `advice` ends the notice; with None there is none.
    """
    draw = random.Random(seed).random
    kept: list[T] = []
    lots = array("d")
    highest, held, total = 1.0, 0, 0
    for document in documents:
        length = _length(document)
        total += length
        if length and (lot := draw()) < highest:
            kept.append(document)
            lots.append(lot)
            held += length
            if held > _SLACK * budget:
                kept, lots = _thin(kept, lots, budget)
                highest, held = max(lots), budget
    if total > budget:
        kept, _ = _thin(kept, lots, budget)
    if total > budget and advice is not None:
        notify(
            f"The corpus has {total:,} characters, so training takes a uniform sample of "
            f"{budget:,} ({100 * budget / total:.3g}%). {advice}".rstrip()
        )
    return kept


def _thin(documents: list[T], lots: "array[float]", budget: int) -> tuple[list[T], array]:
    """The documents that fill the budget, and their lots."""
    order = np.argsort(lots)
    filled = np.cumsum(np.fromiter(map(_length, documents), np.int64)[order])
    last = int(np.searchsorted(filled, budget))
    documents[order[last]] = _shorten(documents[order[last]], int(filled[last]) - budget)
    chosen = np.sort(order[: last + 1])
    return [documents[i] for i in chosen], array("d", (lots[i] for i in chosen))


def _length(document: T) -> int:
    return len(document if isinstance(document, str) else document.text)


def _shorten(document: T, excess: int) -> T:
    if isinstance(document, str):
        return document[: len(document) - excess]
    return document._replace(text=_shorten(document.text, excess))


def memory_limit() -> int | None:
    """The bytes of memory that this machine or container has, where the system tells."""
    return min(_memory_limits(), default=None)


def _memory_limits() -> Iterator[int]:
    with suppress(AttributeError, ValueError):  # not on Windows
        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # there is none, or it says "max"
            yield int(Path(path).read_text())
