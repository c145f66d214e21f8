"""Where training runs: on this process's threads, or on a cluster (see cluster.py)."""

import multiprocessing
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar

from ..errors import SettingsError, UnsegWarning
from .budget import memory_limit

S = TypeVar("S")
R = TypeVar("R")


def check_jobs(jobs: int) -> None:
    if jobs < 1:
        raise SettingsError(f"jobs must be 1 or more, not {jobs}.")


def usable_processes(jobs: int) -> int:
    """`jobs`, or 1 in a process that may start no others, such as a worker of a Pool."""
    if jobs > 1 and multiprocessing.current_process().daemon:
        warnings.warn(
            f"jobs={jobs} needs more processes, but this one is a daemonic worker, which may start "
            "none. It does the work alone, with the same result. Give jobs=1 here.",
            UnsegWarning,
            stacklevel=2,
        )
        return 1
    return jobs


class Workers:
    """Threads for kernels, which free the GIL.

    A function that is given to them changes none of its arguments and can be imported by
    name, so that a cluster can run the same one, and run it again after a failure.
    """

    remote = False  # whether the work is done in other processes' memory

    def __init__(self, jobs: int = 1) -> None:
        check_jobs(jobs)
        self.jobs = self._threads = jobs

    def expect(self, bytes_a_task: int) -> None:
        """From now on, run only as many tasks at once as half the memory holds."""
        if memory := memory_limit():
            self._threads = max(1, min(self.jobs, memory // (2 * bytes_a_task)))

    def map(self, function: Callable[..., R], items: Sequence[Any], *shared: Any) -> list[R]:
        """`function(item, *shared)` for every item, in order."""
        return list(self.stream(function, items, *shared))

    def stream(self, function: Callable[..., R], items: Sequence[Any], *shared: Any) -> Iterator[R]:
        """Like `map`, giving each result as soon as those before it are there."""
        values = [each.value if isinstance(each, Replicated) else each for each in shared]
        if min(self._threads, len(items)) <= 1:
            yield from (function(item, *values) for item in items)
            return
        with ThreadPoolExecutor(self._threads) as pool:
            yield from pool.map(lambda item: function(item, *values), items)

    def hold(self, shards: Iterable[S]) -> "Shards[S]":
        """Keep the pieces of a corpus where the work on them is done."""
        return Shards(shards, self)

    def replicate(self, value: S) -> "Replicated[S]":
        """Keep a large value, which many steps share, wherever work is done."""
        return Replicated(value)


class Shards(Generic[S]):
    """The pieces of a corpus, each with a state that changes from step to step."""

    def __init__(self, shards: Iterable[S], workers: Workers) -> None:
        self._shards = list(shards)
        self._workers = workers

    def __len__(self) -> int:
        return len(self._shards)

    def map(self, function: Callable[..., R], *shared: Any) -> list[R]:
        """`function(shard, *shared)` for every shard, in order."""
        return self._workers.map(function, self._shards, *shared)

    def update(self, function: Callable[..., tuple[S, R]], *shared: Any) -> list[R]:
        """Like `map`, for a function that returns the shard's next state before its result."""
        outcomes = self.map(function, *shared)
        self._shards = [shard for shard, _ in outcomes]
        return [result for _, result in outcomes]


class Replicated(Generic[S]):
    """As a `shared` argument it stands for its value. A cluster is sent only the updates."""

    def __init__(self, value: S) -> None:
        self.value = value

    def update(self, function: Callable[..., S], *arguments: Any) -> None:
        """Replace the value with `function(value, *arguments)`, which may work in place."""
        self.value = function(self.value, *arguments)
