"""The own text as the entities learn from it: with other names, and with a tokenizer's faults."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...models.entities.trainer import MarkedWords
from ...text.lexical.entities import NUMBERS, Entity
from .corpus import TaggedLine

# All tuned on the entity benchmark
_SWAPPED = 0.3  # the share of names that give way to another one with the same label
_BROKEN = 0.1  # the share of the words of names that are cut in two
_SPELLED = 0.05  # the share of lines that are cut into characters


class NameVariations:
    def __init__(self, lines: Sequence[TaggedLine], seed: int = 0) -> None:
        self._lines, self._random = lines, random.Random(seed)
        names = defaultdict(set)
        for line in lines:
            for start, end, label in line.entities:
                names[label].add(tuple(line.words[start:end]))
        self._names = {label: sorted(found) for label, found in names.items()}

    def __iter__(self) -> Iterator[MarkedWords]:
        """Each line once. They vary in another way each time."""
        return map(self._varied, self._lines)

    def _varied(self, line: TaggedLine) -> MarkedWords:
        is_spelled = self._random.random() < _SPELLED
        words: list[str] = []
        entities, done = [], 0

        def add(parts: Sequence[str]) -> None:
            words.extend("".join(parts) if is_spelled else parts)

        for start, end, label in line.entities:
            add(line.words[done:start])
            first, name = len(words), line.words[start:end]
            add(name if label in NUMBERS else self._name_like(name, label))
            entities.append(Entity(first, len(words), label))
            done = end
        add(line.words[done:])
        return MarkedWords(words, entities)

    def _name_like(self, name: Sequence[str], label: str) -> list[str]:
        """A name of one character stays, as its place in the sentence fits no other."""
        if len("".join(name)) > 1 and self._random.random() < _SWAPPED:
            other = self._random.choice(self._names[label])
            name = other if len("".join(other)) > 1 else name
        parts: list[str] = []
        for word in name:
            is_broken = len(word) > 2 and not word.isascii() and self._random.random() < _BROKEN
            gap = self._random.randrange(1, len(word)) if is_broken else 0
            parts += filter(None, (word[:gap], word[gap:]))
        return parts
