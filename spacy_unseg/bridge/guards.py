"""Which corrections the units, the rules and the user's dictionaries allow."""

from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc

from ..kernels.jit import loop
from ..models.overlap.ambiguity import cut
from ..text.scan.rules import LONGEST_RULE
from ..text.scan.units import CUT, JOIN, Units
from ..text.splitter import default_splitter, no_entries
from ..text.user.dictionary import UserDictionary
from .docs import cutter_of, text_of
from .recut import Change


class Proposal(NamedTuple):
    """New cuts for the tokens from `first` up to `end`."""

    first: int
    end: int
    length: int  # in characters
    cuts: int  # bit i is set if a word starts at character i


def permitted(
    doc: Doc,
    tokens: np.ndarray,
    proposals: list[Proposal],
    tokenizer: Any,
    protected: UserDictionary,
) -> list[Change]:
    """The proposals that nothing forbids. Behind another tokenizer, the default rules apply.

    `tokens` is the ORTH and SPACY of the Doc, whose whole text would cost more than the check.
    """
    cutter = cutter_of(tokenizer)
    split = cutter.settled_units if cutter else default_splitter()
    dictionaries = [d for d in ([tokenizer.dictionary] if cutter else []) + [protected] if len(d)]
    # Rules are local, but which of two overlapping entries holds can depend on the whole text.
    if dictionaries:
        groups, reach = [proposals], len(doc)
    else:
        groups, reach = [[proposal] for proposal in proposals], LONGEST_RULE
    changes = []
    for group in groups:
        first = max(group[0].first - reach, 0)
        text = text_of(doc.vocab, tokens[first : group[-1].end + reach])
        origin = doc[first].idx
        places = [(doc[p.first].idx - origin, p.length, p.cuts) for p in group]
        verdicts = np.ones(len(places), np.bool_)
        for dictionary in dictionaries or [no_entries()]:
            _check(split(text, dictionary), np.array(places, np.int64), verdicts)
        for proposal, (start, length, cuts), allowed in zip(group, places, verdicts, strict=True):
            if allowed:
                words = cut(text[start : start + length], cuts)
                changes.append(Change(proposal.first, proposal.end, words))
    return changes


@loop
def _check(units: Units, places: np.ndarray, verdicts: np.ndarray) -> None:
    """No cut may fall inside a unit or at a JOIN, and no CUT inside a word."""
    unit = 0
    for place in range(len(places)):
        start, length = places[place, 0], places[place, 1]
        cuts = places[place, 2] | 1 << length
        for i in range(length + 1):
            while units.starts[unit] < start + i:
                unit += 1
            gap = units.gaps[unit] if units.starts[unit] == start + i else JOIN
            verdicts[place] &= gap != (JOIN if cuts >> i & 1 else CUT)
