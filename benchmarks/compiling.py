"""The first run on a new machine, which compiles and builds, beside a later run."""

import compileall
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_unseg.cache import PACKAGE, VARIABLE

from ._common import cost, gold, print_table, raw, write_lines

_TASKS = {
    "`load_general()`, to the first Doc": "load_general()('今天天气不错。')",
    "The same with tags and keywords": "load_general('sentences,tagger,terms')('今天天气不错。')",
    "Adapting the base to 500 lines": "train('corpus.txt', base='general')",
    "The same with tags and terms, as in the demo": (
        "train('corpus.txt', base='general', components='sentences,tagger,terms')"
    ),
}
_ROUNDS = 2


def run(data: Path) -> None:
    with TemporaryDirectory() as name:
        # A copy of the package, as pip leaves it: with bytecode, and with no kernels.
        copy = Path(name, PACKAGE.name)
        shutil.copytree(PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
        compileall.compile_dir(copy, quiet=1)
        write_lines(Path(name, "corpus.txt"), raw(gold(data, "news"))[:500])
        header = ["Whole process", "First run, s", "MB", "Later run, s", "MB", "First / later"]
        print_table(header, _rows(Path(name)))


def _rows(folder: Path) -> Iterator[list[object]]:
    for task, call in _TASKS.items():
        rounds = []
        for _ in range(_ROUNDS):
            with TemporaryDirectory() as cache:
                env, code = (
                    os.environ | {VARIABLE: cache},
                    f"import spacy_unseg; spacy_unseg.{call}",
                )
                rounds.append([cost("-c", code, env=env, cwd=folder) for _ in range(2)])
        first, later = map(min, zip(*rounds, strict=True))
        cells = first.seconds, round(first.megabytes), later.seconds, round(later.megabytes)
        yield [task, *cells, first.seconds / later.seconds]
