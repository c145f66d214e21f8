import errno
import os
import signal
import subprocess
import sys

import pytest
import typer

from spacy_unseg.cli._console import as_command, format_table, open_output


def test_table_lines_up_wide_characters():
    table = format_table(["Word", "n"], [["乌龙茶", 5], ["tea", 120]])
    assert table.splitlines() == ["Word      n", "乌龙茶    5", "tea     120"]


def test_a_system_error_is_one_line(capsys):
    def main():
        raise OSError(errno.ENOSPC, "No space left on device", "out.txt")

    with pytest.raises(typer.Exit):
        as_command(main)()
    assert capsys.readouterr().err == "Error: out.txt: No space left on device\n"


def test_a_terminated_command_keeps_the_old_output(tmp_path):
    path = tmp_path / "out.txt"
    path.write_text("old")

    def main():
        with open_output(path) as stream:
            stream.write("new")
            signal.raise_signal(signal.SIGTERM)

    with pytest.raises(SystemExit):
        as_command(main)()
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


def test_output_is_utf8_and_a_closed_pipe_is_quiet(model_dir, tmp_path):
    path = tmp_path / "long.txt"
    path.write_text("茶\n" * 200_000, encoding="utf-8")
    with subprocess.Popen(
        [sys.executable, "-m", "spacy", "unseg", "segment", model_dir, path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    ) as process:
        assert process.stdout.readline().decode().strip() == "茶"
        process.stdout.close()
        assert [line for line in process.stderr if not line.startswith(b"Compiling")] == []
    assert process.returncode == 0
