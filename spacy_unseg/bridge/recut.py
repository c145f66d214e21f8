"""Cut stretches of a Doc anew, in place, and keep what is annotated around them.

spaCy's retokenizer would make a pass over the whole Doc for every split, and it leaves the
token indices in `doc.spans` as they were. So the Doc is filled again, once for all changes.
"""

import weakref
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy import attrs
from spacy.tokens import Doc, Span, SpanGroup

_OF_THE_WORD = [attrs.NORM, attrs.LEMMA, attrs.TAG, attrs.POS, attrs.MORPH]
_OF_THE_PLACE = [attrs.SENT_START, attrs.ENT_IOB, attrs.ENT_TYPE, attrs.ENT_KB_ID, attrs.ENT_ID]
_ATTRS = [attrs.ORTH, attrs.SPACY, *_OF_THE_WORD, *_OF_THE_PLACE, attrs.HEAD, attrs.DEP]
_ORTH, _SPACY, _NORM = range(3)
_SENT_START, _ENT_IOB, _HEAD, _DEP = map(
    _ATTRS.index, (attrs.SENT_START, attrs.ENT_IOB, attrs.HEAD, attrs.DEP)
)
_IN_ENTITY, _BEGINS_ENTITY = 1, 3
_NOT_A_START = np.uint64(2**64 - 1)  # -1
_KEPT = (
    "cats",
    "sentiment",
    "user_hooks",
    "user_token_hooks",
    "user_span_hooks",
    "has_unknown_spaces",
    "noun_chunks_iterator",
    "_context",
)


class Change(NamedTuple):
    """The tokens from `first` up to `end`, with no space inside, become `words`."""

    first: int
    end: int
    words: list[str]


def recut(doc: Doc, changes: Sequence[Change]) -> list[Change]:
    """Make the changes, which must be in order and apart, and return those that were made.

    A change is left out if a sentence, an entity or a span begins or ends inside it. New tokens
    have no tags, lemmas or extension values, and the last of a change takes the old ones' place
    in the parse.
    """
    table = doc.to_array(_ATTRS)
    # Of a Doc that comes straight from a tokenizer, only the first sentence start is set.
    bare = not doc.spans and np.count_nonzero(table[:, _NORM + 1 :]) == (table[0, _SENT_START] == 1)
    if not bare:
        edges = _edges(doc, table)
        changes = [change for change in changes if not edges[change.first + 1 : change.end].any()]
    if not changes:
        return []
    sources, places = _sources(changes, len(doc))
    rows, tensor = table.take(sources, axis=0), doc.tensor[sources] if doc.tensor.size else None
    for (_, old_end, words), place in zip(changes, places, strict=True):
        end = place + len(words)
        rows[end - 1, _SPACY] = table[old_end - 1, _SPACY]
        rows[place:end, _ORTH] = [doc.vocab.strings.add(word) for word in words]
        rows[place : end - 1, _SPACY] = rows[place:end, _NORM:_SENT_START] = 0
        later = rows[place + 1 : end]  # only the first piece begins a sentence or an entity
        later[later[:, _SENT_START] == 1, _SENT_START] = _NOT_A_START
        later[later[:, _ENT_IOB] == _BEGINS_ENTITY, _ENT_IOB] = _IN_ENTITY
        if tensor is not None:
            tensor[place:end] = 0
    _drop_extensions(doc, changes)
    if bare:
        _refill(doc, rows)
        doc.from_array([attrs.NORM], rows[:, _NORM])  # type: ignore[arg-type]
    else:
        _refill_annotated(doc, table, rows, changes, places)
    if tensor is not None:
        doc.tensor = tensor
    return list(changes)


def _edges(doc: Doc, table: np.ndarray) -> np.ndarray:
    """For each gap between tokens, whether a sentence, an entity or a span begins or ends there."""
    tags = table[:, _ENT_IOB]
    edges = np.append((table[:, _SENT_START] == 1) | (tags == _BEGINS_ENTITY), True)
    edges[1:-1] |= (tags[1:] != tags[:-1]) & (tags[1:] != _IN_ENTITY)
    for group in doc.spans.values():
        for span in group:
            edges[span.start] = edges[span.end] = True
    return edges


