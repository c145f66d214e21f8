"""A label is a tag together with a part of speech of Universal Dependencies."""

import re
from collections.abc import Container, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

UNIVERSAL = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
_FINER = re.compile("[a-z]{2}|n[rst][a-z]{1,2}")  # such as uj, nrt and ntch
_SYNONYMS = dict(
    pair.split(":")
    for pair in "PER:nr LOC:ns ORG:nt TIME:t NOUN:n PROPN:nz VERB:v ADJ:a ADV:d nx:eng w:x".split()
)


def nearest_tag(tag: str, known: Container[str]) -> str:
    """Of the `known` tags, the one that a user's tag stands for or is a kind of. Else ""."""
    wider = (tag[:2], tag[:1]) if _FINER.fullmatch(tag) else ()
    return next((near for near in (tag, _SYNONYMS.get(tag, tag), *wider) if near in known), "")


class Label(NamedTuple):
    """In tagged text, either may be "" for unknown."""

    tag: str
    pos: str = ""

    def agrees(self, known: "Label") -> bool:
        return known.tag in ("", self.tag) and known.pos in ("", self.pos)


class TaggedWords(NamedTuple):
    words: Sequence[str]
    labels: Sequence[Label]

    @classmethod
    def of(cls, words: Sequence[str], tags: Sequence[str], pos: Sequence[str]) -> "TaggedWords":
        """Either of `tags` and `pos` may be empty. A sign that has neither is punctuation."""
        labels = []
        for word, tag, part in zip_longest(words, tags, pos, fillvalue=""):
            is_sign = not (tag or part or any(map(str.isalnum, word)))
            labels.append(Label(tag, "PUNCT" if is_sign else part if part in UNIVERSAL else ""))
        return cls(words, labels)


def joined(sentences: Sequence[TaggedWords]) -> tuple[list[str], list[Label]]:
    """The words and labels of all sentences, with a line end after each."""
    return (
        list(chain.from_iterable((*words, "\n") for words, _ in sentences)),
        list(chain.from_iterable((*labels, Label("")) for _, labels in sentences)),
    )
