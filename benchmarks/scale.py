"""Time and memory at ten times the usual corpus: on one core, on two, and on a Dask cluster."""

import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import spacy
from distributed import Client

import spacy_unseg
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.models.segmenter.trainer import train_segmenter
from spacy_unseg.runtime.workers import Replicated, Workers
from spacy_unseg.text.rules import default_rules
from spacy_unseg.text.splitter import Splitter

from ._common import Cost, Sentences, cost, gold, print_table, training_text, word_f1, write_lines

CHARACTERS = 20_000_000
SHARDS = 16  # for counting bytes
FILES = 40
_CHAINS, _JUMP = 1000, 0.2


def run(data: Path) -> None:
    test, usual = gold(data, "pku"), training_text(data, "pku")
    large = generate(gold(data, "news"), CHARACTERS)
    with TemporaryDirectory() as name:
        folder = Path(name)
        corpora = [
            write_lines(folder / "usual.txt", usual),
            write_lines(folder / "large.txt", large),
        ]
        spacy_unseg.train(usual[:2000], jobs=2)  # compiles, if that is still to do
        header = ["Training", "Seconds", "Peak MB", "Word F1 on PKU"]
        print_table(header, _training(folder, *corpora, test), digits=2)
        print_table(["Annotating 20M characters", "Seconds", "Peak MB"], _annotating(folder, large))
    print_table(["Shards", "Word F1 on PKU"], _accuracy(usual, test), digits=2)
    header = [f"Bytes a character, in {SHARDS} shards", "2M characters", "20M characters"]
    few, many = _bytes(usual, test), _bytes(large, test)
    print_table(header, ([name, few[name], many[name]] for name in few), digits=2)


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
    return lines[: np.searchsorted(np.cumsum([len(line) for line in lines]), characters) + 1]


def _unseg(*arguments: object) -> Cost:
    return cost("-m", "spacy", "unseg", *map(str, arguments))


def _training(folder: Path, usual: Path, large: Path, test: Sentences) -> Iterator[list[object]]:
    def train(corpus: Path, *options: object) -> list[object]:
        spent = _unseg("train", corpus, folder / corpus.stem, "--overwrite", *options)
        f1 = word_f1(spacy.load(folder / corpus.stem).tokenizer.cut, test)
        return [spent.seconds, round(spent.megabytes), f1]

    for size, corpus in (("2M", usual), ("20M", large)):
        for jobs in (1, 2):
            yield [f"{size} characters, --jobs {jobs}", *train(corpus, "--jobs", jobs)]
        with _cluster(folder) as (address, processes):
            yield [f"{size} characters, two Dask workers", *train(corpus, "--scheduler", address)]
            scheduler, *workers = map(_peak_megabytes, processes)
            yield ["… the scheduler", "", scheduler, ""]
            yield ["… the larger worker", "", max(workers), ""]


def _annotating(folder: Path, lines: list[str]) -> Iterator[list[object]]:
    def segment(*options: object) -> list[object]:
        spent = _unseg("segment", folder / "usual", *options)
        return [spent.seconds, round(spent.megabytes)]

    (folder / "in").mkdir()
    for number in range(FILES):
        write_lines(folder / "in" / f"{number}.txt", lines[number::FILES])
    one = [folder / "large.txt", "--output", folder / "out.txt"]
    many = [folder / "in", "--output-dir", folder / "out", "--overwrite"]
    for name, options in (("One file", one), (f"{FILES} files", many)):
        for jobs in (1, 2):
            yield [f"{name}, --jobs {jobs}", *segment(*options, "--jobs", jobs)]
    with _cluster(folder) as (address, _):
        yield [f"{FILES} files, two Dask workers", *segment(*many, "--scheduler", address)]


@contextmanager
def _cluster(folder: Path) -> Iterator[tuple[str, list[subprocess.Popen]]]:
    """A scheduler and two workers on loopback, started as users start them."""
    file = folder / "scheduler.json"
    file.unlink(missing_ok=True)
    local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments: str) -> subprocess.Popen:
            command = [sys.executable, "-m", "dask", *arguments, *local, f"--scheduler-file={file}"]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.terminate)
            return process

        processes = [start("scheduler", "--port=0")]
        for _ in range(2):
            processes.append(start("worker", "--nthreads=1", "--no-nanny", "--memory-limit=0"))
        with Client(scheduler_file=str(file)) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, processes


def _peak_megabytes(process: subprocess.Popen) -> int:
    """Only Linux tells; elsewhere this is 0."""
    status = Path(f"/proc/{process.pid}/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) // 1024 if status.exists() else 0


def _accuracy(lines: list[str], test: Sentences) -> Iterator[list[object]]:
    """A cluster gives the model that as many jobs give."""
    for shards in (1, 8, 64):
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


def _bytes(lines: list[str], test: Sentences) -> dict[str, float]:
    meter, splitter = _Meter(SHARDS), Splitter(default_rules())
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

    def cut(text: str) -> list[str]:
        return [text[a:b] for a, b in pairwise(trained.model.word_starts(splitter(text)))]

    figures = {name: size / trained.characters for name, size in sizes.items()}
    return figures | {"(Word F1 on PKU)": word_f1(cut, test)}
