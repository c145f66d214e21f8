"""The time and memory of training and of start-up, and the speed of tokenizing."""

import random
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import rjieba
import spacy
from spacy.tokens import Doc

import spacy_unseg
from spacy_unseg.runtime.ahead import map_ahead
from spacy_unseg.text.batches import as_lines, groups

from ._common import (
    cost,
    gold,
    jieba_dictionary,
    print_table,
    raw,
    seconds,
    spacy_jieba,
    speeds,
    training_text,
    write_lines,
)

_JIEBA = "spacy.blank('zh', config={'nlp': {'tokenizer': {'segmenter': 'jieba'}}})"
_RJIEBA = """
import sys, rjieba
with open(sys.argv[1], encoding="utf-8") as lines, open(sys.argv[2], "w", encoding="utf-8") as out:
    for line in lines:
        out.write(" ".join(rjieba.cut(line.rstrip("\\n"))) + "\\n")
"""
_ALL = "overlap,tagger,entities,terms,senses"
_ENTRIES = 500_000
_COPIES = 10  # of the corpus, for `segment`


def run(data: Path) -> None:
    lines = training_text(data, "msr")
    with TemporaryDirectory() as name:
        folder = Path(name)
        models = {"Raw text": folder / "raw", "--base general": folder / "base"}
        spacy_unseg.train(lines[:2000], base="general", components=_ALL)
        print_table(
            ["Training, whole process", "seconds", "MB", "MB saved"], _commands(data, folder)
        )
        _training(lines)
        spacy_unseg.train(lines).to_disk(folder / "raw")
        spacy_unseg.train(lines, base="general").to_disk(folder / "base")
        _starting(models)
        _tokenizing(data, models)
        _many_texts(raw(gold(data, "msr")) * 5)
        _annotating(raw(gold(data, "msr")))
        _segmenting(models, write_lines(folder / "large.txt", lines * _COPIES), folder / "out.txt")


def _commands(data: Path, folder: Path) -> Iterator[list[object]]:
    corpus, out = data / "dermatology" / "raw.txt", folder / "out"
    for options in ([], ["--base", "general"]):
        used = cost("-m", "spacy", "unseg", "train", corpus, out, "--overwrite", *options)
        size = sum(file.stat().st_size for file in out.rglob("*")) / 1e6
        yield [" ".join(options) or "Raw text", used.seconds, round(used.megabytes), size]


def _training(lines: list[str]) -> None:
    from ._eleve import train_eleve

    found = seconds(
        {
            "Raw text": lambda: spacy_unseg.train(lines),
            "With all components": lambda: spacy_unseg.train(lines, components=_ALL),
            "ELeVE": lambda: train_eleve(lines),
        }
    )
    rows = ([name, spent, spent / found["Raw text"]] for name, spent in found.items())
    print_table(["Training, warm process", "seconds", "times raw text"], rows)


def _starting(models: dict[str, Path]) -> None:
    loads = {name: f"spacy.load({str(model)!r})" for name, model in models.items()}
    loads["spaCy with jieba"] = _JIEBA
    starts = [
        [cost("-c", f"import spacy; {load}('今天天气不错')") for load in loads.values()]
        for _ in range(2)
    ]
    best = map(min, zip(*starts, strict=True))
    rows = ([name, c.seconds, round(c.megabytes)] for name, c in zip(loads, best, strict=True))
    print_table(["Start-up to the first Doc", "seconds", "MB"], rows)


def _tokenizing(data: Path, models: dict[str, Path]) -> None:
    docs = {"load_general()": spacy_unseg.load_general()}
    docs["load_general(), without sentences"] = spacy_unseg.load_general(components=())
    docs |= {name: spacy.load(model) for name, model in models.items()}
    docs["Raw text, large user dictionary"] = with_dictionary = spacy.load(models["Raw text"])
    entries, start = _entries(), time.process_time()
    with_dictionary.tokenizer.add_words(entries)
    with_dictionary("今天")
    print(f"\nAdding {_ENTRIES:,} words takes {time.process_time() - start:.1f} s.")
    strings = {name: nlp.tokenizer.cut for name, nlp in docs.items()} | {"rjieba": rjieba.cut}
    docs["rjieba"] = _spacy_rjieba()
    for nlp in docs.values():
        nlp("今天")
    lines = raw(gold(data, "msr"))
    columns = [_with_empty_vocab(docs, lines), speeds(docs, lines, 15), speeds(strings, lines, 15)]
    rows = (
        [name, *(f"{c[name]:.2f} ({c[name] / c['rjieba']:.2f})" for c in columns)] for name in docs
    )
    print_table(["Million characters a second", "Docs, empty vocab", "Docs", "Strings"], rows)
    print(f"\nspaCy with jieba: {speeds({'': spacy_jieba()}, lines, rounds=2)['']:.2f}")


