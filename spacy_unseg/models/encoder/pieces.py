"""A text as the encoder's tokens, and the pieces in which these are read."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...text.scan.characters import SPACE, character_classes, code_points, to_text
from ...text.scan.folding import default_folding

SHORTEST = 24  # tokens. A shorter sentence is read with the next one of its line.
LONGEST = 160  # tokens. A longer sentence is read in pieces that overlap.
_MARGIN = 16  # tokens at the end of such a piece that serve only as context
_LONGEST_WORD = 24  # a longer run of letters and digits is one unknown token
_WORDS = re.compile("[a-z0-9]{2,}")
_SENTENCE_ENDS, _CLOSERS = code_points("。！？!?"), code_points("。！？!?」』）)")
# The vocabulary is from the Chinese Wikipedia, and has other forms of these signs.
_SIGNS = dict(zip(map(ord, "“”‘’…—"), map(ord, "「」『』⋯─"), strict=True))
_WIDE = 0xFEE0  # from an ASCII character to its full-width form


class Piece(NamedTuple):
    """`ids` are read together. The results of `ids[kept]` are those of the tokens at `place`."""

    ids: np.ndarray  # int32, between the tokens [CLS] and [SEP]
    kept: slice
    place: slice


class Tokens(NamedTuple):
    """A token is a character, or a part of a run of letters and digits. Whitespace has none."""

    starts: np.ndarray  # int64: the offset of each in the text
    pieces: list[Piece]


class WordPieces:
    """BERT's tokenization, of Simplified and lower-case characters."""

    def __init__(self, vocabulary: Sequence[str]) -> None:
        self._ids = {token: number for number, token in enumerate(vocabulary)}
        self._unknown, self._first, self._last = map(self._ids.__getitem__, _SPECIAL)
        self._forms = _forms()
        self._of_form = np.full(len(self._forms), self._unknown, np.int32)
        for token, number in self._ids.items():
            if len(token) == 1 and ord(token) < len(self._forms):
                self._of_form[ord(token)] = number

    def __call__(self, text: str) -> Tokens:
        """No piece reaches across a line end, so each line is read as it would be alone."""
        codes = code_points(text)
        forms = self._forms[codes.clip(max=len(self._forms) - 1)]
        is_token = (forms >= 0) & (character_classes()[codes] != SPACE)
        ids = self._of_form[forms]
        for word in _WORDS.finditer(to_text(forms.clip(0))):
            is_token[word.start() : word.end()] = False
            for offset, number in self._parts(word[0]):
                is_token[word.start() + offset], ids[word.start() + offset] = True, number
        starts = np.flatnonzero(is_token)
        bounds = _bounds(forms[starts], np.searchsorted(starts, np.flatnonzero(codes == ord("\n"))))
        ids = ids[starts]
        return Tokens(starts, [p for a, b in pairwise(bounds) for p in self._pieces(ids, a, b)])

    def _parts(self, word: str) -> list[tuple[int, int]]:
        """The offset and id of each part. The longest part that the vocabulary has goes first."""
        parts, start = [], 0
        while start < len(word):
            tries = ("##" * bool(start) + word[start:end] for end in range(len(word), start, -1))
            part = None if len(word) > _LONGEST_WORD else next(filter(self._ids.get, tries), None)
            if part is None:
                return [(0, self._unknown)]
            parts.append((start, self._ids[part]))
            start += len(part.lstrip("#"))
        return parts

    def _pieces(self, ids: np.ndarray, first: int, end: int) -> Iterator[Piece]:
        count = 1 if end - first <= LONGEST else -((first - end) // (LONGEST - 2 * _MARGIN))
        for a, b in pairwise(first + (end - first) * n // count for n in range(count + 1)):
            start, stop = max(a - _MARGIN, first), min(b + _MARGIN, end)
            read = np.array([self._first, *ids[start:stop].tolist(), self._last], np.int32)
            yield Piece(read, slice(1 + a - start, 1 + b - start), slice(a, b))


_SPECIAL = "[UNK]", "[CLS]", "[SEP]"


def _forms() -> np.ndarray:
    """The character that is read for each code point, or a negative number for an invisible one."""
    forms = default_folding().strict.table.copy()
    for character in "0123456789abcdefghijklmnopqrstuvwxyz.%":
        for code in (ord(character), ord(character.upper())):
            forms[code] = forms[code + _WIDE] = ord(character)
    forms[list(_SIGNS)] = list(_SIGNS.values())
    return forms


def _bounds(forms: np.ndarray, line_ends: np.ndarray) -> list[int]:
    """The tokens at which a line or a long enough sentence begins, and the number of tokens."""
    closes = np.append(np.isin(forms, _CLOSERS), False)
    after_end = np.convolve(np.isin(np.append(forms, 0), _SENTENCE_ENDS), [1, 1])[: len(closes)]
    sentences = np.flatnonzero((closes & (after_end > 0))[:-1] & ~closes[1:]) + 1
    bounds = [0]
    for line_end in np.append(line_ends, len(forms)).tolist():
        for end in sentences[slice(*np.searchsorted(sentences, [bounds[-1], line_end]))].tolist():
            if min(end - bounds[-1], 2 * (line_end - end)) >= SHORTEST:
                bounds.append(end)
        if line_end > bounds[-1]:
            bounds.append(line_end)
    return bounds
