import json
import re
import shutil

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner


def test_train_from_standard_input(run, corpus, tmp_path):
    out = tmp_path / "new" / "model"
    result = run("train", "-", out, "--seed", 3, "--no-rules", input="\n".join(corpus[:200]))
    assert re.match(r"Learned [\d,]+ words from [\d,]+ characters in [\d.]+ s", result.stdout)
    assert "Warning: " in result.stderr
    config = spacy.load(out).config
    assert config["system"]["seed"] == 3
    assert config["initialize"]["tokenizer"]["rules"] is None
    assert config["paths"]["corpus"] is None


def test_the_saved_config_repeats_the_run(run, corpus, tmp_path):
    files = [tmp_path / "5$ 100%.jsonl", tmp_path / "语料$$.jsonl"]
    for file, texts in zip(files, (corpus[:150], corpus[150:300]), strict=True):
        file.write_text("\n".join(json.dumps({"body": text}) for text in texts))
    first, second = tmp_path / "first", tmp_path / "second"
    run("train", *files, first, "--seed", 7, "--text-field", "body")
    args = ["assemble", str(first / "config.cfg"), str(second)]
    assert CliRunner().invoke(app, args, catch_exceptions=False).exit_code == 0
    run("train", first, "--config", first / "config.cfg", "--overwrite")
    one, other = (spacy.load(path).tokenizer for path in (first, second))
    assert one.summary["characters"] == other.summary["characters"]
    assert list(map(one.cut, corpus)) == list(map(other.cut, corpus))


def test_an_existing_model_needs_overwrite(run, refuse, model_dir, corpus, tmp_path):
    out = shutil.copytree(model_dir, tmp_path / "model")
    (out / "mark").touch()
    assert "--overwrite" in refuse("train", tmp_path / "never-read.txt", out)
    assert "absent.txt" in refuse("train", tmp_path / "absent.txt", out, "--overwrite")
    assert (out / "mark").exists()
    run("train", "-", out, "--overwrite", input="\n".join(corpus[:50]))
    assert (out / "mark").exists() and spacy.load(out).tokenizer.summary["characters"] < 2000
    assert list(tmp_path.iterdir()) == [out]


def test_overwrite_spares_what_is_not_a_pipeline(refuse, corpus_file, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    for out in (tmp_path, notes):
        assert "not a pipeline" in refuse("train", corpus_file, out, "--overwrite")
    assert notes.read_text() == "mine"


@pytest.mark.parametrize(("text", "cause"), [("\n \n", "empty"), ("only English\n", "Chinese")])
def test_useless_corpus(refuse, tmp_path, text, cause):
    path = tmp_path / "corpus.txt"
    path.write_text(text)
    assert cause in refuse("train", path, tmp_path / "out")
    assert list(tmp_path.iterdir()) == [path]


def test_wrong_arguments(refuse, corpus_file, tmp_path):
    out = tmp_path / "out"
    assert "CORPUS... OUT" in refuse("train", corpus_file)
    assert "not both" in refuse("train", corpus_file, out, "--rules", corpus_file, "--no-rules")
    assert "seed must be" in refuse("train", corpus_file, out, "--seed", 10**30)
    assert "overlap, tagger, entities, terms" in refuse(
        "train", corpus_file, out, "--components", "ner"
    )
