import gzip
import io
import lzma
import random
import sys

import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import MAX_LINE_LENGTH, ReadOptions, read_lines, read_word_list


def texts(path, **options):
    return [document.text for document in read_lines(path, ReadOptions(**options))]


def test_lines_come_out_as_they_stand(save):
    path = save("a.txt", "\u3000甲 \r\n\n乙\u2028丙\x0c\x85\r丁")
    assert texts(path) == ["\u3000甲 ", "", "乙\u2028丙\x0c\x85", "丁"]


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "utf-16-le"])
@pytest.mark.parametrize("end", ["\n", "\r"])
def test_a_line_of_a_pipe_does_not_wait_for_the_next(encoding, end, feed):
    lines = ["", "ok", "今天的天气很好，我们去公园散步。", "好", "再见"][encoding == "utf-16-le" :]
    pipe = feed(*((line + end).encode(encoding) for line in lines))
    for index, document in enumerate(read_lines("-"), 1):
        assert document.text == lines[index - 1]
        assert len(pipe.pieces) == len(lines) - index
    assert index == len(lines)


def test_a_line_end_that_is_cut_in_two(feed):
    feed("甲\r", "\n", "\n乙\r", "\n")
    assert texts("-") == ["甲", "", "乙"]


def test_standard_input_without_bytes(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("甲乙\n"))
    assert texts("-") == ["甲乙"]


def test_line_length_limit(save):
    longest = "a" * MAX_LINE_LENGTH
    path = save("a.txt", f"{longest}\n{longest * 2}\n甲\n")
    with pytest.raises(InputError, match=r"line 2: .*limit of 10,000,000"):
        texts(path)
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert texts(path, skip_bad=True) == [longest, "", "甲"]


def test_an_endless_line_is_refused_early(feed):
    pipe = feed(*[b"a" * 1_000_000] * 20)
    with pytest.raises(InputError, match="standard input, line 1"):
        texts("-")
    assert pipe.pieces


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress])
def test_a_cut_archive(compress, save):
    with pytest.raises(InputError, match=r"a\.gz is damaged or cut short"):
        texts(save("a.gz", compress("天气很好\n".encode() * 100)[:-12]))


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"PK\x03\x04word/document.xml", "Office"),
        (b"%PDF-1.7\n", "PDF"),
        (random.Random(0).randbytes(2000), "binary"),
        (bytes(100), "binary"),
    ],
    ids=["zip", "pdf", "noise", "zeros"],
)
def test_what_is_not_text(content, kind, save):
    with pytest.raises(InputError, match=kind):
        texts(save("a.txt", content))


def test_the_report_counts_every_skipped_record(save):
    with pytest.warns(UnsegWarning, match=r"skipped 5 bad records \(line 2.*line 4.*\.\.\.\)"):
        assert texts(save("a.jsonl", '"甲"\n' + "{\n" * 5), skip_bad=True) == ["甲"] + [""] * 5


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.epub", b"PK\x03\x04", "EPUB.*Calibre"),
        ("a.bin", b"PK\x03\x04" + bytes(26) + b"mimetypeapplication/epub+zip", "EPUB"),
        ("a.XLS", b"\xd0\xcf\x11\xe0", r"old Excel file \(.xls\).*save it as .xlsx"),
        ("a.scel", "词库".encode("utf-16"), "Sogou.*Convert it to text"),
        ("a.txt", b"\x40\x15\0\0DCS\x01", "Sogou"),
    ],
)
def test_formats_that_are_refused_by_name(name, content, message, save):
    for read in (read_lines, read_word_list):
        with pytest.raises(InputError, match=message):
            list(read(save(name, content)))


def test_text_under_the_name_xls_is_read(save):
    assert list(read_lines(save("a.xls", "id\ttext\n1\t下雨\n"))) == [("下雨", None)]
