"""Annotating on several cores. Making Docs and strings holds the GIL, so these are processes."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from ..errors import UnsegError
from ..files import Document
from ..runtime.workers import usable_processes
from .annotator import Annotator, render_batch
from .formats import Piece

R = TypeVar("R")

BATCH_CHARACTERS = 100_000
_AHEAD = 4  # tasks a process, so that none waits and memory stays flat

_annotator: Annotator  # in a child process


class Processes:
    """Runs functions of an item and the annotator. With one job, in this process."""

    def __init__(self, annotator: Annotator, jobs: int, pool: ProcessPoolExecutor | None) -> None:
        self.annotator, self.jobs, self._pool = annotator, jobs, pool

    def stream(self, function: Callable[[Any, Annotator], R], items: Iterable[Any]) -> Iterator[R]:
        """The results in order. If `items` fails, those before the fault still come."""
        if self._pool is None:
            yield from (function(item, self.annotator) for item in items)
            return
        running: deque[Future[R]] = deque()
        items, fault = iter(items), None
        while True:
            try:
                running.append(self._pool.submit(_call, function, next(items)))
            except StopIteration:
                break
            except UnsegError as error:
                fault = error
                break
            if len(running) >= _AHEAD * self.jobs:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
        if fault:
            raise fault

    def render(self, documents: Iterable[Document], *, eager: bool = False) -> Iterator[Piece]:
        """What `formats.render` gives, in larger pieces if there are several jobs."""
        if self._pool is None:
            return self.annotator.render(documents, eager=eager)
        return self.stream(render_batch, numbered_batches(documents))


@contextmanager
def open_processes(annotator: Annotator, jobs: int) -> Iterator[Processes]:
    if usable_processes(jobs) == 1:
        yield Processes(annotator, 1, None)
        return
    render_batch((1, [Document("")]), annotator)  # loads the kernels once, for forks to inherit
    pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(annotator,))
    try:
        yield Processes(annotator, jobs, pool)
    except BrokenProcessPool:
        raise UnsegError(
            "One of the jobs was ended, probably for lack of memory. Run again with fewer --jobs."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def numbered_batches(documents: Iterable[Document]) -> Iterator[tuple[int, list[Document]]]:
    """At least one batch, each with the number of its first document."""
    batch: list[Document] = []
    first, length = 1, 0
    try:
        for document in documents:
            if length >= BATCH_CHARACTERS:
                yield first, batch
                batch, first, length = [], first + len(batch), 0
            batch.append(document)
            length += len(document.text) + 1
    except UnsegError:
        yield first, batch
        raise
    yield first, batch


def _start(annotator: Annotator) -> None:
    global _annotator
    _annotator = annotator
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(function: Callable[[Any, Annotator], R], item: Any) -> R:
    return function(item, _annotator)
