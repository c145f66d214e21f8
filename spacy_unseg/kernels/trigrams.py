"""A trigram model with interpolated modified Kneser-Ney smoothing (Chen and Goodman 1998).

P(c|a,b) = (n(abc) − D(n(abc))) / n(ab·) + γ(ab)·P(c|b), and likewise down to the uniform
distribution. Below the trigrams, n counts the distinct tokens that an n-gram follows, so
`log_bigram` and `log_unigram` are the model's lower orders and not relative frequencies.

Every token that a kernel is given must be below the vocabulary's size.
"""

from typing import NamedTuple

import numpy as np

from ..storage import Archive
from .jit import inline
from .table import find, from_rows, look_up, pair, to_rows

BOUNDARY = 0  # the token between sentences; no context reaches across it
UNSEEN = 0  # what `find_bigram` gives for a bigram that never occurred

# A table's value holds, from its low end, −log P and −log γ in 16 bits each, and a number.
_STEP = 1 / 1024  # nats
_COST = 0xFFFF
_FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)


class Trigrams(NamedTuple):
    unigrams: np.ndarray  # float32 (vocabulary, 2): log P(c) and log γ(c)
    bigrams: np.ndarray  # a table by pair(b, c); bigrams are numbered from 1
    trigrams: np.ndarray  # a table by pair(the number of ab, c)


def fit_trigrams(tokens: np.ndarray, vocabulary_size: int) -> Trigrams:
    """Estimate the model from sentences of `tokens`, separated by BOUNDARY."""
    if vocabulary_size < 1 or np.any((tokens < 0) | (tokens >= vocabulary_size)):
        raise ValueError(f"Tokens must be from 0 to {vocabulary_size - 1}.")
    tokens = np.pad(tokens, 1, constant_values=BOUNDARY)
    tokens = tokens[np.append(True, (tokens[1:] != BOUNDARY) | (tokens[:-1] != BOUNDARY))]
    keys = _pairs(tokens[:-1], tokens[1:])
    bigrams, occurrences = np.unique(keys, return_counts=True)
    index = from_rows(np.stack([bigrams, np.arange(len(bigrams))], axis=1))
    keys = _pairs(look_up(index, keys[:-1], 1), tokens[2:])[tokens[1:-1] != BOUNDARY]
    trigrams, counts = np.unique(keys, return_counts=True)

    (firsts, seconds), (heads, thirds) = _halves(bigrams), _halves(trigrams)
    tails = look_up(index, _pairs(seconds[heads], thirds), 1)
    followed = np.where(firsts == BOUNDARY, occurrences, np.bincount(tails, None, len(bigrams)))
    preceded = np.bincount(seconds, minlength=vocabulary_size)
    alone, _ = _smooth(preceded, np.zeros(vocabulary_size, int), 1, 1 / vocabulary_size)
    after_one, rest_of_one = _smooth(followed, firsts, vocabulary_size, alone[seconds])
    after_two, rest_of_two = _smooth(counts, heads, len(bigrams), after_one[tails])
    return _assemble(
        np.log(np.stack([alone, rest_of_one], axis=1)).astype(np.float32),
        bigrams,
        np.stack([_costs(after_one), _costs(rest_of_two)], axis=1),
        _pairs(heads + 1, thirds),
        _costs(after_two),
    )


@inline
def log_unigram(model: Trigrams, c: int) -> float:
    return model.unigrams[c, 0]


@inline
def log_bigram(model: Trigrams, b: int, c: int) -> float:
    """log P(c|b)."""
    return log_found_bigram(model, b, c, find_bigram(model, b, c))


@inline
def log_trigram(model: Trigrams, a: int, b: int, c: int) -> float:
    """log P(c|a,b)."""
    tail = find_bigram(model, b, c)
    lower = log_found_bigram(model, b, c, tail)
    return log_found_trigram(model, find_bigram(model, a, b), tail, c, lower)


@inline
def find_bigram(model: Trigrams, b: int, c: int) -> int:
    """What is known of a bigram, or UNSEEN: a search that keeps it saves most look-ups."""
    return model.bigrams[find(model.bigrams, pair(b, c)), 1]


@inline
def log_found_bigram(model: Trigrams, b: int, c: int, found: int) -> float:
    """log P(c|b), where `found` is from `find_bigram`."""
    if found == UNSEEN:
        return model.unigrams[b, 1] + model.unigrams[c, 0]
    return -_STEP * (found & _COST)


