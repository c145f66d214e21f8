"""Word boundaries as spaCy's tokens: the hash of each, and whether a space follows it."""

import numpy as np

from ..kernels.jit import inline, kernel, loop

_HASH, _SPACED, _START, _END = range(4)
_SPACE = 0x20
_MURMUR = np.uint64(0xC6A4A7935BD1E995)
_SHIFT = np.uint64(47)


@kernel
def describe_tokens(codes: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The tokens of a text that is cut at the offsets `starts`, as uint64 (4, tokens).

    As in spaCy's own tokenizer, one space after a word belongs to that word, and any
    other whitespace is a token.
    """
    tokens = np.empty((4, len(starts)), np.uint64)
    n = 0
    for i in range(len(starts) - 1):
        start, end = starts[i], starts[i + 1]
        if n > 0 and codes[start] == _SPACE:
            tokens[_SPACED, n - 1] = 1
            start += 1
        if start < end:
            tokens[_HASH, n], tokens[_SPACED, n] = string_hash(codes, start, end), 0
            tokens[_START, n], tokens[_END, n] = start, end
            n += 1
    return tokens[:, :n]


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
