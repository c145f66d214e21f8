import gc
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from spacy_unseg.errors import NumbaError
from spacy_unseg.kernels import checks
from spacy_unseg.kernels.jit import _older_objects_frozen, kernel


def test_the_advice_names_the_versions_that_are_required():
    assert f" {checks.TESTED}\n" in (Path(__file__).parents[2] / "setup.cfg").read_text("utf-8")


def test_another_layout_of_arrays_is_refused(monkeypatch):
    monkeypatch.setattr(checks, "_ARRAY_FIELDS", checks._ARRAY_FIELDS[::-1])
    with pytest.raises(TypeError, match="not laid out"):
        checks.check_array_layout()


def test_a_failure_to_compile_names_an_untested_numba(monkeypatch):
    monkeypatch.setattr(numba, "__version__", "0.100.0rc1")
    with pytest.raises(NumbaError, match=r"numba 0\.100.*pip install"):
        kernel(lambda: Path())()


def test_a_typo_in_a_kernel_is_shown_with_its_place():
    def total(counts):
        return cuonts + 1  # noqa: F821

    with pytest.raises(NumbaError, match=r"(?s)total does not compile.*cuonts") as raised:
        kernel(total)(1)
    assert "pip install" not in str(raised.value)


def test_a_command_blames_numba_and_not_the_model(model_dir, corpus_file):
    code = "import numba.core.codegen as c, spacy.cli; del c.JITCodeLibrary; spacy.cli.setup_cli()"
    command = [sys.executable, "-c", code, "unseg", "segment", model_dir, corpus_file]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: spacy-unseg does not work with numba")


@pytest.mark.parametrize("frozen", [False, True])
def test_compiling_leaves_the_garbage_collector_as_it_was(frozen):
    if frozen:
        gc.freeze()
    try:
        with _older_objects_frozen():
            assert gc.get_freeze_count() > 10_000
        assert (gc.get_freeze_count() > 10_000) == frozen
    finally:
        gc.unfreeze()
