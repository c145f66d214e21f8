"""Reading the data, timing, and printing tables."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import accumulate, pairwise
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any, NamedTuple

import spacy
from spacy.language import Language

import spacy_unseg
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.files import read_documents, read_segmented

CONFIGS = Path(__file__).parent.parent / "configs"
TEST_SETS = "pku msr cityu dermatology novel forum cantonese weibo wiki classical".split()
OPTIONS: dict[str, dict[str, Any]] = {
    "--base general": {"base": "general"},
    "--base news": {"base": "news"},
    "--lexicon general": {"lexicon": "general"},
    "Raw text": {},
}

Sentences = list[list[str]]
Cut = Callable[[str], Sequence[str]]

# Started from a small process, because a child's peak memory starts at its parent's.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[2:], check=True)
seconds = time.perf_counter() - start
used = resource.getrusage(resource.RUSAGE_CHILDREN)
open(sys.argv[1], "w").write(f"{seconds} {used.ru_maxrss} {used.ru_utime + used.ru_stime}")
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float


def gold(data: Path, name: str) -> Sentences:
    """The segmented sentences of a test set, or of "news"."""
    split = {"news": "train", "weibo": "dev", "wiki": "dev"}.get(name, "test")
    return list(read_segmented(data / name / f"{split}.seg.txt"))


def raw(sentences: Sentences) -> list[str]:
    return ["".join(words) for words in sentences]


def spans(words: Iterable[str]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate(map(len, words), initial=0)))


def training_text(data: Path, name: str) -> list[str]:
    """The raw text for a test set. As in the papers, it includes the test's own text."""
    lines = raw(gold(data, name))
    if (data / name / "raw.txt").exists():
        return [document.text for document in read_documents(data / name / "raw.txt")] + lines
    return raw(gold(data, "news")) + lines if name in ("pku", "msr") else lines


@cache
def trained(data: Path, name: str, option: str) -> Any:
    """The pipeline for a test set, with one of the OPTIONS. It is shared, so don't change it."""
    return spacy_unseg.train(training_text(data, name), **OPTIONS[option])


@cache
def base(name: str) -> Cut:
    """The base "general" or "news", with no corpus."""
    return spacy_unseg.train(None, base=name).tokenizer.cut


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def words_of(nlp: Language) -> Callable[[str], list[str]]:
    return lambda text: [token.text for token in nlp(text) if not token.is_space]


def word_f1(cut: Cut, sentences: Sentences) -> float:
    """In percent."""
    return 100 * score_words(map(cut, raw(sentences)), sentences).f1


def spacy_jieba() -> Language:
    return spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})


def jieba_dictionary() -> Path:
    spec = find_spec("jieba")
    if spec is None or spec.origin is None:
        raise SystemExit('The benchmarks need their peers: pip install ".[benchmarks]"')
    return Path(spec.origin).with_name("dict.txt")


def speeds(
    systems: Mapping[str, Callable[[str], object]],
    lines: Sequence[str],
    rounds: int = 7,
    clock: Callable[[], float] = time.process_time,
) -> dict[str, float]:
    """Millions of characters a second, a line a call. The systems take turns; the best counts."""
    best = dict.fromkeys(systems, float("inf"))
    for _ in range(rounds):
        for name, system in systems.items():
            start = clock()
            for line in lines:
                system(line)
            best[name] = min(best[name], clock() - start)
    return {name: sum(map(len, lines)) / least / 1e6 for name, least in best.items()}


def seconds(tasks: Mapping[str, Callable[[], object]], rounds: int = 2) -> dict[str, float]:
    """The tasks take turns, and the best time of each counts."""
    systems = {name: lambda _, t=task: t() for name, task in tasks.items()}
    found = speeds(systems, ["."], rounds, time.perf_counter)
    return {name: 1e-6 / speed for name, speed in found.items()}


def cost(
    *arguments: str | Path, env: Mapping[str, str] | None = None, cwd: Path | None = None
) -> Cost:
    """The wall time and peak memory of a whole Python process with these arguments."""
    with NamedTemporaryFile("r") as report:
        command = [
            sys.executable,
            "-c",
            _MEASURE,
            report.name,
            sys.executable,
            *map(str, arguments),
        ]
        done = subprocess.run(
            command, env=env, cwd=cwd, capture_output=True, text=True, check=False
        )
        if done.returncode:
            raise SystemExit(done.stderr)
        wall, peak, cpu = map(float, report.read().split())
    return Cost(wall, peak / (2**20 if sys.platform == "darwin" else 2**10), cpu)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 1) -> None:
    """In Markdown, a row as soon as it is ready."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = [f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
