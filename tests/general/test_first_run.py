import sys

import numba
import pytest

import spacy_unseg
from spacy_unseg.general.base import load_base
from spacy_unseg.general.build import first_run


@pytest.fixture
def new_machine(monkeypatch):
    monkeypatch.setattr(first_run, "is_cached", lambda function: False)
    monkeypatch.setattr("os.sched_getaffinity", lambda process: {0, 1}, raising=False)


def test_the_tiny_base_needs_the_same_decoder_as_the_real_one():
    tiny, real = first_run.tiny_base(), load_base("general")
    assert numba.typeof(tiny.model.tables) == numba.typeof(real.model.tables)
    with first_run.compiling_aside() as started:
        assert not started


def test_the_second_process_does_its_work(new_machine):
    with first_run._start() as process:
        assert process.wait() == 0


def test_the_second_process_ends_with_the_first(new_machine, monkeypatch):
    endless = first_run._CODE.replace("first_run.tiny_base()", "threading.Event().wait(60)")
    monkeypatch.setattr(first_run, "_CODE", endless)
    with first_run._start() as process:
        process.stdin.close()  # as the system does for a process that is killed
        assert process.wait() == 1


def test_a_second_process_that_fails_does_no_harm(new_machine, monkeypatch, tmp_path):
    monkeypatch.setattr(first_run, "_CODE", f"open({str(tmp_path / 'ran')!r}, 'w'); 1 / 0")
    assert spacy_unseg.load_general().tokenizer.cut("学生喜欢") == ["学生", "喜欢"]
    assert (tmp_path / "ran").exists()


@pytest.mark.parametrize(("name", "value"), [("executable", "/bin/true"), ("frozen", True)])
def test_a_program_that_embeds_python_is_not_run_again(new_machine, monkeypatch, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    with first_run.compiling_aside() as started:
        assert not started
