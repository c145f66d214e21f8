"""Sentence starts, written straight into a Doc's tokens.

`Doc.to_array` and `Doc.from_array` would take as long as cutting the text. So a kernel reads and
writes the array of TokenC structs, which spaCy's Cython API describes. The layout is checked
once. If it differs, or a Doc's memory is not as usual, the kernel works on a copy.
"""

import ctypes
from collections.abc import Callable
from functools import cache, partial

import numba
import numpy as np
from spacy.attrs import DEP, IDX, SENT_START, SPACY
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..kernels.buffers import BUFFER
from ..kernels.jit import kernel, loop
from ..kernels.packed import Packed, specialize, unpack
from ..kernels.pointers import pointer
from ..text.scan.characters import SPACE, utf_32
from ..text.sentences import LINE, character_kinds, find_starts
from .docs import made_from, read_doc

_TOKEN = np.dtype(  # the part of TokenC that is used here
    {
        "names": ["spacy", "idx", "dep", "sent_start"],
        "formats": [np.int32, np.int32, np.uint64, np.int32],
        "offsets": [20, 32, 64, 88],
        "itemsize": 120,
    }
)
_PADDING = 5 * _TOKEN.itemsize  # bytes before a Doc's first token, and after its last


def mark_sentences(doc: Doc) -> None:
    """Set each token's `sent_start`, unless it is set already or the Doc has a parse."""
    mark, is_known = _marker()
    text, blocks = made_from(doc), doc.mem.addresses
    if is_known and len(blocks) == 1:
        (address,) = blocks
        if mark(utf_32(text or read_doc(doc).text), address + _PADDING, len(doc)):
            return
    if len(doc):
        tokens, cut = np.zeros(len(doc), _TOKEN), read_doc(doc)
        tokens["dep"], tokens["sent_start"] = doc.to_array([DEP, SENT_START]).T
        tokens["idx"], tokens["spacy"] = cut.starts, -1
        mark(utf_32(cut.text), tokens.ctypes.data, len(doc))
        doc.from_array([SENT_START], tokens["sent_start"].astype(np.uint64))  # type: ignore[arg-type]


@cache
def _marker() -> tuple[Callable[[bytes, int, int], bool], bool]:
    kinds = Packed((character_kinds(),))
    compiled = specialize(_mark, kinds, BUFFER, 0, 0)
    return partial(compiled, kinds), _layout_is_known()


def _layout_is_known() -> bool:
    """Whether the memory of a made-up Doc holds, where it is expected, what spaCy reports."""
    doc = Doc(Vocab(), ["x" * length for length in range(1, 31)], [True, False] * 15)
    values = np.arange(len(doc))
    doc.from_array([DEP, SENT_START], np.stack([~values, values % 3 - 1], 1).astype(np.uint64))  # type: ignore[arg-type]
    blocks, size = getattr(doc.mem, "addresses", {}), len(doc) * _TOKEN.itemsize
    if list(blocks.values()) != [size + 2 * _PADDING]:
        return False
    tokens = np.frombuffer(ctypes.string_at(min(blocks) + _PADDING, size), _TOKEN)
    found = [tokens[name].astype(np.uint64) for name in _TOKEN.names or ()]
    return np.array_equal(found, doc.to_array([SPACY, IDX, DEP, SENT_START]).T)


@kernel
def _mark(packed: Packed, buffer: np.ndarray, address: int, length: int) -> bool:
    """False if the text does not fit the tokens. Then nothing is marked."""
    codes, kinds = buffer[:], unpack(packed)[0]
    tokens = numba.carray(pointer(address), length, _TOKEN)
    if not _spaces_fit(codes, kinds, tokens):
        return False
    starts = np.empty(len(codes) + 1, np.int32)
    starts[find_starts(codes, kinds, starts)] = len(codes)
    _mark_tokens(codes, kinds, starts, tokens)
    return True


@loop
def _spaces_fit(codes: np.ndarray, kinds: np.ndarray, tokens: np.ndarray) -> bool:
    """Whether the text has a space after just those words that say so. -1 says nothing."""
    for i in range(len(tokens)):
        start, end = tokens[i].idx, tokens[i + 1].idx if i + 1 < len(tokens) else len(codes)
        if not start < end <= len(codes):
            return False
        is_word = kinds[codes[start]] not in (SPACE, LINE)
        if is_word and tokens[i].spacy == (codes[end - 1] != 0x20):
            return False
    return True


@loop
def _mark_tokens(
    codes: np.ndarray, kinds: np.ndarray, starts: np.ndarray, tokens: np.ndarray
) -> None:
    """Whitespace begins no sentence, and makes none of its own. `starts` ends with the length."""
    for i in range(len(tokens)):
        if tokens[i].dep:
            return
    passed, has_words = 0, False
    for i in range(len(tokens)):
        offset, begins = tokens[i].idx, i == 0
        if offset < len(codes) and kinds[codes[offset]] not in (SPACE, LINE):
            while starts[passed] <= offset:
                passed, begins = passed + 1, begins or has_words
            has_words = True
        if tokens[i].sent_start == 0:
            tokens[i].sent_start = 1 if begins else -1
