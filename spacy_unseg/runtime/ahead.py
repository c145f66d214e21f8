"""Work on threads that runs a little ahead of the loop that takes its results."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def map_ahead(function: Callable[[T], R], items: Iterable[T], threads: int) -> Iterator[R]:
    """Like `map`, with up to `threads + 1` items read beyond the result that was given last.

    Only the caller's thread reads the items. An error comes after the results before it.
    """
    pool, waiting = ThreadPoolExecutor(threads), deque[Future[R]]()
    try:
        for future in _submitted(pool, function, items):
            waiting.append(future)
            if len(waiting) > threads + 1:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _submitted(
    pool: ThreadPoolExecutor, function: Callable[[T], R], items: Iterable[T]
) -> Iterator[Future[R]]:
    try:
        for item in items:
            yield pool.submit(function, item)
    except Exception as error:
        failed = Future[R]()
        failed.set_exception(error)
        yield failed
