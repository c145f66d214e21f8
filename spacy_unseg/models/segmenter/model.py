"""The trained joint model: it cuts new text, and it is what gets saved."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ...kernels.ragged import Ragged, concatenate, from_lengths, select
from ...storage import Archive
from ...text.scan.known import KnownWords
from ...text.scan.units import Units
from .corpus import EDGE
from .decoder import best_words
from .keys import word_keys
from .list_scores import make_list_scores, word_chances
from .list_shares import ListShares
from .scores import Letters, make_scores
from .settings import SegmenterSettings
from .tally import Tally

_MAX_COUNT = 2**48


class WordModel:
    """Frozen counts of the HDP and the HMM. Safe to share between threads."""

    def __init__(
        self,
        tally: Tally,
        listed: np.ndarray,
        letters: Letters,
        settings: SegmenterSettings,
        trust: float,
    ) -> None:
        """`listed` is each word's share of the word list. With `trust`, see `list_scores`."""
        self.tally, self.listed, self.letters, self.settings = tally, listed, letters, settings
        self.trust = trust
        if trust:
            self.scores = make_list_scores(tally, listed, trust, letters, settings)
        else:
            self.scores = make_scores(tally, listed, letters, settings)

    @classmethod
    def freeze(
        cls,
        tally: Tally,
        word_list: ListShares,
        letters: Letters,
        settings: SegmenterSettings,
        trust: float = 0.0,
    ) -> "WordModel":
        """A model that also knows the letters and listed words that were never cut out as words."""
        alphabet = from_lengths(letters.symbols, np.ones(len(letters.symbols), np.int64))
        words = concatenate([tally.words, alphabet, word_list.words])
        _, first, inverse = np.unique(word_keys(words), return_index=True, return_inverse=True)
        kept = np.sort(first)  # the tally's own words keep their numbers
        shares = np.zeros(len(first))
        shares[inverse[len(inverse) - len(word_list.shares) :]] = word_list.shares
        padding = (0, len(kept) - len(tally.counts))
        tally = tally._replace(
            words=select(words, kept),
            counts=np.pad(tally.counts, padding),
            tables=np.pad(tally.tables, padding),
        )
        return cls(tally, shares[inverse[kept]].astype(np.float32), letters, settings, trust)

    @property
    def known(self) -> KnownWords:
        chances = word_chances(self.tally, self.listed, self.trust or 0.5 * self.listed.any())
        return KnownWords(self.scores.trie, -np.log(chances).astype(np.float32))

    def word_starts(self, units: Units) -> np.ndarray:
        """The character offset at which each word starts, then the text's length."""
        return best_words(units, self.scores)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        """The JSON values and arrays that `load` reads."""
        tally = self.tally
        return {"segmenter": asdict(self.settings), "trust": self.trust}, {
            "words.symbols": tally.words.values,
            "words.offsets": tally.words.offsets,
            "words.counts": tally.counts,
            "words.tables": tally.tables,
            "words.listed": self.listed,
            "bigrams.lefts": tally.lefts,
            "bigrams.rights": tally.rights,
            "bigrams.counts": tally.together,
            "letters.symbols": self.letters.symbols,
            "letters.emissions": self.letters.emissions,
            "letters.transitions": self.letters.transitions,
        }

    @classmethod
    def load(cls, saved: Archive) -> "WordModel":
        def counts(name: str, *shape: int) -> np.ndarray:
            return saved.array(name, np.int64, shape, least=0, below=_MAX_COUNT)

        settings = saved.settings("segmenter", SegmenterSettings)
        symbols = saved.array("words.symbols", np.int32, least=EDGE)
        offsets = saved.offsets("words.offsets", len(symbols), least=1, most=settings.max_length)
        n = len(offsets) - 1
        lefts = saved.array("bigrams.lefts", np.int32, least=0, below=n)
        rights = saved.array("bigrams.rights", np.int32, lefts.shape, least=0, below=n)
        tally = Tally(
            Ragged(symbols, offsets),
            counts("words.counts", n),
            counts("words.tables", n),
            lefts,
            rights,
            counts("bigrams.counts", len(lefts)),
        )
        alphabet = saved.array("letters.symbols", np.int32, least=EDGE)
        saved.check(n > 0 and len(alphabet) > 0, "letters.symbols")
        letters = Letters(
            alphabet,
            counts("letters.emissions", len(alphabet), 4),
            counts("letters.transitions", 4, 4),
        )
        listed = saved.array("words.listed", np.float32, (n,), least=0, below=2)
        trust = saved.value("trust", float) if saved.version > 1 else 0.0
        saved.check(0 <= trust < 1, "trust")
        return cls(tally, listed, letters, settings, trust)
