"""On a real cluster of two worker processes, bound to loopback."""

import os
import signal
import socket
import sys
from operator import add

import pytest

import spacy_unseg
from spacy_unseg.bulk import annotate_files
from spacy_unseg.errors import InputError, SettingsError, UnsegWarning
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.models.segmenter import sampler
from spacy_unseg.runtime import open_workers

distributed = pytest.importorskip("distributed")

from spacy_unseg.runtime import cluster as module  # noqa: E402
from spacy_unseg.runtime.cluster import ClusterError  # noqa: E402


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


@pytest.fixture
def address(cluster):
    cluster.wait_for_workers(2, timeout=120)  # a killed one is started again
    return cluster.scheduler_address


def dying_once(function, mark, when):
    """`function`, but the first worker for whose arguments `when` holds kills itself."""

    def wrapped(*arguments):
        if when(*arguments):
            try:
                mark.touch(exist_ok=False)
            except FileExistsError:
                pass
            else:
                os.kill(os.getpid(), signal.SIGKILL)
        return function(*arguments)

    return wrapped


def test_map_gives_results_in_order_and_unchanged(address):
    with open_workers(scheduler=address) as workers:
        assert workers.jobs == 2
        assert workers.map(add, [(1,), (len, "x"), ()], (2,)) == [(1, 2), (len, "x", 2), (2,)]
        assert workers.map(add, [], 1) == []
        assert workers.map(add, [1], workers.replicate(2)) == [3]


def test_shards_stay_with_their_workers(address):
    with open_workers(scheduler=address) as workers:
        shards, total = workers.hold([[], []]), workers.replicate([])
        for step in range(3):
            total.update(list.__iadd__, [step])
            seen = shards.update(lambda pids, total: ([*pids, os.getpid()], total), total)
        first, second = shards.map(set)
    assert seen == [total.value] * 2 == [[0, 1, 2]] * 2
    assert len(first) == len(second) == 1 and len(first | second | {os.getpid()}) == 3


def test_an_error_in_a_task_reaches_the_caller(address):
    with pytest.raises(ZeroDivisionError), open_workers(scheduler=address) as workers:
        workers.map(divmod, [1, 2], 0)


def test_training_outlives_a_worker(address, corpus, gold, nlp, tmp_path, monkeypatch):
    threads = spacy_unseg.train(corpus, jobs=2).tokenizer
    mark = tmp_path / "killed"
    sweep = dying_once(sampler.sweep, mark, lambda *arguments: arguments[4] == 3)
    with monkeypatch.context() as patch:
        # Only the trainer is to see the stand-in, so that `sweep` is still pickled by name.
        stand_in = type("sampler", (), {**vars(sampler), "sweep": sweep})
        patch.setattr("spacy_unseg.models.segmenter.trainer.sampler", stand_in)
        patch.setattr("spacy_unseg.models.segmenter.trainer.memory_limit", lambda: 1000)
        remote = spacy_unseg.train(corpus, scheduler=address).tokenizer
    assert mark.exists()
    assert remote.to_bytes() == threads.to_bytes()
    one, many = (score_words(map(t.cut, corpus), gold).f1 for t in (nlp.tokenizer, remote))
    assert many == pytest.approx(one, abs=0.003)


def test_annotation_outlives_a_worker(address, nlp, corpus, tmp_path, monkeypatch):
    from spacy_unseg.bulk import files

    (tmp_path / "in").mkdir()
    for number in range(6):
        (tmp_path / f"in/{number}.txt").write_text("\n".join(corpus[number:60:6]), "utf-8")
    (tmp_path / "in/bad.jsonl").write_text('{"text": "学生"}\n{\n', "utf-8")
    with pytest.warns(UnsegWarning):
        here = annotate_files(nlp, tmp_path / "in", tmp_path / "here", skip_bad=True)

    def annotate_file(task, annotator):
        from spacy_unseg.bulk.annotator import annotate_file

        return annotate_file(task, annotator)

    mark = tmp_path / "killed"
    dying = dying_once(annotate_file, mark, lambda task, _: task.source.stem == "3")
    monkeypatch.setattr(files, "annotate_file", dying)
    with pytest.warns(UnsegWarning, match="skipped 1 bad record"):
        there = annotate_files(
            nlp, tmp_path / "in", tmp_path / "there", skip_bad=True, scheduler=address
        )
    assert mark.exists()
    assert [p.read_bytes() for p in there.written] == [p.read_bytes() for p in here.written]
    with pytest.raises(InputError, match=r"bad\.jsonl, line 2"):
        annotate_files(nlp, tmp_path / "in", tmp_path / "strict", scheduler=address)


def test_workers_with_another_version(address, monkeypatch):
    ours = os.getpid()
    monkeypatch.setattr(module, "version", lambda _: "2.0" if os.getpid() == ours else "1.0")
    with pytest.raises(ClusterError, match=r"needs spacy-unseg 2\.0, but .* has 1\.0"):
        spacy_unseg.train(["学生"], scheduler=address)


def test_no_workers(monkeypatch, capsys):
    monkeypatch.setattr(module, "WORKER_SECONDS", 0.2)
    with local_cluster(0) as empty, pytest.raises(ClusterError, match="has no workers"):
        spacy_unseg.train(["学生"], scheduler=empty.scheduler_address)
    assert "Waiting" in capsys.readouterr().err


def test_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        port = closed.getsockname()[1]
        for address in (f"tcp://127.0.0.1:{port}", f"pigeon://127.0.0.1:{port}", ""):
            with pytest.raises(ClusterError, match="Cannot reach"):
                spacy_unseg.train(["学生"], scheduler=address)


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, module.__name__)
    with pytest.raises(SettingsError, match=r"spacy-unseg\[dask\]"), open_workers(scheduler=""):
        pass
