"""Senses by the paper's sampler, which is off by default: its start, burn-in and read-outs."""

import numpy as np

from ...kernels.random import new_state
from .concepts import Estimate
from .consensus import consolidate
from .contexts import Contexts
from .sampler import Chain, Priors, new_chain, sweep, warm_start
from .settings import MAX_SENSES, SenseSettings


def sampled_senses(
    contexts: Contexts, senses: int, settings: SenseSettings, rng: np.random.Generator
) -> tuple[np.ndarray, Estimate]:
    """Each occurrence's sense, from one chain or from what several and the vectors agree on."""
    if not settings.consolidate:
        chances, estimate = run_chain(contexts, senses, settings, rng)
        return chances.argmax(axis=1), estimate
    chains = [run_chain(contexts, senses, settings, rng) for _ in range(settings.chains_run)]
    if settings.nonparametric:
        senses = max(int(np.sum(estimate.occurrences >= 1)) for _, estimate in chains)
    opinions = [chances for chances, _ in chains]
    labels = consolidate(opinions, contexts.vectors, max(senses, 1), settings.merge_above, rng)
    _, estimate = _run(contexts, labels, int(labels.max()) + 1, settings, rng, fix_senses=True)
    return labels, estimate


def run_chain(
    contexts: Contexts, senses: int, settings: SenseSettings, rng: np.random.Generator
) -> tuple[np.ndarray, Estimate]:
    """Run a chain from `senses` random senses. The non-parametric one has room for twice that."""
    room = min(2 * senses, MAX_SENSES) if settings.nonparametric else senses
    start = warm_start(
        contexts.words,
        rng.integers(senses, size=len(contexts.vectors)),
        (len(contexts.features), room),
        _priors(settings),
        settings.warm_up,
        new_state(int(rng.integers(2**63))),
    )
    return _run(contexts, start, room, settings, rng, fix_senses=False)


def _priors(settings: SenseSettings) -> Priors:
    numbers = settings.alpha, settings.beta, settings.gamma, settings.eta
    return Priors(settings.nonparametric, *map(float, numbers))


def _run(
    contexts: Contexts,
    senses: np.ndarray,
    room: int,
    settings: SenseSettings,
    rng: np.random.Generator,
    *,
    fix_senses: bool,
) -> tuple[np.ndarray, Estimate]:
    """The chances of each occurrence's senses, (M, I), and the means of the read-outs."""
    words, priors = contexts.words, _priors(settings)
    # Half of the words start in a concept that goes with their sense, and the rest in any.
    concepts = rng.integers(settings.concepts, size=len(words.values))
    own = np.repeat(senses, np.diff(words.offsets)) % settings.concepts
    concepts = np.where(rng.random(len(own)) < 0.5, own, concepts)
    shape = len(contexts.features), settings.concepts * (1 + settings.nonparametric), room
    chain = new_chain(words, senses, concepts, shape, priors, new_state(int(rng.integers(2**63))))

    settling = settings.burn_in // 2  # the concepts catch up with the senses
    sweep(chain, words, priors, settling, True)
    sweep(chain, words, priors, settings.burn_in - settling, fix_senses)
    chain.chances[:] = 0
    steps = range(settings.burn_in, settings.sweeps, settings.read_every)
    sums = [np.float64(0)] * 4
    for done in steps:
        sweep(chain, words, priors, min(settings.read_every, settings.sweeps - done), fix_senses)
        sums = [total + part for total, part in zip(sums, _read_out(chain, priors), strict=True)]
    occurrences, joint, concept_sense, word_concept = (np.divide(s, len(steps)) for s in sums)
    chances = chain.chances / (settings.sweeps - settings.burn_in)
    emissions = joint / np.maximum(occurrences, 1e-9)
    return chances, Estimate(occurrences, emissions, concept_sense, word_concept)


def _read_out(chain: Chain, priors: Priors) -> tuple[np.ndarray, ...]:
    """Emissions are weighted by occurrences, so that a sense counts only while it exists."""
    phi = chain.word_concept + priors.beta
    theta = chain.concept_sense + chain.prior[:, None]
    emissions = (phi / phi.sum(axis=0)) @ (theta / theta.sum(axis=0))
    return chain.occurrences, emissions * chain.occurrences, chain.concept_sense, chain.word_concept
