"""Which corrections the units, the rules and the user's dictionaries allow."""

from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc

from ..kernels.jit import kernel, loop
from ..models.overlap.ambiguity import cut
from ..text.characters import code_points
from ..text.dictionary import Matcher, UserDictionary, mark_matches
from ..text.rules import LONGEST_RULE, Rules
from ..text.splitter import default_splitter, split_units
from ..text.units import CUT, JOIN, Units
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

    `tokens` is the Doc's ORTH and SPACY.
    """
    if cutter := cutter_of(tokenizer):
        splitter, own = cutter.splitter, tokenizer.dictionary
    else:
        splitter, own = default_splitter(), protected
    rules = splitter.classes, splitter.atoms, tuple(splitter.compiled)
    matchers = tuple(own.matcher), tuple(protected.matcher)
    # Rules are local, but which of two overlapping entries holds can depend on the whole text.
    if len(own) or len(protected):
        groups, reach = [proposals], len(doc)
    else:
        groups, reach = [[proposal] for proposal in proposals], LONGEST_RULE
    changes = []
    for group in groups:
        first = max(group[0].first - reach, 0)
        text = text_of(doc.vocab, tokens[first : group[-1].end + reach])
        places = [(doc[p.first].idx - doc[first].idx, p.length, p.cuts) for p in group]
        verdicts = _judge(code_points(text), np.array(places, np.int64), *rules, *matchers)
        for proposal, (start, length, cuts), allowed in zip(group, places, verdicts, strict=True):
            if allowed:
                words = cut(text[start : start + length], cuts)
                changes.append(Change(proposal.first, proposal.end, words))
    return changes


@kernel
def _judge(
    codes: np.ndarray,
    places: np.ndarray,
    classes: np.ndarray,
    atoms: bool,
    rules: tuple[np.ndarray, ...],
    own: tuple[np.ndarray, ...],
    protected: tuple[np.ndarray, ...],
) -> np.ndarray:
    """For each start, length and cuts in `places`, whether the text may be cut so."""
    units = split_units(codes, classes, atoms, Rules(*rules))
    mark_matches(Matcher(*own), codes, units)
    mark_matches(Matcher(*protected), codes, units)
    verdicts = np.empty(len(places), np.bool_)
    _check(units, places, verdicts)
    return verdicts


@loop
def _check(units: Units, places: np.ndarray, verdicts: np.ndarray) -> None:
    """No cut may fall inside a unit or at a JOIN, and no CUT inside a word."""
    unit = 0
    for place in range(len(places)):
        start, length = places[place, 0], places[place, 1]
        cuts = places[place, 2] | 1 << length
        verdicts[place] = True
        for i in range(length + 1):
            while units.starts[unit] < start + i:
                unit += 1
            gap = units.gaps[unit] if units.starts[unit] == start + i else JOIN
            verdicts[place] &= gap != (JOIN if cuts >> i & 1 else CUT)
