import json

import pytest

REVIEWS = "label,review\n0,房间太差\n0,很差，而且很脏\n1,房间很干净\n"


@pytest.fixture
def reviews(tmp_path):
    (tmp_path / "a.csv").write_text(REVIEWS, encoding="gb18030")
    return tmp_path / "a.csv"


def test_a_table_of_frequencies(run, tmp_path):
    (stop := tmp_path / "stop.txt").write_text("苹果", encoding="utf-8")
    found = run("count", "general", "--stop-words", stop, input="好，好的苹果\n\n快，好\n").stdout
    assert found.split() == "word count documents 好 3 2 快 1 1".split()


def test_labels_are_compared(run, reviews):
    options = "--domain-field label --top 1 --tags a --format jsonl".split()
    bad, good = map(json.loads, run("count", "general", reviews, *options).stdout.splitlines())
    assert bad.pop("score") > 0 and good["word"] == "干净"
    expected = {"word": "差", "count": 2, "documents": 2, "share": 1, "example": "房间太差"}
    assert bad == {"domain": "0", **expected}


def test_only_the_screen_is_cut_short(run, model_dir, corpus_file, tmp_path):
    result = run("count", model_dir, corpus_file)
    assert len(result.stdout.splitlines()) == 31 and "--top N" in result.stderr
    run("count", model_dir, corpus_file, "-o", tmp_path / "a.txt")
    assert len((tmp_path / "a.txt").read_text(encoding="utf-8").splitlines()) > 60


def test_notices_and_refusals(run, refuse, model_dir, reviews):
    assert "no words" in run("count", model_dir, input="。").stderr
    one = run("count", model_dir, "--domain-field", "a", input='{"text": "苹果", "a": 1}')
    assert "nothing to compare" in one.stderr and "苹果" in one.stdout
    assert "no column 'stars'" in refuse("count", model_dir, reviews, "--domain-field", "stars")
    assert "would replace" in refuse("count", model_dir, reviews, "-o", reviews)


def test_a_page(run, model_dir, reviews, tmp_path):
    run("count", model_dir, reviews, "-o", tmp_path / "a.html")
    assert "<title>a.csv: word counts" in (tmp_path / "a.html").read_text(encoding="utf-8")
