"""Word F1 with each option, beside the ready-made segmenters."""

import io
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

import jieba
import thulac

import spacy_unseg

from ._common import OPTIONS, TEST_SETS, Cut, gold, print_table, trained, word_f1


def run(data: Path) -> None:
    general = spacy_unseg.load_general().tokenizer
    with redirect_stdout(io.StringIO()):
        peer = thulac.thulac(seg_only=True)
    systems: dict[str, Callable[[str], Cut]] = {"No corpus": lambda _: general.cut}
    for option in OPTIONS:
        systems[option] = lambda name, option=option: trained(data, name, option).tokenizer.cut
    systems["jieba"] = lambda _: jieba.lcut
    systems["thulac"] = lambda _: lambda text: [word for word, _ in peer.cut(text)]
    rows = (
        [system, *(word_f1(cut(name), gold(data, name)) for name in TEST_SETS)]
        for system, cut in systems.items()
    )
    print_table(["Word F1", *TEST_SETS], rows, digits=2)
