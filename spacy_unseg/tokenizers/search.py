"""Words for a search index: each word, the known words inside it, and those that the cut split."""

import numpy as np

from ..kernels.jit import kernel, loop
from ..kernels.packed import Packed, unpack
from ..kernels.trie import NOWHERE, ROOT, entry, step
from ..text.known import KnownWords

_LONGEST = 8  # units of a known word


@kernel
def search_spans(
    words: Packed, symbols: np.ndarray, offsets: np.ndarray, starts: np.ndarray
) -> np.ndarray:
    """int32 (n, 2): the start and end of each known word that is not itself a token.

    `words` holds the KnownWords, and which of them are in a word list. Such a word counts also
    where it is a run of tokens. `symbols` and `offsets` are the text's units, `starts` its words.
    """
    known, listed = unpack(words)
    is_cut = np.zeros(offsets[-1] + 1, np.bool_)
    for start in starts:
        is_cut[start] = True
    spans = np.empty((len(starts) + len(symbols) * (_LONGEST - 1), 2), np.int32)
    return spans[: _find(symbols, offsets, starts, is_cut, known, listed, spans)]


@loop
def _find(
    symbols: np.ndarray,
    offsets: np.ndarray,
    starts: np.ndarray,
    is_cut: np.ndarray,
    known: KnownWords,
    listed: np.ndarray,
    spans: np.ndarray,
) -> int:
    n = word = 0
    for first in range(len(symbols)):
        start = offsets[first]
        while starts[word + 1] <= start:
            word += 1
        node, last, end = ROOT, first, starts[word + 1]
        while last < min(first + _LONGEST, len(symbols)) and node != NOWHERE:
            node, last = step(known.trie, node, symbols[last]), last + 1
            found = entry(known.trie, node) if node != NOWHERE and last > first + 1 else -1
            if found < 0 or (start == starts[word] and offsets[last] == end):
                continue
            if offsets[last] <= end or (listed[found] and is_cut[start] and is_cut[offsets[last]]):
                spans[n, 0], spans[n, 1] = start, offsets[last]
                n += 1
    return n
