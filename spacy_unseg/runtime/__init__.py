"""Where work runs, and how much of it fits."""

from collections.abc import Iterator
from contextlib import contextmanager

from .workers import Workers


@contextmanager
def open_workers(jobs: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    """The workers that the options ask for. A cluster's size takes the place of `jobs`."""
    workers = Workers(jobs)
    if scheduler is None:
        yield workers
        return
    from .cluster import open_cluster

    with open_cluster(scheduler) as cluster:
        yield cluster
