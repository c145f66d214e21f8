"""`spacy_unseg.jieba` beside jieba: a warm start to the first cut, and the speed of each call."""

import compileall
from operator import attrgetter
from pathlib import Path

import jieba
import jieba.analyse
import jieba.posseg

from spacy_unseg import jieba as ours
from spacy_unseg.cache import PACKAGE

from ._common import cost, gold, print_table, raw, speeds

_IMPORTS = {"spacy_unseg.jieba": "from spacy_unseg import jieba", "jieba": "import jieba"}
# The process ends at once, so that neither pays for tidying up.
_FIRST_CUT = "jieba.lcut('今天天气不错。'); import os; os._exit(0)"
_CALLS = ("lcut", "lcut_for_search", "posseg.lcut", "analyse.extract_tags")
_ROUNDS = 7  # the first fills the caches


def run(data: Path) -> None:
    compileall.compile_dir(PACKAGE, quiet=1)  # as pip has done for jieba
    rounds = [
        [cost("-c", f"{line}; {_FIRST_CUT}") for line in _IMPORTS.values()] for _ in range(_ROUNDS)
    ]
    rows = (
        [name, min(c.seconds for c in cs), min(c.cpu_seconds for c in cs), round(cs[-1].megabytes)]
        for name, cs in zip(_IMPORTS, zip(*rounds, strict=True), strict=True)
    )
    print_table(["Warm start to the first cut", "seconds", "CPU seconds", "MB"], rows, digits=2)
    lines = raw(gold(data, "msr"))[:500]
    systems = (
        {"ours": attrgetter(call)(ours), "jieba": attrgetter(call)(jieba)} for call in _CALLS
    )
    rows = (
        [f"`{call}`", *speeds(both, lines, rounds=3).values()]
        for call, both in zip(_CALLS, systems, strict=True)
    )
    print_table(["Million characters a second", *_IMPORTS], rows, digits=2)
