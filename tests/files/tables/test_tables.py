import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_documents, read_lines

ROWS = "天气很好,生活\n内容,医学\n"
EXPECTED = [("天气很好", "生活"), ("内容", "医学")]


def read(path, **options):
    return list(read_documents(path, ReadOptions(**options)))


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "top",
    [
        "text,domain\n",
        " Text , DOMAIN,\n",
        '"正文","领域"\n',
        "內容,類別\n,\n\n",
        "十月的留言\n\ntext,domain\n",
        "评论\ntext,domain\n",
        "评论,\n,\ntext,domain\n",
        "导出时间,2024\n内容,属性\ntext,domain\n",
        "sep=,\ntext,domain\n",
    ],
)
def test_headers_and_separators(top, separator, save):
    assert read(save("a.csv", (top + ROWS).replace(",", separator))) == EXPECTED


@pytest.mark.parametrize("separator", ",\t")
def test_a_table_without_the_extension(separator, save, feed):
    content = ("text,domain\n" + ROWS).replace(",", separator)
    feed(content)
    assert read("-") == read(save("a.txt", content, "utf-16")) == EXPECTED


@pytest.mark.parametrize("line", ["内容,很好", "评论\t很好", "text", "[1]", "{好}", "1\t2"])
def test_prose_is_not_taken_for_a_format(line, feed):
    feed(f"{line}\n甲\n")
    assert [text for text, _ in read_lines("-")] == [line, "甲"]


def test_columns_by_name_or_number(save):
    assert (
        read(save("a.csv", "主诉,科室\n" + ROWS), text_field="主诉", domain_field="2") == EXPECTED
    )
    path = save("b.csv", "1,天气很好\n0,下雨\n")
    assert read(path, text_field="2") == [("天气很好", None), ("下雨", None)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "line 1: there is no column 'text' among '主诉', '科室'.*--text-field"),
        ({"text_field": "9"}, "no column '9'"),
        ({"text_field": "主诉", "domain_field": "科"}, "no column '科'.*--domain-field"),
    ],
)
def test_a_missing_column_is_not_skipped(options, message, save):
    with pytest.raises(InputError, match=message):
        read(save("a.csv", "主诉,科室\n头痛,内科\n"), skip_bad=True, **options)


def test_quoted_cells(save):
    long = "长" * 200_000
    path = save("a.csv", f'id,text\n1,"甲,\r\n\r\n""乙"""\n2,"{long}"\n')
    assert read(path) == [('甲,\n\n"乙"', None), (long, None)]


def test_tsv_without_quoting(save):
    path = save("a.tsv", 'id\ttext\n1\t"好"他说\n2\t"没有结尾\n3\t下雨\n')
    assert [text for text, _ in read(path)] == ['"好"他说', '"没有结尾', "下雨"]


@pytest.mark.parametrize("header", ["text\n", ""])
def test_one_column_keeps_its_commas_and_empty_cells(header, save):
    path = save("a.csv", f'{header}下雨\n好,很好\n""\n天晴\n')
    assert [text for text, _ in read_lines(path)] == ["下雨", "好,很好", "", "天晴"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2,甲,乙".encode(), "2 columns and this row 3"),
        (b"2", "2 columns and this row 1"),
        ('2,"甲'.encode(), "quotes do not match"),
        (b'2,"\xff\nx"', "not valid utf-8"),
    ],
)
def test_a_bad_row(row, reason, save):
    path = save("a.csv", 'id,text\n1,"天气\n很好"\n'.encode() + row + "\n3,下雨\n4,天晴\n".encode())
    with pytest.raises(InputError, match=rf"a\.csv, line 4: .*{reason}"):
        read(path)
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        documents = list(read_lines(path, ReadOptions(skip_bad=True)))
    assert [text for text, _ in documents] == ["天气\n很好", "", "下雨", "天晴"]


@pytest.mark.parametrize(("top", "name"), [("门诊记录,\n主诉,科室\n", "'主诉'"), ("", "1")])
def test_the_only_column_of_prose_is_taken_and_named(top, name, save):
    path = save("a.csv", f"{top}手背瘙痒已有三天,皮肤科\n头痛并且发热两天,内科\n")
    with pytest.warns(UnsegWarning, match=f"took the column {name} "):
        assert [text for text, _ in read(path)] == ["手背瘙痒已有三天", "头痛并且发热两天"]