def _drop_extensions(doc: Doc, changes: Sequence[Change]) -> None:
    """A token's values are kept under its offset, where another token will now start."""
    data: dict[Any, Any] = doc.user_data
    keys = [
        k for k in data if isinstance(k, tuple) and k[::3] == ("._.", None) and k[2] is not None
    ]
    offsets = {token.idx for first, end, _ in changes if keys for token in doc[first:end]}
    for key in keys:
        if key[2] in offsets:
            del data[key]


def _sources(changes: Sequence[Change], length: int) -> tuple[list[int], list[int]]:
    """The old token that each new one takes after, and the first new token of each change."""
    sources: list[int] = []
    places = []
    done = 0
    for first, end, words in changes:
        sources += range(done, first)
        places.append(len(sources))
        sources += [first] + [end - 1] * (len(words) - 1)
        done = end
    sources += range(done, length)
    return sources, places


def _refill(doc: Doc, rows: np.ndarray) -> None:
    """Give the Doc these words and spaces, and keep what is known of it as a whole."""
    kept, origin = [getattr(doc, name) for name in _KEPT], doc.mem.refs
    # Tokens that the caller took from the Doc earlier point into its old memory.
    weakref.finalize(doc, id, doc.mem).atexit = False
    words, spaces = rows[:, _ORTH].tolist(), rows[:, _SPACY].tolist()
    Doc.__init__(doc, doc.vocab, words, spaces, user_data=doc.user_data)
    doc.mem.refs.extend(origin)
    for name, value in zip(_KEPT, kept, strict=True):
        setattr(doc, name, value)


def _refill_annotated(
    doc: Doc, table: np.ndarray, rows: np.ndarray, changes: Sequence[Change], places: list[int]
) -> None:
    growth = np.zeros(len(doc) + 1, np.int64)
    for first, end, words in changes:
        growth[end] = len(words) - (end - first)
    moved = np.arange(len(growth)) + growth.cumsum()  # where each old gap is now
    if doc.has_annotation("DEP"):
        _move_heads(doc, table, rows, changes, places, moved[:-1].copy())
    groups = {
        key: (group, [(moved[s.start], moved[s.end], s.label, s.kb_id, s.id) for s in group])
        for key, group in doc.spans.items()
    }
    _refill(doc, rows)
    doc.from_array(_ATTRS[_NORM:], rows[:, _NORM:])  # type: ignore[arg-type]
    for key, (group, described) in groups.items():
        spans = [
            Span(doc, start, end, label, kb_id=kb_id, span_id=span_id)
            for start, end, label, kb_id, span_id in described
        ]
        doc.spans[key] = SpanGroup(doc, name=group.name, attrs=group.attrs, spans=spans)


def _move_heads(
    doc: Doc,
    table: np.ndarray,
    rows: np.ndarray,
    changes: Sequence[Change],
    places: list[int],
    moved: np.ndarray,
) -> None:
    """Set the heads in `rows`. `moved` is the new index of each old token that stays."""
    old_heads = np.arange(len(table)) + table[:, _HEAD].astype(np.int64)
    for (first, end, words), place in zip(changes, places, strict=True):
        moved[first:end] = place + len(words) - 1
    heads = np.empty(len(rows), np.int64)
    heads[moved] = moved[old_heads]
    for (first, end, words), place in zip(changes, places, strict=True):
        last, root = place + len(words) - 1, doc[first:end].root.i
        heads[place:last], rows[place:last, _DEP] = last, doc.vocab.strings.add("dep")
        heads[last], rows[last, _DEP] = moved[old_heads[root]], table[root, _DEP]
    rows[:, _HEAD] = (heads - np.arange(len(rows))).astype(np.uint64)
