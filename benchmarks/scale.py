"""How training grows with the corpus, and what a cluster would have to hold and send."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import spacy_unseg
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.models.segmenter.trainer import train_segmenter
from spacy_unseg.runtime.workers import Replicated, Workers
from spacy_unseg.text.splitter import default_splitter

from ._common import Sentences, cost, gold, print_table, training_text, word_f1, write_lines

TINY, USUAL, LARGE = 12_000, 1_200_000, 12_000_000  # characters
SHARDS = 16  # for counting bytes
_ROUNDS = 3  # of which the quickest counts
_CHAINS, _JUMP = 1000, 0.2


def run(data: Path) -> None:
    lines = generate(gold(data, "news"), LARGE)
    with TemporaryDirectory() as folder:
        header = ["Training", "12,000 characters", "1.2M", "12M", "Growth"]
        print_table(header, _growth(Path(folder), lines))
    print_table(["Shards", "Word F1 on PKU"], _accuracy(data), digits=2)
    few, many = _bytes(_first(lines, USUAL)), _bytes(lines)
    header = [f"Bytes a character, in {SHARDS} shards", "1.2M characters", "12M characters"]
    print_table(header, ([name, few[name], many[name]] for name in few))


def generate(sentences: Sentences, characters: int) -> list[str]:
    """Distinct lines from a chain of word bigrams, in which every fifth word is drawn afresh."""
    words = np.array([word for sentence in sentences for word in (*sentence, "\n")], object)
    _, kinds, counts = np.unique(words, return_inverse=True, return_counts=True)
    places, firsts = np.argsort(kinds, kind="stable"), np.cumsum(counts) - counts
    random = np.random.default_rng(0)
    walk = [random.integers(len(words), size=_CHAINS)]
    for _ in range(int(1.1 * characters * len(words) / sum(map(len, words)) / _CHAINS)):
        kind = kinds[walk[-1]]
        following = (places[firsts[kind] + random.integers(counts[kind])] + 1) % len(words)
        fresh = random.integers(len(words), size=_CHAINS)
        walk.append(np.where(random.random(_CHAINS) < _JUMP, fresh, following))
    lines = list(dict.fromkeys("".join(words[np.array(walk).T.ravel()]).split()))
    return _first(lines, characters)


def _first(lines: list[str], characters: int) -> list[str]:
    return lines[: np.searchsorted(np.cumsum([len(line) for line in lines]), characters) + 1]


def _growth(folder: Path, lines: list[str]) -> Iterator[list[object]]:
    """The tiny corpus gives the fixed cost, which would hide growth that is faster than linear."""
    corpora = [write_lines(folder / f"{n}.txt", _first(lines, n)) for n in (TINY, USUAL, LARGE)]
    for system, options in (("--base general", ["--base", "general"]), ("Raw text", [])):
        train = ["-m", "spacy", "unseg", "train", "--overwrite", *options]
        cost(*train, corpora[0], folder / "model")  # compiles and builds, if that is still to do
        rounds = [[cost(*train, c, folder / "model") for c in corpora] for _ in range(_ROUNDS)]
        costs = [min(runs, key=attrgetter("cpu_seconds")) for runs in zip(*rounds, strict=True)]
        for unit, (tiny, usual, large) in (
            ("CPU seconds", [spent.cpu_seconds for spent in costs]),
            ("peak MB", [round(spent.megabytes) for spent in costs]),
        ):
            yield [f"{system}, {unit}", tiny, usual, large, (large - tiny) / (usual - tiny)]


def _accuracy(data: Path) -> Iterator[list[object]]:
    """A cluster gives the model that as many jobs give."""
    lines, test = training_text(data, "pku"), gold(data, "pku")
    for shards in (8, 64):
        yield [shards, word_f1(spacy_unseg.train(lines, jobs=shards).tokenizer.cut, test)]


class _Meter(Workers):
    """Notes the bytes that each kind of step is given and gives back."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self.steps: dict[str, list[tuple[int, int, int]]] = defaultdict(list)

    def map(self, function: Callable[..., Any], items: Sequence[Any], *shared: Any) -> list[Any]:
        outcomes = Workers(2).map(function, items, *shared)
        self.steps[function.__name__].append((_size(items), _size(shared), _size(outcomes)))
        return outcomes


def _size(value: Any) -> int:
    if isinstance(value, Replicated):
        return _size(value.value)
    return (
        sum(map(_size, value)) if isinstance(value, list | tuple) else getattr(value, "nbytes", 0)
    )


def _bytes(lines: list[str]) -> dict[str, float]:
    meter, splitter = _Meter(SHARDS), default_splitter()
    trained = train_segmenter(lines, splitter, SegmenterSettings(), workers=meter)
    shards, counts, _ = meter.steps["sweep"][-1]
    parts = np.array([returned - given for given, _, returned in meter.steps["sweep"]])
    changes = parts.reshape(SegmenterSettings().sweeps, -1).sum(axis=1)
    with_grams = meter.steps["_count_level"][-1][0]
    sizes = {
        "Shards, on the workers": shards,
        "N-gram counts, gathered once": sum(s[2] - with_grams for s in meter.steps["_count_level"]),
        "N-gram scores, on every worker": meter.steps["cut_shard"][0][1],
        "Word counts, on every worker": counts,
        "Changes in the first sweep": changes[0],
        "Changes in a later sweep, mean": float(np.mean(changes[1:])),
    }
    return {name: size / trained.characters for name, size in sizes.items()}
