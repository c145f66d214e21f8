"""Docs to the text that the model of terms reads, and its cuts back to Docs."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import TAG
from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, SpanGroup

from ..models.tagger.model import Tagger
from ..models.terms.keywords.tags import tag_marks
from ..models.terms.phrases.keys import NO_DOMAIN  # noqa: F401 (for the component)
from ..models.terms.phrases.text import (
    GIVEN,
    STARTS_WORD,
    MarkedText,
    add_tags,
    mark_names,
    mark_text,
)
from ..text.scan.characters import code_points
from ..text.splitter import default_splitter
from .docs import CutBatch, CutText, cutter_of
from .recut import Change, recut

_AMOUNTS = frozenset("DATE TIME MONEY PERCENT QUANTITY CARDINAL ORDINAL".split())


def read_tokens(tokens: CutText, tokenizer: Any) -> MarkedText:
    """The text as cut, with the gaps that the tokenizer's rules and dictionary settle."""
    return _read(tokens.text, np.concatenate(tokens[1:]), tokenizer)


def read_batch(batch: CutBatch, tokenizer: Any, *, for_sampler: bool) -> MarkedText:
    """Only the sampler needs the gaps, so otherwise the rules are not applied again."""
    cutter, tokens = cutter_of(tokenizer), batch.joined
    if for_sampler or (cutter and len(tokenizer.dictionary)):
        return read_tokens(tokens, tokenizer)
    units = (cutter.splitter if cutter else default_splitter()).without_rules(tokens.text)
    return mark_text(code_points(tokens.text), units, np.concatenate(tokens[1:]))


def split_batch(batch: CutBatch, marked: MarkedText) -> Iterator[MarkedText]:
    """Each text, with its line end as a word."""
    marked.marks[batch.offsets[1:] - 1] = STARTS_WORD | GIVEN
    marked.marks[batch.offsets] |= STARTS_WORD | GIVEN
    for start, end in pairwise(batch.offsets.tolist()):
        yield MarkedText(marked.codes[start:end], marked.marks[start:end])


def read_cut(text: str, tokenizer: Any) -> MarkedText:
    """Cut a text without building a Doc."""
    return _read(text, tokenizer.cutter().word_starts(text, tokenizer.dictionary), tokenizer)


def read_words(words: list[str]) -> MarkedText:
    """A segmented sentence."""
    return _read("".join(words), np.cumsum(list(map(len, words))), None)


def _read(text: str, cuts: np.ndarray, tokenizer: Any) -> MarkedText:
    if cutter := cutter_of(tokenizer):
        units = cutter.settled_units(text, tokenizer.dictionary)
    else:
        units = default_splitter()(text)
    return mark_text(code_points(text), units, cuts)


def mark_entities(marked: MarkedText, doc: Doc, tokens: CutText) -> None:
    """So that keywords keep them whole."""
    names = (span for span in doc.ents if len(span) > 1 and span.label_ not in _AMOUNTS)
    mark_names(marked, ((tokens.starts[s.start], tokens.ends[s.end - 1]) for s in names))


def words_of(text: str, marked: MarkedText) -> CutText:
    bounds = np.flatnonzero(marked.marks & STARTS_WORD)
    return CutText(text, bounds[:-1], bounds[1:])


def given_tags(doc: Doc | None, tokens: CutText, dictionary: Any) -> list[str] | None:
    """The Doc's own tags, then the user dictionary's, or "". None if there are none at all."""
    given: list[str] | None = None
    if doc is not None and doc.has_annotation("TAG"):
        given = [doc.vocab.strings.as_string(key) for key in doc.to_array(TAG).tolist()]
    if dictionary is not None and dictionary.has_tags:
        places = zip(tokens.starts.tolist(), tokens.ends.tolist(), strict=True)
        listed = dictionary.tags_of([tokens.text[start:end] for start, end in places])
        given = [a or b for a, b in zip(given or listed, listed, strict=True)]
    return given


def mark_ids(
    marked: MarkedText, tokens: CutText, tagger: Tagger, ids: np.ndarray, dictionary: Any
) -> None:
    """Mark the tags that the tagger has given already. Those of the dictionary go first."""
    if given := given_tags(None, tokens, dictionary):
        choices = tagger.choices(given)
        ids = np.where(choices, choices - 1, ids)
    add_tags(marked, tokens.starts, tokens.ends, _marks_by_id(tagger.tags, ())[ids])


