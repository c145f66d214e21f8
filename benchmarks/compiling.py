"""The CPU time of compiling, beside that of the first release. It needs the git history."""

import io
import os
import subprocess
import tarfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from ._common import cost, gold, print_table, raw, write_lines

ROOT = Path(__file__).parent.parent
FIRST_RELEASE = "28118e1"
_TASKS = {
    "Training with components": (
        "import spacy_unseg, sys; "
        "spacy_unseg.train(sys.argv[1], components='overlap,terms,senses').to_disk(sys.argv[2])"
    ),
    "Loading, to the first Doc": (
        "import spacy, sys; "
        "spacy.load(sys.argv[2], exclude=['unseg_overlap', 'unseg_terms', 'unseg_senses'])('你好')"
    ),
}


def run(data: Path) -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        for release in (FIRST_RELEASE, "HEAD"):
            files = subprocess.check_output(["git", "archive", release, "spacy_unseg"], cwd=ROOT)
            with tarfile.open(fileobj=io.BytesIO(files)) as archive:
                archive.extractall(folder / release, filter="data")
        # spaCy loads the entry points of the installed release, and the first lacks this one.
        (folder / FIRST_RELEASE / "spacy_unseg" / "components" / "sentences.py").write_text(
            "set_sentences = None"
        )
        write_lines(folder / "corpus.txt", raw(gold(data, "news"))[:500])
        print_table(["CPU seconds of compiling", "0.1.0", "Now", "Share"], _rows(folder), digits=2)


def _rows(folder: Path) -> Iterator[list[object]]:
    """A run with an empty cache, less the same run repeated."""
    for number, (task, code) in enumerate(_TASKS.items()):
        spent = []
        for release in (FIRST_RELEASE, "HEAD"):
            cache = str(folder / release / f"cache-{number}")
            env = os.environ | {"NUMBA_CACHE_DIR": cache, "SPACY_UNSEG_CACHE": cache}
            arguments = "-c", code, folder / "corpus.txt", "model"
            cold, warm = (cost(*arguments, env=env, cwd=folder / release) for _ in range(2))
            spent.append(cold.cpu_seconds - warm.cpu_seconds)
        yield [task, *spent, spent[1] / spent[0]]