@inline
def log_found_trigram(model: Trigrams, head: int, tail: int, c: int, lower: float) -> float:
    """log P(c|a,b), from what `find_bigram` gave for ab and bc, and `lower` = log P(c|b)."""
    if head != UNSEEN and tail != UNSEEN:
        row = find(model.trigrams, pair(head >> 32, c))
        if model.trigrams[row, 0] != 0:
            return -_STEP * model.trigrams[row, 1]
    return lower - _STEP * (head >> 16 & _COST)


def trigram_arrays(model: Trigrams, prefix: str) -> dict[str, np.ndarray]:
    """The arrays that `load_trigrams` reads, named from `prefix`."""
    bigrams, trigrams = to_rows(model.bigrams), to_rows(model.trigrams)
    bigrams, trigrams = bigrams[np.argsort(bigrams[:, 1])], trigrams[np.argsort(trigrams[:, 0])]
    costs = np.stack([bigrams[:, 1] & _COST, bigrams[:, 1] >> 16 & _COST], axis=1)
    return {
        f"{prefix}.unigrams": model.unigrams,
        f"{prefix}.bigrams": np.stack(_halves(bigrams[:, 0])).astype(np.int32),
        f"{prefix}.bigram_costs": costs.astype(np.uint16),
        f"{prefix}.trigrams": np.stack(_halves(trigrams[:, 0])).astype(np.int32),
        f"{prefix}.trigram_costs": trigrams[:, 1].astype(np.uint16),
    }


def load_trigrams(saved: Archive, prefix: str, vocabulary_size: int) -> Trigrams:
    """The model that was saved under `prefix`, which must be over that many tokens."""
    unigrams = saved.array(f"{prefix}.unigrams", np.float32, (vocabulary_size, 2), least=-1000)
    saved.check(np.all(unigrams <= 0), f"{prefix}.unigrams")
    bigrams = saved.array(f"{prefix}.bigrams", np.int32, (2, None), least=0, below=vocabulary_size)
    trigrams = saved.array(f"{prefix}.trigrams", np.int32, (2, None), least=0)
    bigram_keys, trigram_keys = _pairs(*bigrams), _pairs(*trigrams)
    for name, keys in (("bigrams", bigram_keys), ("trigrams", trigram_keys)):
        saved.check(np.all(keys > 0) and np.all(np.diff(keys) > 0), f"{prefix}.{name}")
    return _assemble(
        unigrams,
        bigram_keys,
        saved.array(f"{prefix}.bigram_costs", np.uint16, (len(bigram_keys), 2)),
        trigram_keys,
        saved.array(f"{prefix}.trigram_costs", np.uint16, (len(trigram_keys),)),
    )


def _smooth(
    counts: np.ndarray, contexts: np.ndarray, n_contexts: int, lower: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """One order of the model: P of each n-gram, and γ of each context."""
    discounts = _discounts(counts)[counts.clip(max=3)]
    totals = np.bincount(contexts, counts, n_contexts)
    rests = np.where(totals > 0, np.bincount(contexts, discounts, n_contexts) / totals.clip(1), 1.0)
    return (counts - discounts) / totals.clip(1)[contexts] + rests[contexts] * lower, rests


def _discounts(counts: np.ndarray) -> np.ndarray:
    """D(0) to D(3+), from the counts of counts where these give a usable estimate."""
    n = np.bincount(counts.clip(max=5), minlength=6)[1:5]
    if n.all():
        k = np.arange(1, 4)
        estimates = k - (k + 1) * n[0] / (n[0] + 2 * n[1]) * n[1:] / n[:3]
        if np.all(estimates > 0):
            return np.append(0.0, estimates)
    return np.append(0.0, _FALLBACK_DISCOUNTS)


def _assemble(
    unigrams: np.ndarray,
    bigrams: np.ndarray,
    bigram_costs: np.ndarray,
    trigrams: np.ndarray,
    trigram_costs: np.ndarray,
) -> Trigrams:
    costs = bigram_costs.astype(np.int64)
    values = np.arange(1, len(bigrams) + 1, dtype=np.int64) << 32 | costs[:, 1] << 16 | costs[:, 0]
    # Most look-ups fail, and they do so soonest in a table that is mostly free.
    return Trigrams(
        unigrams,
        from_rows(np.stack([bigrams, values], axis=1), spare=len(bigrams)),
        from_rows(np.stack([trigrams, trigram_costs], axis=1), spare=len(trigrams) // 2),
    )


def _costs(chances: np.ndarray) -> np.ndarray:
    return np.rint(-np.log(chances) / _STEP).clip(0, _COST).astype(np.uint16)


def _pairs(firsts: np.ndarray, seconds: np.ndarray) -> np.ndarray:
    return (firsts.astype(np.int64) + 1) << 32 | seconds


def _halves(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return (keys >> 32) - 1, keys & 0xFFFFFFFF
