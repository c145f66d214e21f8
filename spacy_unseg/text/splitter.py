"""Text to units with marked gaps: all that is known before a model is asked."""

from collections.abc import Sequence
from copy import copy
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..kernels.jit import kernel, loop
from ..kernels.packed import Packed, specialize, unpack
from ..kernels.ragged import Ragged, gather
from ..storage import Archive
from .batches import as_lines
from .scan.characters import character_classes, code_points
from .scan.folding import NO_SCRIPTS, Folding, default_folding, fold_codes
from .scan.known import KnownWords, no_words
from .scan.rules import GAP_BITS, GAP_MASK, Rules, compile_rules, default_rules, rank_gaps
from .scan.units import CUT, JOIN, NOTHING_FORCED, Units, fuse, is_ideograph, scan
from .user.dictionary import UserDictionary
from .user.matching import MODES, NO_SPANS, PREFERRED, force_gaps, has_entries


class Scanner(NamedTuple):
    """A Splitter as kernels read it."""

    classes: np.ndarray
    forms: np.ndarray  # Folding.table
    atoms: int
    rules: Rules
    known: KnownWords  # the words to which a rule gives way


class ScannedText(NamedTuple):
    """A text before any model has looked at it. Offsets are those of the folded text."""

    units: Units  # with the gaps that binding rules and the dictionary settle
    marks: np.ndarray  # uint8: the gaps as all the rules see them
    ranks: np.ndarray  # from `rank_gaps`
    places: np.ndarray  # as in Folded


class Splitter:
    """Finds the units of a text and applies closed-class rules to their gaps.

    `rules` is the text of a rule file, and `source` its name in errors.
    """

    def __init__(
        self,
        rules: str = "",
        *,
        atoms: bool = True,
        folding: Folding | None = None,
        compounds: Sequence[str] = (),
        give_way: bool = True,
        source: str = "the rules",
    ) -> None:
        self.rules, self.atoms, self.compounds = rules, atoms, list(compounds)
        self.give_way = give_way  # whether `replace` may make the rules give way
        self.folding = folding or default_folding()
        compiled = compile_rules(rules, self.folding, source, compounds)
        self.scanner = Scanner(
            character_classes(), self.folding.table, int(atoms), compiled, no_words()
        )
        self.packed = Packed(self.scanner)

    def __call__(self, text: str, dictionary: UserDictionary | None = None) -> Units:
        """The units, with offsets into `text`. Preferred words count as forced ones."""
        scanned = self.read(text, dictionary)
        units, places = scanned.units, scanned.places
        return units._replace(starts=places[units.starts]) if len(places) else units

    def without_rules(self, text: str) -> Units:
        """Like calling the splitter, but with no rule applied. It needs far less compiled code."""
        codes, places = self.folding(code_points(text))
        units = scan(codes, self.scanner.classes, self.scanner.atoms, NOTHING_FORCED)
        return units._replace(starts=places[units.starts]) if len(places) else units

    def read(
        self, text: str, dictionary: UserDictionary | None = None, modes: int = MODES
    ) -> ScannedText:
        codes, entries = code_points(text), no_entries() if dictionary is None else dictionary
        spans = entries.spans(text) if entries.patterns else NO_SPANS
        return _reader()(codes, self.packed, entries.matcher, spans, modes)

    def replace(
        self, *, known: KnownWords | None = None, binding: np.ndarray | None = None
    ) -> "Splitter":
        """A splitter whose rules give way to `known` words, or bind on those lines only."""
        other, scanner = copy(self), self.scanner
        rules = scanner.rules if binding is None else scanner.rules._replace(binding=binding)
        known = known if known and self.give_way else scanner.known
        other.scanner = scanner._replace(rules=rules, known=known)
        other.packed = Packed(other.scanner)
        return other

    def with_rules(self, rules: str, compounds: Sequence[str] = ()) -> "Splitter":
        return Splitter(
            rules,
            atoms=self.atoms,
            folding=self.folding,
            compounds=compounds,
            give_way=self.give_way,
        )

    def spell(self, words: Sequence[str], *, fused: bool = False) -> Ragged:
        """The symbols of each word, `fused` as word models see them. Whitespace leaves none."""
        bare = [word if word.split() == [word] else "" for word in words]
        units = fuse(self(as_lines(bare))) if fused else self.without_rules(as_lines(bare))
        ends = np.cumsum(np.fromiter(map(len, bare), np.int64, len(bare)) + 1)
        firsts = np.searchsorted(units.starts, np.append(0, ends)[:-1])
        lengths = (np.searchsorted(units.starts, ends - 1) - firsts).clip(0)
        return gather(units.symbols, firsts, lengths)

    def count_gaps(self, words: Sequence[str], *kinds: int) -> np.ndarray:
        """For each word, how many of its gaps between two ideographs are of these kinds."""
        symbols, starts, gaps = self(as_lines(words))
        is_han = is_ideograph.py_func(symbols)  # type: ignore[attr-defined]
        inside = np.isin(gaps[1:-1], kinds) & is_han[:-1] & is_han[1:]
        ends = np.cumsum(np.fromiter(map(len, words), np.int64, len(words)) + 1)
        return np.bincount(np.searchsorted(ends, starts[1:-1][inside]), minlength=len(words))

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return {"rules": self.rules, "compounds": self.compounds, "give_way": self.give_way}, {
            "scripts": self.folding.scripts
        }

    @classmethod
    def load(cls, saved: Archive, atoms: bool) -> "Splitter":
        compounds = saved.value("compounds", list) if "compounds" in saved else []
        saved.check(all(isinstance(word, str) for word in compounds), "compounds")
        with saved.parsing():
            rules, folding = saved.value("rules", str), Folding.load(saved)
            give_way = saved.version > 1 and saved.value("give_way", bool)
            return cls(rules, atoms=atoms, folding=folding, compounds=compounds, give_way=give_way)


