"""The decoder's scores under a word list that covers the corpus well.

The joint model is then set aside for a unigram model, in which a listed word beats its pieces:

    P(w) = trust · P_list(w) + (1 − trust) · P_corpus(w)

Any other string of two or three ideographs may be a word too, at the cost of its spelling. This
is no paper's model. Its constants are tuned on news and a novel, with two lists.
"""

import numpy as np

from ...kernels.table import new_table
from ...kernels.trie import build_trie
from ...text.scan.units import APART, LOOSE
from . import decoder
from .counts import B, E, M, S
from .decoder import Scores
from .scores import Letters, letter_places, whole_steps
from .settings import SegmenterSettings
from .tally import Tally

GAP_COSTS = {LOOSE: 2.0, APART: 7.0}  # nats for not cutting there
_NEW_COSTS = (0.0, 6.0, 6.0, 10.0)  # nats, by length, for a word that is not known
_UNSEEN_COUNT = 0.1
_SMOOTHING = 0.5


def word_chances(tally: Tally, listed: np.ndarray, trust: float) -> np.ndarray:
    in_corpus = (tally.counts + _UNSEEN_COUNT * (listed == 0)) / (tally.counts.sum() + 1)
    return trust * listed + (1 - trust) * in_corpus


def make_list_scores(
    tally: Tally, listed: np.ndarray, trust: float, letters: Letters, settings: SegmenterSettings
) -> Scores:
    """`letters.emissions` counts each letter's places in distinct words."""
    words = np.zeros((len(listed) + 1, 8), np.int32)
    words[:-1, decoder.ALONE] = whole_steps(np.log(word_chances(tally, listed, trust)))
    emissions = np.vstack([letters.emissions, np.zeros(4)]) + _SMOOTHING
    spelling = np.log(emissions / emissions.sum(axis=0))
    firsts = tally.words.values[tally.words.offsets[:-1]]
    words[:, decoder.LETTER :] = whole_steps(spelling)[
        np.append(letter_places(letters, firsts), -1)
    ]
    small = np.zeros((3, settings.max_length + 1))
    small[decoder.LENGTHS, : len(_NEW_COSTS)] = np.negative(_NEW_COSTS)
    small[decoder.GAPS, list(GAP_COSTS)] = list(GAP_COSTS.values())
    return Scores(build_trie(tally.words), words, new_table(0), whole_steps(small).astype(np.int64))


def spellings(tally: Tally, letters: Letters) -> Letters:
    """The letters, with their places counted once for each word of the corpus."""
    symbols, offsets = tally.words
    lengths = np.diff(offsets)
    tags = np.full(len(symbols), M)
    tags[offsets[:-1]], tags[offsets[1:] - 1] = B, np.where(lengths == 1, S, E)
    places, emissions = letter_places(letters, symbols), np.zeros_like(letters.emissions)
    counted = np.repeat(tally.counts > 0, lengths) & (places >= 0)
    np.add.at(emissions, (places[counted], tags[counted]), 1)
    return letters._replace(emissions=emissions)
