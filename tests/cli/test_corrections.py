import csv
from pathlib import Path

import openpyxl
import pytest
import spacy

from spacy_unseg.files import read_answers


@pytest.fixture(autouse=True)
def here(corpus, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [line.replace("记者", "鼹魑鬾") for line in corpus[:300]]
    Path("text.txt").write_text("\n".join(lines), encoding="utf-8")
    Path("answers.csv").write_text("string,answer\n巧克力,巧 克力\n", encoding="utf-8")


@pytest.mark.parametrize(("name", "separator"), [("doubts.tsv", "\t"), ("doubts.csv", ",")])
def test_ask_answer_and_ask_again(run, model_dir, name, separator):
    run("doubts", model_dir, "text.txt", "--top", 3, "-o", name)
    assert Path(name).read_bytes().startswith(b"\xef\xbb\xbfstring")
    with Path(name).open(encoding="utf-8-sig") as stream:
        header, first, *others = csv.reader(stream, delimiter=separator)
    assert len(others) == 2 and f"【{first[0]}】" in first[-1]
    first[1] = "2"
    with Path(name).open("w", encoding="gb18030", newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows([header, first, *others])
    assert "1 read, 1 in all" in run("correct", model_dir, name, "out").stdout
    assert spacy.load("out").tokenizer.cut(first[0]) == first[3].split() != first[2].split()
    assert f"\n{first[0]}\t" not in run("doubts", "out", "text.txt").stdout
    assert "2 in all" in run("correct", "out", "answers.csv", "out", "--overwrite").stdout


def test_answers_in_a_workbook(run, model_dir):
    run("doubts", model_dir, "text.txt", "--top", 3, "-o", "doubts.xlsx")
    book = openpyxl.load_workbook("doubts.xlsx")
    book.active["B2"] = 2
    book.save("doubts.xlsx")
    assert read_answers("doubts.xlsx") == [tuple(book.active["D2"].value.split())]


def test_questions_as_a_page(run, model_dir):
    run("doubts", model_dir, "text.txt", "-o", "doubts.html")
    assert '"text":"鼹魑' in Path("doubts.html").read_text(encoding="utf-8")


def test_refusals_write_nothing(refuse, model_dir):
    Path("bad.csv").write_text("string,answer\n中将,中 将\n才能,才 会\n", encoding="utf-8")
    assert "bad.csv, line 3" in refuse("correct", model_dir, "bad.csv", "out")
    assert "bad.csv, line 3" in refuse("train", "text.txt", "out", "--corrections", "bad.csv")
    assert "--overwrite" in refuse("correct", model_dir, "answers.csv", model_dir)
    assert "Cannot write" in refuse("doubts", model_dir, "text.txt", "-o", "out.docx")
    spacy.blank("zh").to_disk("blank")
    assert "tokenizer of blank" in refuse("correct", "blank", "answers.csv", "out")
    assert not list(Path().glob("out*"))


def test_terms_and_senses_learn_from_the_corrected_words(run, corpus_file, corpus):
    Path("answers.csv").write_text("string,answer\n巧克力,巧 克力\n检查钢琴,检查钢琴", "utf-8")
    options = "--corrections answers.csv --components terms --targets 克力"
    run("train", corpus_file, "out", *options.split())
    nlp = spacy.load("out")
    assert nlp.tokenizer.corrections == read_answers("answers.csv")
    assert nlp.get_pipe("unseg_senses").targets == ("克力",)
    assert [token.text for token in nlp("学生喜欢巧克力") if token._.sense] == ["克力"]
    counts = {term.text: term.occurrences for term in nlp.get_pipe("unseg_terms").terms()}
    text = "".join(corpus)
    assert counts["钢琴"] == text.count("钢琴") - text.count("检查钢琴") < text.count("钢琴")
