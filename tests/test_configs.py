from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from spacy.cli.train import train
from spacy.tokens import DocBin
from typer.testing import CliRunner

import spacy_unseg

CONFIGS = Path(__file__).parents[1] / "configs"
pytestmark = pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.cfg")), ids=lambda path: path.name)
def test_config_builds(path):
    nlp = spacy.util.load_model_from_config(spacy.util.load_config(path), auto_fill=True)
    assert type(nlp.tokenizer).__name__ == "JointTokenizer"


def test_assembling_the_default_config_is_training_with_defaults(corpus, tmp_path):
    path, out = tmp_path / "corpus.txt", tmp_path / "out"
    path.write_text("\n".join(corpus[:300]), encoding="utf-8")
    args = ["assemble", CONFIGS / "default.cfg", out, "--paths.corpus", path]
    assert CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False).exit_code == 0
    assembled, trained = spacy.load(out).tokenizer, spacy_unseg.train(path).tokenizer
    assert list(map(assembled.cut, corpus)) == list(map(trained.cut, corpus))


@pytest.mark.parametrize("source", ["examples", "corpus", "tokenizer", "general"])
def test_textcat(source, corpus, tmp_path):
    blank = spacy.blank("zh")
    docs = []
    for index, text in enumerate(corpus[:200]):
        docs.append(blank(text + ("好！" if index % 2 else "差？")))
        docs[-1].cats = {"pos": index % 2, "neg": 1 - index % 2}
    labelled = tmp_path / "labelled.spacy"
    DocBin(docs=docs).to_disk(labelled)
    overrides = {"paths.train": str(labelled), "paths.dev": str(labelled), "training.max_epochs": 8}

    if source == "examples":
        expected = spacy_unseg.train(doc.text for doc in docs)
    elif source == "corpus":
        path = tmp_path / "raw.txt"
        path.write_text("\n".join(corpus[200:500]), encoding="utf-8")
        expected = spacy_unseg.train(path)
        overrides["paths.corpus"] = str(path)
    elif source == "general":
        expected = spacy_unseg.load_general()
        overrides["paths.tokenizer"] = "general"
    else:
        settings = {"nlp": {"tokenizer": {"segmenter": {"sweeps": 1}}}}
        expected = spacy_unseg.train(corpus[200:500], config=settings)
        expected.to_disk(tmp_path / "earlier")
        overrides["paths.tokenizer"] = str(tmp_path / "earlier")
    train(CONFIGS / "textcat.cfg", tmp_path / "out", overrides=overrides)

    nlp = spacy.load(tmp_path / "out" / "model-last")
    assert nlp.tokenizer.config == expected.tokenizer.config
    assert nlp.tokenizer.summary.get("characters") == expected.tokenizer.summary.get("characters")
    assert list(map(nlp.tokenizer.cut, corpus)) == list(map(expected.tokenizer.cut, corpus))
    assert nlp(corpus[300] + "好！").cats["pos"] > 0.5 > nlp(corpus[300] + "差？").cats["pos"]
