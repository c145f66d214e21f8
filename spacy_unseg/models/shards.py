"""Work on a corpus that is held in pieces."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar

S = TypeVar("S")
R = TypeVar("R")


class Shards(Generic[S]):
    """Pieces of a corpus in this process, each with a thread of its own.

    The functions that run on them change none of their arguments, so that a cluster
    can run the same ones, and run them again after a failure.
    """

    def __init__(self, shards: Iterable[S]) -> None:
        self._shards = list(shards)

    def __len__(self) -> int:
        return len(self._shards)

    def map(self, function: Callable[..., R], *shared: Any) -> list[R]:
        """`function(shard, *shared)` for every shard, in order."""
        if len(self._shards) == 1:
            return [function(self._shards[0], *shared)]
        with ThreadPoolExecutor(len(self._shards)) as pool:
            return list(pool.map(lambda shard: function(shard, *shared), self._shards))

    def update(self, function: Callable[..., tuple[S, R]], *shared: Any) -> list[R]:
        """Like `map`, for a function that returns the shard's next state before its result."""
        outcomes = self.map(function, *shared)
        self._shards = [shard for shard, _ in outcomes]
        return [result for _, result in outcomes]
