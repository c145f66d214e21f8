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
from spacy.attrs import DEP, IDX, SENT_START
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..kernels.buffers import BUFFER
from ..kernels.jit import kernel, loop
from ..kernels.packed import Packed, specialize, unpack
from ..kernels.pointers import pointer
from ..text.scan.characters import SPACE, utf_32
from ..text.sentences import LINE, character_kinds, find_starts
from .docs import doc_text

_TOKEN = np.dtype(  # the part of TokenC that is used here
    {
        "names": ["idx", "dep", "sent_start"],
        "formats": [np.int32, np.uint64, np.int32],
        "offsets": [32, 64, 88],
        "itemsize": 120,
    }
)
_PADDING = 5 * _TOKEN.itemsize  # bytes before a Doc's first token, and after its last


def mark_sentences(doc: Doc) -> None:
    """Set each token's `sent_start`, unless it is set already or the Doc has a parse."""
    mark, is_known = _marker()
    codes, blocks = utf_32(doc_text(doc)), doc.mem.addresses
    if is_known and len(blocks) == 1:
        (address,) = blocks
        mark(codes, address + _PADDING, len(doc))
    elif len(doc):
        tokens = np.zeros(len(doc), _TOKEN)
        tokens["idx"], tokens["dep"], tokens["sent_start"] = doc.to_array([IDX, DEP, SENT_START]).T
        mark(codes, tokens.ctypes.data, len(doc))
        doc.from_array([SENT_START], tokens["sent_start"].astype(np.uint64))  # type: ignore[arg-type]


@cache
def _marker() -> tuple[Callable[[bytes, int, int], None], bool]:
    kinds = Packed((character_kinds(),))
    compiled = specialize(_mark, kinds, BUFFER, 0, 0)
    return partial(compiled, kinds), _layout_is_known()


def _layout_is_known() -> bool:
    """Whether the memory of a made-up Doc holds, where it is expected, what spaCy reports."""
    doc = Doc(Vocab(), ["x" * length for length in range(1, 31)])
    values = np.arange(len(doc))
    doc.from_array([DEP, SENT_START], np.stack([~values, values % 3 - 1], 1).astype(np.uint64))  # type: ignore[arg-type]
    blocks, size = getattr(doc.mem, "addresses", {}), len(doc) * _TOKEN.itemsize
    if list(blocks.values()) != [size + 2 * _PADDING]:
        return False
    tokens = np.frombuffer(ctypes.string_at(min(blocks) + _PADDING, size), _TOKEN)
    found = [tokens[name].astype(np.uint64) for name in ("idx", "dep", "sent_start")]
    return np.array_equal(found, doc.to_array([IDX, DEP, SENT_START]).T)


@kernel
def _mark(packed: Packed, buffer: np.ndarray, address: int, length: int) -> None:
    codes, kinds = buffer[:], unpack(packed)[0]
    tokens = numba.carray(pointer(address), length, _TOKEN)
    starts = np.empty(len(codes) + 1, np.int32)
    starts[find_starts(codes, kinds, starts)] = len(codes)
    _mark_tokens(codes, kinds, starts, tokens)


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
