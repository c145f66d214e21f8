import json

import pytest
import spacy


@pytest.fixture(scope="module")
def model(model_dir, corpus, tmp_path_factory):
    nlp, path = spacy.load(model_dir), tmp_path_factory.mktemp("senses")
    pipe = nlp.add_pipe("unseg_senses", config={"targets": ["苹果", "医生"]})
    pipe.initialize(nlp=nlp, corpus=corpus)
    nlp.to_disk(path)
    return path


def test_each_sense_has_its_share_concepts_and_examples(run, model, corpus):
    senses = json.loads(run("senses", model, "苹果", "--json").stdout)["苹果"]
    *blocks, last = run("senses", model, "苹果", "--examples", 2).stdout.split("\n\n")
    assert last.startswith(f"Clarity: {senses[0]['clarity']:.2f}. That is low")
    for sense, block in zip(senses, blocks, strict=True):
        assert block.startswith(f"{sense['label']}  {sense['share']:.0%}  {sense['words'][0]}")
        assert " ".join(sense["concepts"][0]["words"][:3]) in block
        quotes = [line[4:] for line in block.splitlines() if line.startswith("  > ")]
        assert len(quotes) == 2
        assert all(quote.replace("[苹果]", "苹果") in "".join(corpus) for quote in quotes)


def test_without_a_word_the_targets_are_listed(run, model, tmp_path):
    run("senses", model, "-o", tmp_path / "out.txt")
    rows = (tmp_path / "out.txt").read_text(encoding="utf-8").splitlines()
    assert [row.split()[0] for row in rows] == ["Target", "苹果", "医生"]


def test_errors_say_how_to_get_the_senses(refuse, model, model_dir):
    assert "--targets 咖啡" in refuse("senses", model, "咖啡")
    assert "--components senses" in refuse("senses", model_dir, "苹果")


def test_any_word_from_a_corpus(run, model, model_dir, corpus, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("\n".join(corpus), encoding="utf-8")
    for pipeline in (model, model_dir):
        output = run("senses", pipeline, "学生", "--corpus", path).stdout
        assert output.startswith("学生#1") and "学生#2" in output and "\nClarity: 0." in output


def test_the_encoder_is_for_a_corpus(refuse, model, corpus_file, tmp_path, monkeypatch):
    monkeypatch.setenv("SPACY_UNSEG_ENCODER", str(tmp_path))
    assert "needs --corpus" in refuse("senses", model, "苹果", "--encoder")
    assert "vocab.txt" in refuse("senses", model, "苹果", "--corpus", corpus_file, "--encoder")
