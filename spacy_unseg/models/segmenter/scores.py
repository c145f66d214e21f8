"""From a trained model's counts to the scores that the decoder adds up."""

from typing import NamedTuple

import numpy as np

from ...kernels.table import from_rows
from ...kernels.trie import build_trie
from ...text.scan.units import APART, CUT, LOOSE
from . import decoder
from .counts import B, E, M, S
from .decoder import SCALE, Scores
from .settings import SegmenterSettings
from .tally import Tally


class Letters(NamedTuple):
    """The alphabet and the HMM's counts."""

    symbols: np.ndarray  # sorted
    emissions: np.ndarray  # (alphabet, 4)
    transitions: np.ndarray  # (4, 4)


def length_chances(settings: SegmenterSettings, listed: bool) -> np.ndarray:
    """P(length) = (1 − ps)^(length − 1)·ps, less the share of H that a word list takes."""
    lengths = np.arange(settings.max_length + 1)
    chances = settings.stop * (1.0 - settings.stop) ** (lengths - 1.0)
    return chances * (1.0 - settings.listed_share * listed)


def gap_costs(settings: SegmenterSettings) -> np.ndarray:
    """In nats, by kind of gap, what the closed-class rules charge for not cutting."""
    costs = np.zeros(CUT)
    costs[[LOOSE, APART]] = settings.loose_cost, settings.apart_cost
    return costs


def letter_chances(emissions: np.ndarray) -> np.ndarray:
    """P(c), and last that of a letter outside the alphabet."""
    counts = np.append(emissions.sum(axis=1), 0).clip(0.5)
    return counts / counts.sum()


def letter_places(letters: Letters, symbols: np.ndarray) -> np.ndarray:
    """Each symbol's place in the alphabet, or -1."""
    places = np.searchsorted(letters.symbols, symbols).clip(max=len(letters.symbols) - 1)
    return np.where(letters.symbols[places] == symbols, places, -1)


def make_scores(
    tally: Tally, listed: np.ndarray, letters: Letters, settings: SegmenterSettings
) -> Scores:
    """`listed` is each word's share of the word list. Each letter must be among the words."""
    symbols, offsets = tally.words
    firsts, lengths = offsets[:-1], np.diff(offsets)
    places = letter_places(letters, symbols)

    log_letters = np.log(letter_chances(letters.emissions))
    log_lengths = np.log(length_chances(settings, bool(listed.any())))
    base = np.exp(log_lengths[lengths] + np.add.reduceat(log_letters[places], firsts))
    total = tally.tables.sum() + settings.alpha
    alone = (tally.tables + settings.alpha * (base + settings.listed_share * listed)) / total
    contexts = tally.counts + settings.alpha1
    # The customers of bigrams that were left out go to the back-off, so P(·|l) still sums to 1.
    left_out = (tally.counts - np.bincount(tally.lefts, tally.together, len(alone))).clip(0)
    back_off = (settings.alpha1 + left_out) / contexts
    seen = tally.together / contexts[tally.lefts] + back_off[tally.lefts] * alone[tally.rights]
    log_seen = whole_steps(np.log(seen))

    emitted, followed = _hmm(letters, settings)
    tags = np.full(len(symbols), M)
    tags[firsts], tags[offsets[1:] - 1] = B, np.where(lengths == 1, S, E)
    inside = _steps_inside(followed, len(log_lengths))
    words = np.zeros((len(lengths) + 1, 8), np.int32)
    words[:-1, decoder.ALONE] = whole_steps(np.log(alone))
    words[:-1, decoder.BACK_OFF] = np.floor(np.log(back_off.clip(max=1)) * SCALE)
    words[:-1, decoder.INSIDE] = whole_steps(
        np.add.reduceat(emitted[places, tags], firsts) + inside[lengths]
    )
    np.bitwise_or.at(words[:, decoder.LEADERS], tally.rights, np.int32(1) << (tally.lefts & 31))
    letter = np.append(places[firsts], -1)
    words[:, decoder.LETTER :] = whole_steps(emitted + log_letters[:, None])[letter]

    small = np.zeros((3, len(log_lengths)))
    small[decoder.LENGTHS] = log_lengths + np.log(settings.alpha / total) + inside
    small[decoder.GAPS, :CUT] = gap_costs(settings)
    small[decoder.JUNCTIONS, :4] = followed[[E, E, S, S], [B, S, B, S]]
    keys = (tally.lefts.astype(np.int64) + 1) << 32 | tally.rights
    bigrams = from_rows(np.stack([keys, log_seen], axis=1), spare=len(keys))
    return Scores(build_trie(tally.words), words, bigrams, whole_steps(small).astype(np.int64))


def _hmm(letters: Letters, settings: SegmenterSettings) -> tuple[np.ndarray, np.ndarray]:
    """log P(c|t), with a last row for letters outside the alphabet, and log P(t|t′)."""
    emissions = np.vstack([letters.emissions, np.zeros(4)])
    totals = letters.transitions.sum(axis=1)
    emitted = (emissions + settings.sigma) / (totals + len(letters.symbols) * settings.sigma)
    followed = (letters.transitions + settings.theta) / (totals + 4 * settings.theta)[:, None]
    return np.log(emitted) * settings.hmm, np.log(followed) * settings.hmm


def _steps_inside(followed: np.ndarray, n: int) -> np.ndarray:
    """By length, the log probability of the steps B→M→…→E."""
    steps = followed[B, M] + (np.arange(n) - 3) * followed[M, M] + followed[M, E]
    steps[:3] = 0.0, 0.0, followed[B, E]
    return steps


def whole_steps(nats: np.ndarray) -> np.ndarray:
    return np.rint(nats * SCALE).astype(np.int32)
