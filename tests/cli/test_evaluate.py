import json

import pytest

from spacy_unseg.evaluation.words import score_words


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_a_model_scores_as_its_output_does(run, write, model_dir, nlp, gold):
    sentences = gold[:200]
    gold_file = write("gold.txt", "\n".join(map(" ".join, sentences)))
    texts = list(map("".join, sentences))
    output = write("output.txt", run("segment", model_dir, input="\n".join(texts)).stdout)
    scores = json.loads(run("evaluate", model_dir, gold_file, "--against", output, "--json").stdout)
    expected = score_words(map(nlp.tokenizer.cut, texts), sentences)
    assert scores["f1"] == scores["against"]["f1"] == expected.f1
    assert scores["comparison"]["p_value"] == 1


def test_tables(run, write, tmp_path):
    gold = write("gold.txt", "我 喜欢 茶\n")
    guess = write("guess.txt", "我 喜 欢 茶\n")
    known = write("known.txt", "我\n茶\n")
    saved = tmp_path / "scores.json"
    output = run("evaluate", guess, gold, "--against", gold, "--words", known, "-o", saved).stdout
    flat = " ".join(output.split())
    assert "guess.txt 50.00 66.67 57.14" in flat
    assert "F1 difference -42.86" in flat
    assert "guess.txt 33.33 0.00 100.00" in flat
    assert flat.endswith("1 喜欢 喜 欢")
    assert json.loads(saved.read_text(encoding="utf-8"))["f1"] == 4 / 7


def test_files_of_different_text(refuse, write):
    message = refuse("evaluate", write("a.txt", "我 喝 水\n"), write("b.txt", "我 喝 茶\n"))
    assert "a.txt does not match" in message
    assert "Sentence 1" in message


def test_empty_gold(refuse, write, model_dir):
    assert "gold.txt" in refuse("evaluate", model_dir, write("gold.txt", "\n"))
