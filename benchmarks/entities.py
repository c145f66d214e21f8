"""Entity F1, by label too, and speed, beside zh_core_web_sm and LAC."""

import json
import time
from collections.abc import Callable, Iterable
from itertools import accumulate
from pathlib import Path
from statistics import mean
from typing import Any

from spacy.language import Language

import spacy_unseg

from ._common import print_table, speeds
from ._peers import lac, simplified, spacy_pipeline

Span = tuple[int, int, str]
Test = list[tuple[str, set[Span]]]  # texts, each with its entities
Find = Callable[[str], Iterable[Span]]

TESTS = ("wiki", "weibo", "news", "resume")
LABELS = {"PERSON": "PER", "PER": "PER", "GPE": "LOC", "FAC": "LOC", "LOC": "LOC", "ORG": "ORG"}


def run(data: Path) -> None:
    tests = {name: read_test(data, name) for name in TESTS}
    general, precise = spacy_unseg.load_general("entities"), spacy_unseg.load_precise("entities")

    def trained(**options: Any) -> Callable[[str], Find]:
        """The corpus is the test's text, without its labels."""
        return lambda name: found_by(
            spacy_unseg.train(
                texts_of(tests[name]), base="general", components="entities", **options
            )
        )

    systems: dict[str, Callable[[str], Find]] = {
        "`general`": lambda _: found_by(general),
        "… adapted": trained(),
        "… taught": trained(teacher="precise"),
        "`precise`": lambda _: found_by(precise),
        "zh_core_web_sm": lambda _: lambda text: found_by(spacy_pipeline())(simplified(text)),
        "LAC": lambda _: found_by_lac,
    }
    scores = {
        system: [entity_f1(find_for(name), test) for name, test in tests.items()]
        for system, find_for in systems.items()
    }
    print_table(
        ["Entity F1", *TESTS, "mean"],
        (
            [name, *(s[""] for s in found), mean(s[""] for s in found)]
            for name, found in scores.items()
        ),
    )
    kinds = ("PER", "LOC", "ORG")
    print_table(
        [f"F1 by label: {' / '.join(kinds)}", *TESTS],
        (
            [name, *(" / ".join(f"{s[k]:.0f}" if k in s else "–" for k in kinds) for s in found)]
            for name, found in scores.items()
        ),
    )
    print_table(
        ["Entities that begin or end inside a token", *TESTS],
        (
            [name, *(cut_through(nlp, test) for test in tests.values())]
            for name, nlp in (("`general`", general), ("`precise`", precise))
        ),
    )
    _speed(general, tests)


def _speed(general: Language, tests: dict[str, Test]) -> None:
    calls = {"`general`": general, "zh_core_web_sm": spacy_pipeline(), "LAC": lac().run}
    found = speeds(
        calls, [text for test in tests.values() for text in texts_of(test)[:200]], rounds=3
    )
    lines = [text for test in tests.values() for text in texts_of(test)[200:250]]
    unread = spacy_unseg.load_precise("entities")
    unread("。")
    found |= speeds({"`precise`, on all cores": unread}, lines, 1, time.perf_counter)
    print_table(["Thousand characters a second", ""], ([k, 1000 * v] for k, v in found.items()))


def read_test(data: Path, name: str) -> Test:
    lines = (data / "entities" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [(r["text"], set(map(tuple, r["entities"]))) for r in map(json.loads, lines)]


def texts_of(test: Test) -> list[str]:
    return [text for text, _ in test]


def found_by(nlp: Language) -> Find:
    return lambda text: [(e.start_char, e.end_char, e.label_) for e in nlp(text).ents]


def found_by_lac(text: str) -> list[Span]:
    words, tags = zip(*lac().run(simplified(text)), strict=True)
    ends = accumulate(map(len, words))
    return [(end - len(word), end, tag) for word, tag, end in zip(words, tags, ends, strict=True)]


def entity_f1(find: Find, test: Test) -> dict[str, float]:
    """In percent, for each label that the test has, and under "" for all of these."""
    gold = {(n, *span) for n, (_, spans) in enumerate(test) for span in spans}
    labels = {span[-1] for span in gold}
    found = {
        (n, a, b, LABELS.get(label))
        for n, (text, _) in enumerate(test)
        for a, b, label in find(text)
    }

    def f1(kept: set[str]) -> float:
        ours, theirs = ({span for span in side if span[-1] in kept} for side in (found, gold))
        return 200 * len(ours & theirs) / (len(ours) + len(theirs))

    return {"": f1(labels)} | {label: f1({label}) for label in labels}


def cut_through(nlp: Language, test: Test) -> int:
    docs = ((nlp.make_doc(text), spans) for text, spans in test)
    return sum(doc.char_span(a, b) is None for doc, spans in docs for a, b, _ in spans)
