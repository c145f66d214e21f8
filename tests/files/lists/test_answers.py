import openpyxl
import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_answers

ROWS = [
    ["string", "answer", "choice 1", "choice 2", "count"],
    ["色素沉着", 2, "色素 沉着", "色素沉着", 9],
    ["才能", "", "才能", "才 能", 8],
    ["中将", "中 将", "中将", "", 7],
    ["'2024", 2024, "'2024", "'20 24", 6],
]
ANSWERS = [("色素沉着",), ("中", "将"), ("2024",)]


@pytest.fixture
def table(tmp_path):
    def table(rows, separator="\t", encoding="utf-8", name="doubts.tsv"):
        text = "".join(separator.join(map(str, row)) + "\r\n" for row in rows)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return table


@pytest.mark.parametrize(
    ("separator", "encoding", "name"),
    [("\t", "utf-8-sig", "a.tsv"), ("\t", "utf-16", "a.txt"), (";", "gbk", "a.csv")],
)
def test_as_spreadsheets_save_it(table, separator, encoding, name):
    assert read_answers(table(ROWS, separator, encoding, name)) == ANSWERS


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(tmp_path / "doubts.xlsx")
    assert read_answers(tmp_path / "doubts.xlsx") == ANSWERS


def test_a_title_moved_columns_and_a_second_table(table):
    rows = [["note", *row[::-1]] for row in [*ROWS[:2], *ROWS[:1], *ROWS[2:]]]
    assert read_answers(table([["Round 1"], [], *rows, []])) == ANSWERS


@pytest.mark.parametrize(
    ("string", "answer", "words"),
    [
        ("中将", "中/将", ("中", "将")),
        ("中将", " 中\u3000将 ", ("中", "将")),
        ("中将", "中 ／ 将", ("中", "将")),
        ("中将", "１", ("中将",)),
        ("中将", "1.0", ("中将",)),
        ("mg/d起", "mg/d 起", ("mg/d", "起")),
        ("５个", "5 个", ("５", "个")),
        ("1.0", "1.0", ("1.0",)),
    ],
)
def test_ways_to_write_an_answer(table, string, answer, words):
    assert read_answers(table([ROWS[0], [string, answer, string]])) == [words]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (["中将", "中 奖"], "the words '中 奖' do not spell '中将'"),
        (["中将", "/"], "the words '/' do not spell"),
        (["中将", 2, "中将"], "'中将' has no choice 2"),
        (["中将", 0, "中将"], "'中将' has no choice 0"),
        (["中将", 1, "才能"], "the words '才能' do not spell"),
        (["", "中 将"], "the answer '中 将' has no string"),
        (["中 将", "中 将"], "'中 将' has a space inside"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(table, row, reason):
    path = table([*ROWS, row])
    with pytest.raises(InputError, match=f"doubts.tsv, line 6: {reason}"):
        read_answers(path)
    with pytest.warns(UnsegWarning, match="line 6"):
        assert read_answers(path, ReadOptions(skip_bad=True)) == ANSWERS


@pytest.mark.parametrize(
    ("rows", "reason"),
    [(ROWS[1:], "no header"), ([], "no header"), ([ROWS[0], ROWS[2]], "no answers")],
)
def test_a_file_without_answers(table, rows, reason):
    with pytest.raises(InputError, match=reason):
        read_answers(table(rows))
