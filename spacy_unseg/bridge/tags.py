"""Docs to the tagger's words, and its tag ids back to Docs."""

from typing import Any

import numpy as np
from spacy.attrs import IS_LOWER, IS_PUNCT, LEMMA, LENGTH, ORTH, POS, SPACY, TAG
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..kernels.buffers import BUFFER
from ..kernels.crf.decoder import NO_SCORES, checked_scores
from ..kernels.jit import kernel
from ..kernels.packed import Packed, specialize, unpack
from ..models.tagger.labels import TaggedWords
from ..models.tagger.model import NOT_GIVEN, Tagger, tag_ids
from ..text.lexical.descriptions import Words
from ..text.scan.characters import code_points, utf_32
from ..text.user.dictionary import UserDictionary
from .docs import CutText, doc_text
from .pos import pos_rules, refined

_READ: list[Any] = [TAG, POS, LEMMA, ORTH, SPACY, LENGTH, IS_PUNCT, IS_LOWER]
_TAG, _POS, _LEMMA, _ORTH, _SPACY, _LENGTH, _IS_PUNCT, _IS_LOWER = range(len(_READ))
_PUNCT, _SYM = int(IDS["PUNCT"]), int(IDS["SYM"])


class DocTagger:
    """A tagger for the Docs of one vocab, which keeps the tags' strings for good."""

    def __init__(self, tagger: Tagger, vocab: Vocab) -> None:
        self.tagger, self.vocab = tagger, vocab
        tags = [vocab.strings.add(tag, allow_transient=False) for tag in tagger.tags]  # type: ignore[call-arg]
        table = np.array([tags, [int(IDS[pos]) for pos in tagger.pos]], np.uint64)
        self._tables = Packed((table, pos_rules(tagger.labels if tagger.refines_pos else ())))
        examples = BUFFER, table, NOT_GIVEN, NO_SCORES
        self._fill = specialize(_fill, tagger.packed, self._tables, *examples)

    def __call__(
        self, doc: Doc, dictionary: UserDictionary | None, extra: np.ndarray | None = None
    ) -> np.ndarray:
        """uint64 (tokens, 3): TAG, POS and LEMMA. The Doc's own go first, then the dictionary's.

        `extra` is (tokens, labels): another model's scores, which are added before decoding.
        """
        rows, strings, given = doc.to_array(_READ), self.vocab.strings, NOT_GIVEN
        if dictionary is not None and dictionary.has_tags:
            listed = dictionary.tags_of([strings[orth] for orth in rows[:, _ORTH].tolist()])
            for i, tag in enumerate(listed):
                if tag and not rows[i, _TAG]:
                    rows[i, _TAG] = strings.add(tag)
        if np.count_nonzero(rows[:, _TAG]):
            given = self.tagger.choices([strings[tag] for tag in rows[:, _TAG].tolist()])
        extra = checked_scores(extra, len(doc), len(self.tagger.labels))
        text = utf_32(doc_text(doc, rows[:, _SPACY]))
        self._fill(self.tagger.packed, self._tables, text, rows, given, extra)
        return rows[:, :_ORTH]


@kernel
def _fill(
    model: Packed,
    tables: Packed,
    text: np.ndarray,
    rows: np.ndarray,
    given: np.ndarray,
    extra: np.ndarray,
) -> None:
    (table, rules), n, offset = unpack(tables), len(rows), 0
    starts, ends = np.empty(n, np.int64), np.empty(n, np.int64)
    for i in range(n):
        starts[i], ends[i] = offset, offset + np.int64(rows[i, _LENGTH])
        offset = ends[i] + np.int64(rows[i, _SPACY])
    ids = tag_ids(model, text[:], starts, ends, given, extra)
    for i in range(n):
        before = np.int64(table[_POS, ids[i - 1]]) if i else 0
        after = np.int64(table[_POS, ids[i + 1]]) if i + 1 < n else 0
        around = before, np.int64(table[_POS, ids[i]]), after
        pos = refined(rules, ids[i], rows[i, _ORTH], around, not rows[i, _IS_LOWER])  # type: ignore[arg-type]
        if pos == _PUNCT and not rows[i, _IS_PUNCT]:
            pos = _SYM
        rows[i, _TAG] = rows[i, _TAG] or table[_TAG, ids[i]]
        rows[i, _POS] = rows[i, _POS] or np.uint64(pos)
        rows[i, _LEMMA] = rows[i, _LEMMA] or rows[i, _ORTH]  # a Chinese word is its own lemma


def as_words(cut: CutText) -> Words:
    return Words(code_points(cut.text), cut.starts, cut.ends)


def gold_of(doc: Doc) -> TaggedWords:
    return TaggedWords.of([t.text for t in doc], [t.tag_ for t in doc], [t.pos_ for t in doc])


def has_gold(doc: Doc) -> bool:
    return len(doc) > 0 and (doc.has_annotation("TAG") or doc.has_annotation("POS"))
