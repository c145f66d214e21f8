import os
import stat
import subprocess
import sys

import pytest

from spacy_unseg import writing
from spacy_unseg.errors import UnsegWarning
from spacy_unseg.writing import staging, write_whole

DYING = """
import os, sys
from pathlib import Path
from spacy_unseg.writing import *
target = Path(sys.argv[1])
with staging(target.parent, target) as folder:
    (folder / "new").mkdir()
    (folder / "new" / target.name).write_text("half")
    if target.exists():
        rename = os.renames
        os.renames = lambda *paths: (rename(*paths), os._exit(0))
        replace_files(target.parent, [target], folder / "new")
    os._exit(0)
"""


def die_saving(target):
    subprocess.run([sys.executable, "-c", DYING, target], check=True)
    (left_over,) = target.parent.glob(".unseg-partial*")
    return left_over


def save(target):
    with write_whole(target) as stream:
        stream.write(b"whole")


def test_the_next_save_deletes_what_a_killed_one_left(tmp_path):
    die_saving(tmp_path / "out")
    save(tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_save_of_something_else_waits_a_day_before_it_does(tmp_path):
    left_over = die_saving(tmp_path / "out")
    save(tmp_path / "other")
    assert left_over.exists()
    os.utime(left_over / "new", (1, 1))
    save(tmp_path / "other")
    assert not left_over.exists()


def test_a_save_that_is_still_running_is_left_alone(tmp_path):
    with write_whole(tmp_path / "out") as slower:
        save(tmp_path / "out")
        slower.write(b"later")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"later"]


def test_the_only_copy_of_a_replaced_file_is_kept_and_named(tmp_path):
    (tmp_path / "out").write_text("earlier")
    left_over = die_saving(tmp_path / "out")
    with pytest.warns(UnsegWarning, match=left_over.name):
        save(tmp_path / "out")
    assert (left_over / "old" / "out").read_text() == "earlier"


@pytest.mark.skipif(os.name == "nt", reason="it reads POSIX modes")
def test_a_staging_folder_is_private_unless_files_would_inherit_that(tmp_path, monkeypatch):
    with staging(tmp_path, tmp_path / "out") as folder:
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    monkeypatch.setattr(writing, "_STAGING_MODE", 0o777)  # as on Windows
    (plain := tmp_path / "plain").mkdir()
    with staging(tmp_path, tmp_path / "out") as folder:
        assert folder.stat().st_mode == plain.stat().st_mode
