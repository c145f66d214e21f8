import os
import shutil
from itertools import count
from pathlib import Path

import pytest
import spacy
from spacy.language import Language

from spacy_unseg.bulk.docs import annotate, cut
from spacy_unseg.cli._pipelines import check_output, load_pipeline, save_pipeline
from spacy_unseg.errors import ModelError, SettingsError
from spacy_unseg.files import Document


@Language.component("test_join_all", retokenizes=True)
def join_all(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:])
    return doc


@Language.component("test_must_not_run")
def must_not_run(doc):
    raise AssertionError


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def saved(model_dir, tmp_path):
    return Path(shutil.copytree(model_dir, tmp_path / "model"))


def test_missing_model(tmp_path):
    with pytest.raises(ModelError, match="no pipeline folder or package"):
        load_pipeline(str(tmp_path / "absent"))
    with pytest.raises(ModelError, match="not a pipeline"):
        load_pipeline(str(tmp_path))


@pytest.mark.parametrize("part", ["meta.json", "tokenizer", "vocab/strings.json"])
def test_truncated_model(saved, part):
    path = saved / part
    for file, data in (contents(path) if path.is_dir() else {path: path.read_bytes()}).items():
        file.write_bytes(data[: len(data) // 2])
    with pytest.raises(ModelError):
        load_pipeline(str(saved))


def test_cut_runs_just_the_components_that_change_words(saved):
    nlp = spacy.load(saved)
    nlp.add_pipe("test_join_all")
    nlp.add_pipe("test_must_not_run")
    document = Document("喝茶，吃饭。")
    assert list(cut(nlp, [document])) == [(document, [document.text])]


def test_annotate_keeps_no_strings(saved):
    nlp = spacy.load(saved)
    before = len(nlp.vocab.strings)
    texts = [f"编号{number}" for number in range(2500)]
    assert [doc.text for doc in annotate(nlp, map(Document, texts))] == texts
    assert len(nlp.vocab.strings) < before + 100


def test_failed_save_leaves_the_old_model(saved, monkeypatch):
    nlp, before = spacy.load(saved), contents(saved.parent)

    def fail(*args, **kwargs):
        raise OSError("disk full")

    monkeypatch.setattr(nlp.tokenizer, "to_disk", fail)
    for target in (saved, saved.with_name("fresh")):
        with pytest.raises(OSError, match="disk full"):
            save_pipeline(nlp, target, overwrite=True)
    assert contents(saved.parent) == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.parametrize("moves", [0, 3, 11])
def test_interrupted_swap_puts_the_old_model_back(full_nlp, saved, monkeypatch, moves):
    before, renames, calls = contents(saved), os.renames, count()

    def interrupt(source, target):
        if next(calls) == moves:
            raise KeyboardInterrupt
        return renames(source, target)

    monkeypatch.setattr(os, "renames", interrupt)
    with pytest.raises(KeyboardInterrupt):
        save_pipeline(full_nlp, saved, overwrite=True)
    assert contents(saved) == before


def test_only_the_pipelines_own_files_are_replaced(nlp, full_nlp, tmp_path):
    full_nlp.to_disk(tmp_path)
    mine = [tmp_path / name for name in (".git/HEAD", "notes/a.txt", "vocab/mine.txt", "dict")]
    for path in mine:
        path.parent.mkdir(exist_ok=True)
        path.write_text("mine")
    (tmp_path / "tokenizer").chmod(0o600)
    save_pipeline(nlp, tmp_path, overwrite=True)
    assert [path.read_text() for path in mine] == ["mine"] * 4
    assert not (tmp_path / "unseg_terms").exists() and spacy.load(tmp_path).pipe_names == []
    assert (tmp_path / "tokenizer").stat().st_mode & 0o777 == 0o600

    (tmp_path / "unseg_terms").write_text("mine")
    with pytest.raises(SettingsError, match="unseg_terms is in the way"):
        save_pipeline(full_nlp, tmp_path, overwrite=True)
    assert (tmp_path / "unseg_terms").read_text() == "mine"


def test_an_empty_folder_needs_no_overwrite(nlp, tmp_path):
    save_pipeline(nlp, tmp_path, overwrite=False)
    assert spacy.load(tmp_path)("喝茶").text == "喝茶"


def test_outputs_that_would_lose_something(saved):
    with pytest.raises(SettingsError, match="would replace the input"):
        check_output(saved, overwrite=True, inputs=[saved / "vocab" / "strings.json"])
    with pytest.raises(SettingsError, match="not a writable folder"):
        check_output(saved / "meta.json" / "out", overwrite=True)
