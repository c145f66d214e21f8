"""The Gibbs samplers of both models, for the occurrences of one word.

An occurrence has a sense. Each word of its context has a concept, drawn from that sense, and
is drawn from that concept. Given the weight that a sense's prior gives each concept, the two
models share their equations. That weight is γ in the parametric model. In the non-parametric
one it is γ times the concept's share of the franchise, and the first vacant sense and concept
stand for the new ones.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.ragged import Ragged
from ...kernels.random import choose, uniform
from ...kernels.seating import draw_tables

_TINY = 1e-30
_WARM_SMOOTHING = 0.3


class Priors(NamedTuple):
    nonparametric: bool
    alpha: float  # of senses
    beta: float  # of words in a concept
    gamma: float  # of concepts in a sense
    eta: float  # of concepts in the franchise


class Chain(NamedTuple):
    """A sampler's state, with room for I senses and J concepts of V words."""

    senses: np.ndarray  # of each occurrence
    concepts: np.ndarray  # of each context word
    occurrences: np.ndarray  # (I,) c_i
    concept_sense: np.ndarray  # (J, I) c_ij
    sense_total: np.ndarray  # (I,) c_i·
    word_concept: np.ndarray  # (V, J) c_jw
    concept_total: np.ndarray  # (J,) c_j·
    prior: np.ndarray  # (J,) each concept's weight in a sense's prior
    chances: np.ndarray  # (M, I) the sum of each occurrence's conditionals so far
    sense_weights: np.ndarray  # (I,) scratch
    concept_weights: np.ndarray  # (J,) scratch
    inverse: np.ndarray  # (J,) scratch: 1 / (c_j· + Vβ)
    random: np.ndarray


def new_chain(
    contexts: Ragged,
    senses: np.ndarray,
    concepts: np.ndarray,
    shape: tuple[int, int, int],
    priors: Priors,
    random: np.ndarray,
) -> Chain:
    """A chain that starts from these assignments. `shape` is (V, J, I)."""
    n_words, n_concepts, n_senses = shape
    concept_sense = _count(concepts, np.repeat(senses, np.diff(contexts.offsets)), shape[1:])
    concept_total = concept_sense.sum(axis=1)
    prior = np.full(n_concepts, priors.gamma / (n_concepts if priors.nonparametric else 1))
    return Chain(
        senses.astype(np.int32),
        concepts.astype(np.int32),
        np.bincount(senses, minlength=n_senses).astype(np.float64),
        concept_sense,
        concept_sense.sum(axis=0),
        _count(contexts.values, concepts, (n_words, n_concepts)),
        concept_total,
        prior,
        np.zeros((len(senses), n_senses)),
        np.zeros(n_senses),
        np.zeros(n_concepts),
        np.zeros(n_concepts),
        random,
    )


def _count(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    cells = rows.astype(np.int64) * shape[1] + columns
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape).astype(np.float64)


def warm_start(
    contexts: Ragged,
    senses: np.ndarray,
    shape: tuple[int, int],
    priors: Priors,
    sweeps: int,
    random: np.ndarray,
) -> np.ndarray:
    """Senses to start a chain from, sampled with each word as its own concept. `shape` is (V, I).

    A sense and its words' concepts hold each other in place, so the full model takes thousands
    of sweeps to leave a random start. Without concepts it takes dozens.
    """
    priors = priors._replace(gamma=_WARM_SMOOTHING * (shape[0] if priors.nonparametric else 1))
    blank = contexts._replace(values=np.zeros_like(contexts.values))
    chain = new_chain(blank, senses, contexts.values, (1, *shape), priors, random)
    for _ in range(sweeps):
        _sample_senses(chain, blank, priors)
    return chain.senses


@loop
def sweep(chain: Chain, contexts: Ragged, priors: Priors, times: int, fix_senses: bool) -> None:
    """Resample every concept and, unless they are fixed, every sense."""
    for _ in range(times):
        if priors.nonparametric:
            _sample_franchise(chain, priors)
        _sample_concepts(chain, contexts, priors)
        if not fix_senses:
            _sample_senses(chain, contexts, priors)


@loop
def _sample_senses(chain: Chain, contexts: Ragged, priors: Priors) -> None:
    """Equations 2 and 4: p(s=i) ∝ p(i) · Π_n (c_ij + prior_j + repeats) / (c_i· + Σ prior + n)."""
    weights, repeats = chain.sense_weights, chain.concept_weights
    mass = priors.gamma if priors.nonparametric else priors.gamma * len(chain.prior)
    for j in range(len(repeats)):
        repeats[j] = 0.0
    for m in range(len(chain.senses)):
        start, end = contexts.offsets[m], contexts.offsets[m + 1]
        _count_occurrence(chain, m, start, end, -1.0)
        reach = _sense_priors(chain, priors)
        for n in range(start, end):
            j = chain.concepts[n]
            above, below = chain.prior[j] + repeats[j], mass + (n - start)
            for i in range(reach):
                weights[i] *= (chain.concept_sense[j, i] + above) / (chain.sense_total[i] + below)
            repeats[j] += 1.0
            if (n - start) % 8 == 7:  # a long product would underflow
                _normalize(weights, reach)
        for n in range(start, end):
            repeats[chain.concepts[n]] = 0.0
        _normalize(weights, reach)
        for i in range(reach):
            chain.chances[m, i] += weights[i]
        chain.senses[m] = choose(chain.random, weights, reach)
        _count_occurrence(chain, m, start, end, 1.0)