def mark_doc_tags(
    marked: MarkedText, doc: Doc, tokens: CutText, tagger: Tagger, wanted: tuple[str, ...]
) -> bool:
    """Mark the Doc's own tags, if every token has one of the tagger's. Tell whether it was so."""
    marks = list(map(_marks_by_key(tagger.tags, wanted).get, doc.to_array(TAG).tolist()))
    if None in marks:
        return False
    add_tags(marked, tokens.starts, tokens.ends, np.array(marks, np.uint16))
    return True


def mark_tags(
    marked: MarkedText,
    tokens: CutText,
    tagger: Tagger,
    given: Sequence[str] | None,
    wanted: tuple[str, ...] = (),
) -> None:
    """Mark each token's tag. Ranking reads the tagger's set of tags, and `wanted` any set."""
    ids = tagger.tag_text(*tokens, given)
    marks = _marks_by_id(tagger.tags, wanted)[ids]
    if given is not None and wanted:
        found = [tagger.tags[i] for i in ids.tolist()]
        shown = [a or b for a, b in zip(given, found, strict=True)]
        marks = tag_marks(found, [tag not in wanted for tag in shown])
    add_tags(marked, tokens.starts, tokens.ends, marks)


@cache
def _marks_by_id(tags: tuple[str, ...], wanted: tuple[str, ...]) -> np.ndarray:
    return tag_marks(tags, [bool(wanted) and tag not in wanted for tag in tags])


@cache
def _marks_by_key(tags: tuple[str, ...], wanted: tuple[str, ...]) -> dict[int, int]:
    return dict(zip(map(get_string_id, tags), _marks_by_id(tags, wanted).tolist(), strict=True))


def keyword_spans(doc: Doc, tokens: CutText, places: list[list[int]]) -> SpanGroup:
    """The occurrences that are whole tokens. A keyword with none has its occurrences widened."""
    found = _align(tokens, places)
    shown = {place[0] for place, _, exact in found if exact}
    bounds = {pair for place, pair, exact in found if exact or place[0] not in shown}
    return _group(doc, "keywords", "KEYWORD", sorted(bounds))


def term_spans(doc: Doc, tokens: CutText, places: list[list[int]]) -> SpanGroup:
    bounds = [pair for _, pair, exact in _align(tokens, places) if exact]
    return _group(doc, "terms", "TERM", bounds)


def _group(doc: Doc, name: str, label: str, bounds: list[tuple[int, int]]) -> SpanGroup:
    key = doc.vocab.strings.add(label)
    return SpanGroup(doc, name=name, spans=[Span(doc, first, end, key) for first, end in bounds])


def _align(
    tokens: CutText, places: list[list[int]]
) -> list[tuple[list[int], tuple[int, int], bool]]:
    """Each place, the first token and the end of those that cover it, and whether exactly."""
    starts, ends, aligned = tokens.starts.data, tokens.ends.data, []
    for place in places:
        low, high = place[-2:]
        first, end = bisect_right(starts, low) - 1, bisect_left(starts, high)
        aligned.append((place, (first, end), starts[first] == low and ends[end - 1] == high))
    return aligned


def apply_cuts(doc: Doc, tokens: CutText, cuts: np.ndarray, whole: np.ndarray) -> None:
    """Cut the Doc at `cuts`, but not inside the places `whole`. Whitespace stays as it was."""
    text = tokens.text
    old = np.append(tokens.starts, len(text))
    spaces = tokens.ends[tokens.ends != old[1:]]
    is_start = np.zeros(len(text) + 1, np.bool_)
    is_start[cuts] = True
    for start in old[~is_start[old]].tolist():
        is_start[start] = text[start].isspace() or text[start - 1].isspace()
    is_start[spaces], is_start[spaces + 1] = False, True
    for start, end in whole.tolist():
        is_start[start + 1 : end] = False
    new = np.flatnonzero(is_start)
    _, in_old, in_new = np.intersect1d(old, new, assume_unique=True, return_indices=True)

    changes = []
    for i in np.flatnonzero((np.diff(in_old) > 1) | (np.diff(in_new) > 1)).tolist():
        first, end = in_old[i : i + 2].tolist()
        bounds = [*new[in_new[i] : in_new[i + 1]].tolist(), int(tokens.ends[end - 1])]
        words = [text[a:b] for a, b in pairwise(bounds)]
        changes.append(Change(first, end, words))
    if changes:
        recut(doc, changes)
