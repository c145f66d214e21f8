"""Word boundaries as spaCy's tokens: the hash of each, and whether a space follows it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...kernels.buffers import as_bytes
from ...kernels.jit import inline, kernel, loop
from ...text.scan.characters import SPACE
from .forms import TOKENS, WORDS

_HASH, _SPACED, _START, _END = range(4)
_SPACE = 0x20
_MURMUR = np.uint64(0xC6A4A7935BD1E995)
_SHIFT = np.uint64(47)


@kernel
def encode_words(codes: np.ndarray, starts: np.ndarray, classes: np.ndarray, form: int) -> bytes:
    """A text that is cut at the offsets `starts`, in one of the `forms`."""
    if form == TOKENS:
        tokens = np.empty((len(starts), 4), np.uint64)
        return as_bytes(tokens[: _describe(codes, starts, 0, len(codes), tokens, 0)])
    if form == WORDS:
        words = np.empty(len(codes) + len(starts), np.int32)
        return as_bytes(words[: _separate(codes, starts, classes, words)])
    return as_bytes(starts)


def tokens_by_text(
    texts: list[str], codes: np.ndarray, starts: np.ndarray, firsts: np.ndarray
) -> Iterator[tuple[str, np.ndarray]]:
    """Each text with its TOKENS, as rows, from what `Cutter.decode_all` gives."""
    tokens, bounds = describe_batch(codes, starts, firsts)
    for text, (first, end) in zip(texts, pairwise(bounds.tolist()), strict=True):
        yield text, tokens[first:end]


@kernel
def describe_batch(
    codes: np.ndarray, starts: np.ndarray, firsts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """From what `Cutter.decode_all` gives, the TOKENS as rows, and where each text's begin."""
    tokens = np.empty((len(starts) + len(firsts), 4), np.uint64)
    bounds, word = np.empty(len(firsts), np.int64), 0
    bounds[0] = 0
    for text in range(len(firsts) - 1):
        while starts[word + 1] <= firsts[text]:
            word += 1
        end = firsts[text + 1] - 1
        bounds[text + 1] = _describe(codes, starts[word:], firsts[text], end, tokens, bounds[text])
    return tokens[: bounds[-1]], bounds


@loop
def _describe(
    codes: np.ndarray, starts: np.ndarray, first: int, last: int, tokens: np.ndarray, n: int
) -> int:
    """Write the tokens of `codes[first:last]` from row `n` on, and return the next row.

    As in spaCy's own tokenizer, one space after a word belongs to that word, and any
    other whitespace is a token.
    """
    for i in range(len(starts) - 1):
        start, end = max(starts[i], first), min(starts[i + 1], last)
        if start >= last:
            break
        if start > first and codes[start] == _SPACE:
            tokens[n - 1, _SPACED] = 1
            start += 1
        if start < end:
            tokens[n, _HASH], tokens[n, _SPACED] = string_hash(codes, start, end), 0
            tokens[n, _START], tokens[n, _END] = start - first, end - first
            n += 1
    return n


@loop
def _separate(codes: np.ndarray, starts: np.ndarray, classes: np.ndarray, words: np.ndarray) -> int:
    n = 0
    for word in range(len(starts) - 1):
        if classes[codes[starts[word]]] != SPACE:
            for i in range(starts[word], starts[word + 1]):
                words[n] = codes[i]
                n += 1
            words[n] = 0
            n += 1
    return max(n - 1, 0)


@kernel
def spaced_lines(
    codes: np.ndarray,
    starts: np.ndarray,
    firsts: np.ndarray,
    classes: np.ndarray,
    gap: int,
    end: int,
) -> np.ndarray:
    """What `Cutter.decode_all` gives, as code points: `gap` between words, `end` after a text."""
    lines = np.empty(len(codes) + len(starts), np.int32)
    n = word = 0
    for text in range(1, len(firsts)):
        empty = n
        while starts[word] < firsts[text] - 1:
            if classes[codes[starts[word]]] != SPACE:
                for i in range(starts[word], starts[word + 1]):
                    lines[n] = gap if codes[i] == end else codes[i]
                    n += 1
                lines[n] = gap
                n += 1
            word += 1
        n -= n > empty
        lines[n] = end
        n += 1
    return lines[:n]


@loop
def string_hash(codes: np.ndarray, start: int, end: int) -> np.uint64:
    """What `spacy.strings.hash_string` gives: MurmurHash64A of the UTF-8, with seed 1."""
    size = 0
    for i in range(start, end):
        size += _utf8(codes[i])[1]
    state, block, filled = np.uint64(1) ^ (np.uint64(size) * _MURMUR), np.uint64(0), 0
    for i in range(start, end):
        encoded, size = _utf8(codes[i])
        block |= np.uint64(encoded) << np.uint64(8 * filled)
        filled += size
        if filled >= 8:
            block *= _MURMUR
            state = (state ^ ((block ^ (block >> _SHIFT)) * _MURMUR)) * _MURMUR
            filled -= 8
            block = np.uint64(encoded >> (8 * (size - filled)))
    if filled:
        state = (state ^ block) * _MURMUR
    state = (state ^ (state >> _SHIFT)) * _MURMUR
    return state ^ (state >> _SHIFT)


@inline
def _utf8(code: int) -> tuple[int, int]:
    """A code point's bytes, the first in the lowest place, and how many they are."""
    last, second_last = 0x80 | code & 0x3F, 0x80 | code >> 6 & 0x3F
    if code < 0x80:
        return code + 0, 1
    if code < 0x800:
        return 0xC0 | code >> 6 | last << 8, 2
    if code < 0x10000:
        return 0xE0 | code >> 12 | second_last << 8 | last << 16, 3
    return 0xF0 | code >> 18 | (0x80 | code >> 12 & 0x3F) << 8 | second_last << 16 | last << 24, 4
