"""The cutter of the joint segmenter, which learns from raw text, with or without a word list."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ...kernels.jit import kernel
from ...kernels.packed import Packed, unpack
from ...kernels.ragged import select
from ...models.segmenter.chances import cut_chances
from ...models.segmenter.decoder import best_words
from ...models.segmenter.model import WordModel
from ...storage import Archive
from ...text.lexical.word_list import WordList
from ...text.scan.characters import CODE_POINTS, to_text
from ...text.scan.folding import restore_starts
from ...text.scan.known import KnownWords
from ...text.scan.units import fuse
from ...text.splitter import ScannedText, Splitter, read_codes
from .cutter import Cutter, State
from .lexicon import Lexicon
from .origin import Origin
from .tokens import encode_words

_TEMPERATURE = 6.0  # tuned: a model that has counted its own cuts is far too sure of them


@dataclass(frozen=True)
class SegmenterCutter(Cutter):
    model: WordModel

    @cached_property
    def known(self) -> KnownWords:
        return self.model.known

    def as_word_list(self) -> WordList:
        """The listed words and the repeated ones of the corpus, with counts, for a later model."""
        tally, lexicon = self.model.tally, self.lexicon
        counts = np.ceil(self.model.listed * tally.counts.sum()).astype(np.int64)
        rows = np.flatnonzero(counts)
        symbols, offsets = select(tally.words, rows)
        text = to_text(np.where(symbols < CODE_POINTS, symbols, ord(" ")))  # atoms are lost
        listed = [text[start:end] for start, end in pairwise(offsets.tolist())]
        words = {w: n for w, n in zip(listed, counts[rows].tolist(), strict=True) if " " not in w}
        words |= {w.text: w.count for w in lexicon if w.count > 1 or len(w.text) == 1}
        return WordList.of(words.items())

    def listed(self) -> np.ndarray:
        return self.model.listed > 0

    def _parts(self) -> tuple[Any, Splitter, Packed]:
        return _word_starts, self.splitter.replace(known=self.known), Packed(self.model.scores)

    def _cut_chances(self, text: ScannedText) -> tuple[np.ndarray, np.ndarray]:
        fused = fuse(text.units)
        return fused.starts, cut_chances(fused, self.model.scores, _TEMPERATURE)

    def _model_state(self) -> State:
        return self.model.state()

    @classmethod
    def load(cls, saved: Archive) -> "SegmenterCutter":
        model = WordModel.load(saved)
        return cls(
            model.settings,
            Splitter.load(saved, model.settings.atoms),
            Lexicon.load(saved),
            saved.value("summary", dict),
            model,
            origin=Origin.load(saved),
        )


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
    starts = restore_starts(best_words(scanned.units, unpack(model)), scanned.places)
    return encode_words(codes, starts, unpack(splitter).classes, form)
