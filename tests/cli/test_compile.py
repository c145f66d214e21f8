import os
import subprocess
import sys

# Each process lists the compiled code that it asks for, whether or not other tests left it cached.
WATCH = """
import sys, spacy, spacy_unseg
from spacy_unseg.cli import app
from spacy_unseg.kernels.cache import KernelCache
load = KernelCache.load_overload
def watched(self, signature, target):
    print("kernel", self._file(signature, ()))
    return load(self, signature, target)
KernelCache.load_overload = watched
def unseg(*arguments):
    app(list(arguments), standalone_mode=False)
"""
USE = """
unseg("train", sys.argv[1], "m", "--components", "sentences,overlap,tagger,terms,senses")
unseg("segment", "m", sys.argv[1], "-o", "out")
unseg("segment", "m", sys.argv[1], "-o", "out", "--search")
unseg("keywords", "m", sys.argv[1], "-o", "out")
nlp = spacy.load("m")
nlp.tokenizer.add_words(["生喜"], force=False)
nlp("学生喜欢苹果")
nlp.get_pipe("unseg_overlap").learned.ambiguities("学生喜欢")
unseg("train", sys.argv[1], "adapted", "--base", "general")
unseg("segment", "general", sys.argv[1], "-o", "out")
unseg("segment", "general", sys.argv[1], "-o", "out", "--tags", "--grain", "coarse")
unseg("keywords", "general", sys.argv[1], "-o", "out")
unseg("doubts", "adapted", sys.argv[1], "-o", "out.tsv")
unseg("report", "m", "out.html", "--sample", sys.argv[1])
"""


def kernels(code, folder, *arguments):
    command = [sys.executable, "-c", WATCH + code, *arguments]
    env = os.environ | {"PYTHONUTF8": "1"}
    output = subprocess.check_output(command, cwd=folder, env=env, encoding="utf-8")
    return {line for line in output.splitlines() if line.startswith("kernel ")}


def test_compile_covers_what_the_commands_use(corpus, tmp_path):
    (tmp_path / "corpus.txt").write_text("\n".join(corpus[:500]), encoding="utf-8")
    used = kernels(USE, tmp_path, "corpus.txt")
    assert len(used) > 20
    assert used - kernels("unseg('compile')", tmp_path) == set()
