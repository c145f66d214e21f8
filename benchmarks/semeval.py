"""Word senses on 65 of the 100 words of SemEval-2010 task 14. It takes about 20 minutes.

Every model learns from the unlabelled training contexts alone, and then tags the test set.
"""

import lzma
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy_unseg.models.senses.settings import SenseSettings

from ._senses import BASIC, BNP, SEEDS, Labels, Rows, measures, peers, print_scores, read_rows, tag


def zipf_senses(train: Rows) -> dict[str, int]:
    """A target's own contexts were chosen for it, so its frequency is taken from the others'."""
    own = {t: Counter(word for row in rows for word in row["words"]) for t, rows in train.items()}
    everywhere = sum(own.values(), Counter())
    law, senses = SenseSettings(zipf=0.27), {}
    for target, counts in own.items():
        lemma = target.rpartition(".")[0]
        elsewhere = everywhere[lemma] - counts[lemma], everywhere.total() - counts.total()
        senses[target] = law.senses_for(*elsewhere)
    return senses


def systems(train: Rows, test: Rows) -> dict[str, Callable[[int], Labels]]:
    sentences = {target: [row["words"] for row in rows] for target, rows in train.items()}
    zipf = zipf_senses(train)

    def alone(settings: Callable[[str], dict[str, Any]]) -> Callable[[int], Labels]:
        return lambda seed: {
            target: tag(sentences[target], {target: rows}, settings(target), seed)[target]
            for target, rows in test.items()
        }

    def together(**settings: Any) -> Callable[[int], Labels]:
        everything = [words for group in sentences.values() for words in group]
        return lambda seed: tag(everything, test, settings, seed)

    return {
        "Basic": alone(lambda _: BASIC),
        "Basic + Zipf": alone(lambda target: BASIC | {"senses": zipf[target]}),
        "BNP": alone(lambda _: BNP),
        "BNP + position": alone(lambda _: BNP | {"positions": 3}),
        "Default": together(),
        "Default, `min_clarity = 0`": together(min_clarity=0),
        "Default, `chains = 3`": together(chains=3),
        "Default, `senses = 20`, `merge_above = 0.6`, `min_share = 0.005`": together(
            senses=20, merge_above=0.6, min_share=0.005
        ),
        **peers(train, test),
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
