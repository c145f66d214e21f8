"""Docs to the text that the model of terms reads, and its cuts back to Docs."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import TAG
from spacy.tokens import Doc, Span

from ..kernels.jit import kernel
from ..models.tagger.model import Tagger
from ..models.terms.keywords.tags import tag_marks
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


def mark_tags(
    marked: MarkedText,
    tokens: CutText,
    tagger: Tagger,
    given: Sequence[str] | None,
    wanted: tuple[str, ...] = (),
) -> None:
    """Mark each token's tag. Ranking reads the tagger's set of tags, and `wanted` any set."""
    if given is not None and set(given).issubset(tagger.tags):
        ids = np.array(list(map(tagger.tags.index, given)), np.int32)
    else:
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


def keyword_spans(doc: Doc, tokens: CutText, places: np.ndarray) -> list[Span]:
    """The occurrences that are whole tokens. A keyword with none has its occurrences widened."""
    found = list(zip(places[:, 0].tolist(), _align(*tokens[1:], places).tolist(), strict=True))
    shown = {keyword for keyword, (_, _, exact) in found if exact}
    bounds = {(a, b) for keyword, (a, b, exact) in found if exact or keyword not in shown}
    label = doc.vocab.strings.add("KEYWORD")
    return [Span(doc, first, end, label) for first, end in sorted(bounds)]


def term_spans(doc: Doc, tokens: CutText, places: np.ndarray) -> list[Span]:
    label = doc.vocab.strings.add("TERM")
    return [Span(doc, a, b, label) for a, b, exact in _align(*tokens[1:], places).tolist() if exact]


@kernel
def _align(starts: np.ndarray, ends: np.ndarray, places: np.ndarray) -> np.ndarray:
    """For each place, the first token and the end of those that cover it, and 1 if exactly."""
    aligned = np.empty((len(places), 3), np.int64)
    for i in range(len(places)):
        low, high = places[i, -2], places[i, -1]
        first, end = np.searchsorted(starts, low + 1) - 1, np.searchsorted(starts, high)
        aligned[i, 0], aligned[i, 1] = first, end
        aligned[i, 2] = starts[first] == low and ends[end - 1] == high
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
