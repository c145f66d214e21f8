"""Docs to the tagger's words, and its tag ids back to Docs."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from spacy.attrs import IDX, IS_PUNCT, LEMMA, LENGTH, ORTH, POS, SPACY, TAG
from spacy.parts_of_speech import IDS, PUNCT, SYM
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..models.tagger.labels import TaggedWords
from ..models.tagger.model import Tagger
from ..models.tagger.words import Words
from ..text.characters import code_points
from .docs import CutText, text_of

ATTRIBUTES: list[Any] = [TAG, POS, LEMMA]
_READ: list[Any] = [ORTH, SPACY, IDX, LENGTH, IS_PUNCT, *ATTRIBUTES]


def attribute_table(tagger: Tagger, vocab: Vocab) -> np.ndarray:
    """uint64 (tag ids, ATTRIBUTES), without lemmas. The vocab keeps the tags for good."""
    tags = [vocab.strings.add(tag, allow_transient=False) for tag in tagger.tags]  # type: ignore[call-arg]
    return np.array([(tag, IDS[pos], 0) for tag, pos in zip(tags, tagger.pos, strict=True)], "u8")


def attributes_of(doc: Doc, tagger: Tagger, table: np.ndarray, dictionary: Any) -> np.ndarray:
    """uint64 (tokens, ATTRIBUTES). What the Doc has goes first, then the user dictionary's tags."""
    rows, strings = doc.to_array(_READ), doc.vocab.strings
    text, known = text_of(doc.vocab, rows), rows[:, -len(ATTRIBUTES) :]
    starts = rows[:, 2].astype(np.int64)
    ends, given = starts + rows[:, 3].astype(np.int64), None
    if getattr(dictionary, "has_tags", False):
        listed = dictionary.tags_of([strings[orth] for orth in rows[:, 0].tolist()])
        for i, tag in enumerate(listed):
            if tag and not known[i, 0]:
                known[i, 0] = strings.add(tag)
    if is_partly_known := known.any():
        given = [strings[tag] for tag in known[:, 0].tolist()]
    found = table[tagger.tag_text(text, starts, ends, given)]
    found[(found[:, 1] == int(PUNCT)) > rows[:, 4], 1] = int(SYM)
    found[:, 2] = rows[:, 0]  # a Chinese word is its own lemma
    return np.where(known, known, found) if is_partly_known else found


def as_words(texts: Iterable[CutText]) -> Iterator[Words]:
    return (Words(code_points(text), starts, ends) for text, starts, ends in texts)


def gold_of(doc: Doc) -> TaggedWords:
    return TaggedWords.of([t.text for t in doc], [t.tag_ for t in doc], [t.pos_ for t in doc])


def has_gold(doc: Doc) -> bool:
    return len(doc) > 0 and (doc.has_annotation("TAG") or doc.has_annotation("POS"))
