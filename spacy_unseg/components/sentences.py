"""The component `unseg_sentences`: sentence boundaries by rule, behind any tokenizer."""

import numpy as np
from spacy.attrs import IDX, IS_SPACE, ORTH, SENT_START, SPACY
from spacy.language import Language
from spacy.tokens import Doc

from ..bridge.docs import text_of
from ..text.sentences import sentence_starts


@Language.component("unseg_sentences", assigns=["token.is_sent_start", "doc.sents"])
def set_sentences(doc: Doc) -> Doc:
    """Mark the tokens that begin a sentence. A token whose mark is set already keeps it."""
    if not len(doc) or doc.has_annotation("DEP"):  # a parse fixes the sentences
        return doc
    rows = doc.to_array([ORTH, SPACY, IDX, IS_SPACE, SENT_START])
    offsets, is_space, given = rows[:, 2:].T.astype(np.int64)
    words = np.flatnonzero(is_space == 0)
    firsts = np.searchsorted(offsets[words], sentence_starts(text_of(doc.vocab, rows)))
    marks = np.full(len(doc), -1, np.int64)
    marks[words[firsts[(firsts > 0) & (firsts < len(words))]]] = marks[0] = 1
    doc.from_array([SENT_START], np.where(given, given, marks).astype(np.uint64))  # type: ignore[arg-type]
    return doc
