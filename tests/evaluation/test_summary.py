import json

from spacy_unseg.evaluation.summary import summarize
from spacy_unseg.evaluation.words import align

GOLD = [["我", "喝", "茉莉花绿茶"]]
LINES = list(align([["我", "喝", "茉莉花", "绿茶"]], GOLD))


def test_summary_is_plain_data():
    summary = summarize(LINES, known={"我", "喝"}, against=list(align(GOLD, GOLD)))
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary
    assert list(summary["by_length"]) == ["1", "2", "3", "5+"]
    assert summary["errors"] == [{"gold": "茉莉花绿茶", "predicted": "茉莉花 绿茶", "count": 1}]
    assert (summary["oov_rate"], summary["oov_recall"], summary["iv_recall"]) == (1 / 3, 0, 1)
    assert summary["against"]["f1"] == 1
    assert summary["comparison"]["difference"] == summary["f1"] - 1


def test_recall_of_no_words_is_undefined():
    assert summarize(LINES, known=set(GOLD[0]))["oov_recall"] is None
