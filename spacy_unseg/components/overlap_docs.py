"""The overlap model on Docs.

This is the part of `unseg_overlap` that needs numba, so overlap.py imports it late. A Doc's text
costs nearly as much as tokenizing it, so the kernel spells the tokens out from their hashes. A
token that is no word of the lexicon is one UNKNOWN letter, which no reading can cut.
"""

from functools import cache
from itertools import accumulate
from typing import Any

import numpy as np
from spacy.attrs import ORTH, SPACY
from spacy.strings import hash_string
from spacy.tokens import Doc, Span, SpanGroup

from ..kernels.jit import kernel, loop
from ..kernels.table import KEY, find, from_rows
from ..kernels.trigrams import BOUNDARY
from ..models.overlap.ambiguity import CLASSIFIERS, MILLI, cut
from ..models.overlap.classifiers import BALLOTS, CUTS, END, LEAD, START, Scores, find_ambiguities
from ..models.overlap.matching import BACKWARD, FORWARD
from ..models.overlap.model import OverlapModel
from ..models.overlap.vocabulary import LONGEST_WORD, RESERVED, UNKNOWN
from ..text.characters import code_points
from ..text.dictionary import UserDictionary, mark_matches
from ..text.rules import default_rules
from ..text.splitter import Splitter
from ..text.units import CUT, JOIN, Units
from .overlap import CHANGED, KEPT, RECORD, SPANS_KEY
from .overlap_recut import Change, recut
from .tokenizer import JointTokenizer

# Columns of what `_review` returns. Those from _OFFSET on are a span's record: the string's
# place in the span, then the arguments of `describe`.
_FIRST, _LAST, _OFFSET, _LENGTH, _FORWARD, _BACKWARD, _BALLOTS, _LEAD, _NEW_CUTS = range(9)
_ATTRS = [ORTH, SPACY]
_LENGTH_BITS = LONGEST_WORD.bit_length()


class Reviewer:
    """Finds the ambiguous strings of a Doc, and corrects the tokens where the vote is clear."""

    def __init__(self, model: OverlapModel, protected: UserDictionary) -> None:
        self.model, self.protected = model, protected
        letters, offsets = model.vocabulary.spellings
        hashes = np.fromiter(map(hash_string, model.vocabulary.strings()), np.uint64)
        places = offsets[RESERVED:-1] << _LENGTH_BITS | np.diff(offsets[RESERVED:])
        _, once = np.unique(hashes, return_index=True)  # a table adds up the rows of one key
        rows = np.stack([hashes.view(np.int64), places], axis=1)[once]
        margin = MILLI * model.settings.margin
        self._arguments = (from_rows(rows, spare=len(rows)), letters, tuple(model.scores), margin)

    def __call__(self, doc: Doc, tokenizer: Any) -> None:
        rows = _review(doc.to_array(_ATTRS), *self._arguments).tolist()
        for row in rows:
            if row[_NEW_CUTS]:
                self._correct(doc, rows, tokenizer)
                break
        group, records = SpanGroup(doc, name=SPANS_KEY), doc.user_data
        for row in rows:
            span = Span(doc, row[_FIRST], row[_LAST] + 1, CHANGED if row[_NEW_CUTS] else KEPT)
            records["._.", RECORD, span.start_char, span.end_char] = row[_OFFSET:]
            group.append(span)
        doc.spans[SPANS_KEY] = group

    def _correct(self, doc: Doc, rows: list[list[int]], tokenizer: Any) -> None:
        """Make the changes that nothing forbids, and bring `rows` up to date."""
        text = doc.text
        units = self._units(text, tokenizer)
        changes = []
        for row in rows:
            if row[_NEW_CUTS]:
                start = doc[row[_FIRST]].idx
                words = cut(text[start : start + row[_LENGTH]], row[_NEW_CUTS])
                if _allowed(units, start, words):
                    changes.append(Change(row[_FIRST], row[_LAST] + 1, words))
        doc.spans.pop(SPANS_KEY, None)
        made = {change.first: change for change in recut(doc, changes)} if changes else {}
        shift = 0
        for row in rows:
            change = made.get(row[_FIRST]) if row[_NEW_CUTS] else None
            row[_FIRST] += shift
            if change:
                shift += len(change.words) - (change.end - change.first)
            else:
                row[_NEW_CUTS] = 0
            row[_LAST] += shift

    def _units(self, text: str, tokenizer: Any) -> Units:
        """The text's units, with the gaps that rules and dictionaries settle."""
        if isinstance(tokenizer, JointTokenizer) and tokenizer.is_trained:
            codes, units = tokenizer.learned.units(text, tokenizer.dictionary)
        else:
            codes = code_points(text)
            units = _default_splitter().split(codes)
        if len(self.protected):
            mark_matches(self.protected.matcher, codes, units)
        return units


