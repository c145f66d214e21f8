import zipfile

import docx
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from spacy_unseg.errors import InputError, SettingsError, UnsegWarning
from spacy_unseg.files import office, read_documents, read_lines, read_word_list


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_sheet_with_a_title_and_a_sheet_without_text(tmp_path):
    rows = [["十月投诉"], [], ["编号", "内容", "类别"], [1, '很冷,\n"慢"', "外卖"], [], [2, 404]]
    path = workbook(tmp_path / "a.xlsx", rows, [["姓名", "年龄"], ["甲", 3]], [["text"], ["下雨"]])
    with pytest.warns(UnsegWarning, match="sheet Sheet1: left out"):
        found = list(read_lines(path))
    assert found == [('很冷,\n"慢"', "外卖"), ("", None), ("404", None), ("下雨", None)]


def test_a_word_list_in_excel(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["词语", "词频"], ["湿疹", 3], ["皮炎", 4], ["总计", 7]])
    assert list(read_word_list(path)) == [("湿疹", 3), ("皮炎", 4)]


def test_word(tmp_path):
    document = docx.Document()
    document.add_paragraph("第一段").add_run("续")
    document.add_table(1, 1).cell(0, 0).text = "表格"
    document.save(tmp_path / "a.docx")
    assert [text for text, _ in read_documents(tmp_path)] == ["第一段续", "表格"]


def test_parquet(tmp_path):
    table = pyarrow.table(
        {"n": [1, 2], "正文段落": ["今天的天气很好", None], "domain": ["甲", "乙"]}
    )
    pyarrow.parquet.write_table(table, tmp_path / "a.parquet")
    with pytest.warns(UnsegWarning, match="took the column '正文段落'"):
        assert list(read_lines(tmp_path / "a.parquet")) == [("今天的天气很好", "甲"), ("", "乙")]


@pytest.mark.parametrize("name", ["a.xlsx", "a.docx", "a.parquet"])
def test_a_damaged_file_and_a_missing_library(name, save, monkeypatch):
    path = save(name, "不是")
    with pytest.raises(InputError, match=f"Cannot read .*{name}"):
        list(read_documents(path))
    monkeypatch.setattr(office, "find_spec", lambda name: None)
    with pytest.raises(SettingsError, match=r'pip install "spacy-unseg\[files\]"'):
        list(read_documents(path))


def test_a_file_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", " " * 2_000_001)
    monkeypatch.setattr(office, "MAX_UNPACKED", 2_000_000)
    with pytest.raises(InputError, match="limit of 2 MB"):
        list(read_documents(tmp_path / "a.docx"))
