"""The trained overlap model: how it is learned, asked and saved."""

from collections.abc import Iterable

import numpy as np

from ...errors import InputError
from ...kernels.trigrams import Trigrams, fit_trigrams, load_trigrams, trigram_arrays
from ...storage import Archive, pack_strings
from ...text.batches import batches
from ...text.scan.characters import CODE_POINTS, code_points
from .ambiguity import Ambiguity, describe
from .classifiers import find_ambiguities, make_scores
from .matching import gap_corpus, make_bonds
from .settings import OverlapSettings
from .vocabulary import GAP, Vocabulary, chinese_words


class OverlapModel:
    """A lexicon, and the statistics of a corpus's unambiguous words. Safe to share."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        counts: np.ndarray,
        trigrams: Trigrams,
        settings: OverlapSettings,
    ) -> None:
        self.vocabulary, self.counts, self.trigrams = vocabulary, counts, trigrams
        self.settings = settings
        self.scores = make_scores(vocabulary, counts, trigrams, settings)

    def ambiguities(self, text: str) -> list[Ambiguity]:
        """The longest strings that the two matchings read differently, with the vote on each."""
        found = find_ambiguities(self.scores, self.vocabulary.letters(code_points(text)))
        return [describe(text[start:end], start, *vote) for start, end, *vote in found.tolist()]

    @property
    def summary(self) -> dict[str, int]:
        """The lexicon's words, their clear matches in the corpus, and its ambiguous strings."""
        words = len(self.vocabulary.words)
        return {
            "lexicon": words,
            "matches": int(self.counts[len(self.counts) - words :].sum()),
            "ambiguities": int(self.counts[GAP]),
        }

    def state(self) -> dict[str, np.ndarray]:
        """The arrays that `load` reads."""
        return {
            "words": pack_strings(self.vocabulary.words),
            "alphabet": self.vocabulary.alphabet,
            "counts": self.counts,
            **trigram_arrays(self.trigrams, "model"),
        }

    @classmethod
    def load(cls, saved: Archive, settings: OverlapSettings) -> "OverlapModel":
        words = saved.strings("words")
        try:
            saved.check(words == chinese_words(words), "words")
        except InputError:
            raise saved.damaged("a word has a lone surrogate") from None
        alphabet = saved.array("alphabet", np.int32, least=0, below=CODE_POINTS)
        saved.check(not np.any(alphabet >> 11 == 0xD800 >> 11), "alphabet")  # surrogates
        vocabulary = Vocabulary(words, alphabet)
        counts = saved.array("counts", np.int64, (len(vocabulary),), least=0, below=2**40)
        return cls(vocabulary, counts, load_trigrams(saved, "model", len(vocabulary)), settings)


def train_overlap(
    texts: Iterable[str], lexicon: Iterable[str], settings: OverlapSettings
) -> OverlapModel:
    """Count the words of `texts` wherever both matchings over `lexicon` agree on them."""
    words = chinese_words(lexicon)
    encoded = [code_points(batch) for batch in batches(texts)] or [code_points("")]
    occurs = np.zeros(CODE_POINTS, bool)
    for codes in encoded:
        occurs[codes] = True
    vocabulary = Vocabulary(words, np.flatnonzero(occurs))
    bonds = make_bonds(vocabulary.spellings)
    tokens = np.concatenate(
        [gap_corpus(vocabulary.trie, bonds, vocabulary.letters(codes)) for codes in encoded]
    )
    del encoded
    counts = np.bincount(tokens, minlength=len(vocabulary)).astype(np.int64)
    return OverlapModel(vocabulary, counts, fit_trigrams(tokens, len(vocabulary)), settings)
