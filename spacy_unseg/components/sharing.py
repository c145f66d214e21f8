"""What the parts of one training run share, so that the corpus is read and cut only once."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_MOST = 20_000_000  # characters. A larger corpus is read again, and never held for this.
_kept: ContextVar[list[tuple[Any, list[Any]]] | None] = ContextVar("kept", default=None)


@contextmanager
def sharing() -> Iterator[None]:
    token = _kept.set([])
    try:
        yield
    finally:
        _kept.reset(token)


def shared(key: object, make: Callable[[], Iterable[T]]) -> Iterator[T]:
    """What `make` yields, or yielded earlier in this run for an equal key. Each has a `text`."""
    if (kept := _kept.get()) is None:
        yield from make()
        return
    for known, earlier in kept:
        if known == key:
            yield from earlier
            return
    items, length = [], 0
    for item in make():
        length += len(item.text)  # type: ignore[attr-defined]
        if length <= _MOST:
            items.append(item)
        else:
            items.clear()
        yield item
    if length <= _MOST:
        kept.append((key, items))
