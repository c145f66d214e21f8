import pyarrow
import pyarrow.parquet
import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_lines, read_records


@pytest.fixture
def parquet(tmp_path):
    def parquet(columns, **options):
        pyarrow.parquet.write_table(pyarrow.table(columns), tmp_path / "a.parquet", **options)
        return tmp_path / "a.parquet"

    return parquet


def test_the_column_of_prose(parquet):
    path = parquet({"n": [1, 2], "正文段落": ["今天的天气很好", None], "domain": ["甲", "乙"]})
    with pytest.warns(UnsegWarning, match="took the column '正文段落'"):
        assert list(read_lines(path)) == [("今天的天气很好", "甲"), ("", "乙")]


def test_cells_are_values_and_unused_binary_is_not_read(parquet):
    picture = b"\xff\0" * 6_000_000
    columns = {
        '星级\n"5"': [4.5],
        "content": [picture],
        "sound": [{"bytes": picture, "path": "a.wav"}],
        "tags": [["雨", "雪"]],
        "more": [{"a": [{"b": "风"}], "c": 1}],
        "pairs": pyarrow.array([[("a", "云")]], pyarrow.map_(pyarrow.string(), pyarrow.string())),
        "domain": pyarrow.array(["天气"]).dictionary_encode(),
        "text": ['下雨,\n"了"'],
    }
    (record,) = read_records(parquet(columns))
    assert record.document == ('下雨,\n"了"', "天气") and record.names == list(columns)
    assert record.values[:6] == [
        *["4.5", "<binary>", "<binary>", '["雨", "雪"]'],
        *['{"a": [{"b": "风"}], "c": 1}', '[["a", "云"]]'],
    ]


def test_text_that_is_stored_as_binary(parquet):
    path = parquet({"id": ["a"], "text": ["下雨".encode("gbk")]})
    assert list(read_lines(path, ReadOptions(encoding="gbk"))) == [("下雨", None)]
    with pytest.raises(InputError, match=r"line 2: a binary cell is not valid utf-8.*--encoding"):
        list(read_lines(path))
