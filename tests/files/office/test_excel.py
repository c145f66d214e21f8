import datetime
import zipfile

import openpyxl
import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_documents, read_lines, read_records, read_word_list

pytestmark = pytest.mark.filterwarnings("error")

A, B = "房间很干净而且安静", "早餐的种类有点少"


@pytest.fixture
def workbook(tmp_path):
    def workbook(*sheets, merged=(), hidden=()):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for number, rows in enumerate(sheets):
            sheet = book.create_sheet(f"S{number}")
            sheet.sheet_state = "hidden" if number in hidden else "visible"
            for row in rows:
                sheet.append(row)
        for cells in merged:
            book["S0"].merge_cells(cells)
        book.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    return workbook


def texts(path, **options):
    return [text for text, _ in read_lines(path, ReadOptions(**options))]


def rewritten(path, part, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in parts[part]
    parts[part] = parts[part].replace(old.encode(), new.encode())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def test_a_sheet_with_a_title_and_a_sheet_without_text(workbook):
    rows = [["十月投诉"], [], ["编号", "内容", "类别"], [1, '很冷,\n"慢"', "外卖"], [], [2, 404]]
    path = workbook(rows, [["姓名", "年龄"], ["甲", 3]], [["text"], ["下雨"]], [])
    with pytest.warns(UnsegWarning, match="sheet S1: left out"):
        found = list(read_lines(path))
    assert found == [('很冷,\n"慢"', "外卖"), ("", None), ("404", None), ("下雨", None)]


@pytest.mark.parametrize(
    ("rows", "merged", "names"),
    [
        ([["星级\n(满分5)", "内容"], [5, A], [3, B]], [], ["星级\n(满分5)", "内容"]),
        ([["内容", '"星级\n'], [A, 5], [B, 3]], [], ["内容", '"星级']),
        ([["内容"], [A], [B, None, "待查"]], [], ["内容", "", ""]),
        ([["内容", "摘要"], [A, None, "待查"], [B]], [], ["内容", "摘要", ""]),
        ([["内容", "星级"], [None, "位置", "卫生"], [A, 5, 4], [B]], [], ["内容", "位置", "卫生"]),
        (
            [["内容", "星级"], [None, "位置", "卫生"], [A, 5, 4], [B]],
            ["A1:A2", "B1:C1"],
            ["内容", "位置", "卫生"],
        ),
        (
            [["id", "评论"], [None, "标题", "内容"], [1, "好", A], [2, "少", B]],
            [],
            ["id", "标题", "内容"],
        ),
        ([["评论"], ["id", "内容"], [1, A], [2, B]], ["A1:B1"], ["id", "内容"]),
        ([*[[]] * 40, [None, "内容"], [None, A], [None, B]], [], ["", "内容"]),
    ],
)
def test_headers_and_notes(rows, merged, names, workbook):
    records = list(read_records(workbook(rows, merged=merged)))
    assert [record.document.text for record in records] == [A, B]
    assert records[0].names == names and len(records[1].values) == len(names)


def test_merged_cells_are_filled_but_a_closing_note_is_not(workbook):
    rows = [["类别", "内容"], ["酒店", A], [None, B], ["制表：前台"]]
    found = list(read_documents(workbook(rows, merged=["A2:A3", "A4:B4"])))
    assert found == [(A, "酒店"), (B, "酒店")]


def test_values(workbook):
    day = datetime.datetime(2024, 3, 4)
    row = ["甲_x000D_\n乙_xD83D__xDE00__x005F_x000D_", 7, 0.1, True, day, day.replace(hour=9)]
    (record,) = read_records(workbook([["text", *"abcde"], row]))
    assert record.values == [
        "甲\n乙😀_x000D_",
        *["7", "0.1", "True", "2024-03-04", "2024-03-04 09:00:00"],
    ]


def test_runs_of_an_inline_string_without_their_reading(workbook):
    cell = '<c t="inlineStr"><is><r><t>湿</t></r><r><t>疹</t></r><rPh><t>zhen</t></rPh></is></c>'
    added = f"<row>{cell}</row></sheetData>"
    path = rewritten(workbook([["text"]]), "xl/worksheets/sheet1.xml", "</sheetData>", added)
    assert texts(path) == ["湿疹"]


def test_formulas(workbook):
    path = workbook([["text"], ["=B2"], [A]])
    with pytest.warns(UnsegWarning, match=r"S0: formulas without a value .*\(1, the first in A2"):
        assert texts(path) == ["", A]
    cells = [f'<row><c t="str"><f>B2</f><v>{value}</v></c></row>' for value in ("", B)]
    added = "".join(cells) + "</sheetData>"
    path = rewritten(workbook([["text"]]), "xl/worksheets/sheet1.xml", "</sheetData>", added)
    assert texts(path) == ["", B]


@pytest.mark.parametrize(
    "other",
    [
        [["使用说明"], ["请在月底以前填写完毕并交回"]],
        [["满意"], ["一般"]],
        [["标题", "住客留言"], ["内容", "三月份收到的全部留言"], ["日期", "四月一日"]],
        [["字段", "含义"], ["text", "住客写下的留言"], ["label", "是否满意"]],
    ],
)
@pytest.mark.parametrize("place", [0, 1])
def test_a_cover_or_a_look_up_sheet_is_named_and_left_out(other, place, workbook):
    sheets = [[["内容"], [A], [B]]]
    sheets.insert(place, other)
    with pytest.warns(UnsegWarning, match=f"sheet S{place}: left out"):
        assert texts(workbook(*sheets)) == [A, B]


def test_without_known_names_the_sheet_with_prose_is_read(workbook):
    path = workbook([["请在月底以前填写完毕"]], [["房号", "留言"], *[[1, A]] * 20], [["满意"]])
    with pytest.warns(UnsegWarning) as caught:
        assert texts(path) == [A] * 20
    assert sum("left out" in str(warning.message) for warning in caught) == 2


def test_a_hidden_sheet_is_named(workbook):
    with pytest.warns(UnsegWarning, match="S1: left out, as it is hidden"):
        assert texts(workbook([["text"], [A]], [["text"], [B]], hidden=[1])) == [A]


def test_a_word_list(workbook):
    rows = [["词语", "词频"], ["湿疹", 3], ["皮炎", 4, "待查"], ["总计", 7]]
    with pytest.warns(UnsegWarning, match="S0: left out"):
        assert list(read_word_list(workbook([["说明"]], rows))) == [("湿疹", 3), ("皮炎", 4)]
    with pytest.raises(InputError, match="sheet S1, line 2: the count"):
        list(read_word_list(workbook(rows, [["词语", "词频"], ["痤疮", "多"]])))


def test_a_module_of_macros_is_no_sheet(workbook):
    module = '<sheet name="M" sheetId="7" state="veryHidden" r:id=""/></sheets>'
    assert texts(rewritten(workbook([["text"], [A]]), "xl/workbook.xml", "</sheets>", module)) == [
        A
    ]


@pytest.mark.parametrize(("old", "new"), [("/", "\\"), ("xl/styles.xml", "unused.xml")])
def test_paths_of_windows_and_missing_styles(old, new, workbook, tmp_path):
    path = tmp_path / "b.xlsx"
    with zipfile.ZipFile(workbook([["text"], [A]])) as good, zipfile.ZipFile(path, "w") as odd:
        for name in good.namelist():
            odd.writestr(name.replace(old, new), good.read(name))
    assert texts(path) == [A]
