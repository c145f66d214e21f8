"""The package's own text, with its words, tags and entities. docs/standard.md describes it."""

import hashlib
import re
from pathlib import Path
from sys import intern
from typing import NamedTuple

from ...text.lexical.entities import LABEL_OF_TAG, Entity

FOLDER = Path(__file__).parents[1] / "text"
TAGS = frozenset("n nr ns nt nz nx t s f v vn vx a ad b z d r m q p c u y e o k i l".split())
# A word, with an entity's opening bracket before it, and its tag and a closing bracket after it
_TOKEN = re.compile(r"(\[(?=\S))?(\S+?)(?:/([a-z]+))?(?:\]([A-Z_]+))?(?!\S)")


class TaggedLine(NamedTuple):
    words: list[str]
    tags: list[str]  # "" for punctuation
    entities: tuple[Entity, ...] = ()  # by the numbers of the words


def own_text() -> dict[str, list[TaggedLine]]:
    """The lines of each file, by its name without the suffix."""
    return {
        path.stem: [_parse(line) for line in path.read_text("utf-8").splitlines() if line.strip()]
        for path in sorted(FOLDER.glob("*.txt"))
    }


def own_lines() -> list[TaggedLine]:
    return [line for lines in own_text().values() for line in lines]


def text_checksum(*features: object) -> str:
    """Of what trained weights depend on: the text, and any `features` of their model."""
    digest = hashlib.sha256(repr(features).encode())
    for path in sorted(FOLDER.glob("*.txt")):
        digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()


def _parse(line: str) -> TaggedLine:
    words: list[str] = []
    tags, entities, start = [], [], None
    for opening, word, tag, label in _TOKEN.findall(line):
        start = len(words) if opening else start
        words.append(intern(word))
        tags.append(intern(tag))
        if start is None and tag in LABEL_OF_TAG:
            entities.append(Entity(len(words) - 1, len(words), LABEL_OF_TAG[tag]))
        elif start is not None and label:
            entities.append(Entity(start, len(words), label))
            start = None
    return TaggedLine(words, tags, tuple(entities))