@cache
def default_splitter() -> Splitter:
    """For a component behind a tokenizer that has no rules to share."""
    return Splitter(default_rules())


@cache
def no_entries() -> UserDictionary:
    return UserDictionary(folding=Folding(NO_SCRIPTS))  # the default one takes a while to read


@cache
def _reader() -> Any:
    return specialize(_read, code_points(""), Splitter().packed, no_entries().matcher, NO_SPANS, 0)


@kernel
def _read(
    codes: np.ndarray, splitter: Packed, entries: Packed, spans: np.ndarray, modes: int
) -> ScannedText:
    return read_codes(codes, splitter, entries, spans, modes)


@kernel
def read_codes(
    codes: np.ndarray, splitter: Packed, entries: Packed, spans: np.ndarray, modes: int
) -> ScannedText:
    """`Splitter.read`, for other kernels to call."""
    scanner = unpack(splitter)
    text = fold_codes(codes, scanner.classes, scanner.forms)
    units = scan(text.codes, scanner.classes, scanner.atoms, np.empty(0, np.uint8))
    forced = force_gaps(unpack(entries), codes, text, scanner.classes, units, spans, modes)
    if _cuts_a_unit(forced, units):
        units = scan(text.codes, scanner.classes, scanner.atoms, forced)
    ranks = rank_gaps(scanner.rules, scanner.known, units)
    marks = np.empty(len(ranks), np.uint8)
    _mark_gaps(ranks, scanner.rules.binding, forced, units, marks)
    return ScannedText(units, marks, ranks, text.places)


@kernel
def preferred_words(
    codes: np.ndarray, splitter: Packed, entries: Packed, spans: np.ndarray, units: Units
) -> np.ndarray:
    """int32: for each of `units`, the end of the entry that starts there, or 0.

    It is empty unless some entries are preferred. Forced ones and patterns are listed with those.
    """
    scanner, matcher = unpack(splitter), unpack(entries)
    ends = np.zeros(len(units.symbols) if has_entries(matcher, PREFERRED) else 0, np.int32)
    if len(ends):
        text = fold_codes(codes, scanner.classes, scanner.forms)
        forced = force_gaps(matcher, codes, text, scanner.classes, units, spans, MODES)
        _find_ends(forced, units.starts, ends)
    return ends


@loop
def _find_ends(forced: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> None:
    for unit in range(len(ends)):
        if forced[starts[unit]] == CUT:
            end = unit + 1
            while forced[starts[end]] == JOIN:
                end += 1
            ends[unit] = end if end > unit + 1 and forced[starts[end]] == CUT else 0


@loop
def _cuts_a_unit(forced: np.ndarray, units: Units) -> bool:
    found = False
    for unit in range(len(units.symbols) if len(forced) else 0):
        for i in range(units.starts[unit] + 1, units.starts[unit + 1]):
            found |= forced[i] == CUT
    return found


@loop
def _mark_gaps(
    ranks: np.ndarray, binding: np.ndarray, forced: np.ndarray, units: Units, marks: np.ndarray
) -> None:
    for gap in range(len(ranks)):
        marks[gap] = ranks[gap] & GAP_MASK if ranks[gap] else units.gaps[gap]
        if binding[ranks[gap] >> GAP_BITS]:
            units.gaps[gap] = marks[gap]
        if len(forced) and forced[units.starts[gap]]:
            units.gaps[gap] = forced[units.starts[gap]]