def _with_empty_vocab(pipelines: dict[str, spacy.Language], lines: list[str]) -> dict[str, float]:
    """A memory zone makes the vocab forget each round's words."""
    best = dict.fromkeys(pipelines, 0.0)
    for _ in range(7):
        for name, nlp in pipelines.items():
            with nlp.memory_zone():
                best[name] = max(best[name], speeds({name: nlp}, lines, rounds=1)[name])
    return best


def _many_texts(lines: list[str]) -> None:
    """By the wall clock. rjieba gets our batches and threads too, and every call is listed."""
    nlp, peer = spacy_unseg.load_general(), _spacy_rjieba()

    def peer_ahead() -> Iterator[Doc]:
        found = _rjieba_many(lines, threads=1)
        return peer.pipe(Doc(peer.vocab, words, [False] * len(words)) for words in found)

    strings = {
        "cut_many(texts)": lambda: nlp.tokenizer.cut_many(lines),
        "cut_many(texts, jobs=2)": lambda: nlp.tokenizer.cut_many(lines, jobs=2),
        "rjieba, a line a call": lambda: map(rjieba.cut, lines),
        "rjieba, batches on two threads": lambda: _rjieba_many(lines, threads=2),
    }
    docs = {
        "nlp.pipe(texts)": lambda: nlp.pipe(lines),
        "rjieba in nlp.pipe": lambda: peer.pipe(lines),
        "rjieba, batches on a second thread": peer_ahead,
    }
    for title, systems in {"Strings": strings, "Docs": docs}.items():
        found = _stream_speeds(systems, lines)
        plain, ahead = (speed for name, speed in found.items() if name.startswith("rjieba"))
        rows = ([name, s, s / plain, s / max(plain, ahead)] for name, s in found.items())
        header = [f"{title}, two cores", "M characters a second", "To plain rjieba", "To its best"]
        print_table(header, rows, digits=2)


def _rjieba_many(lines: list[str], threads: int) -> Iterator[list[str]]:
    """Like `cut_many`: one call for a batch, and a list of words for each line."""
    for words in map_ahead(rjieba.cut, map(as_lines, groups(lines)), threads):
        start = 0
        while start < len(words):
            end = words.index("\n", start)
            yield words[start:end]
            start = end + 1


def _annotating(lines: list[str]) -> None:
    """The README's example, in CPU time."""
    plain, full = spacy_unseg.load_general(), spacy_unseg.load_general("sentences,tagger,terms")
    systems = {
        "load_general(), a line a call": lambda: map(plain, lines),
        "With tags and keywords, a line a call": lambda: (full(t)._.keywords for t in lines),
        "With tags and keywords, nlp.pipe": lambda: (doc._.keywords for doc in full.pipe(lines)),
    }
    found = _stream_speeds(systems, lines, time.process_time)
    rows = ([name, speed, speed / max(found.values())] for name, speed in found.items())
    print_table(["Annotating", "M characters a second", "Ratio"], rows, digits=2)


def _stream_speeds(
    systems: dict[str, Callable[[], Iterable[object]]],
    lines: list[str],
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """Each system goes over all the lines, and its results are dropped as they come."""
    drained = {name: lambda _, s=system: deque(s(), 0) for name, system in systems.items()}
    return speeds(drained, ["".join(lines)], clock=clock)


def _segmenting(models: dict[str, Path], large: Path, out: Path) -> None:
    commands = {
        name: ["-m", "spacy", "unseg", "segment", model, large, "-o", out]
        for name, model in models.items()
    }
    commands["A script with rjieba"] = ["-c", _RJIEBA, large, out]
    rows = ([name, cost(*command).seconds] for name, command in commands.items())
    print_table(["Segmenting 20M characters", "seconds"], rows)


def _spacy_rjieba() -> spacy.Language:
    nlp = spacy.blank("zh")
    vocab = nlp.vocab

    def tokenize(text: str) -> Doc:
        words = rjieba.cut(text)
        return Doc(vocab, words, [False] * len(words))

    nlp.tokenizer = tokenize
    return nlp


def _entries() -> list[str]:
    """jieba's words, which match all over any text, and compounds of them."""
    words = [line.split()[0] for line in jieba_dictionary().read_text("utf-8").splitlines()]
    entries, rng = dict.fromkeys(words), random.Random(0)
    while len(entries) < _ENTRIES:
        entries[rng.choice(words) + rng.choice(words)] = None
    return list(entries)
