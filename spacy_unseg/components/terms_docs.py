"""Docs to the text that DP-4 reads, and its cuts back to Docs.

This is the part of `unseg_terms` that needs numba, so terms.py imports it late.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

import numpy as np
from spacy.attrs import IDX, LENGTH, ORTH, SPACY
from spacy.language import Language
from spacy.tokens import Doc, Span

from ..kernels.jit import kernel
from ..models.terms.text import Text, mark_text
from ..text.characters import code_points
from ..text.rules import default_rules
from ..text.splitter import Splitter
from .tokenizer import JointTokenizer

_DOCS_PER_ZONE = 1000
_ANNOTATIONS = ("TAG", "POS", "MORPH", "LEMMA", "DEP", "ENT_IOB", "SENT_START")


class Tokens(NamedTuple):
    """The character offsets of a Doc's tokens."""

    starts: np.ndarray
    ends: np.ndarray

    @classmethod
    def of(cls, doc: Doc) -> "Tokens":
        starts = doc.to_array(IDX).view(np.int64)
        return cls(starts, starts + doc.to_array(LENGTH).view(np.int64))


def text_of(doc: Doc) -> str:
    """`doc.text`, without a Token object for each word."""
    orths, spaces = doc.to_array([ORTH, SPACY]).reshape(-1, 2).T
    words = list(map(doc.vocab.strings.__getitem__, orths.tolist()))
    for i in spaces.nonzero()[0].tolist():
        words[i] += " "
    return "".join(words)


def read_tokens(text: str, tokens: Tokens, tokenizer: Any) -> Text:
    """The text as cut, with the gaps that the tokenizer's rules and dictionary settle."""
    return _read(text, np.concatenate(tokens), tokenizer)


def read_cut(text: str, tokenizer: JointTokenizer) -> Text:
    """Cut a text without building a Doc."""
    cuts, end = [], 0
    for word in tokenizer.cut(text):
        start = text.index(word, end)
        end = start + len(word)
        cuts += start, end
    return _read(text, np.array(cuts, np.int64), tokenizer)


def read_words(words: list[str]) -> Text:
    """A segmented sentence."""
    return _read("".join(words), np.cumsum(list(map(len, words))), None)


def read_texts(nlp: Language, texts: Iterable[str], cutter: Any) -> Iterator[Text]:
    """Cut texts with the tokenizer `cutter`, and leave the vocab as it was."""
    texts = iter(texts)
    if isinstance(cutter, JointTokenizer):
        yield from (read_cut(text, cutter) for text in texts)
    for first in texts:
        with nlp.memory_zone():
            docs = map(cutter, chain([first], islice(texts, _DOCS_PER_ZONE - 1)))
            batch = [read_tokens(text_of(doc), Tokens.of(doc), cutter) for doc in docs]
        yield from batch


def _read(text: str, cuts: np.ndarray, tokenizer: Any) -> Text:
    if isinstance(tokenizer, JointTokenizer) and tokenizer.is_trained:
        codes, units = tokenizer.learned.units(text, tokenizer.dictionary)
    else:
        codes = code_points(text)
        units = _default_splitter().split(codes)
    return mark_text(codes, units, cuts)


@cache
def _default_splitter() -> Splitter:
    return Splitter(default_rules())


def keyword_spans(doc: Doc, tokens: Tokens, places: np.ndarray) -> list[Span]:
    """The occurrences that are whole tokens. A keyword with none has its occurrences widened."""
    found = list(zip(places[:, 0].tolist(), _align(*tokens, places).tolist(), strict=True))
    shown = {keyword for keyword, (_, _, exact) in found if exact}
    bounds = {(a, b) for keyword, (a, b, exact) in found if exact or keyword not in shown}
    label = doc.vocab.strings.add("KEYWORD")
    return [Span(doc, first, end, label) for first, end in sorted(bounds)]


def term_spans(doc: Doc, tokens: Tokens, places: np.ndarray) -> list[Span]:
    label = doc.vocab.strings.add("TERM")
    return [Span(doc, a, b, label) for a, b, exact in _align(*tokens, places).tolist() if exact]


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


def recut(doc: Doc, text: str, tokens: Tokens, cuts: np.ndarray, whole: np.ndarray) -> Doc:
    """The Doc cut at `cuts`, but not inside the places `whole`. Whitespace stays as it was."""
    is_start = np.zeros(len(text) + 1, np.bool_)
    is_start[cuts] = True
    for cut in tokens.starts[~is_start[tokens.starts]].tolist():
        is_start[cut] = text[cut].isspace()
    spaces = np.setdiff1d(tokens.ends, tokens.starts)
    spaces = spaces[spaces < len(text)]
    is_start[spaces], is_start[spaces + 1] = False, True
    for start, end in whole.tolist():
        is_start[start + 1 : end] = False
    bounds = np.flatnonzero(is_start)
    if np.array_equal(bounds[:-1], tokens.starts):
        return doc
    spaced = np.isin(bounds[1:] - 1, spaces)
    words = [text[a:b] for a, b in zip(bounds[:-1], bounds[1:] - spaced, strict=True)]
    # Only the first token's start is set in a Doc that has no sentences.
    if doc.spans or (len(doc) > 1 and any(map(doc.has_annotation, _ANNOTATIONS))):
        _retokenize(doc, tokens.starts, bounds, words)
        return doc
    new = Doc(doc.vocab, words, spaced.tolist(), user_data=doc.user_data)
    new.cats, new._context = doc.cats, doc._context  # type: ignore[attr-defined]
    return new


def _retokenize(doc: Doc, starts: np.ndarray, bounds: np.ndarray, words: list[str]) -> None:
    """Keep the Doc's annotation. Each split takes spaCy a pass over all the tokens."""
    starts = np.append(starts, bounds[-1])
    _, old, new = np.intersect1d(starts, bounds, return_indices=True)
    with doc.retokenize() as retokenizer:
        for first, end in pairwise(old.tolist()):
            if end - first > 1:
                retokenizer.merge(doc[first:end])
    with doc.retokenize() as retokenizer:
        for token, (first, end) in zip(doc, pairwise(new.tolist()), strict=True):
            if end - first > 1:
                head = (token, 0) if token.head == token else token.head
                heads = [head, *[(token, 0)] * (end - first - 1)]
                retokenizer.split(token, words[first:end], heads)
