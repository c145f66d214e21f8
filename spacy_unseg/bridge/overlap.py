"""The overlap model on Docs.

A Doc's text costs nearly as much as tokenizing it, so the kernel spells the tokens out from their
hashes. A token that is no word of the lexicon is one UNKNOWN letter, which no reading can cut.
"""

from typing import Any

import numpy as np
from spacy.attrs import ORTH, SPACY
from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, SpanGroup

from ..kernels.jit import kernel, loop
from ..kernels.ragged import Ragged
from ..kernels.table import KEY, find, from_rows
from ..kernels.trigrams import BOUNDARY
from ..models.overlap.ambiguity import CLASSIFIERS, MILLI
from ..models.overlap.classifiers import BALLOTS, CUTS, END, LEAD, START, Scores, find_ambiguities
from ..models.overlap.matching import BACKWARD, FORWARD, may_join
from ..models.overlap.model import OverlapModel
from ..models.overlap.vocabulary import UNKNOWN, Vocabulary
from ..text.user.dictionary import UserDictionary
from .guards import Proposal, permitted
from .overlap_spans import CHANGED, KEPT, RECORD, SPANS_KEY
from .recut import recut

# Columns of what `_review` returns. Those from _OFFSET on are a span's record: the string's
# place in the span, then the arguments of `describe`.
_FIRST, _LAST, _OFFSET, _LENGTH, _FORWARD, _BACKWARD, _BALLOTS, _LEAD, _NEW_CUTS = range(9)
_ATTRS = [ORTH, SPACY]
_WORD, _FIRST_LETTER, _LAST_LETTER = range(1, 4)  # columns of the table of tokens


class Reviewer:
    """Finds the ambiguous strings of a Doc, and corrects the tokens where the vote is clear."""

    def __init__(self, model: OverlapModel, protected: UserDictionary) -> None:
        self.model, self.protected = model, protected
        spellings = model.vocabulary.spellings
        self._arguments = (_token_table(model.vocabulary), *spellings, tuple(model.scores))

    def __call__(self, doc: Doc, tokenizer: Any) -> None:
        tokens = doc.to_array(_ATTRS)
        rows = self._review(tokens, tokenizer).tolist()
        for row in rows:
            if row[_NEW_CUTS]:
                self._correct(doc, tokens, rows, tokenizer)
                break
        group = SpanGroup(doc, name=SPANS_KEY)
        records: dict[Any, Any] = doc.user_data
        for row in rows:
            span = Span(doc, row[_FIRST], row[_LAST] + 1, CHANGED if row[_NEW_CUTS] else KEPT)
            records["._.", RECORD, span.start_char, span.end_char] = row[_OFFSET:]
            group.append(span)
        doc.spans[SPANS_KEY] = group

    def may_change(self, tokens: np.ndarray, tokenizer: Any) -> bool:
        """Whether the vote goes against the tokens of a Doc, given as its ORTH and SPACY."""
        return bool(self._review(tokens, tokenizer)[:, _NEW_CUTS].any())

    def _review(self, tokens: np.ndarray, tokenizer: Any) -> np.ndarray:
        settings = self.model.settings
        margin = settings.supervised_margin if _is_supervised(tokenizer) else settings.margin
        return _review(tokens, margin, *self._arguments)

    def _correct(self, doc: Doc, tokens: np.ndarray, rows: list[list[int]], tokenizer: Any) -> None:
        """Make the changes that nothing forbids, and bring `rows` up to date."""
        proposals = [
            Proposal(row[_FIRST], row[_LAST] + 1, row[_LENGTH], row[_NEW_CUTS])
            for row in rows
            if row[_NEW_CUTS]
        ]
        changes = permitted(doc, tokens, proposals, tokenizer, self.protected)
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


def _is_supervised(tokenizer: Any) -> bool:
    """Such a tokenizer errs less often than the vote does."""
    is_pkuseg = getattr(tokenizer, "segmenter", None) == "pkuseg"
    return is_pkuseg or getattr(tokenizer, "is_supervised", False)


def _token_table(vocabulary: Vocabulary) -> np.ndarray:
    """By a token's hash: its word, and that word's first and last letter."""
    tokens = vocabulary.tokens()
    hashes = np.fromiter(map(get_string_id, tokens), np.uint64).view(np.int64)
    words = np.fromiter(tokens.values(), np.int64)
    letters, offsets = vocabulary.spellings
    rows = np.stack([hashes, words, letters[offsets[words]], letters[offsets[words + 1] - 1]], 1)
    _, once = np.unique(hashes, return_index=True)  # a table adds up the rows of one key
    return from_rows(rows[once], spare=len(rows))


@kernel
def _review(
    tokens: np.ndarray,
    margin: float,
    table: np.ndarray,
    values: np.ndarray,
    offsets: np.ndarray,
    arrays: tuple[np.ndarray, ...],
) -> np.ndarray:
    """A row for each ambiguous string of `tokens`, uint64 (n, 2). One call does it all."""
    scores, spellings = Scores(*arrays), Ragged(values, offsets)
    words = np.empty((len(tokens) + 1, 2), np.int32)
    text = np.empty((2, _recognize(tokens, table, scores.bonds, spellings, words) + 1), np.int32)
    n = _spell(tokens, words, spellings, text[0], text[1])
    found = find_ambiguities(scores, text[0, :n])
    rows = np.empty((len(found), _NEW_CUTS + 1), np.int64)
    return rows[: _compare(found, text[1], margin, rows)]


@loop
def _recognize(
    tokens: np.ndarray, table: np.ndarray, bonds: np.ndarray, spellings: Ragged, words: np.ndarray
) -> int:
    """Find each token's word, and whether a word may cross the gap before it.

    Returns a bound on the number of letters that `_spell` writes.
    """
    size, previous = 2 * len(tokens), BOUNDARY
    for i in range(len(tokens)):
        row = find(table, np.int64(tokens[i, 0]))  # type: ignore[arg-type]
        words[i, 0] = table[row, _WORD] if table[row, KEY] else UNKNOWN
        words[i, 1] = may_join(bonds, previous, table[row, _FIRST_LETTER])
        previous = table[row, _LAST_LETTER]
    words[len(tokens), 1] = 0
    for i in range(len(tokens)):
        if words[i, 1] | words[i + 1, 1]:
            size += spellings.offsets[words[i, 0] + 1] - spellings.offsets[words[i, 0]]
    return size


@loop
def _spell(
    tokens: np.ndarray, words: np.ndarray, spellings: Ragged, text: np.ndarray, owners: np.ndarray
) -> int:
    """Write the letters and the token of each, and count them. A space belongs to token -1.

    A token that no word reaches into is what both matchings would find, and stays in one piece.
    """
    n = 0
    for token in range(len(tokens)):
        word = words[token, 0]
        if words[token, 1] | words[token + 1, 1]:
            for i in range(spellings.offsets[word], spellings.offsets[word + 1]):
                text[n], owners[n] = spellings.values[i], token
                n += 1
        else:
            text[n], owners[n] = word, token
            n += 1
        if tokens[token, 1]:
            text[n], owners[n] = BOUNDARY, -1
            n += 1
    owners[n] = -1
    return n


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
