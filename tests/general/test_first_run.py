import subprocess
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


def test_the_tiny_ranker_needs_the_same_kernel_as_a_trained_one(full_nlp):
    from spacy_unseg.models.terms.model import _rank

    full_nlp("学生喜欢苹果")
    compiled = len(_rank.signatures)
    first_run.tiny_ranker()
    assert len(_rank.signatures) == compiled


_USE_GENERAL = """
import pathlib, sys, spacy, spacy_unseg, spacy_unseg.general.caching as caching
caching.user_folder = lambda: pathlib.Path(sys.argv[1], "cache")
spacy_unseg.load_general("sentences,tagger,terms").to_disk(sys.argv[1] + "/model")
list(spacy.load(sys.argv[1] + "/model").pipe(["李明远在杭州做了B超。"] * 100))
print(*sys.modules)
"""


def test_a_user_of_general_pays_nothing_for_the_encoder_or_the_entities(tmp_path):
    """A kernel that is not imported is not compiled. spaCy imports every component's factory."""
    output = subprocess.check_output([sys.executable, "-c", _USE_GENERAL, tmp_path], text=True)
    unwanted = "models.encoder models.entities bridge.entities general.entities general.heads"
    unwanted += " tokenizers.cutters.precise"
    names = {f"spacy_unseg.{name}" for name in unwanted.split()}
    assert not set(output.split()) & {*names, "safetensors", "huggingface_hub"}
    built = {file.name for file in (tmp_path / "cache").glob("*/*")}
    assert {"tokenizer", "tagger"} <= built and not built & {"entities", "heads"}


def test_the_second_process_does_its_work(new_machine):
    with first_run._start(terms=True) as process:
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
