"""How a Doc holds its overlapping ambiguities. Reading them needs no numba."""

from typing import Any

from spacy.tokens import Span

from ..models.overlap.ambiguity import Ambiguity, describe

SPANS_KEY = "overlaps"
CHANGED, KEPT = "CHANGED", "KEPT"  # the labels of the spans
RECORD = "overlap_record"  # the name in `doc.user_data` of what `span._.overlap` unpacks


def get_overlap(span: Span) -> Ambiguity | None:
    key: Any = ("._.", RECORD, span.start_char, span.end_char)
    record = span.doc.user_data.get(key)
    if record is None:
        return None
    offset, length, *vote = record
    return describe(span.text[offset : offset + length], span.start_char + offset, *vote)
