"""Copies of the text's clauses with other names in them, for training only.

The text has a few hundred people, and their names are either listed or unusual. From those alone,
the model would trust too little in a plain unlisted name such as 张小雨.
"""

import random
from collections.abc import Iterator
from itertools import pairwise

from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import tag_number
from ..lists.merged import GeneralLists
from .corpus import TaggedLine

# All tuned on development text
_COPIES = 2
_SHORT_NAMES = 0.3  # the share with two characters
_DOTTED_LINES = 0.2  # the share of lines that are copied with dots for their commas


class Variations:
    def __init__(self, lists: GeneralLists, seed: int = 0) -> None:
        entries = list(zip(lists.words, lists.glosses.tolist(), lists.jieba_tags, strict=True))
        person, foreigner = tag_number("nr"), tag_number("nrt")
        self._surnames = {word for word, gloss, _ in entries if gloss & Gloss.SURNAME}
        names = [(w, tag) for w, gloss, tag in entries if not gloss & (Gloss.COMMON | Gloss.PLACE)]
        self._chinese = [
            w for w, tag in names if tag == person and len(w) == 3 and w[0] in self._surnames
        ]
        self._foreign = [w for w, tag in names if tag == foreigner and 3 <= len(w) <= 5]
        self._random = random.Random(seed)

    def of(self, lines: list[TaggedLine]) -> list[list[str]]:
        return [words for line in lines for words in (*self._renamed(line), *self._dotted(line))]

    def _renamed(self, line: TaggedLine) -> Iterator[list[str]]:
        """Each clause that has a name, with the punctuation around it."""
        signs = [-1, *(i for i, tag in enumerate(line.tags) if not tag), len(line.tags)]
        for before, after in pairwise(signs):
            clause = list(zip(line.words, line.tags, strict=True))[max(before, 0) : after + 1]
            for _ in range(_COPIES):
                words = [self._name_like(word) if tag == "nr" else word for word, tag in clause]
                if words != [word for word, _ in clause]:
                    yield words

    def _name_like(self, name: str) -> str:
        """Made from parts of two listed names, so that it is seldom listed itself."""
        choose = self._random.choice
        if "·" in name:
            return f"{self._foreign_name()}·{self._foreign_name()}"
        if name[0] in self._surnames and 2 <= len(name) <= 3:
            given = choose(self._chinese)[1:]
            return choose(self._chinese)[0] + given[self._random.random() < _SHORT_NAMES :]
        return name

    def _foreign_name(self) -> str:
        first, second = self._random.choices(self._foreign, k=2)
        return self._random.choice([first, first[:2] + second[-2:]])

    def _dotted(self, line: TaggedLine) -> Iterator[list[str]]:
        """Some texts have the dot of a foreign name between their clauses too."""
        if "，" in line.words and self._random.random() < _DOTTED_LINES:
            yield ["·" if word == "，" else word for word in line.words]
