"""ELeVE, the reference implementation of nVBE. As a script, it trains on the file it is given."""

import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from eleve import MemoryStorage, Segmenter

_CLAUSE = re.compile(r"\w+|\W")


def train_eleve(lines: Iterable[str]) -> Callable[[str], list[str]]:
    """Train on clauses, as the paper does, and return a function that cuts a text."""
    storage = MemoryStorage()
    for line in lines:
        for clause in re.findall(r"\w+", line):
            storage.add_sentence(list(clause))
    storage.update_stats()
    segmenter = Segmenter(storage)
    return lambda text: [
        "".join(word)
        for clause in _CLAUSE.findall(text)
        for word in segmenter.segment(list(clause))
    ]


if __name__ == "__main__":
    train_eleve(Path(sys.argv[1]).read_text(encoding="utf-8").splitlines())
