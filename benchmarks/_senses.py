"""What the two sense benchmarks share: the data's form, the peers and the table."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import spacy
from spacy.tokens import Doc

from spacy_unseg.evaluation.senses import Occurrence, score_senses
from spacy_unseg.models.senses.corpus import CONTENT, kind_of

from ._common import print_table

PAPER = {"consolidate": False, "vectors": False, "warm_up": 100, "positions": 0}
PAPER |= {"sweeps": 60, "burn_in": 20, "read_every": 10}
BASIC = PAPER | {"senses": 5, "alpha": 1.0, "beta": 0.05, "gamma": 0.05, "window": 5}
BNP = PAPER | {"model": "nonparametric", "senses": 20, "window": 9, "positions": 3}
BNP |= {"alpha": 0.2, "beta": 0.01, "gamma": 0.2, "eta": 0.001}

Row = dict[str, Any]  # an occurrence: target, words, index and, for scoring alone, sense
Rows = Mapping[str, Sequence[Row]]
Labels = Mapping[str, Sequence[Hashable]]
Cluster = Callable[[Sequence[Row], Sequence[Row], int], Sequence[int]]


def read_rows(lines: Iterable[str]) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for row in map(json.loads, lines):
        row["words"][row["index"]] = row["target"]  # in English, with its part of speech
        rows[row["target"]].append(row)
    return dict(rows)


def tag(
    sentences: Iterable[Sequence[str]], test: Rows, settings: Mapping[str, Any], seed: int
) -> Labels:
    """Train the component on the sentences, and tag the test's occurrences."""
    nlp = spacy.blank("xx")
    pipe = nlp.add_pipe("unseg_senses", config={"targets": list(test), "settings": dict(settings)})
    pipe.learn(sentences, seed=seed)
    return {
        target: [pipe(Doc(nlp.vocab, row["words"]))[row["index"]]._.sense for row in rows]
        for target, rows in test.items()
    }


def features(row: Row, window: int, positions: int, *, content: bool = False) -> list[str]:
    words, at = row["words"], row["index"]
    near = [n for n in range(max(at - window, 0), min(at + window + 1, len(words))) if n != at]
    bag = [words[n] for n in near if not content or kind_of(words[n]) == CONTENT]
    return bag + [f"{words[n]}@{n - at}" for n in near if abs(n - at) <= positions]


def k_means(train: Sequence[Row], test: Sequence[Row], seed: int) -> Sequence[int]:
    """8 clusters of TF-IDF vectors: the words in ±5, and positions in ±2."""
    from sklearn.cluster import KMeans
    from sklearn.feature_extraction.text import TfidfVectorizer

    vectorizer = TfidfVectorizer(analyzer=lambda row: features(row, 5, 2))
    model = KMeans(8, n_init=5, random_state=seed).fit(vectorizer.fit_transform(train))
    return model.predict(vectorizer.transform(test)).tolist()


def hdp(train: Sequence[Row], test: Sequence[Row], seed: int) -> Sequence[int]:
    """The likeliest topic of the content words in ±10 and positions in ±2, after 100 sweeps."""
    import tomotopy

    model = tomotopy.HDPModel(min_cf=2, alpha=1.0, gamma=0.1, eta=0.1, initial_k=8, seed=seed)
    for context in filter(None, (features(row, 10, 2, content=True) for row in train)):
        model.add_doc(context)
    model.train(100, workers=1)
    docs = [model.make_doc(features(row, 10, 2, content=True)) for row in test]
    return [int(np.argmax(model.infer(d, workers=1)[0])) if len(d) else -1 for d in docs]


def peers(train: Rows, test: Rows) -> dict[str, Callable[[int], Labels]]:
    def each_target(cluster: Cluster) -> Callable[[int], Labels]:
        return lambda seed: {t: cluster(train[t], rows, seed) for t, rows in test.items()}

    return {
        "Most frequent sense": each_target(lambda _, rows, __: [0] * len(rows)),
        "k-means": each_target(k_means),
        "tomotopy HDP": each_target(hdp),
    }


def measures(test: Rows, runs: Sequence[Labels]) -> list[float]:
    """Accuracy, its standard deviation between the runs, V-measure, paired F, and senses."""
    scores = np.array(
        [
            score_senses(
                Occurrence(target, row["sense"], label, row.get("scored_in"))
                for target, rows in test.items()
                for row, label in zip(rows, labels[target], strict=True)
            )
            for labels in runs
        ]
    ) * [100, 100, 100, 1]
    accuracy, *rest = scores.mean(axis=0).tolist()
    return [accuracy, float(scores[:, 0].std(ddof=1)), *rest]


def print_scores(rows: Iterable[Sequence[object]], *more: str) -> None:
    print_table(["Model", "Accuracy", "SD", "V-measure", "Paired F", "Senses", *more], rows)
