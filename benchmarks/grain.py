"""The three grains: word F1 on text in a fine standard, the words' length, and speed."""

from functools import partial
from pathlib import Path

import jieba

import spacy_unseg
from spacy_unseg.files import read_segmented
from spacy_unseg.settings import Grain

from ._common import print_table, raw, speeds, word_f1


def run(data: Path) -> None:
    test, tokenizer = (
        list(read_segmented(data / "wiki" / "dev.seg.txt")),
        spacy_unseg.load_general().tokenizer,
    )
    systems = {grain.value: partial(tokenizer.cut, grain=grain) for grain in Grain}
    systems["jieba"] = lambda text: [word for word in jieba.cut(text) if not word.isspace()]
    lines = raw(test)
    speed, characters = speeds(systems, lines), sum(map(len, lines))
    rows = (
        [name, word_f1(cut, test), characters / sum(len(cut(line)) for line in lines), speed[name]]
        for name, cut in systems.items()
    )
    header = ["Grain", "Word F1", "Characters a word", "Million characters a second"]
    print_table(header, rows, digits=2)
