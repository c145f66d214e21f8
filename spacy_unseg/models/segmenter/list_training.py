"""The model for a word list that covers the corpus well: see `list_scores`.

Its vocabulary is the list, and those of the sampler's other words that it is sure of. The better
the list covers the corpus, the surer it must be.
"""

import numpy as np

from ...kernels.ragged import select
from ...kernels.table import look_up
from ...text.scan.units import LOOSE
from .confidence import confidences
from .keys import word_keys
from .list_scores import GAP_COSTS, spellings
from .list_shares import ListShares
from .model import WordModel
from .ngrams import NGrams
from .scores import Letters
from .settings import SegmenterSettings
from .tally import Tally, only_words

# Tuned on news and a novel, with whole and with thinned lists
_LEAST_COVERAGE = 0.6  # below it, the joint model decides, with the list as evidence
_CONFIDENCE_BY_COVERAGE = ((0.6, 0.8, 1.0), (0.2, 0.3, 0.5))
_SURE, _LEAST_COUNT = 0.3, 3
_TRUST, _TRUST_WITHOUT_COUNTS = 0.5, 0.1
_REFUND = 0.25  # the share of that charge
_SHARPENING = 1.5  # undoes half of the flattening that suits the sampler
# A general dictionary gives its least count to phrases, such as 两岸关系, that are better cut.
_PHRASE_LENGTH, _PHRASE_FACTOR = 4, 0.05


def under_list(
    sampled: Tally,
    grams: NGrams,
    word_list: ListShares,
    letters: Letters,
    settings: SegmenterSettings,
) -> WordModel | None:
    """The model, or None if the list covers too few of the words that the sampler is sure of."""
    keys, lengths = word_keys(sampled.words), np.diff(sampled.words.offsets)
    is_listed = look_up(word_list.table, keys, 1) > 0
    sureness = confidences(sampled.words, sampled.counts, grams)
    sure = (lengths > 1) & (sureness > _SURE) & (sampled.counts >= _LEAST_COUNT)
    # Where a corpus is too small to tell, a list is trusted if it is the larger of the two.
    prior = len(word_list.shares) > len(keys)
    coverage = (sampled.counts[sure & is_listed].sum() + 10 * prior) / (
        sampled.counts[sure].sum() + 10
    )
    if coverage < _LEAST_COVERAGE:
        return None
    needed = np.interp(coverage, *_CONFIDENCE_BY_COVERAGE)
    learned = (sureness > needed) & (sampled.counts >= _LEAST_COUNT) & ~is_listed
    kept = np.flatnonzero((lengths == 1) | is_listed | learned)
    tally = only_words(select(sampled.words, kept), sampled.counts[kept])

    sizes = np.diff(word_list.words.offsets)
    shares, trust = word_list.shares**_SHARPENING, _TRUST_WITHOUT_COUNTS
    if np.quantile(shares, 0.99) > 2 * np.median(shares):  # it has counts
        shares[(sizes >= _PHRASE_LENGTH) & (shares <= np.median(shares))] *= _PHRASE_FACTOR
        trust = _TRUST
    # 不 and 之 are at home in long words, which get back some of what the decoder charges.
    refunds = np.exp(GAP_COSTS[LOOSE] * word_list.loose * (sizes > 2) * _REFUND)
    word_list = word_list._replace(shares=(shares / shares.sum() * refunds).clip(max=1))
    return WordModel.freeze(tally, word_list, spellings(sampled, letters), settings, trust)
