"""Compiled kernels outlive a process, but no change to the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import spacy_unseg

SCRIPT = """
import numpy as np
from spacy_unseg.kernels.ragged import from_lists
from spacy_unseg.models.segmenter.keys import word_keys
print(word_keys(from_lists([[1]]))[0])
"""


@pytest.fixture
def package(tmp_path):
    source, ignore = Path(spacy_unseg.__file__).parent, shutil.ignore_patterns("__pycache__")
    return shutil.copytree(source, tmp_path / "spacy_unseg", ignore=ignore)


def run(package, **variables):
    """The kernel's result, and whether it was compiled."""
    unset = ("SPACY_UNSEG_CACHE", "NUMBA_CACHE_DIR", "PYTHONPATH")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    env["XDG_CACHE_HOME"] = str(package.parent / "user")
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(
        command, cwd=package.parent, env=env | variables, capture_output=True, check=True
    )
    return int(done.stdout), b"Compiling" in done.stderr


def test_a_change_to_another_file_is_noticed_and_old_kernels_go(package):
    key, compiled = run(package)
    (left_over := package / "__pycache__" / "old-1.py311.nbi").touch()
    for path in package.rglob("*.py"):
        os.utime(path, (1, 1))
    assert compiled and run(package) == (key, False)

    callee = package / "kernels" / "random.py"
    callee.write_text(callee.read_text("utf-8").replace("uint64(31)", "uint64(29)"), "utf-8")
    assert run(package)[0] != key
    assert len(list(package.glob("__pycache__/kernels-*"))) == 1 and not left_over.exists()


def test_portable_code_serves_another_processor(package):
    key, _ = run(package, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    assert run(package) == (key, False)


def test_a_damaged_kernel_is_compiled_again(package):
    key, _ = run(package)
    for path in package.glob("__pycache__/kernels-*/*"):
        path.write_bytes(path.read_bytes()[:-100])
    assert [run(package), run(package)] == [(key, True), (key, False)]


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's folder by XDG_CACHE_HOME")
def test_the_users_folder_serves_where_the_install_is_read_only(package):
    (package / "__pycache__").touch()  # permissions do not bind root, but a file in the way does
    assert [run(package)[1], run(package)[1]] == [True, False]
    assert list(package.parent.glob("user/spacy-unseg/kernels-*/*"))
