"""The fine and the coarse grain. They split or join the standard words, so all three nest."""

from copy import copy

import numpy as np

from ...kernels.packed import Packed, specialize
from ...kernels.table import from_rows
from ...models.lattice.vocabulary import spelling_keys
from ...settings import Grain
from ...text.lexical.word_kinds import COMPOUND, TERM, WordKinds
from ...text.scan.characters import code_points
from ...text.user.dictionary import UserDictionary
from ..answers.corrected import mark_corrections
from ..cutters.cutter import BaseCutter, Cutter
from ..cutters.tokens import encode_words
from .coarse import coarse_starts
from .fine import fine_starts

# Tuned: how often the corpus has a compound. A term whose last word is no noun must be commoner,
# and be most of that word's occurrences. So 色素沉着 is one, and 味道不错 is not.
_COMPOUND_COUNT, _TERM_COUNT, _TERM_SHARE = 3, 10, 0.6


class GrainCutter(BaseCutter):
    """`general` is the table of the open word lists, as in WordKinds."""

    def __init__(self, standard: Cutter, grain: Grain, general: np.ndarray) -> None:
        self.standard = standard
        self.splitter = standard.splitter.with_rules("")  # so only the user settles a gap
        terms = _corpus_terms(standard)
        self._kinds = Packed(WordKinds(general, terms, standard.known.trie, standard.listed()))
        function = fine_starts if grain is Grain.fine else coarse_starts
        self._recut = specialize(function, self._kinds, self.splitter(""), np.zeros(1, np.int32))

    def without_encoder(self) -> "GrainCutter":
        other = copy(self)
        other.standard = self.standard.without_encoder()  # type: ignore[assignment]
        return other

    def decode(self, text: str, dictionary: UserDictionary, form: int) -> bytes:
        starts = self.standard.word_starts(text, dictionary)
        units = self.splitter(text, dictionary)
        if dictionary.has_corrections:
            mark_corrections(units, text, starts, dictionary, self.splitter)
        starts = self._recut(self._kinds, units, starts)
        return encode_words(code_points(text), starts, self.splitter.scanner.classes, form)


def _corpus_terms(cutter: Cutter) -> np.ndarray:
    """A table of the strings that raw text alone makes words, and that the base cuts up."""
    lexicon = cutter.lexicon
    rows = np.flatnonzero(~lexicon.is_token & (lexicon.counts >= _COMPOUND_COUNT))
    phrases, counts = [lexicon.words[row] for row in rows], lexicon.counts[rows]
    count_of = dict(zip(lexicon.words, lexicon.counts.tolist(), strict=True))
    ends = np.array([count_of.get(phrase[-2:], np.inf) for phrase in phrases])
    kinds = COMPOUND | TERM * ((counts >= _TERM_COUNT) & (counts >= _TERM_SHARE * ends))
    keys, firsts = np.unique(spelling_keys(cutter.splitter.spell(phrases)), return_index=True)
    return from_rows(np.stack([keys.view(np.int64), kinds[firsts]], axis=1))