@cache
def _default_splitter() -> Splitter:
    return Splitter(default_rules())


def _allowed(units: Units, start: int, words: list[str]) -> bool:
    """Whether `words`, from the character `start` on, keep to every JOIN and CUT."""
    ends = list(accumulate(map(len, words)))
    # Words are made of ideographs, so each of their characters is a unit.
    unit = units.starts.searchsorted(np.int32(start))
    gaps = enumerate(units.gaps[unit + 1 : unit + ends[-1]].tolist(), start=1)
    return all(gap != (JOIN if at in ends else CUT) for at, gap in gaps)


@kernel
def _review(
    tokens: np.ndarray,
    places: np.ndarray,
    spellings: np.ndarray,
    scores: tuple[np.ndarray, ...],
    margin: float,
) -> np.ndarray:
    """A row for each ambiguous string of `tokens`, uint64 (n, 2), in one call.

    `places` gives for a word's hash where its letters are in `spellings`, and how many they are.
    """
    located, size = np.empty(len(tokens), np.int64), 0
    for i in range(len(tokens)):
        row = find(places, np.int64(tokens[i, 0]))
        located[i] = places[row, 1] if places[row, KEY] else UNKNOWN << _LENGTH_BITS | 1
        size += (located[i] & (1 << _LENGTH_BITS) - 1) + np.int64(tokens[i, 1])
    text = np.empty((2, size + 1), np.int32)
    letters, owners = text[0, :size], text[1]
    _spell(tokens, located, spellings, letters, owners)
    found = find_ambiguities(Scores(*scores), letters)
    rows = np.empty((len(found), _NEW_CUTS + 1), np.int64)
    return rows[: _compare(found, owners, margin, rows)]


@loop
def _spell(
    tokens: np.ndarray,
    located: np.ndarray,
    spellings: np.ndarray,
    letters: np.ndarray,
    owners: np.ndarray,
) -> None:
    """Fill in the letters and the token of each. A space, and the end, belong to token -1."""
    n = 0
    for token in range(len(tokens)):
        start = located[token] >> _LENGTH_BITS
        for i in range(start, start + (located[token] & (1 << _LENGTH_BITS) - 1)):
            letters[n], owners[n] = spellings[i], token
            n += 1
        if tokens[token, 1]:
            letters[n], owners[n] = BOUNDARY, -1
            n += 1
    owners[n] = -1


@loop
def _compare(found: np.ndarray, owners: np.ndarray, margin: float, rows: np.ndarray) -> int:
    """Place each string among the tokens, and propose the winner where they follow the loser."""
    n = 0
    for ambiguity in found:
        start, end, lead = ambiguity[START], ambiguity[END], ambiguity[LEAD]
        first, last = owners[start], owners[end - 1]
        if n > 0 and first == rows[n - 1, _FIRST] and last == rows[n - 1, _LAST]:
            continue  # a span has room for one record
        offset = cuts = votes = 0
        while start > offset and owners[start - offset - 1] == first:
            offset += 1
        for i in range(start + 1, end):
            cuts |= (owners[i] != owners[i - 1]) << (i - start)
        for classifier in range(CLASSIFIERS):
            votes += ambiguity[BALLOTS] >> classifier & 1
        forward, backward = ambiguity[CUTS + FORWARD], ambiguity[CUTS + BACKWARD]
        winner, loser, won_by = forward, backward, lead
        if 2 * votes < CLASSIFIERS:
            winner, loser, won_by = backward, forward, -lead
        follows_loser = offset == 0 and owners[end] != last and cuts | 1 == loser
        row = rows[n]
        row[_FIRST], row[_LAST], row[_OFFSET], row[_LENGTH] = first, last, offset, end - start
        row[_FORWARD], row[_BACKWARD] = forward, backward
        row[_BALLOTS], row[_LEAD] = ambiguity[BALLOTS], lead
        row[_NEW_CUTS] = winner if follows_loser and won_by >= margin else 0
        n += 1
    return n
