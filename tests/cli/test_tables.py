"""Every command writes its rows in the format that the output's name asks for."""

import csv
import datetime
import json
from pathlib import Path

import openpyxl
import pyarrow.parquet
import pytest

import spacy_unseg
from spacy_unseg.files import Document, read_lines
from spacy_unseg.files.office import workbook

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")


@pytest.fixture(scope="module")
def model(corpus, tmp_path_factory):
    documents = [Document(line, "0" if "购买" in line else "-1") for line in corpus[:900]]
    path = tmp_path_factory.mktemp("labels") / "model"
    spacy_unseg.train(documents, components="terms", targets=["苹果"]).to_disk(path)
    return path


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text("domain,text\n0,鼹魑鬾购买苹果\n-1,=1+1\n", encoding="utf-8")


def read(name):
    if name.endswith(".xlsx"):
        return [list(row) for row in openpyxl.load_workbook(name).active.values]
    with Path(name).open(encoding="utf-8-sig", newline="") as stream:
        if name.endswith(".jsonl"):
            records = list(map(json.loads, stream))
            return [list(records[0]), *(list(record.values()) for record in records)]
        return list(csv.reader(stream, delimiter="," if name.endswith(".csv") else "\t"))


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".jsonl", ".xlsx"])
@pytest.mark.parametrize(
    ("command", "column"),
    [
        ("words", "word"),
        ("terms", "domain"),
        ("senses", "target"),
        ("keywords in.csv", "document"),
        ("segment in.csv", "text"),
        ("doubts in.csv", "string"),
        ("count in.csv --all-words", "domain"),
    ],
)
def test_the_name_chooses_the_format(run, model, command, column, suffix):
    name, *files = command.split()
    run(name, model, *files, "-o", f"out{suffix}")
    header, *rows = read(f"out{suffix}")
    assert header[0] == column and len(header) > 2
    assert {len(row) for row in rows} == {len(header)}
    if "domain" in header:
        labels = {row[header.index("domain")] for row in rows}
        assert (0 if suffix == ".xlsx" else "0") in labels <= {0, -1, "0", "-1"}


def test_an_explicit_format_wins(run, model):
    run("terms", model, "--format", "tsv", "-o", "a.csv")
    assert Path("a.csv").read_text(encoding="utf-8").startswith("domain\trank\t")
    assert "Excel" in run("segment", model, "in.csv", "--format", "text", "-o", "a.xlsx").stderr
    assert Path("a.xlsx").read_text(encoding="utf-8").count("\n") == 2
    assert run("words", model, "--format", "csv").stdout.startswith("word,count,")


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_text_stays_text(run, model, name, jobs):
    texts = ["=1+1", "007", "12", "'=好", "", "#N/A", "上\n下", "a\x0bb_x0041_", " 茶 "]
    Path("a.jsonl").write_text("\n".join(json.dumps({"text": text}) for text in texts))
    run("segment", model, "a.jsonl", "-o", name, "--jobs", jobs)
    assert [text for text, _ in read_lines(name)] == texts
    if name == "a.csv":
        assert [cell[:2] for cell in read(name)[1]] == ["'=", "'="]
    else:
        cells = [cell for row in openpyxl.load_workbook(name).active for cell in row]
        assert {cell.data_type for cell in cells if cell.value is not None} == {"s"}


@pytest.mark.parametrize("source", ["in.xlsx", "in.parquet"])
def test_kept_columns_keep_their_types(run, model, source):
    day = datetime.datetime(2031, 4, 9)
    row = {"label": 0, "code": "0", "price": 1.5, "day": day, "paid": True, "text": "苹果"}
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist([row]), "in.parquet")
    book = openpyxl.Workbook()
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save("in.xlsx")
    for name, expected in {
        "a.xlsx": [0, "0", 1.5, day, True, "苹果", "苹果"],
        "a.jsonl": [0, "0", 1.5, "2031-04-09", True, "苹果", ["苹果"]],
        "a.csv": ["0", "0", "1.5", "2031-04-09", "True", "苹果", "苹果"],
    }.items():
        run("segment", model, source, "--keep-columns", "-o", name)
        assert read(name) == [[*row, "words"], expected]


def test_cells_of_csv_become_numbers_only_where_nothing_is_lost(run, model):
    Path("in.csv").write_text(f"a,b,c,d,e,text\n0,007,1.10,{'1' * 18},'=好,12\n", encoding="utf-8")
    for name, label in (("a.xlsx", 0), ("a.jsonl", "0")):
        run("segment", model, "in.csv", "--keep-columns", "-o", name)
        assert read(name)[1][:6] == [label, "007", "1.10", "1" * 18, "=好", "12"]


def test_what_excel_cannot_hold_is_refused(refuse, model, monkeypatch):
    assert "row 2 has more" in refuse("segment", model, "-o", "a.xlsx", input="a" * 40_000)
    monkeypatch.setattr(workbook, "_MAX_ROWS", 2)
    assert "at most 2 rows" in refuse("segment", model, "in.csv", "-o", "a.xlsx")
    assert not Path("a.xlsx").exists()
    assert "give --output" in refuse("segment", model, "--output-dir", "out", "--format", "csv")
