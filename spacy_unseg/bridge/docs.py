"""Word boundaries to a Doc and a Doc to its text, without a Python object for each Token."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, filterfalse, islice, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from spacy.attrs import LENGTH, ORTH, SPACY
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..text.batches import BATCH, as_lines, line_starts

T = TypeVar("T")

_DOCS_PER_ZONE = 1000
# After a new word, so many Docs are checked for more. A check costs a fifth of a failed Doc.
_DOCS_CHECKED = 3


class CutText(NamedTuple):
    """A text, and the character offsets of its tokens as int64."""

    text: str
    starts: np.ndarray
    ends: np.ndarray

    def forms(self) -> list[str]:
        """Each token with the space after it."""
        bounds = [*self.starts.tolist(), len(self.text)]
        return [self.text[start:end] for start, end in pairwise(bounds)]


class CutBatch(NamedTuple):
    """Several texts as one, so that a kernel is called once. A line end is a token after each."""

    joined: CutText
    offsets: np.ndarray  # int64 (texts + 1,): where each text starts

    @classmethod
    def of(cls, cuts: Sequence[CutText]) -> "CutBatch":
        texts, starts, ends = zip(*cuts, strict=True)
        offsets, counts = line_starts(texts), list(map(len, starts))
        shifts, places = np.repeat(offsets[:-1], counts), np.cumsum(counts)
        all_starts = np.insert(np.concatenate(starts) + shifts, places, offsets[1:] - 1)
        all_ends = np.insert(np.concatenate(ends) + shifts, places, offsets[1:])
        return cls(CutText(as_lines(texts), all_starts, all_ends), offsets)

    @property
    def text(self) -> str:
        return self.joined.text


def in_batches(cuts: Iterable[CutText]) -> Iterator[CutBatch]:
    group, length = [], 0
    for cut in cuts:
        group.append(cut)
        if (length := length + len(cut.text) + 1) >= BATCH:
            yield CutBatch.of(group)
            group, length = [], 0
    if group:
        yield CutBatch.of(group)


def tokenizer_of(doc: Doc) -> Any:
    """The tokenizer of this package that made the Doc, or None."""
    origin = doc.mem.refs
    return origin[0][0] if origin else None


def made_from(doc: Doc) -> str | None:
    """The text that our tokenizer was given. `doc.from_array` may have changed its spaces since."""
    origin = doc.mem.refs
    return origin[0][1] if origin else None


def doc_text(doc: Doc, spaces: np.ndarray) -> str:
    """`doc.text`, but faster. `spaces` is its array of SPACY."""
    origin = doc.mem.refs
    if origin and origin[0][2] == spaces.tolist():
        return origin[0][1]
    return text_of(doc.vocab, doc.to_array([ORTH, SPACY]))


def cutter_of(tokenizer: Any) -> Any:
    """The Cutter of a trained tokenizer of this package, or None for any other."""
    return tokenizer.learned if getattr(tokenizer, "is_trained", False) else None


def heads_of(tokenizer: Any) -> Any:
    """The encoder's Heads, if this is a tokenizer of this package that uses them, or None."""
    return (cutter := cutter_of(tokenizer)) and cutter.heads


def make_doc(vocab: Vocab, text: str, tokens: bytes, tokenizer: Any) -> Doc:
    """A Doc of `text`, from each token's hash, space, start and end, as uint64.

    The Doc's memory pool keeps the tokenizer, text and spaces. spaCy neither saves nor copies it.
    """
    cells = memoryview(tokens).cast("Q")
    words: list[Any] = cells[::4].tolist()
    spaces: list[Any] = cells[1::4].tolist()
    if tokenizer._docs_to_check > 0:
        has_new = _spell_new_words(vocab, words, text, cells)
        tokenizer._docs_to_check = _DOCS_CHECKED if has_new else tokenizer._docs_to_check - 1
    try:
        doc = Doc(vocab, words, spaces)
    except KeyError:  # the vocab has yet to see one of the strings
        _spell_new_words(vocab, words, text, cells)
        doc, tokenizer._docs_to_check = Doc(vocab, words, spaces), _DOCS_CHECKED
    doc.mem.own_pyref((tokenizer, text, spaces))
    return doc


def _spell_new_words(vocab: Vocab, words: list[Any], text: str, cells: memoryview) -> bool:
    """Put its string in the place of each hash that the vocab lacks. Tell if there was one."""
    i = -1
    for key in filterfalse(vocab.strings.__contains__, words):
        i = words.index(key, i + 1)
        words[i] = text[cells[4 * i + 2] : cells[4 * i + 3]]
    return i >= 0


def make_docs(
    vocab: Vocab, texts: list[str], tokens: np.ndarray, bounds: np.ndarray, tokenizer: Any
) -> Iterator[Doc]:
    """`make_doc` for each text. `bounds` has its first row of `tokens`, and then their number."""
    data, places = tokens.tobytes(), pairwise((bounds * tokens.strides[0]).tolist())
    for text, (first, end) in zip(texts, places, strict=True):
        yield make_doc(vocab, text, data[first:end], tokenizer)


def text_of(vocab: Vocab, tokens: np.ndarray) -> str:
    """The text of rows of `doc.to_array([ORTH, SPACY])`. `doc.text` takes several times as long."""
    words: list[Any] = list(map(vocab.strings.__getitem__, tokens[:, 0].tolist()))
    for spaced in tokens[:, 1].nonzero()[0].tolist():
        words[spaced] += " "
    return "".join(words)


def read_doc(doc: Doc) -> CutText:
    """The offsets are counted, as `doc.from_array` does not update IDX."""
    lengths, spaces = doc.to_array([LENGTH, SPACY]).T.astype(np.int64, order="C")
    ends = np.add.accumulate(lengths + spaces) - spaces
    return CutText(doc_text(doc, spaces), ends - lengths, ends)


def in_memory_zones(nlp: Language, items: Iterable[T]) -> Iterator[T]:
    """Pass the items on, and every so often let the vocab forget the strings that came since."""
    items = iter(items)
    for first in items:
        with nlp.memory_zone():
            yield from chain([first], islice(items, _DOCS_PER_ZONE - 1))


@contextmanager
def cutting_characters(nlp: Language | None) -> Iterator[None]:
    """Stand in for the tokenizer: spaCy's readers call it on the examples that it learns from."""
    if nlp is None:
        yield
        return
    tokenizer = nlp.tokenizer
    nlp.tokenizer = lambda text: Doc(nlp.vocab, list(text), [False] * len(text))
    try:
        yield
    finally:
        nlp.tokenizer = tokenizer
