"""Where training runs: on this process's threads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from ..errors import SettingsError

S = TypeVar("S")
R = TypeVar("R")


class Workers:
    """Threads for kernels, which free the GIL.

    A function that is given to them changes none of its arguments and can be imported by
    name, so that a cluster can run the same one, and run it again after a failure.
    """

    def __init__(self, jobs: int = 1) -> None:
        if jobs < 1:
            raise SettingsError(f"jobs must be 1 or more, not {jobs}.")
        self.jobs = jobs

    def map(self, function: Callable[..., R], items: Sequence[Any], *shared: Any) -> list[R]:
        """`function(item, *shared)` for every item, in order."""
        if min(self.jobs, len(items)) <= 1:
            return [function(item, *shared) for item in items]
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(lambda item: function(item, *shared), items))

    def hold(self, shards: Iterable[S]) -> "Shards[S]":
        """Keep the pieces of a corpus where the work on them is done."""
        return Shards(shards, self)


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


@contextmanager
def open_workers(jobs: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    """The workers that the options `jobs` and `scheduler` ask for."""
    if scheduler is not None:
        raise SettingsError("Training on a cluster is not supported.")
    yield Workers(jobs)
