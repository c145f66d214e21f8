"""Word senses in Chinese: accuracy, the clarity score, and the speed of sampling."""

import lzma
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from spacy_unseg.models.senses.chains import sample_senses
from spacy_unseg.models.senses.contexts import Reader, read_contexts
from spacy_unseg.models.senses.corpus import TokenCorpus
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.senses.trainer import train_senses
from spacy_unseg.models.senses.vectors import no_vectors

from ._common import Sentences, gold, jieba_dictionary, print_table, trained, training_text
from ._senses import BASIC, BNP, SEEDS, measures, new_hdp, peers, print_scores, read_rows, tag

PAIRS = 100


def run(data: Path) -> None:
    news = gold(data, "news")
    accuracy(data, news)
    print_table(["Pseudo-words", "Pairs", "AUC"], pseudo_words(data), digits=2)
    print_table(["Sampler", "Million context words a second"], sampling(data))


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
            "Default with three chains of the sampler": {"chains": 3},
            "The sampler without vectors": {"vectors": False},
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


def pseudo_words(data: Path) -> Iterator[list[object]]:
    """Does clarity rank a merged pair of words above its parts?

    No labels say which words are unambiguous and unrelated. So the parts are nouns of two or more
    characters in jieba's dictionary, paired at random among those of like frequency.
    """
    entries = map(str.split, jieba_dictionary().read_text("utf-8").splitlines())
    nouns = {word for word, _, kind in entries if kind == "n" and len(word) > 1}
    for name in ("pku", "dermatology", "novel"):
        cut = trained(data, name, "--base general").tokenizer.cut
        lines = list(map(cut, training_text(data, name)))
        counts = Counter(word for line in lines for word in line if word in nouns)
        parts = [word for word, count in counts.most_common(2 * PAIRS) if count >= 20]
        rng, merged = random.Random(0), {}
        for first in range(0, len(parts) - 9, 10):
            group = rng.sample(parts[first : first + 10], 10)
            merged |= {word: "+".join(group[n & ~1 :][:2]) for n, word in enumerate(group)}
        apart = clarities(lines, list(merged))
        together = clarities([[merged.get(w, w) for w in line] for line in lines], merged.values())
        yield [name, len(together), float(np.mean(together[:, None] > apart))]


def clarities(lines: Sentences, words: Iterable[str]) -> np.ndarray:
    model = train_senses(lines, SenseSettings(max_occurrences=50), targets=list(words))
    return np.array([target.clarity for target in model.targets.values()])
