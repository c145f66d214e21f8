"""The lattice, with the encoder's opinion added to its log odds of a cut at each gap."""

from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...models.encoder.heads import Heads, Reading
from ...models.lattice.graph import word_chances
from ...text.classical import FUNCTION_WORDS
from ...text.lexical.entities import BEGIN, END, INSIDE, SINGLE
from ...text.scan.characters import code_points
from ...text.scan.folding import NAME_DOT, restore_starts
from ...text.scan.units import CUT, Units
from ...text.splitter import ScannedText
from ...text.user.dictionary import UserDictionary
from ...text.user.matching import PREFERRED
from ..answers.corrected import apply_corrections
from .cutter import State, by_character
from .forms import STARTS
from .lattice import LatticeCutter
from .origin import Origin
from .tokens import encode_words

# Tuned on the word benchmark
_SHARE = 0.7  # the encoder's, of the log odds
_DOUBT = 2.0  # the encoder reads a sentence if the lattice has a gap there with lower log odds
_SURE = 12.0  # the highest log odds of the lattice


@dataclass(frozen=True, kw_only=True)
class PreciseCutter(LatticeCutter):
    """A gap is cut where the odds favour it, so a word need not be among the lattice's."""

    encoder_heads: Heads
    is_slow = True

    @classmethod
    def of(cls, lattice: LatticeCutter, heads: Heads) -> "PreciseCutter":
        lattice = replace(lattice, origin=lattice.origin | Origin(encoder=True))
        return cls(**_lattice_fields(lattice), encoder_heads=heads)

    @property
    def heads(self) -> Heads:
        return self.encoder_heads

    def without_encoder(self) -> LatticeCutter:
        return LatticeCutter(**_lattice_fields(self))

    def decode(self, text: str, dictionary: UserDictionary, form: int) -> bytes:
        scanned, odds = self._log_odds(text, dictionary)
        starts = restore_starts(scanned.units.starts[odds > 0], scanned.places)
        if dictionary.has_corrections:
            starts = apply_corrections(text, starts, dictionary, self.splitter)[0]
        return encode_words(code_points(text), starts, self.splitter.scanner.classes, form)

    def cut_chances(self, text: str, dictionary: UserDictionary, modes: int) -> np.ndarray:
        scanned, odds = self._log_odds(text, dictionary)
        chances = (1 + np.tanh(odds / 2)) / 2
        return by_character(scanned, scanned.units.starts, chances, len(text))

    def _log_odds(self, text: str, dictionary: UserDictionary) -> tuple[ScannedText, np.ndarray]:
        """For each gap between units. They are infinite where a rule or the user has decided."""
        scanned = self.reader.read(text, dictionary, PREFERRED)
        units, places = scanned.units, scanned.places
        offsets = places[units.starts] if len(places) else units.starts
        starts, _, chances = word_chances(units, self.model.tables)
        cuts = np.bincount(starts, chances, len(offsets)).clip(1e-9, 1 - 1e-9)
        lattice = np.log(cuts / (1 - cuts)).clip(-_SURE, _SURE)
        is_open = _open_gaps(units)
        odds = np.where((lattice > 0) | (units.gaps == CUT), np.inf, -np.inf)
        odds[is_open] = lattice[is_open]
        # In literary Chinese the lattice is often sure and wrong.
        is_literary = np.isin(np.append(units.symbols, 0), code_points(FUNCTION_WORDS))
        if len(wanted := offsets[is_open & (abs(lattice) < _DOUBT) | is_literary]):
            encoder = _cut_odds(self.heads.read(text, wanted), len(text))[offsets]
            is_read = is_open & ~np.isnan(encoder)
            odds[is_read] = ((1 - _SHARE) * lattice + _SHARE * encoder)[is_read]
        dots = np.flatnonzero(units.symbols == -NAME_DOT)
        dots = dots[is_open[dots] & is_open[dots + 1]]
        odds[dots] = odds[dots + 1] = (odds[dots] + odds[dots + 1]) / 2
        if dictionary.has_preferred:
            self._keep_preferred(text, dictionary, offsets, odds)
        return scanned, odds

    def _keep_preferred(
        self, text: str, dictionary: UserDictionary, offsets: np.ndarray, odds: np.ndarray
    ) -> None:
        """A preferred word that the lattice takes stays. The encoder knows nothing of the user."""
        starts = np.frombuffer(super().decode(text, dictionary, STARTS), np.int32)
        words = [text[start:end] for start, end in pairwise(starts.tolist())]
        gaps = np.searchsorted(offsets, starts)
        for word in np.flatnonzero(dictionary.prefers(words)).tolist():
            odds[gaps[word] : gaps[word + 1]] = -np.inf
            odds[gaps[word : word + 2]] = np.inf

    def _model_state(self) -> State:
        (meta, arrays), (source, weights) = super()._model_state(), self.heads.state()
        return meta | source, arrays | weights


def _lattice_fields(cutter: LatticeCutter) -> dict[str, Any]:
    return {field.name: getattr(cutter, field.name) for field in fields(LatticeCutter)}


def _open_gaps(units: Units) -> np.ndarray:
    """No word has a sign in it but the dot of a name, and that only between two other units."""
    is_sign = np.append(units.symbols < 0, True)
    is_closed = (units.gaps >= CUT) | is_sign | np.roll(is_sign, 1)
    dots = np.flatnonzero(units.symbols == -NAME_DOT)
    inside = ~is_sign[dots - 1] & ~is_sign[dots + 1]
    dots = dots[inside & (units.gaps[dots] < CUT) & (units.gaps[dots + 1] < CUT)]
    is_closed[dots] = is_closed[dots + 1] = False
    return ~is_closed


def _cut_odds(reading: Reading, length: int) -> np.ndarray:
    """The log odds of a cut before each character, from the tokens on both sides. NaN if unread."""
    places = reading.places.astype(np.float32).T
    begins = np.logaddexp(*places[[BEGIN, SINGLE]]) - np.logaddexp(*places[[INSIDE, END]])
    ends = np.logaddexp(*places[[END, SINGLE]]) - np.logaddexp(*places[[BEGIN, INSIDE]])
    odds, is_read = np.full(length + 1, np.nan), places.min(axis=0) < 0
    odds[reading.starts[1:]] = np.where(is_read[1:], (begins[1:] + ends[:-1]) / 2, np.nan)
    return odds
