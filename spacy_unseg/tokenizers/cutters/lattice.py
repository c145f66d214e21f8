"""The tokenizer that chooses its words from a lattice. The built-in bases are of this kind."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...kernels.jit import kernel
from ...kernels.packed import Packed, unpack
from ...models.lattice.decoder import best_words
from ...models.lattice.graph import word_chances
from ...models.lattice.model import LatticeModel
from ...models.lattice.vocabulary import WHOLE
from ...models.segmenter.settings import SegmenterSettings
from ...storage import Archive
from ...text.scan.folding import restore_starts
from ...text.scan.known import KnownWords
from ...text.splitter import ScannedText, Splitter, preferred_words, read_codes
from .cutter import Cutter, State
from .lexicon import Lexicon
from .origin import Origin
from .tokens import encode_words

_LABELLED_COST = 16.0  # nats, for a word that only the segmented text has
_TEMPERATURE = 1.5  # tuned, so that confidences are about right on text from other fields


@dataclass(frozen=True)
class LatticeCutter(Cutter):
    """`splitter` serves the components and the reading of a corpus. The model has its own rules."""

    model: LatticeModel
    rules: str
    advisory: tuple[int, ...] = ()  # the lines of those that segmented text has contradicted
    weighs_preferred = True

    @cached_property
    def known(self) -> KnownWords:
        vocabulary = self.model.vocabulary
        costs = vocabulary.costs()
        costs[(vocabulary.labelled[:, WHOLE] > 0) & (costs > _LABELLED_COST)] = _LABELLED_COST
        rows = self.model.rows_of(self.splitter.spell(self.lexicon.words))
        shares = self.lexicon.counts / max(self.lexicon.counts.sum(), 1)
        at = (rows >= 0) & (shares > 0)
        costs[rows[at]] = np.minimum(costs[rows[at]], -np.log(shares[at]))
        return KnownWords(self.model.trie, costs)

    def listed(self) -> np.ndarray:
        return self.model.vocabulary.is_listed()

    @cached_property
    def reader(self) -> Splitter:
        """The splitter as the model uses it. Its rules give way to listed words."""
        reader = self.splitter.with_rules(self.rules, self.splitter.compounds)
        binding = ~np.isin(np.arange(len(reader.scanner.rules.binding)), self.advisory)
        known = KnownWords(self.model.trie, self.model.vocabulary.costs())
        return reader.replace(known=known, binding=binding)

    def _parts(self) -> tuple[Any, Splitter, Packed]:
        return _word_starts, self.reader, Packed(self.model.tables)

    def _cut_chances(self, text: ScannedText) -> tuple[np.ndarray, np.ndarray]:
        starts, _, chances = word_chances(text.units, self.model.tables, _TEMPERATURE)
        return text.units.starts[starts], chances

    def _model_state(self) -> State:
        meta = {"segmenter": asdict(self.settings), "lattice.rules": self.rules}
        return meta, self.model.state() | {"advisory": np.array(self.advisory, np.int64)}

    @classmethod
    def load(cls, saved: Archive) -> "LatticeCutter":
        settings = saved.settings("segmenter", SegmenterSettings)
        rules = saved.value("lattice.rules", str)
        cutter = cls(
            settings,
            Splitter.load(saved, settings.atoms),
            Lexicon.load(saved),
            saved.value("summary", dict),
            LatticeModel.load(saved),
            rules,
            tuple(saved.array("advisory", np.int64).tolist()),
            origin=Origin.load(saved),
        )
        with saved.parsing():
            _ = cutter.reader  # so that bad rules are blamed on the file
        return cutter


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
    scanned = read_codes(codes, splitter, entries, spans, modes)
    preferred = preferred_words(codes, splitter, entries, spans, scanned.units)
    starts = restore_starts(best_words(scanned.units, unpack(model), preferred), scanned.places)
    return encode_words(codes, starts, unpack(splitter).classes, form)
