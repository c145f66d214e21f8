"""The five systems of Chen, Chang and Pei (2014) under configs/paper.cfg."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from thinc.api import Config

import spacy_unseg
from spacy_unseg.kernels.table import new_table
from spacy_unseg.models.segmenter import nvbe
from spacy_unseg.models.segmenter.corpus import EDGE, Shard, alphabet_of, encode, to_shards
from spacy_unseg.models.segmenter.ngrams import count_ngrams
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.runtime.workers import Workers
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.text.units import fuse

from ._common import CONFIGS, gold, print_table, training_text, word_f1

# Each system's settings, and its F1 on PKU and MSR in the paper's table 2. From a random start
# the paper takes 1,000 sweeps, which would make this benchmark last over half an hour.
SYSTEMS = {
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
        (pku, pku_bare), (msr, msr_bare) = (_nvbe(data, name) for name in ("pku", "msr"))
        yield ["nVBE", pku, 77.9, msr, 78.2]
        yield ["nVBE without length offsets", pku_bare, "", msr_bare, ""]
        for system, (settings, pku, msr) in SYSTEMS.items():
            yield [system, score(settings, "pku"), pku, score(settings, "msr"), msr]

    print_table(["Word F1", "pku", "paper", "msr", "paper"], rows())


def _nvbe(data: Path, name: str) -> list[float]:
    """The F1 of nVBE's own cuts, with the config's offsets and without. No decoder follows."""
    config = Config().from_disk(CONFIGS / "paper.cfg")
    settings = SegmenterSettings(**config["nlp"]["tokenizer"]["segmenter"])
    splitter = Splitter(atoms=False)
    corpus = encode(training_text(data, name), splitter, settings.repeat_length)
    shards = Workers().hold(to_shards(corpus, alphabet_of(corpus), 1))
    autonomy = nvbe.autonomy(count_ngrams(shards, settings.max_length))

    def cut(bonuses: nvbe.Bonuses, text: str) -> list[str]:
        symbols, starts, gaps = fuse(splitter(text := f"\n{text}\n"))
        shard = Shard(0, np.maximum(symbols, EDGE), gaps[:-1], gaps, symbols, gaps)
        cuts = nvbe.cut_shard(shard, autonomy, bonuses)[0].cuts
        return [text[start:end] for start, end in pairwise(starts[cuts == 1].tolist())][1:-1]

    return [
        word_f1(partial(cut, nvbe.bonuses(each, new_table(0))), gold(data, name))
        for each in (settings, replace(settings, offsets=(0.0,)))
    ]
