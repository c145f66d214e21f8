"""Word F1 with each option, beside the ready-made segmenters."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from ._common import OPTIONS, TEST_SETS, Cut, base, gold, print_table, trained, word_f1
from ._peers import peer


def run(data: Path) -> None:
    print_table(["Word F1", *TEST_SETS, "mean"], _rows(data), digits=2)


def _rows(data: Path) -> Iterator[list[object]]:
    def row(system: str, cut_for: Callable[[str], Cut]) -> list[object]:
        scores = [word_f1(cut_for(name), gold(data, name)) for name in TEST_SETS]
        return [system, *scores, mean(scores)]

    for kind in ("general", "news"):
        yield row(f"{kind}, no corpus", lambda _, kind=kind: base(kind))
    for option in OPTIONS:
        yield row(option, lambda name, option=option: trained(data, name, option).tokenizer.cut)
    for system in ("jieba", "thulac", "wapic", "zh_core_web_sm", "LAC"):
        yield row(system, lambda _, system=system: peer(system))
