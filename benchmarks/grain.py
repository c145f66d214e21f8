"""The three grains: word F1 on text in a fine standard, names, the words' length, and speed."""

from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import jieba

import spacy_unseg
from spacy_unseg.files import read_segmented
from spacy_unseg.settings import Grain

from ._common import Cut, print_table, raw, speeds, word_f1
from ._peers import peer


def run(data: Path) -> None:
    tokenizer: Any = spacy_unseg.load_general().tokenizer
    systems: dict[str, Cut] = {g.value: partial(tokenizer.cut, grain=g.value) for g in Grain}
    systems["jieba"] = peer("jieba")
    test = list(read_segmented(data / "wiki" / "dev.seg.txt"))
    lines = raw(test)
    speed, characters = speeds(systems | {"jieba": jieba.lcut}, lines), sum(map(len, lines))
    header = ["Grain", "Word F1, wiki", "Names whole in the novel, %", "Characters a word"]
    rows = (
        [
            name,
            word_f1(cut, test),
            _names_whole(cut, data / "tags" / "novel.txt"),
            characters / sum(len(cut(line)) for line in lines),
            speed[name],
        ]
        for name, cut in systems.items()
    )
    print_table([*header, "Million characters a second"], rows, digits=2)


def _names_whole(cut: Cut, path: Path) -> float:
    """Of the words with the class NAME, the share that are tokens."""
    hits = []
    for line in path.read_text(encoding="utf-8").splitlines():
        words, classes = zip(*(token.rsplit("/", 1) for token in line.split()), strict=True)
        gold, found = (
            list(pairwise(accumulate(map(len, some), initial=0)))
            for some in (words, cut("".join(words)))
        )
        hits += [span in found for span, kind in zip(gold, classes, strict=True) if kind == "NAME"]
    return 100 * sum(hits) / len(hits)
