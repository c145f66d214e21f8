"""Workers on a Dask cluster.

Every step is a task of the steps before it, and data enters as tasks too, never by
`scatter`. So the scheduler can compute again whatever a dead worker held, and since the
steps are deterministic, the result is that of an undisturbed run.
"""

import logging
import pickle
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from copy import deepcopy
from importlib.metadata import version
from operator import getitem
from typing import Any, TypeVar
from warnings import catch_warnings, filterwarnings

from ..errors import UnsegError, missing_extra
from ..progress import notify
from .workers import Replicated, Shards, Workers

try:
    from distributed import Client, Future, KilledWorker
    from distributed import TimeoutError as StillRunning
    from distributed.comm import CommClosedError
    from distributed.utils import silence_logging_cmgr
except ImportError:
    raise missing_extra("dask", "--scheduler needs Dask") from None

S = TypeVar("S")
R = TypeVar("R")

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0  # for which a cluster may have no worker
_POLL_SECONDS = 0.5


class ClusterError(UnsegError):
    """A cluster cannot be reached, or cannot do the work."""


@contextmanager
def open_cluster(address: str) -> Iterator["Cluster"]:
    """Connect to a scheduler. On leaving, the cluster forgets all that it was given."""
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ClusterError(
            f"Cannot reach a Dask scheduler at {address!r} ({error}). "
            "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from None
    try:
        with catch_warnings():
            filterwarnings("ignore", "Sending large graph")  # the price of doing without scatter
            yield Cluster(client, address)
    except KilledWorker as error:
        raise ClusterError(
            f"One task ended {error.allowed_failures + 1} workers in a row. They probably ran "
            "out of memory: see their logs, and raise --memory-limit."
        ) from None
    except (CancelledError, CommClosedError) as error:
        raise ClusterError(f"Lost the Dask scheduler at {address}. See its log.") from error
    finally:
        # A client that is trying to reconnect logs a traceback when it is closed.
        with suppress(OSError), silence_logging_cmgr(logging.CRITICAL):
            client.close()


class Cluster(Workers):
    """`jobs` is the number of threads that the workers had at the start."""

    remote = True

    def __init__(self, client: Client, address: str) -> None:
        self._client, self._address = client, address
        super().__init__(sum(self.threads().values()))
        self._check_versions()

    def stream(self, function: Callable[..., R], items: Sequence[Any], *shared: Any) -> Iterator[R]:
        sent = [self.send(each) for each in shared]
        futures = [self.submit(None, function, self.send(item), *sent) for item in items]
        yield from map(self.result, futures)

    def hold(self, shards: Iterable[S]) -> Shards[S]:
        return _RemoteShards(shards, self)

    def replicate(self, value: S) -> Replicated[S]:
        return _Replicas(value, self)

    def threads(self) -> dict[str, int]:
        """The threads of each worker. Waits a while if there is none."""
        deadline, told = time.monotonic() + WORKER_SECONDS, False
        while not (threads := self._connected().nthreads()):
            if time.monotonic() > deadline:
                raise ClusterError(
                    f"The Dask scheduler at {self._address} has no workers. "
                    f"Start some with `dask worker {self._address}`."
                )
            if not told:
                notify(f"Waiting up to {WORKER_SECONDS:.0f} s for a worker at {self._address}.")
                told = True
            time.sleep(_POLL_SECONDS)
        return threads

    def send(self, value: Any, home: str | None = None) -> Future:
        """Put a value on the cluster. It is pickled first, as Dask would rebuild containers."""
        if isinstance(value, _Replicas):
            return value.at(home)
        return self.submit(home, pickle.loads, pickle.dumps(value, pickle.HIGHEST_PROTOCOL))

    def submit(self, home: str | None, function: Callable[..., Any], *arguments: Any) -> Future:
        """Start a task, on the worker `home` if that is alive."""
        place = {"workers": [home], "allow_other_workers": True} if home else {}
        return self._connected().submit(function, *arguments, pure=False, **place)

    def result(self, future: Future) -> Any:
        """Wait for a task, but not for ever on a cluster that has lost all its workers."""
        while True:
            try:
                future.exception(timeout=_POLL_SECONDS)
            except StillRunning:
                self.threads()
            else:
                return future.result()

    def _connected(self) -> Client:
        if self._client.status != "running":
            raise CommClosedError
        return self._client

    def _check_versions(self) -> None:
        ours = version("spacy-unseg")
        found = self._client.run(version, "spacy-unseg", on_error="return")
        for worker, theirs in found.items():
            if theirs != ours and not isinstance(theirs, OSError):  # or it has just died
                has = f"has {theirs}" if isinstance(theirs, str) else "does not have it"
                raise ClusterError(
                    f"Every worker needs spacy-unseg {ours}, but {worker} {has}. "
                    "Install it there and restart the worker."
                )


class _RemoteShards(Shards[S]):
    """Each shard has a home, the worker that holds it and runs its steps."""

    def __init__(self, shards: Iterable[S], cluster: Cluster) -> None:
        self._cluster = cluster
        self._homes: list[str] = []
        self._states: list[Future] = []
        threads = cluster.threads()
        for shard in shards:
            self._homes.append(self._least_busy(threads))
            self._states.append(cluster.send(shard, self._homes[-1]))

    def __len__(self) -> int:
        return len(self._states)

    def map(self, function: Callable[..., R], *shared: Any) -> list[R]:
        return list(map(self._cluster.result, self._start(function, shared)))

    def update(self, function: Callable[..., tuple[S, R]], *shared: Any) -> list[R]:
        outcomes = list(zip(self._start(function, shared), self._homes, strict=True))
        self._states, results = (
            [self._cluster.submit(home, getitem, outcome, part) for outcome, home in outcomes]
            for part in (0, 1)
        )
        return list(map(self._cluster.result, results))

    def _start(self, function: Callable[..., Any], shared: tuple[Any, ...]) -> list[Future]:
        cluster, threads = self._cluster, self._cluster.threads()
        for index, home in enumerate(self._homes):
            if home not in threads:
                self._homes[index] = self._least_busy(threads)
        sent = [each if isinstance(each, _Replicas) else cluster.send(each) for each in shared]
        futures = []
        for state, home in zip(self._states, self._homes, strict=True):
            arguments = [each.at(home) if isinstance(each, _Replicas) else each for each in sent]
            futures.append(cluster.submit(home, function, state, *arguments))
        return futures

    def _least_busy(self, threads: dict[str, int]) -> str:
        held = Counter(self._homes)
        return min(threads, key=lambda worker: held[worker] / threads[worker])


class _Replicas(Replicated[S]):
    """A copy of the value for each worker, which applies the updates to its own."""

    def __init__(self, value: S, cluster: Cluster) -> None:
        super().__init__(value)
        self._cluster = cluster
        self._copies = dict.fromkeys(cluster.threads(), cluster.send(value))

    def at(self, home: str | None) -> Future:
        """The worker's own copy. One that has joined since starts from another's."""
        other = next(iter(self._copies.values()))
        return self._copies.setdefault(home, other) if home else other

    def update(self, function: Callable[..., S], *arguments: Any) -> None:
        cluster = self._cluster
        sent = [cluster.send(each) for each in arguments]
        self._copies = {
            home: cluster.submit(home, _on_copy, function, self.at(home), *sent)
            for home in cluster.threads()
        }
        super().update(function, *arguments)


def _on_copy(function: Callable[..., S], value: S, *arguments: Any) -> S:
    return function(deepcopy(value), *arguments)
