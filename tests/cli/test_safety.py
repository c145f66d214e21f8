"""No command loses or misreads a user's file."""

import bz2
import gzip
import json
import lzma
import os
import shutil
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

import pytest
import spacy

from spacy_unseg.bulk.folder import name_below

LINE = "学生 喜欢 苹果 。\n"


@pytest.fixture(autouse=True)
def here(full_nlp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    full_nlp.to_disk("m")
    Path("notes").mkdir()
    Path("notes/in.html").write_text(LINE, encoding="utf-8")


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    "command",
    [
        "segment m notes/in.html -o",
        "segment m notes -o",
        "keywords m notes/in.html -o",
        "doubts m notes/in.html -o",
        "evaluate m notes/in.html -o",
        "report m --gold notes/in.html",
        "words m --skip-bad --exclude notes/in.html -o",
    ],
)
def test_an_input_is_never_the_output(command, link, refuse):
    output = "out.html" if link else "notes/in.html"
    if link:
        link("notes/in.html", output)
    assert "would replace the input" in refuse(*command.split(), output)
    assert Path("notes/in.html").read_text(encoding="utf-8") == LINE


def test_neither_is_the_model(refuse):
    assert "would replace" in refuse("terms", "m", "-o", "m/tokenizer")


def test_a_replaced_file_keeps_its_mode_and_its_link(run):
    Path("cut").mkdir()
    for path in (Path("real.txt"), Path("cut/in.html.txt")):
        path.touch(0o600)
    Path("link.txt").symlink_to("real.txt")
    run("segment", "m", "notes", "-o", "link.txt")
    run("segment", "m", "notes", "--output-dir", "cut", "--overwrite")
    for path in (Path("real.txt"), Path("cut/in.html.txt")):
        assert (path.read_text(encoding="utf-8"), path.stat().st_mode & 0o777) == (LINE, 0o600)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_named(refuse):
    assert "/dev/full: No space" in refuse("segment", "m", "notes", "-o", "/dev/full")


@contextmanager
def redirected(descriptor, path, mode):
    """What the shell does for `>>` and `<`. The runner still catches what Python prints."""
    saved = os.dup(descriptor)
    try:
        with Path(path).open(mode) as file:
            os.dup2(file.fileno(), descriptor)
            yield
    finally:
        os.dup2(saved, descriptor)
        os.close(saved)


@pytest.mark.parametrize("descriptor", [1, 2])
def test_a_redirected_output_in_the_input_folder_is_not_read(descriptor, run):
    Path("notes/z.txt").write_text("咖啡", encoding="utf-8")
    with redirected(descriptor, "notes/z.txt", "ab"):
        result = run("segment", "m", "notes")
    assert result.stdout == LINE and "z.txt, as the output goes there" in result.stderr


@pytest.mark.parametrize("command", ["segment", "keywords"])
def test_an_output_that_is_redirected_to_an_input_is_refused(command, refuse):
    with redirected(1, "notes/in.html", "ab"), redirected(0, "notes/in.html", "rb"):
        assert "redirected to the input" in refuse(command, "m", "notes/in.html")
        assert "redirected to standard input" in refuse(command, "m", input=LINE)


@pytest.mark.skipif(not Path("/dev/fd").exists(), reason="needs names for open streams")
def test_an_open_stream_is_appended_to(run):
    Path("all.txt").write_text("早先\n", encoding="utf-8")
    with redirected(1, "all.txt", "ab"):
        assert run("segment", "m", "notes", "-o", "/dev/stdout").stdout == LINE
    with Path("all.txt").open("ab") as file:
        run("segment", "m", "notes", "-o", f"/dev/fd/{file.fileno()}")
    assert Path("all.txt").read_text(encoding="utf-8") == "早先\n" + LINE


WRITERS = [
    "segment m notes",
    "segment m notes --keep-columns",
    "keywords m notes",
    "words m",
    "terms m",
    "senses m",
    "evaluate m notes/in.html",
]


@pytest.mark.parametrize("command", WRITERS)
def test_the_outputs_name_is_true_to_its_content(command, run, refuse):
    run(*command.split(), "-o", "a.csv")
    for suffix, library in {"gz": gzip, "bz2": bz2, "xz": lzma}.items():
        run(*command.split(), "-o", path := Path(f"a.csv.{suffix}"))
        assert library.decompress(path.read_bytes()) == Path("a.csv").read_bytes() != b""
    for name in ("a.xls", "a.PARQUET", "a.tar.gz"):
        assert "Cannot write" in refuse(*command.split(), "-o", name) and not Path(name).exists()


def test_text_is_not_named_as_a_docbin(refuse):
    assert "--format docbin" in refuse("segment", "m", "notes", "-o", "a.spacy")


def test_overwrite_keeps_what_the_config_names(run, corpus_file):
    shutil.copy(corpus_file, "m/corpus.txt")
    Path("m/dict.txt").write_text("欢苹", encoding="utf-8")
    Path("my.cfg").write_text(
        '[paths]\ncorpus = "m/corpus.txt"\n[initialize]\n'
        '[initialize.tokenizer]\nuser_dict = "m/dict.txt"'
    )
    for _ in range(2):
        run("train", "m", "--config", "my.cfg", "--overwrite")
    assert "欢苹" in spacy.load("m").tokenizer.cut("喜欢苹果")


def test_a_model_in_the_corpus_folder_is_no_corpus(run, corpus):
    Path("texts").mkdir()
    Path("texts/a.txt").write_text("\n".join(corpus[:100]), encoding="utf-8")
    for _ in range(2):
        run("train", "texts", "texts/model", "--overwrite")
    assert spacy.load("texts/model").tokenizer.summary["characters"] == len("".join(corpus[:100]))


@pytest.mark.parametrize(
    ("name", "content", "lines"),
    [
        ("a.csv", "id,text\n1,苹果\n,\nid,text\n\n2,咖啡\n", ["苹果", "", "text", "咖啡"]),
        ("a.csv", "text\n\n苹果\n\ntext\n", ["", "苹果", "", "text"]),
        ("a.tsv", 'id\ttext\n1\t"苹果\n2\t钢琴\n3\t咖啡"\n', ['" 苹果', "钢琴", '咖啡 "']),
        ("a.tsv", 'text\tid\n"苹果\t1"\n', ['" 苹果']),
        ("a.tsv", 'id\ttext\n1\t"苹果\n咖啡"\n2\t钢琴\n', ["苹果 咖啡", "钢琴"]),
    ],
)
def test_a_line_for_each_row(run, name, content, lines):
    Path(name).write_text(content, encoding="utf-8")
    assert run("segment", "m", name).stdout.splitlines() == lines


def test_a_subfolder_need_not_be_a_domain(run):
    for folder in ("2024", "市场"):
        Path("notes", folder).mkdir()
        Path("notes", folder, "a.txt").write_text("学生喜欢苹果", encoding="utf-8")
    lines = run("segment", "m", "notes", "--format", "jsonl").stdout.splitlines()
    assert [json.loads(line)["domain"] for line in lines] == ["日常", "日常", "市场"]


def test_inputs_on_two_drives_keep_their_drives_apart():
    assert name_below(PureWindowsPath(r"C:\notes\a.txt"), 0) == "C/notes/a.txt"
    assert name_below(PureWindowsPath(r"D:\notes\a.txt"), 2) == "a.txt"
