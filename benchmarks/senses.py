"""Word senses in Chinese: accuracy, and the speed of sampling and tagging."""

import lzma
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

import spacy_unseg
from spacy_unseg.models.senses.chains import sample_senses
from spacy_unseg.models.senses.contexts import Reader, read_contexts
from spacy_unseg.models.senses.corpus import TokenCorpus
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.senses.trainer import train_senses
from spacy_unseg.models.senses.vectors import no_vectors

from ._common import Sentences, gold, print_table, raw
from ._senses import BASIC, BNP, SEEDS, measures, new_hdp, peers, print_scores, read_rows, tag


def run(data: Path) -> None:
    news = gold(data, "news")
    accuracy(data, news)
    print_table(["Sampler", "Million context words a second"], sampling(data))
    print_table(["Step", "CPU seconds"], [*training(data), *tagging(raw(news))], digits=2)


def accuracy(data: Path, news: Sentences) -> None:
    with (data / "senses-zh" / "dev.jsonl").open(encoding="utf-8") as lines:
        test = read_rows(lines)
    sentences = [row["words"] for rows in test.values() for row in rows] + news
    train = {
        target: [
            {"words": words, "index": index}
            for words in sentences
            if target in words
            for index, word in enumerate(words)
            if word == target
        ]
        for target in test
    }
    systems = {
        name: lambda seed, settings=settings: tag(sentences, test, settings, seed)
        for name, settings in {
            "Default": {},
            "Default without vectors": {"vectors": False},
            "Basic, as in the paper": BASIC,
            "BNP + position, as in the paper": BNP | {"positions": 3},
        }.items()
    }
    systems |= peers(train, test)
    systems["k-means on the labelled sentences alone"] = peers(test, test)["k-means"]
    untuned = dict(list(test.items())[1::2])  # the defaults were chosen on the other words

    def rows() -> Iterator[list[object]]:
        for name, system in systems.items():
            runs = [system(seed) for seed in SEEDS]
            yield [name, *measures(test, runs), measures(untuned, runs)[0]]

    print_scores(rows(), "Accuracy on the 9 words not tuned on")


def cpu_seconds(work: Callable[[], object], rounds: int = 3) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(rounds))


def english(data: Path) -> tuple[str, Sentences]:
    """The first word of SemEval-2010, and its 3,000 contexts."""
    with lzma.open(data / "semeval2010" / "train.jsonl.xz", "rt", encoding="utf-8") as lines:
        target, rows = next(iter(read_rows(islice(lines, 3000)).items()))
    return target, [row["words"] for row in rows]


def sampling(data: Path) -> Iterator[tuple[str, float]]:
    """Whole sweeps over the same contexts, read-outs included."""
    target, sentences = english(data)
    corpus, sweeps = TokenCorpus(sentences), 100
    windows = corpus.windows(np.flatnonzero(corpus.text == corpus.words.index(target)))
    contexts = read_contexts(windows, Reader(corpus.kinds, no_vectors(len(corpus.words)), 9, 0))
    millions = sweeps * len(contexts.words.values) / 1e6
    for name, values in (("Parametric", BASIC), ("Non-parametric", BNP)):
        settings = replace(SenseSettings(**values), warm_up=0, burn_in=0, sweeps=sweeps)
        arguments = contexts, settings.senses, settings, np.random.default_rng(0)
        yield name, millions / cpu_seconds(lambda a=arguments: sample_senses(*a))
    documents = np.split(contexts.words.values.astype(str), contexts.words.offsets[1:-1])
    model = new_hdp((document.tolist() for document in documents), 0)
    yield "tomotopy HDP", millions / cpu_seconds(lambda: model.train(sweeps, workers=1))


def training(data: Path) -> Iterator[tuple[str, float]]:
    target, sentences = english(data)
    long_run = BNP | {"sweeps": 2000, "burn_in": 500}
    for name, values in (("default settings", {}), ("BNP with the paper's 2,000 sweeps", long_run)):
        settings = SenseSettings(**values)
        yield (
            f"Training on {len(sentences):,} occurrences, {name}",
            cpu_seconds(lambda s=settings: train_senses(sentences, s, targets=[target]), rounds=2),
        )


def tagging(lines: list[str]) -> Iterator[tuple[str, float]]:
    nlp = spacy_unseg.train(lines)
    pipe = nlp.add_pipe("unseg_senses", config={"top_k": 100})
    yield (
        "Training 100 targets on the news",
        cpu_seconds(lambda: pipe.initialize(nlp=nlp, corpus=lines), rounds=1),
    )
    tokenizing, tagging = [], []
    for _ in range(5):
        spent = np.zeros(2)
        for first in range(0, len(lines), 1000):
            start = time.process_time()
            docs = [nlp.tokenizer(line) for line in lines[first : first + 1000]]
            middle = time.process_time()
            for doc in docs:
                pipe(doc)
            spent += middle - start, time.process_time() - middle
            del docs
        tokenizing.append(spent[0])
        tagging.append(spent[1])
    yield "Tokenizing the news", min(tokenizing)
    yield "Tagging it with those 100 targets", min(tagging)
