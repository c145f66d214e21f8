"""What the parts of one training run share, so that the corpus is read and cut only once."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from ..text.batches import MOST_KEPT

T = TypeVar("T")

_kept: ContextVar[list[tuple[Any, Any]] | None] = ContextVar("kept", default=None)


@contextmanager
def sharing() -> Iterator[None]:
    token = _kept.set([])
    try:
        yield
    finally:
        _kept.reset(token)


def keep(key: object, value: object) -> None:
    """Hold a value until the end of this run, if there is one."""
    if (entries := _kept.get()) is not None:
        entries.insert(0, (key, value))


def kept(key: object) -> Any:
    """The value that was last kept for an equal key, or None."""
    return next((value for known, value in _kept.get() or () if known == key), None)


def shared(key: object, make: Callable[[], Iterable[T]]) -> Iterator[T]:
    """What `make` yields, or yielded earlier in this run for an equal key. Each has a `text`."""
    if (earlier := kept(key)) is not None or _kept.get() is None:
        yield from make() if earlier is None else earlier
        return
    items, length = [], 0
    for item in make():
        length += len(item.text)  # type: ignore[attr-defined]
        if length <= MOST_KEPT:
            items.append(item)
        else:
            items.clear()
        yield item
    if length <= MOST_KEPT:
        keep(key, items)
