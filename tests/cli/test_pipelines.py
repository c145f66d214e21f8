import shutil
from pathlib import Path

import pytest
import spacy
from spacy.language import Language

from spacy_unseg.bulk.docs import annotate, cut
from spacy_unseg.cli._pipelines import check_output, load_pipeline, save_pipeline
from spacy_unseg.errors import ModelError, SettingsError
from spacy_unseg.text.files import Document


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


def test_interrupted_swap_puts_the_old_model_back(nlp, saved, monkeypatch):
    (saved / "mark").write_text("old")
    rename = Path.rename

    def interrupt(source, target):
        if source.name == "new":
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupt)
    with pytest.raises(KeyboardInterrupt):
        save_pipeline(nlp, saved, overwrite=True)
    assert (saved / "mark").read_text() == "old"


def test_an_empty_folder_needs_no_overwrite(nlp, tmp_path):
    save_pipeline(nlp, tmp_path, overwrite=False)
    assert spacy.load(tmp_path)("喝茶").text == "喝茶"


def test_outputs_that_would_lose_something(saved, monkeypatch):
    with pytest.raises(SettingsError, match="would delete"):
        check_output(saved, overwrite=True, inputs=[saved / "notes.txt"])
    with pytest.raises(SettingsError, match="not a writable folder"):
        check_output(saved / "meta.json" / "out", overwrite=True)
    monkeypatch.chdir(saved)
    with pytest.raises(SettingsError, match="in use"):
        check_output(Path(), overwrite=True)
