"""Copies of the text's clauses with longer words in them, for training the tagger.

The text has no compounds of the coarse grain, and none of the wrong words that a tokenizer makes.
Without these copies, the tagger would take any long unknown word for a name.
"""

import random
from collections.abc import Iterable, Iterator
from itertools import pairwise

from .corpus import TaggedLine

Clause = list[tuple[str, str]]  # words and their tags
Join = tuple[int, int, str]  # the first word, the end, and the tag of the whole

# The share of the clauses with such words that are copied. All tuned on development text.
_NAMES_JOINED, _NOUNS_JOINED, _WRONGLY_JOINED = 0.5, 0.2, 0.3
_TAG_OF_ENTITY = {"ORG": "nt", "GPE": "ns", "LOC": "ns", "FAC": "ns", "PRODUCT": "nz"}
_PHRASE = "l"
_NOMINAL = frozenset("n vn b".split())
_PLAIN = frozenset("nva")


def joined_copies(lines: Iterable[TaggedLine], seed: int = 0) -> Iterator[TaggedLine]:
    """Each is a clause with the punctuation around it, in which some words have become one."""
    rng = random.Random(seed)
    for line in lines:
        pairs = list(zip(line.words, line.tags, strict=True))
        signs = [-1, *(i for i, tag in enumerate(line.tags) if not tag), len(pairs)]
        for before, after in pairwise(signs):
            start, end = max(before, 0), after + 1
            names = [
                (first - start, last - start, _TAG_OF_ENTITY[label])
                for first, last, label in line.entities
                if before < first < last - 1 < after and label in _TAG_OF_ENTITY
            ]
            for copy in _copies(pairs[start:end], names, rng):
                yield TaggedLine([word for word, _ in copy], [tag for _, tag in copy])


def _copies(clause: Clause, names: list[Join], rng: random.Random) -> Iterator[Clause]:
    for share, joins in (
        (_NAMES_JOINED, names),
        (_NOUNS_JOINED, _compounds(clause)),
        (_WRONGLY_JOINED, _phrases(clause)),
        (1.0, _people_with_verbs(clause)),
    ):
        if rng.random() < share and (found := list(joins)):
            first, end, tag = rng.choice(found)
            words = [word for word, _ in clause[first:end]]
            words[0] = words[0][-1] if tag == _PHRASE else words[0]
            yield [*clause[:first], ("".join(words), tag), *clause[end:]]


def _compounds(clause: Clause) -> Iterator[Join]:
    for first in range(len(clause)):
        for end in range(first + 2, min(first + 3, len(clause)) + 1):
            words, tags = zip(*clause[first:end], strict=True)
            if _NOMINAL.issuperset(tags) and tags[-1] != "b" and min(map(len, words[:-1])) > 1:
                yield first, end, "n"


def _phrases(clause: Clause) -> Iterator[Join]:
    """Three characters with an adverb or particle in the middle: 皮太厚, 嚼不动."""
    for first in range(len(clause) - 2):
        words, tags = zip(*clause[first : first + 3], strict=True)
        if len(words[1] + words[2]) == 2 and tags[1] in ("d", "u") and {tags[0], tags[2]} <= _PLAIN:
            yield first, first + 3, _PHRASE


def _people_with_verbs(clause: Clause) -> Iterator[Join]:
    """A name and a verb of one character before a sign, such as 宝玉道, are no name."""
    tags = [tag for _, tag in clause[-3:]]
    if tags == ["nr", "v", ""] and len(clause[-2][0]) == 1:
        yield len(clause) - 3, len(clause) - 1, "v"
