"""Training the unsupervised segmenter, from raw text to a frozen model."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...errors import InputError, UnsegWarning
from ...kernels.random import new_state
from ...progress import track
from ...runtime.budget import memory_limit, within_budget
from ...runtime.workers import Replicated, Shards, Workers
from ...text.lexical.word_list import WordList
from ...text.scan.known import known_words
from ...text.scan.units import CUT
from ...text.splitter import Splitter
from . import affixes, nvbe, sampler
from .corpus import Encoded, Shard, alphabet_of, encode, to_shards
from .counts import Counts, count_shard, draw_all_tables, merge, no_counts
from .list_shares import ListShares, encode_list
from .list_training import under_list
from .model import WordModel
from .ngrams import NGrams, count_ngrams
from .scores import Letters, gap_costs, length_chances, letter_chances
from .settings import SegmenterSettings
from .tally import tally

ENOUGH_IDEOGRAPHS = 50_000
_WORST_BYTES = 450  # of memory a character, on the worst text; prose takes about a seventh
_USABLE_MEMORY = 0.8
_MERGES_A_SWEEP = 4


class Trained(NamedTuple):
    model: WordModel
    grams: NGrams
    characters: int  # in the corpus
    likelihoods: list[float]  # log P_D·P_M per unit, at the start and after each sweep


def train_segmenter(
    texts: Iterable[str],
    splitter: Splitter,
    settings: SegmenterSettings,
    *,
    word_list: WordList | None = None,
    seed: int = 0,
    workers: Workers | None = None,
) -> Trained:
    """Learn the words of `texts`. The same seed and number of jobs give the same model."""
    listed = encode_list(word_list or WordList.of(), splitter, settings.max_length)
    workers = workers or Workers()
    corpus = encode(
        texts,
        splitter.replace(known=known_words(listed.words, listed.shares)),
        settings.repeat_length,
    )
    _check_size(corpus)
    alphabet = alphabet_of(corpus)
    shards = workers.hold(to_shards(corpus, alphabet, workers.jobs))
    characters = corpus.characters
    del corpus  # on a cluster, only the workers hold it from here on

    grams = count_ngrams(shards, settings.max_length)
    if settings.start == "nvbe":
        shards.update(nvbe.cut_shard, nvbe.autonomy(grams), nvbe.bonuses(settings, listed.table))
    else:
        shards.update(_cut_at_random, settings.max_length, seed)

    counts, likelihoods = _sample(shards, workers, len(alphabet), listed, settings, seed)

    if settings.affixes:
        pairs = affixes.pairs_to_join(tally(shards, counts, 1))
        del counts
        shards.update(affixes.join_pairs, pairs, settings.max_length)
        counts = _count(shards, len(alphabet), settings, seed)

    letters = Letters(alphabet, counts.emissions, counts.transitions)
    sampled, model = tally(shards, counts, settings.min_bigram), None
    if len(listed.shares):
        model = under_list(sampled, grams, listed, letters, settings)
    model = model or WordModel.freeze(sampled, listed, letters, settings)
    return Trained(model, grams, characters, likelihoods)


def affordable(texts: Iterable[str], budget: int, seed: int, advice: str) -> list[str]:
    """The texts, or a sample that is within the budget and fits this machine's memory."""
    memory = memory_limit()
    if memory and (fitting := int(_USABLE_MEMORY * memory / _WORST_BYTES)) < budget:
        budget, advice = fitting, f"More may not fit in {memory / 2**30:.1f} GB of memory."
    return within_budget(texts, budget, seed, advice=advice)


def _check_size(corpus: Encoded) -> None:
    if corpus.characters == 0:
        raise InputError("The corpus is empty. Give a file or folder of Chinese text.")
    if corpus.ideographs == 0:
        raise InputError(
            f"The corpus has no Chinese among its {corpus.characters:,} characters. "
            "Check that it is the right file, and the right field of it."
        )
    if corpus.ideographs < ENOUGH_IDEOGRAPHS:
        warnings.warn(
            f"The corpus has only {corpus.ideographs:,} Chinese characters, not counting repeated "
            f"lines. Learning words takes at least {ENOUGH_IDEOGRAPHS:,}, and a million is "
            "better. For modern Chinese, add --base general, which needs no more text.",
            UnsegWarning,
            stacklevel=2,
        )


def _cut_at_random(shard: Shard, max_length: int, seed: int) -> tuple[Shard, None]:
    random = np.random.default_rng(new_state(seed, -1, shard.index))
    cuts = np.append((shard.gaps == CUT) | (random.random(len(shard.gaps)) < 0.5), True)
    places = np.arange(len(cuts))
    cuts |= (places - np.maximum.accumulate(places * cuts)) % max_length == 0
    return shard._replace(cuts=cuts.astype(np.uint8)), None


def _count(
    shards: Shards[Shard], alphabet_size: int, settings: SegmenterSettings, seed: int
) -> Counts:
    counts = merge(no_counts(alphabet_size), shards.map(count_shard, alphabet_size))
    draw_all_tables(counts, settings.alpha1, new_state(seed, -2))
    return counts


def _priors(counts: Counts, listed: ListShares, settings: SegmenterSettings) -> sampler.Priors:
    return sampler.Priors(
        alpha=settings.alpha,
        alpha1=settings.alpha1,
        theta=settings.theta,
        sigma=settings.sigma,
        hmm=settings.hmm,
        max_rest=settings.max_rest,
        cut_odds=np.exp(gap_costs(settings)),
        lengths=length_chances(settings, len(listed.shares) > 0),
        letters=letter_chances(counts.emissions)[:-1],
        lexicon=listed.table,
        listed_share=settings.listed_share,
    )


def _sample(
    shards: Shards[Shard],
    workers: Workers,
    alphabet_size: int,
    listed: ListShares,
    settings: SegmenterSettings,
    seed: int,
) -> tuple[Counts, list[float]]:
    """Between merges a shard sees its own changes only, so a word catches on more slowly.

    Merging also within a sweep keeps many shards about as accurate as one. Each merge
    costs a copy of the counts, and two or three shards do as well without.
    """
    counts = workers.replicate(_count(shards, alphabet_size, settings, seed))
    parts = min(max(len(shards) // 2, 1), _MERGES_A_SWEEP)
    priors = _priors(counts.value, listed, settings)
    likelihoods = [_likelihood(shards, counts, priors)]
    for number in track(range(settings.sweeps), "Sampling"):
        workers.expect(2 * sum(array.nbytes for array in counts.value))  # a copy, which may grow
        for part in range(parts):
            changes = shards.update(sampler.sweep, counts, priors, seed, number, part, parts)
            counts.update(merge, changes)
        likelihoods.append(_likelihood(shards, counts, priors))
    return counts.value, likelihoods


def _likelihood(shards: Shards[Shard], counts: Replicated[Counts], priors: sampler.Priors) -> float:
    total, units = np.sum(shards.map(sampler.log_likelihood, counts, priors), axis=0)
    return round(float(total / max(units, 1)), 5)
