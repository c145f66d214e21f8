import os
import shutil
import subprocess
import sys
from pathlib import Path

import spacy_unseg

SCRIPT = """
import sys, spacy, spacy_unseg
assert spacy_unseg.__file__.startswith(sys.argv[1]), spacy_unseg.__file__
print(*spacy.load(sys.argv[2])(sys.argv[3]))
"""


def test_the_package_works_where_no_cache_can_be_written(model_dir, nlp, corpus, tmp_path):
    """Permissions do not bind root, so a file stands wherever a cache folder would be made."""
    package = shutil.copytree(
        Path(spacy_unseg.__file__).parent,
        tmp_path / "spacy_unseg",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    for module in list(package.rglob("__init__.py")):
        module.with_name("__pycache__").touch()
    (home := tmp_path / "home").touch()
    homes = ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR", "SPACY_UNSEG_CACHE")
    env = os.environ | dict.fromkeys(homes, str(home)) | {"PYTHONUTF8": "1"}
    before = set(tmp_path.rglob("*"))

    command = [sys.executable, "-c", SCRIPT, tmp_path, model_dir, corpus[0]]
    output = subprocess.check_output(command, env=env, cwd=tmp_path, encoding="utf-8")
    assert output.split() == [token.text for token in nlp(corpus[0])]
    assert set(tmp_path.rglob("*")) == before
