import subprocess
import sys

SCRIPT = """
import runpy, sys, spacy
spacy.blank("en")
sys.argv = ["spacy", "--help"]
try:
    runpy.run_module("spacy", run_name="__main__")
finally:
    print("numba imported:", "numba" in sys.modules)
"""


def test_spacy_finds_the_commands_and_does_not_import_numba():
    output = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True)
    assert " unseg " in output
    assert "numba imported: False" in output


def test_help_lists_the_commands(run):
    output = run("--help").stdout
    assert all(f"\n  {name} " in output for name in ("train", "segment", "evaluate"))
