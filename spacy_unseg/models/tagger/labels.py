"""A label is a tag together with a part of speech of Universal Dependencies."""

from collections.abc import Container, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

UNIVERSAL = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
_FINER = frozenset(  # the tags of ICTCLAS, Peking University and jieba that are kinds of another
    "ag al an bg bl cc dc df dg dl mg mq ng nl nr1 nr2 nrf nrfg nrg nrj nrt nsf ntc ntcb ntcf ntch "
    "nth nto nts ntu pba pbei qg qt qv rg rr ry rys ryt ryv rz rzs rzt rzv tg ud ude1 ude2 ude3 "
    "udeng udh ug uguo uj ul ule ulian uls usuo uv uyy uz uzhe uzhi vd vf vg vi vl vq vshi vu "
    "vx vyou wb wd wf wh wj wky wkz wm wn wp ws wt ww wyy wyz xu xx yg zg".split()
)
_SYNONYMS = dict(
    pair.split(":")
    for pair in "PER:nr LOC:ns ORG:nt TIME:t NOUN:n PROPN:nz VERB:v ADJ:a ADV:d nx:eng w:x".split()
)


def nearest_tag(tag: str, known: Container[str]) -> str:
    """Of the `known` tags, the one that a user's tag stands for or is a kind of. Else ""."""
    wider = (tag[:2], tag[:1]) if tag in _FINER else ()
    nears = (near for name in (tag, *wider) for near in (name, _SYNONYMS.get(name, name)))
    return next((near for near in nears if near in known), "")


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
