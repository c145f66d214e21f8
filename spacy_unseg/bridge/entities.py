"""Docs to the recognizer's words, and its entities back to Docs."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from spacy.attrs import ENT_IOB, ENT_TYPE
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from ..models.encoder.heads import Heads
from ..models.entities.model import Recognizer
from ..models.entities.trainer import MarkedWords
from ..text.lexical.entities import LABEL_OF_TAG, Entity
from ..text.user.dictionary import UserDictionary
from .docs import read_doc
from .tags import as_words

ATTRIBUTES: list[Any] = [ENT_IOB, ENT_TYPE]
_MISSING, _INSIDE, _OUTSIDE, _BEGINS = range(4)  # the values of ENT_IOB
_PART_OF_SPEECH = re.compile("[a-z]{1,4}|[A-Z][a-z]|[A-Z]{1,2}|DE[CGRV]|ETC|MSP")
_HOLDS_NAMES = ("ORG", "FAC", "WORK_OF_ART")  # such an entity may have a person or a place in it


def entity_attributes(
    model: Recognizer, doc: Doc, dictionary: UserDictionary | None, heads: Heads | None
) -> np.ndarray:
    """uint64 (tokens, 2): ENT_IOB and ENT_TYPE. The Doc's own go first, then the dictionary's."""
    rows: Any = doc.to_array(ATTRIBUTES)
    cut, extra = read_doc(doc), None
    if heads:
        from ..models.encoder.word_scores import mark_scores

        extra = mark_scores(heads, *cut, model.labels)
    taken, names = rows[:, 0] & 1 == 1, []  # _INSIDE or _BEGINS
    if dictionary is not None and dictionary.has_tags:
        for i, tag in enumerate(dictionary.tags_of([token.text for token in doc])):
            if (label := label_of(tag)) and not taken[i]:
                names.append(Entity(i, i + 1, label))
    rows[~taken] = _OUTSIDE, 0
    for start, _, label in names:
        taken[start] = label not in ("PERSON", "GPE")
    spans = model.find(as_words(cut), taken, extra).tolist()
    found = [Entity(start, end, model.labels[label]) for start, end, label in spans]
    for start, end, label in _with_names(found, names) if names else found:
        rows[start:end] = _INSIDE, doc.vocab.strings.add(label)
        rows[start, 0] = _BEGINS
    return rows


@lru_cache(maxsize=1024)
def label_of(tag: str) -> str:
    """The label that a tag of the user dictionary stands for. A part of speech has none."""
    if tag in IDS or _PART_OF_SPEECH.fullmatch(tag):
        return LABEL_OF_TAG.get(tag[:2], "")
    return "PERSON" if tag == "PER" else tag


def _with_names(found: Sequence[Entity], names: Sequence[Entity]) -> Iterator[Entity]:
    """The user's names replace what the model has found there, unless that is a longer name."""
    left = {name.start: name for name in names}
    for entity in found:
        inside = [i for i in range(entity.start, entity.end) if i in left]
        if not inside or (entity.label in _HOLDS_NAMES and entity.end - entity.start > 1):
            yield entity
            for i in inside:
                del left[i]
    yield from left.values()


def marked_words(text: Doc, reference: Doc, labels: Sequence[str] | None = None) -> MarkedWords:
    """The tokens of `text`, with the entities of a Doc of the same text, or those with `labels`.

    Nothing is known of a token that an entity cuts through, or that the reference leaves missing.
    """
    cut = read_doc(text)
    spans = [(e.start_char, e.end_char, e.label_) for e in reference.ents]
    spans = [span for span in spans if labels is None or span[2] in labels]
    spans += [(t.idx, t.idx + len(t), "") for t in reference if t.ent_iob == _MISSING]
    entities = []
    for start, end, label in spans:
        first, last = np.searchsorted(cut.ends, start, "right"), np.searchsorted(cut.starts, end)
        if first < last:
            fits = cut.starts[first] == start and cut.ends[last - 1] == end
            entities.append(Entity(int(first), int(last), label if fits else ""))
    return MarkedWords([token.text for token in text], entities)
