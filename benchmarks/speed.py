"""The time and memory of training from raw text, start-up, and tokenizing."""

import os
import random
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import rjieba
import spacy
from spacy.tokens import Doc

from ._common import (
    cost,
    gold,
    jieba_dictionary,
    print_table,
    raw,
    spacy_jieba,
    speeds,
    training_text,
    write_lines,
)

_JIEBA = "spacy.blank('zh', config={'nlp': {'tokenizer': {'segmenter': 'jieba'}}})"
_ENTRIES = 500_000


def run(data: Path) -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        corpus = write_lines(folder / "corpus.txt", training_text(data, "pku"))
        model = folder / "model"
        env = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache")}
        train = ["-m", "spacy", "unseg", "train", corpus, model, "--overwrite"]
        eleve = Path(__file__).with_name("_eleve.py")
        print_table(
            ["Training, whole process", "seconds", "MB"],
            [
                ["First run, with compilation", *cost(*train, env=env)],
                ["Later runs", *min(cost(*train, env=env) for _ in range(3))],
                ["ELeVE", *min(cost(eleve, corpus) for _ in range(3))],
            ],
        )
        loads = {"spacy-unseg": f"spacy.load({str(model)!r})", "spaCy with jieba": _JIEBA}
        starts = [
            [
                cost("-c", f"import spacy; {load}('今天天气不错')", env=env)
                for load in loads.values()
            ]
            for _ in range(5)
        ]
        best = map(min, zip(*starts, strict=True))
        rows = [[name, *least] for name, least in zip(loads, best, strict=True)]
        print_table(["Start-up to the first Doc", "seconds", "MB"], rows, digits=2)
        _tokenizing(data, model, write_lines(folder / "user.txt", _entries()))


def _tokenizing(data: Path, model: Path, user_dict: Path) -> None:
    with_dictionary = spacy.load(model)
    start = time.perf_counter()
    with_dictionary.tokenizer.initialize(user_dict=user_dict)
    with_dictionary("今天")
    print(
        f"\nA user dictionary of {_ENTRIES:,} entries loads in {time.perf_counter() - start:.1f} s."
    )

    systems = {
        "spacy-unseg": spacy.load(model),
        "with that user dictionary": with_dictionary,
        "rjieba as spaCy's tokenizer": _spacy_rjieba(),
        "rjieba and Doc(), without nlp()": _spacy_rjieba().tokenizer,
        "spacy-unseg, without nlp()": spacy.load(model).tokenizer,
        "spaCy with jieba": spacy_jieba(),
    }
    for system in systems.values():
        system("今天")
    pku, msr = raw(gold(data, "pku")), raw(gold(data, "msr"))
    columns = [speeds(systems, pku, rounds=1), speeds(systems, pku), speeds(systems, msr)]
    print_table(
        ["Million characters a second", "pku, empty vocab", "pku", "msr"],
        ([name, *(column[name] for column in columns)] for name in systems),
        digits=2,
    )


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
