import pytest

from spacy_unseg import progress


@pytest.fixture(autouse=True)
def first_run(monkeypatch):
    monkeypatch.setattr(progress, "_first_run", progress._FirstRun())


def run():
    with progress.building("Building the general base"):
        progress.compiling("kernels.trie.build")
        progress.compiled()
    for name in [
        "models.lattice.decoder.best",
        "models.terms.counts.count",
        "kernels.table.grow",
    ] * 10:
        progress.compiling(name)
        progress.compiled()


def test_a_log_gets_one_line_for_each_stage(capsys):
    run()
    assert [line.split(".")[0] for line in capsys.readouterr().err.splitlines()] == [
        "Building the general base",
        "Compiling the tokenizer for this machine",
        "Compiling unseg_terms for this machine",
    ]


def test_a_terminal_gets_one_line_which_is_wiped(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_is_terminal", lambda: True)
    run()
    shown = capsys.readouterr().err
    assert "Building the general base (first run" in shown and "unseg_terms" in shown
    assert "\n" not in shown and shown.rstrip("\r").rpartition("\r")[2].isspace()
