"""The strings that the lattice knows, and what lists, labels and a corpus say of them."""

from typing import NamedTuple

import numpy as np

from ...kernels.ragged import Ragged, concatenate, select
from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import NOUN, tag_number

LONGEST = 8  # units of a word in the vocabulary
JIEBA, CUTWORD = range(2)  # columns of `counts` and `tags`
WHOLE, SPLIT = range(2)  # columns of `labelled`
MOST_LABELS = 32  # higher counts there are scaled down
# Columns of `corpus`: log count, log share of the corpus's units, the branching entropies on each
# side, and the share of its occurrences in which the joint segmenter makes it a word.
LOG_COUNT, LOG_SHARE, LEFT, RIGHT, AS_WORD = range(5)

_TOTALS = np.array([60e6, 12e6])  # about the words that each list was counted from
_FLOOR = 0.5 / 60e6  # the chance of a listed word without a count
_NAMES = [tag_number(tag) for tag in ("nr", "ns", "nt", "nrt")]


class Vocabulary(NamedTuple):
    """A row for each string. A string that no list has is scored by its spelling as well."""

    words: Ragged  # symbols
    counts: np.ndarray  # int32 (n, 2), -1 where that list lacks the word
    tags: np.ndarray  # uint8 (n, 2), see `parts_of_speech`
    glosses: np.ndarray  # uint16, the bits of Gloss
    labelled: np.ndarray  # uint8 (n, 2): how often segmented text has it as one word, or as several
    corpus: np.ndarray  # float16 (n, 5), zero for a string that the corpus does not repeat

    @classmethod
    def of(cls, words: Ragged, **columns: np.ndarray) -> "Vocabulary":
        """The given columns, and nothing in the others. Words of no use to the lattice go."""
        n, lengths = len(words.offsets) - 1, np.diff(words.offsets)
        blank = cls(
            words,
            np.full((n, 2), -1, np.int32),
            np.zeros((n, 2), np.uint8),
            np.zeros(n, np.uint16),
            np.zeros((n, 2), np.uint8),
            np.zeros((n, 5), np.float16),
        )
        for name, column in columns.items():
            getattr(blank, name)[:] = column
        return blank.take(np.flatnonzero((lengths > 0) & (lengths <= LONGEST)))

    @property
    def size(self) -> int:
        return len(self.glosses)

    def take(self, rows: np.ndarray) -> "Vocabulary":
        return Vocabulary(select(self.words, rows), *(column[rows] for column in self[1:]))

    def is_listed(self) -> np.ndarray:
        return (self.counts[:, JIEBA] >= 0) | (self.counts[:, CUTWORD] >= 0) | (self.glosses > 0)

    def costs(self) -> np.ndarray:
        """float32: −log P(w), or infinity for an unlisted string."""
        costs = -np.log(chances(self.counts, self.glosses))
        return np.where(self.is_listed(), costs, np.inf).astype(np.float32)

    def best_tags(self) -> np.ndarray:
        return best_tags(self.tags, self.glosses)

    def keys(self) -> np.ndarray:
        return spelling_keys(self.words)

    def distinct(self) -> "Vocabulary":
        """The first row of each string, commonest first, where a trie finds them soonest."""
        first = np.unique(self.keys(), return_index=True)[1]
        in_corpus = np.where(self.corpus[:, LOG_COUNT] > 0, -self.corpus[:, LOG_SHARE], np.inf)
        first = first[np.argsort(np.minimum(self.costs(), in_corpus)[first], kind="stable")]
        return self.take(first)

    def updated(self, other: "Vocabulary") -> "Vocabulary":
        """The strings of both. Where `other` knows something, that holds."""
        rows, columns = find_keys(self.keys(), other.keys()), []
        added = np.flatnonzero(rows < 0)
        for old, new in zip(self[1:], other[1:], strict=True):
            known = new != (-1 if old is self.counts else 0)
            known = (known.any(axis=1) if known.ndim > 1 else known) & (rows >= 0)
            columns.append(np.concatenate([old, new[added]]))
            columns[-1][rows[known]] = new[known]
        words = concatenate([self.words, select(other.words, added)])
        return Vocabulary(words, *columns).distinct()


def chances(counts: np.ndarray, glosses: np.ndarray) -> np.ndarray:
    """P(w) of listed words: the mean of both lists."""
    return counts.clip(0) @ (0.5 / _TOTALS) + _FLOOR * (1 + 3 * (glosses > 0))


def best_tags(tags: np.ndarray, glosses: np.ndarray) -> np.ndarray:
    """cutword's tags are the better ones, but only jieba's tell the kinds of names apart."""
    old, new = tags.T
    listed = np.where((new == 0) | (new == tag_number("nz")) & np.isin(old, _NAMES), old, new)
    guess = np.where(glosses & Gloss.VERB, tag_number("v"), NOUN)
    guess = np.where(glosses & Gloss.COMMON, guess, tag_number("nz"))
    best = np.where(glosses & Gloss.IDIOM, tag_number("i"), np.where(listed, listed, guess))
    return best.astype(np.uint8)


def spelling_keys(words: Ragged) -> np.ndarray:
    """uint64: a hash of each word. It needs no kernel, so building the base compiles less."""
    symbols, offsets = words
    lengths, keys = np.diff(offsets), np.zeros(len(offsets) - 1, np.uint64)
    for place in range(lengths.max(initial=0)):
        longer = lengths > place
        keys[longer] += mix(symbols[offsets[:-1][longer] + place].astype(np.int64) * 32 + place)
    return keys


def find_keys(keys: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The place of each wanted key, or -1."""
    order = np.append(np.argsort(keys), -1)
    places = order[np.searchsorted(keys[order[:-1]], wanted)]
    return np.where(np.append(keys, np.uint64(0))[places] == wanted, places, -1)


def mix(values: np.ndarray) -> np.ndarray:
    """uint64: `kernels.random.scramble` for an array."""
    z = values.astype(np.uint64)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))
