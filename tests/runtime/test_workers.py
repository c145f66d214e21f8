import threading
from operator import add

import pytest

from spacy_unseg.errors import SettingsError
from spacy_unseg.runtime import open_workers
from spacy_unseg.runtime.workers import Workers


@pytest.mark.parametrize("jobs", [1, 3])
def test_map_keeps_the_order(jobs):
    assert Workers(jobs).map(add, range(10), 5) == list(range(5, 15))
    assert Workers(jobs).map(add, [], 5) == []


def test_jobs_run_at_the_same_time():
    barrier = threading.Barrier(3, timeout=60)
    assert sorted(Workers(3).map(lambda _: barrier.wait(), range(3))) == [0, 1, 2]


def test_tasks_that_would_not_fit_together_take_turns(monkeypatch):
    monkeypatch.setattr("spacy_unseg.runtime.workers.memory_limit", lambda: 1000)
    workers = Workers(3)
    workers.expect(400)
    assert set(workers.map(lambda _: threading.get_ident(), range(9))) == {threading.get_ident()}


def test_shards_keep_their_state_from_step_to_step():
    shards = Workers(2).hold(iter([1, 2, 3]))
    assert shards.update(lambda shard, factor: (shard * factor, -shard), 10) == [-1, -2, -3]
    assert shards.map(add, 1) == [11, 21, 31]
    assert len(shards) == 3


def test_a_replicated_value_stands_for_its_latest_state():
    workers = Workers(2)
    total = workers.replicate(100)
    total.update(add, 20)
    assert workers.hold([1, 2]).map(add, total) == [121, 122]


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        Workers(2).map(divmod, [1, 2], 0)


def test_no_jobs():
    with pytest.raises(SettingsError, match="1 or more"), open_workers(0):
        pass
