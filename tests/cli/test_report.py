import json
import re


def test_the_page_holds_the_sample_and_the_scores(run, model_dir, tmp_path):
    (tmp_path / "sample.txt").write_text("记者寻找雨伞\n", encoding="gb18030")
    (tmp_path / "gold.txt").write_text("医生 检查 钢 琴\n", encoding="utf-8")
    files = ["--sample", tmp_path / "sample.txt", "--gold", tmp_path / "gold.txt"]
    run("report", model_dir, tmp_path / "out.html", *files, "--encoding", "gb18030")
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    assert [token["text"] for token in data["sample"][0]["tokens"]] == ["记者", "寻找", "雨伞"]
    assert data["scores"]["errors"] == [{"gold": "钢 琴", "predicted": "钢琴", "count": 1}]


def test_nothing_but_a_page_is_overwritten(refuse, model_dir, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert "must end in .html" in refuse("report", model_dir, tmp_path / "notes.txt")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_missing_sample_leaves_no_page(refuse, model_dir, tmp_path):
    assert "absent.txt" in refuse(
        "report", model_dir, tmp_path / "a.html", "--sample", "absent.txt"
    )
    assert list(tmp_path.iterdir()) == []
