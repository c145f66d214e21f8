"""The five systems of Chen, Chang and Pei (2014), with punctuation as the only prior knowledge."""

from collections.abc import Iterator
from pathlib import Path

from thinc.api import Config

import spacy_unseg

from ._common import CONFIGS, gold, print_table, training_text, word_f1

# Each system's settings, and its F1 on PKU and MSR in the paper's table 2. From a random start
# the paper takes 1,000 sweeps, which would make this benchmark last over half an hour.
SYSTEMS = {
    "nVBE's cuts as counts for the decoder": ({"sweeps": 0}, 77.9, 78.2),
    "HDP": ({"start": "random", "sweeps": 200, "hmm": False}, 68.7, 69.9),
    "HDP+HMM": ({"start": "random", "sweeps": 200}, 75.3, 76.3),
    "HDP+nVBE": ({"hmm": False}, 79.3, 79.5),
    "Joint": ({}, 81.1, 81.7),
}


def run(data: Path) -> None:
    def score(settings: dict[str, object], name: str) -> float:
        config = Config().from_disk(CONFIGS / "paper.cfg", interpolate=False)
        config["nlp"]["tokenizer"]["segmenter"].update(settings)
        nlp = spacy_unseg.train(training_text(data, name), config=config)
        return word_f1(nlp.tokenizer.cut, gold(data, name))

    def rows() -> Iterator[list[object]]:
        for system, (settings, pku, msr) in SYSTEMS.items():
            yield [system, score(settings, "pku"), pku, score(settings, "msr"), msr]

    print_table(["Word F1", "pku", "paper", "msr", "paper"], rows())
