"""The package's own segmented and tagged text. docs/standard.md describes it."""

from pathlib import Path
from sys import intern
from typing import NamedTuple

FOLDER = Path(__file__).parents[1] / "text"
TAGS = frozenset("n nr ns nt nz nx t s f v vn vx a ad b z d r m q p c u y e o k i l".split())


class TaggedLine(NamedTuple):
    words: list[str]
    tags: list[str]  # "" for punctuation


def own_text() -> dict[str, list[TaggedLine]]:
    """The lines of each file, by its name without the suffix."""
    return {
        path.stem: [_parse(line) for line in path.read_text("utf-8").splitlines() if line.strip()]
        for path in sorted(FOLDER.glob("*.txt"))
    }


def _parse(line: str) -> TaggedLine:
    words, tags = [], []
    for token in line.split():
        word, _, tag = token.rpartition("/")
        is_tagged = bool(word) and tag.isascii() and tag.isalpha()
        words.append(intern(word if is_tagged else token))
        tags.append(intern(tag) if is_tagged else "")
    return TaggedLine(words, tags)
