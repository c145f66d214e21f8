"""The tokenizer whose character model has learned from segmented text."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...kernels.jit import kernel
from ...kernels.packed import Packed, unpack
from ...kernels.ragged import concatenate
from ...models.characters.chances import cut_chances
from ...models.characters.decoder import best_cuts
from ...models.characters.listing import SCALE, ListIndex, match_list
from ...models.characters.model import CharacterModel
from ...models.characters.text import UnitText
from ...models.segmenter.settings import SegmenterSettings
from ...storage import Archive
from ...text.scan.folding import restore_starts
from ...text.scan.known import KnownWords, known_words
from ...text.splitter import ScannedText, Splitter, read_codes
from .cutter import Cutter, State
from .lexicon import Lexicon
from .origin import Origin
from .tokens import encode_words

_TEMPERATURE = 1.5  # tuned, so that confidences are about right on text from other fields


@dataclass(frozen=True)
class CharacterCutter(Cutter):
    """The character model decides. Only the rules that its sentences agree with bind it."""

    model: CharacterModel
    binding: np.ndarray  # bool, as in Rules

    @cached_property
    def known(self) -> KnownWords:
        lexicon, listing = self.lexicon, self.model.listing
        shares = np.append(listing.counts / SCALE, lexicon.counts / max(lexicon.counts.sum(), 1))
        return known_words(concatenate([listing.words, self.splitter.spell(lexicon.words)]), shares)

    def listed(self) -> np.ndarray:
        return np.arange(len(self.known.costs)) < len(self.model.listing.counts)

    def _parts(self) -> tuple[Any, Splitter, Packed]:
        splitter = reader_of(self.splitter, self.model.settings.rules, self.model.index)
        binding = self.binding & self.model.settings.rules
        return _word_starts, splitter.replace(binding=binding), Packed(self.model.tables)

    def _cut_chances(self, text: ScannedText) -> tuple[np.ndarray, np.ndarray]:
        (symbols, starts, gaps), tables = text.units, self.model.tables
        units = UnitText(symbols, gaps, text.marks, match_list(tables.listed, symbols))
        return starts, cut_chances(units, tables, _TEMPERATURE)

    def _model_state(self) -> State:
        meta, arrays = self.model.state()
        return meta | {"segmenter": asdict(self.settings)}, arrays | {"binding": self.binding}

    @classmethod
    def load(cls, saved: Archive) -> "CharacterCutter":
        settings = saved.settings("segmenter", SegmenterSettings)
        splitter = Splitter.load(saved, settings.atoms)
        binding = ~splitter.scanner.rules.binding  # in format 1, no rule binds
        if saved.version > 1:
            binding = saved.array("binding", np.bool_, binding.shape)
        summary, model = saved.value("summary", dict), CharacterModel.load(saved)
        lexicon, origin = Lexicon.load(saved), Origin.load(saved)
        return cls(settings, splitter, lexicon, summary, model, binding, origin=origin)


def reader_of(splitter: Splitter, with_rules: bool, index: ListIndex) -> Splitter:
    """The splitter as a character model uses it. Its rules give way to listed words."""
    if not with_rules:
        return splitter.with_rules("")
    return splitter.replace(known=KnownWords(index.trie, index.costs))


@kernel
def _word_starts(
    buffer: np.ndarray,
    splitter: Packed,
    entries: Packed,
    spans: np.ndarray,
    modes: int,
    model: Packed,
    form: int,
) -> bytes:
    codes = buffer[:]
    units, marks, _, places = read_codes(codes, splitter, entries, spans, modes)
    tables, starts, n = unpack(model), units.starts, 0
    text = UnitText(units.symbols, units.gaps, marks, match_list(tables.listed, units.symbols))
    cuts = best_cuts(text, tables)
    for gap in range(len(cuts)):
        starts[n] = starts[gap]
        n += cuts[gap]
    return encode_words(codes, restore_starts(starts[:n], places), unpack(splitter).classes, form)