@inline
def _sense_priors(chain: Chain, priors: Priors) -> int:
    """Set the senses' weights to p(i), and return how many of them to consider."""
    reach, offered = 0, False
    for i in range(len(chain.occurrences)):
        weight = chain.occurrences[i]
        if not priors.nonparametric or (weight == 0.0 and not offered):
            weight += priors.alpha
            offered = True
        chain.sense_weights[i] = weight
        if weight > 0.0:
            reach = i + 1
    return reach


@inline
def _count_occurrence(chain: Chain, m: int, start: int, end: int, change: float) -> None:
    i = chain.senses[m]
    chain.occurrences[i] += change
    chain.sense_total[i] += change * (end - start)
    for n in range(start, end):
        chain.concept_sense[chain.concepts[n], i] += change


@inline
def _normalize(weights: np.ndarray, n: int) -> None:
    total = 0.0
    for i in range(n):
        total += weights[i]
    scale = 1.0 / total
    for i in range(n):
        weights[i] *= scale


@loop
def _sample_concepts(chain: Chain, contexts: Ragged, priors: Priors) -> None:
    """Equations 3, 5 and 6: p(z=j) ∝ (c_ij + prior_j) · (c_jw + β) / (c_j· + Vβ)."""
    smoothing = len(chain.word_concept) * priors.beta
    cumulative = chain.concept_weights
    for j in range(len(chain.inverse)):
        chain.inverse[j] = 1.0 / (chain.concept_total[j] + smoothing)
    reach = _offer_concept(chain, priors)
    for m in range(len(chain.senses)):
        i = chain.senses[m]
        for n in range(contexts.offsets[m], contexts.offsets[m + 1]):
            w, j = contexts.values[n], chain.concepts[n]
            _count_word(chain, i, j, w, -1.0, smoothing)
            if chain.concept_total[j] == 0.0:
                reach = _offer_concept(chain, priors)
            total = 0.0
            for k in range(reach):
                in_sense = chain.concept_sense[k, i] + chain.prior[k]
                total += in_sense * (chain.word_concept[w, k] + priors.beta) * chain.inverse[k]
                cumulative[k] = total
            drawn, j = uniform(chain.random) * total, 0
            for k in range(reach - 1):
                j += cumulative[k] <= drawn
            chain.concepts[n] = j
            _count_word(chain, i, j, w, 1.0, smoothing)
            if priors.nonparametric and chain.concept_total[j] == 1.0:
                # A new concept breaks its share off what is left, by Beta(1, η).
                chain.prior[j] *= 1.0 - uniform(chain.random) ** (1.0 / priors.eta)
                chain.prior[j] = max(chain.prior[j], _TINY)
                reach = _offer_concept(chain, priors)


@inline
def _count_word(chain: Chain, i: int, j: int, w: int, change: float, smoothing: float) -> None:
    chain.concept_sense[j, i] += change
    chain.word_concept[w, j] += change
    chain.concept_total[j] += change
    chain.inverse[j] = 1.0 / (chain.concept_total[j] + smoothing)


@loop
def _offer_concept(chain: Chain, priors: Priors) -> int:
    """Give the first vacant concept the weight that is left. Return how many to consider."""
    if not priors.nonparametric:
        return len(chain.prior)
    left, vacant, reach = priors.gamma, -1, 0
    for j in range(len(chain.prior) - 1, -1, -1):
        if chain.concept_total[j] == 0.0:
            chain.prior[j], vacant = 0.0, j
        else:
            left -= chain.prior[j]
            reach = max(reach, j + 1)
    if vacant >= 0:
        chain.prior[vacant] = max(left, _TINY)
    return max(reach, vacant + 1)


@loop
def _sample_franchise(chain: Chain, priors: Priors) -> None:
    """Draw each concept's tables t_j, and then the shares from Dirichlet(t_1, ..., t_J, η).

    This is the direct assignment of Teh et al. (2006), section 5.3. The paper keeps each
    word's table and uses the mean of that Dirichlet.
    """
    total, left, seated = 0.0, 1.0, 0
    for j in range(len(chain.prior)):
        share = 0.0
        for i in range(len(chain.occurrences)):
            for _ in range(
                draw_tables(chain.random, int(chain.concept_sense[j, i]), chain.prior[j])
            ):
                share -= np.log(1.0 - uniform(chain.random))  # the sum is Gamma(t_j)
                left *= uniform(chain.random) ** (1.0 / (priors.eta + seated))  # Beta(η, Σ t)
                seated += 1
        chain.prior[j] = share
        total += share
    for j in range(len(chain.prior)):
        if chain.concept_total[j] > 0.0:
            chain.prior[j] = max(priors.gamma * (1.0 - left) * chain.prior[j] / total, _TINY)
