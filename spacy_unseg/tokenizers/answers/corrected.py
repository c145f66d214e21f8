"""Applying the user's corrections to a text that a model has cut."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...kernels.jit import kernel, loop
from ...kernels.packed import Packed, specialize, unpack
from ...text.scan.characters import code_points
from ...text.scan.folding import fold_codes, restore_starts
from ...text.scan.units import CUT, LOOSE, Units, scan
from ...text.splitter import Splitter, no_entries
from ...text.user.corrections import correct_gaps
from ...text.user.dictionary import UserDictionary
from ...text.user.matching import NO_SPANS, PREFERRED, force_gaps, spell
from ...text.user.suffixes import is_boundary, settle_suffixes


def apply_corrections(
    text: str, starts: np.ndarray, dictionary: UserDictionary, splitter: Splitter
) -> tuple[np.ndarray, np.ndarray]:
    """The new word starts, and the gap before each character and after the last.

    A gap is a CUT or a JOIN where a correction or a forced entry settles it.
    """
    spans = dictionary.spans(text) if dictionary.patterns else NO_SPANS
    corrections = dictionary.corrections
    tables = dictionary.matcher, corrections.matcher, corrections.suffixes
    return _compiled()(code_points(text), starts, splitter.packed, spans, *tables)


def mark_corrections(
    units: Units, text: str, starts: np.ndarray, dictionary: UserDictionary, splitter: Splitter
) -> None:
    """Give `units` the gaps that the corrections settle, where the words begin at `starts`."""
    gaps = apply_corrections(text, starts, dictionary, splitter)[1][units.starts]
    np.copyto(units.gaps, gaps, where=gaps >= CUT)


@cache
def _compiled() -> Callable[..., tuple[np.ndarray, np.ndarray]]:
    numbers, matcher = code_points(""), no_entries().matcher
    tables = matcher, matcher, no_entries().corrections.suffixes
    return specialize(_apply, numbers, numbers, Splitter().packed, NO_SPANS, *tables)


@kernel
def _apply(
    codes: np.ndarray,
    starts: np.ndarray,
    splitter: Packed,
    spans: np.ndarray,
    entries: Packed,
    corrections: Packed,
    suffixes: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    scanner, matcher = unpack(splitter), unpack(entries)
    text = fold_codes(codes, scanner.classes, scanner.forms)
    gaps = np.zeros(len(text.codes) + 1, np.uint8)
    if len(matcher.cuts) or len(spans):
        units = scan(text.codes, scanner.classes, scanner.atoms, np.empty(0, np.uint8))
        gaps = force_gaps(matcher, codes, text, scanner.classes, units, spans, PREFERRED)
    _mark_starts(starts, text.places, gaps)
    answers, rows = unpack(corrections), np.empty((2, len(text.codes)), np.int32)
    correct_gaps(answers, rows[: spell(answers.strict, codes, text, rows)], gaps)
    settle_suffixes(suffixes, text.codes, scanner.classes, gaps)
    found, unfolded = np.empty(len(gaps), np.int32), np.zeros(len(codes) + 1, np.uint8)
    n = _read_gaps(gaps, text.places, found, unfolded)
    return restore_starts(found[:n], text.places), unfolded


@loop
def _mark_starts(starts: np.ndarray, places: np.ndarray, gaps: np.ndarray) -> None:
    gap = 0
    for start in starts:
        while len(places) and places[gap] < start:
            gap += 1
        gap = gap if len(places) else start
        gaps[gap] = CUT if gaps[gap] == CUT else LOOSE


@loop
def _read_gaps(
    gaps: np.ndarray, places: np.ndarray, starts: np.ndarray, unfolded: np.ndarray
) -> int:
    n = 0
    for gap in range(len(gaps)):
        starts[n] = gap
        n += is_boundary(gaps[gap])
        unfolded[places[gap] if len(places) else gap] = gaps[gap]
    return n
