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
from spacy_unseg.text.scan.units import fuse
from spacy_unseg.text.splitter import Splitter

from ._common import CONFIGS, Cut, gold, print_table, raw, training_text, word_f1

# Each system's settings, and its F1 on PKU and MSR in the paper's table 2. From a random start
# the paper takes 1,000 sweeps, which would make this benchmark five times as long.
SYSTEMS = {
    "HDP": ({"start": "random", "sweeps": 200, "hmm": False}, 68.7, 69.9),
    "HDP+HMM": ({"start": "random", "sweeps": 200}, 75.3, 76.3),
    "HDP+nVBE": ({"hmm": False}, 79.3, 79.5),
    "Joint": ({}, 81.1, 81.7),
}


def run(data: Path) -> None:
    print_table(["Word F1", "pku", "paper", "msr", "paper"], _rows(data))


def _rows(data: Path) -> Iterator[list[object]]:
    """One model a row serves both tests, so its corpus is the news and the raw text of both."""
    tests = gold(data, "pku"), gold(data, "msr")
    lines = training_text(data, "pku") + raw(tests[1])

    def row(system: str, cut: Cut, pku: object = "", msr: object = "") -> list[object]:
        return [system, word_f1(cut, tests[0]), pku, word_f1(cut, tests[1]), msr]

    with_offsets, without = _nvbe(lines)
    yield row("nVBE", with_offsets, 77.9, 78.2)
    yield row("nVBE without length offsets", without)
    for system, (settings, *published) in SYSTEMS.items():
        config = Config().from_disk(CONFIGS / "paper.cfg", interpolate=False)
        config["nlp"]["tokenizer"]["segmenter"].update(settings)
        yield row(system, spacy_unseg.train(lines, config=config).tokenizer.cut, *published)


def _nvbe(lines: list[str]) -> list[Cut]:
    """nVBE's own cuts, with the config's offsets and without. No decoder follows."""
    config = Config().from_disk(CONFIGS / "paper.cfg")
    settings = SegmenterSettings(**config["nlp"]["tokenizer"]["segmenter"])
    splitter = Splitter(atoms=False)
    corpus = encode(lines, splitter, settings.repeat_length)
    shards = Workers().hold(to_shards(corpus, alphabet_of(corpus), 1))
    autonomy = nvbe.autonomy(count_ngrams(shards, settings.max_length))

    def cut(bonuses: nvbe.Bonuses, text: str) -> list[str]:
        symbols, starts, gaps = fuse(splitter(text := f"\n{text}\n"))
        shard = Shard(0, np.maximum(symbols, EDGE), gaps[:-1], gaps, symbols, gaps)
        cuts = nvbe.cut_shard(shard, autonomy, bonuses)[0].cuts
        return [text[start:end] for start, end in pairwise(starts[cuts == 1].tolist())][1:-1]

    return [
        partial(cut, nvbe.bonuses(each, new_table(0)))
        for each in (settings, replace(settings, offsets=(0.0,)))
    ]
