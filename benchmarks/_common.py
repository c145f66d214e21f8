"""Reading the data, timing, and printing tables."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import NamedTuple

import spacy
from spacy.language import Language

from spacy_unseg.evaluation.words import score_words
from spacy_unseg.files import read_documents, read_segmented

CONFIGS = Path(__file__).parent.parent / "configs"
TEST_SETS = ("pku", "msr", "cityu", "dermatology")

Sentences = list[list[str]]

# Started from a small process, because a child's peak memory starts at its parent's.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[2:], check=True)
seconds = time.perf_counter() - start
open(sys.argv[1], "w").write(f"{seconds} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}")
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def gold(data: Path, name: str) -> Sentences:
    """The segmented sentences of a test set, or of "news"."""
    return list(read_segmented(data / name / f"{'train' if name == 'news' else 'test'}.seg.txt"))


def raw(sentences: Sentences) -> list[str]:
    return ["".join(words) for words in sentences]


def training_text(data: Path, name: str) -> list[str]:
    """The raw text for a test set. As in the papers, it includes the test's own text."""
    lines = raw(gold(data, name))
    if name == "dermatology":
        return [document.text for document in read_documents(data / name / "raw.txt")] + lines
    return lines if name == "cityu" else raw(gold(data, "news")) + lines


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def words_of(nlp: Language) -> Callable[[str], list[str]]:
    return lambda text: [token.text for token in nlp(text) if not token.is_space]


def word_f1(cut: Callable[[str], Sequence[str]], sentences: Sentences) -> float:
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
    systems: Mapping[str, Callable[[str], object]], lines: Sequence[str], rounds: int = 7
) -> dict[str, float]:
    """Millions of characters a second, a line a call. The systems take turns; the best counts."""
    best = dict.fromkeys(systems, float("inf"))
    for _ in range(rounds):
        for name, system in systems.items():
            start = time.perf_counter()
            for line in lines:
                system(line)
            best[name] = min(best[name], time.perf_counter() - start)
    return {name: sum(map(len, lines)) / seconds / 1e6 for name, seconds in best.items()}


def cost(*arguments: str | Path, env: Mapping[str, str] | None = None) -> Cost:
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
        done = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
        if done.returncode:
            raise SystemExit(done.stderr)
        seconds, peak = map(float, report.read().split())
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 1) -> None:
    """In Markdown, a row as soon as it is ready."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = [f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
