"""Adding words and answers one call at a time, with and without a cut after each call."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import spacy_unseg

from ._common import jieba_dictionary, print_table

_CALLS = (500, 5000)
_TEXT = "今天天气不错，我们去公园散步。"
_CHANGES: dict[str, Callable[[Any, list[str]], None]] = {
    "`add_words`, with a tag": lambda tokenizer, words: tokenizer.add_words(words, tag="n"),
    "`add_words`, preferred": lambda tokenizer, words: tokenizer.add_words(words, force=False),
    "`correct`": lambda tokenizer, words: tokenizer.correct(words),
}


def run(data: Path) -> None:
    lines = jieba_dictionary().read_text("utf-8").splitlines()
    words = [line.split()[0] for line in lines[::50]]
    header = ["Seconds", *(f"{n:,} calls" for n in _CALLS), "Ratio", "All in one call"]
    print_table(header, _rows(words), digits=2)


def _rows(words: list[str]) -> Iterator[list[object]]:
    for name, change in _CHANGES.items():
        for cuts in (False, True):
            plans = [*([[word] for word in words[:n]] for n in _CALLS), [words[: _CALLS[1]]]]
            few, many, one = (min(_seconds(change, plan, cuts) for _ in range(2)) for plan in plans)
            yield [name + ", and a cut" * cuts, few, many, many / few, one]


def _seconds(change: Callable[[Any, list[str]], None], calls: list[list[str]], cuts: bool) -> float:
    tokenizer: Any = spacy_unseg.load_general().tokenizer
    tokenizer.cut(_TEXT)
    start = time.process_time()
    for words in calls:
        change(tokenizer, words)
        if cuts:
            tokenizer.cut(_TEXT)
    return time.process_time() - start
