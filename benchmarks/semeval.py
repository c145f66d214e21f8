"""Word senses on 65 of the 100 words of SemEval-2010 task 14.

Every model learns from the unlabelled training contexts alone, and then tags the test set.
"""

import lzma
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._senses import BASIC, BNP, Labels, Rows, measures, peers, print_scores, read_rows, tag

SEEDS = range(2)


def systems(train: Rows, test: Rows) -> dict[str, Callable[[int], Labels]]:
    sentences = {target: [row["words"] for row in rows] for target, rows in train.items()}

    def alone(settings: dict[str, Any]) -> Callable[[int], Labels]:
        return lambda seed: {
            target: tag(sentences[target], {target: rows}, settings, seed)[target]
            for target, rows in test.items()
        }

    def together(**settings: Any) -> Callable[[int], Labels]:
        everything = [words for group in sentences.values() for words in group]
        return lambda seed: tag(everything, test, settings, seed)

    others = peers(train, test)
    return {
        "Default": together(),
        "Most frequent sense": others["Most frequent sense"],
        "k-means": others["k-means"],
        "Basic, as in the paper": alone(BASIC),
        "BNP + position, as in the paper": alone(BNP),
        "Default, `chains = 3`": together(chains=3),
    }


def run(data: Path) -> None:
    with lzma.open(data / "semeval2010" / "train.jsonl.xz", "rt", encoding="utf-8") as lines:
        train = read_rows(lines)
    with (data / "semeval2010" / "test.jsonl").open(encoding="utf-8") as lines:
        test = read_rows(lines)
    print_scores(
        [name, *measures(test, [system(seed) for seed in SEEDS])]
        for name, system in systems(train, test).items()
    )
