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
from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, SpanGroup

from ..kernels.jit import kernel, loop
from ..kernels.table import KEY, find, from_rows
from ..kernels.trigrams import BOUNDARY
from ..models.overlap.ambiguity import CLASSIFIERS, MILLI, cut
from ..models.overlap.classifiers import BALLOTS, CUTS, END, LEAD, START, Scores, find_ambiguities
from ..models.overlap.matching import BACKWARD, FORWARD
from ..models.overlap.model import OverlapModel
from ..models.overlap.vocabulary import LONGEST_WORD, UNKNOWN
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
_LONGEST_RULE = 16  # units, and so no more tokens than that
_LENGTH_BITS = LONGEST_WORD.bit_length()


class Reviewer:
    """Finds the ambiguous strings of a Doc, and corrects the tokens where the vote is clear."""

    def __init__(self, model: OverlapModel, protected: UserDictionary) -> None:
        self.model, self.protected = model, protected
        letters, offsets = model.vocabulary.spellings
        tokens = model.vocabulary.tokens()
        hashes = np.fromiter(map(get_string_id, tokens), np.uint64)
        places = (offsets[:-1] << _LENGTH_BITS | np.diff(offsets))[list(tokens.values())]
        _, once = np.unique(hashes, return_index=True)  # a table adds up the rows of one key
        rows = np.stack([hashes.view(np.int64), places], axis=1)[once]
        self._arguments = (from_rows(rows, spare=len(rows)), letters, tuple(model.scores))

    def __call__(self, doc: Doc, tokenizer: Any) -> None:
        settings = self.model.settings
        margin = settings.supervised_margin if _is_supervised(tokenizer) else settings.margin
        rows = _review(doc.to_array(_ATTRS), margin, *self._arguments).tolist()
        for row in rows:
            if row[_NEW_CUTS]:
                self._correct(doc, rows, tokenizer)
                break
        group = SpanGroup(doc, name=SPANS_KEY)
        records: dict[Any, Any] = doc.user_data
        for row in rows:
            span = Span(doc, row[_FIRST], row[_LAST] + 1, CHANGED if row[_NEW_CUTS] else KEPT)
            records["._.", RECORD, span.start_char, span.end_char] = row[_OFFSET:]
            group.append(span)
        doc.spans[SPANS_KEY] = group

    def _correct(self, doc: Doc, rows: list[list[int]], tokenizer: Any) -> None:
        """Make the changes that nothing forbids, and bring `rows` up to date."""
        proposed = [row for row in rows if row[_NEW_CUTS]]
        changes = self._permitted(doc, proposed, tokenizer)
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

    def _permitted(self, doc: Doc, rows: list[list[int]], tokenizer: Any) -> list[Change]:
        """The proposed changes that no rule and no dictionary forbids."""
        if isinstance(tokenizer, JointTokenizer) and tokenizer.is_trained:
            splitter, given = tokenizer.learned.splitter, [tokenizer.dictionary, self.protected]
        else:
            splitter, given = _default_splitter(), [self.protected]
        dictionaries = list(filter(len, given))
        reach = len(doc) if dictionaries else _LONGEST_RULE
        window = doc[max(rows[0][_FIRST] - reach, 0) : rows[-1][_LAST] + 1 + reach]
        text = window.text
        codes = code_points(text)
        units = splitter.split(codes)
        for dictionary in dictionaries:
            mark_matches(dictionary.matcher, codes, units)
        changes = []
        for row in rows:
            start = doc[row[_FIRST]].idx - window.start_char
            words = cut(text[start : start + row[_LENGTH]], row[_NEW_CUTS])
            if _allowed(units, start, words):
                changes.append(Change(row[_FIRST], row[_LAST] + 1, words))
        return changes


def _is_supervised(tokenizer: Any) -> bool:
    """Such a tokenizer errs less often than the vote does."""
    if isinstance(tokenizer, JointTokenizer):
        return tokenizer.is_trained and "segmented" in tokenizer.learned.summary
    return getattr(tokenizer, "segmenter", None) == "pkuseg"


@cache
def _default_splitter() -> Splitter:
    return Splitter(default_rules())


def _allowed(units: Units, start: int, words: list[str]) -> bool:
    """Whether `words`, from character `start` on, keep to the units and every JOIN and CUT."""
    cuts = list(accumulate(map(len, words), initial=start))
    first, end = units.starts.searchsorted(np.array([start, cuts[-1] + 1], np.int32))
    gaps = dict(zip(units.starts[first:end].tolist(), units.gaps[first:end].tolist(), strict=True))
    return all(gaps.pop(at, JOIN) != JOIN for at in cuts) and CUT not in gaps.values()


@kernel
def _review(
    tokens: np.ndarray,
    margin: float,
    places: np.ndarray,
    spellings: np.ndarray,
    scores: tuple[np.ndarray, ...],
) -> np.ndarray:
    """A row for each ambiguous string of `tokens`, uint64 (n, 2), in one call.

    `places` gives for a word's hash where its letters are in `spellings`, and how many they are.
    """
    located, size = np.empty(len(tokens), np.int64), 0
    for i in range(len(tokens)):
        row = find(places, np.int64(tokens[i, 0]))  # type: ignore[arg-type]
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
        row[_NEW_CUTS] = winner if follows_loser and won_by >= MILLI * margin else 0
        n += 1
    return n
