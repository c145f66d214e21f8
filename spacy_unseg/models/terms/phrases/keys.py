"""A string is known by its key: a hash of its characters, with case and width folded.

A phrase therefore has one key however it is cut, and a new word needs no entry in a vocabulary.
Saved models hold these keys, so the hash must never change.
"""

from collections.abc import Sequence

import numpy as np

from ....kernels.jit import inline, loop
from ....kernels.ragged import Ragged
from ....kernels.random import scramble
from ....text.scan.characters import fold
from ....text.scan.folding import Folding

NO_DOMAIN = -1  # of text that counts at the corpus level only


def keys_of(strings: Sequence[str], folding: Folding) -> np.ndarray:
    keys = np.empty(len(strings), np.int64)
    _hash_all(folding.encode(strings), keys)
    return keys


@loop
def _hash_all(strings: Ragged, keys: np.ndarray) -> None:
    for i in range(len(keys)):
        keys[i] = extend(0, strings.values, strings.offsets[i], strings.offsets[i + 1])


@inline
def folded(code: int) -> int:
    code = fold(code)
    return code + 0x20 if 0x41 <= code <= 0x5A else code


@inline
def mix(key: int, other: int) -> int:
    """A key for two things in order. It is never 0."""
    return scramble(key * 0x2545F4914F6CDD1D + other) | 1


@inline
def extend(key: int, codes: np.ndarray, start: int, end: int) -> int:
    """The key of a string followed by `codes[start:end]`. The empty string has the key 0."""
    for i in range(start, end):
        key = mix(key, folded(codes[i]))
    return key


@inline
def within(domain: int, key: int) -> int:
    """The key of a word, phrase or bigram at the domain level."""
    return mix(key, -1 - domain)  # no character is negative, so this is no longer string's key
