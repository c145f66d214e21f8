"""Normalized variation of branching entropy (Magistry and Sagot 2012).

δ→(x) = h→(x) − h→(x without its last unit), and δ← likewise. The autonomy a(x) is the
sum of the two, each normalized over the n-grams of x's length, and a clause is cut to
maximize Σ a(w)·len(w).

Unlike the paper, this divides by the standard deviation as well, normalizes over
repeated n-grams only, and adds an offset to the autonomy of each length.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, kernel
from ...kernels.table import find, size
from ...text.scan.units import APART, CUT
from .corpus import Shard
from .keys import NO_UNITS, lengthen
from .ngrams import EMPTY, NGrams, extend, look_up_all
from .settings import SegmenterSettings

_BLOCK = 4096  # units whose n-grams are looked up together
_LEAST_SPREAD = 0.5  # a tiny corpus may have too few n-grams of a length to measure it


class Autonomy(NamedTuple):
    """a(x) of the repeated n-grams, and what is needed for pairs that were seen once."""

    numbers: np.ndarray  # for ngrams.extend
    scores: np.ndarray  # float32, by n-gram
    as_first: np.ndarray  # float32: a(xy) = as_first[x] + as_last[y] where xy is not repeated.
    as_last: np.ndarray  # Their last values, at UNSEEN, serve a unit that is not repeated.


class Bonuses(NamedTuple):
    """What is added to the autonomy of a candidate."""

    by_length: np.ndarray  # float64 (max_length + 1,)
    unseen: float
    apart: float  # not multiplied by the length
    listed: float
    lexicon: np.ndarray  # a table of the listed words' keys


def autonomy(grams: NGrams) -> Autonomy:
    """Normalize the variations of entropy."""
    n_units = int(np.count_nonzero(grams.lengths <= 1))
    scores = np.zeros(len(grams.counts), np.float32)
    halves = []
    for entropies, shorter in ((grams.right, grams.prefixes), (grams.left, grams.suffixes)):
        variation = entropies - entropies[shorter]
        sizes = np.maximum(np.bincount(grams.lengths, minlength=3), 1)
        mean = np.bincount(grams.lengths, variation, 3) / sizes
        centred = variation - mean[grams.lengths]
        spread = np.sqrt(np.bincount(grams.lengths, centred**2, 3) / sizes).clip(_LEAST_SPREAD)
        scores += centred / spread[grams.lengths]
        # What was seen once has no entropy of its own.
        scores[EMPTY] += (-entropies[EMPTY] - mean[1]) / spread[1]
        halves.append((-np.append(entropies[:n_units], 0.0) - mean[2]) / spread[2])
    return Autonomy(grams.numbers, scores, *(half.astype(np.float32) for half in halves))


def bonuses(settings: SegmenterSettings, lexicon: np.ndarray) -> Bonuses:
    lengths = np.arange(settings.max_length + 1)
    by_length = np.array(settings.offsets)[(lengths - 1).clip(0, len(settings.offsets) - 1)]
    return Bonuses(
        by_length, settings.unseen_offset, settings.apart_offset, settings.listed_offset, lexicon
    )


def cut_shard(shard: Shard, model: Autonomy, added: Bonuses) -> tuple[Shard, None]:
    """The shard with nVBE's cuts."""
    return shard._replace(cuts=_best_cuts(shard.symbols, shard.gaps, model, added)), None


@kernel
def _best_cuts(
    symbols: np.ndarray, gaps: np.ndarray, model: Autonomy, added: Bonuses
) -> np.ndarray:
    n, max_length = len(symbols), len(added.by_length) - 1
    best = np.full(n + 1, -np.inf)  # the best score of the text up to each gap
    lengths = np.ones(n + 1, np.uint8)  # and the length of its last word
    best[0] = 0.0
    for start in range(n):
        if start % _BLOCK == 0:
            block = symbols[start : start + _BLOCK + max_length]
            autonomies = look_up_all(model.numbers, model.scores, block, max_length)
        key, penalty = NO_UNITS, 0.0
        for length in range(1, min(max_length, n - start) + 1):
            last = start + length - 1
            if length > 1 and gaps[last] == CUT:
                break
            if length > 1 and gaps[last] == APART:
                penalty = added.apart
            autonomy, key = autonomies[length, start % _BLOCK], lengthen(key, symbols[last])
            listed = size(added.lexicon) > 0 and added.lexicon[find(added.lexicon, key), 0] != 0
            if not np.isnan(autonomy):
                score = autonomy + added.by_length[length]
            elif length <= 2 or listed:
                score = _unseen(model, symbols, start, length) + added.by_length[length]
                score += added.unseen
            elif size(added.lexicon) > 0:
                continue
            else:
                break
            # Lists have nearly every character, so a bonus for those would break up new words.
            score += added.listed if listed and length > 1 else 0.0
            score = best[start] + score * length + penalty
            if score > best[last + 1]:
                best[last + 1], lengths[last + 1] = score, length
    cuts = np.zeros(n + 1, np.uint8)
    cuts[0] = 1
    while n > 0:
        cuts[n] = 1
        n -= lengths[n]
    return cuts


@inline
def _unseen(model: Autonomy, symbols: np.ndarray, start: int, length: int) -> float:
    """The autonomy of an n-gram that is not repeated."""
    if length == 1:
        return model.scores[EMPTY]
    if length > 2:
        return 0.0
    first = extend(model.numbers, EMPTY, symbols[start])
    return model.as_first[first] + model.as_last[extend(model.numbers, EMPTY, symbols[start + 1])]
