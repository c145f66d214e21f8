from collections import Counter
from itertools import product
from math import exp, lgamma, log, prod

import numpy as np
import pytest

from spacy_unseg.kernels.ragged import from_lists
from spacy_unseg.kernels.random import new_state
from spacy_unseg.models.senses.sampler import Priors, new_chain, sweep, warm_start

TINY = [[0, 0], [1], [0]]
WORDS, OWNERS = [0, 0, 1, 0], [0, 0, 1, 2]
STIRLING = {1: [1], 2: [1, 1], 3: [2, 3, 1], 4: [6, 11, 6, 1]}  # [n][tables - 1]


def rising(base, n):
    return exp(lgamma(base + n) - lgamma(base))


def dirichlet(pairs, prior, size):
    """The probability of (group, outcome) pairs, each group having a Dirichlet of its own."""
    above = prod(rising(prior, n) for n in Counter(pairs).values())
    return above / prod(rising(prior * size, n) for n in Counter(g for g, _ in pairs).values())


def restaurant(sizes, concentration):
    log_ways = sum(log(concentration) + lgamma(n) for n in sizes)
    return exp(log_ways) / rising(concentration, sum(sizes))


def franchise(pairs, priors):
    """The probability of the (sense, concept) pairs, summed over the numbers of tables."""
    cells, total = Counter(pairs), 0.0
    for tables in product(*(range(1, n + 1) for n in cells.values())):
        served, ways = Counter(), 1.0
        for ((_, concept), n), t in zip(cells.items(), tables, strict=True):
            served[concept] += t
            ways *= STIRLING[n][t - 1] * priors.gamma**t
        total += ways * restaurant(list(served.values()), priors.eta)
    return total / prod(rising(priors.gamma, n) for n in Counter(s for s, _ in pairs).values())


def partition(labels):
    names = {}
    return tuple(names.setdefault(label, len(names)) for label in labels)


def posterior(priors, n_senses, n_concepts):
    weights = Counter()
    for senses in product(range(n_senses), repeat=3):
        for concepts in product(range(n_concepts), repeat=4):
            state = partition(senses), partition(concepts)
            pairs = [(senses[m], j) for m, j in zip(OWNERS, concepts, strict=True)]
            weight = dirichlet(list(zip(concepts, WORDS, strict=True)), priors.beta, 2)
            if not priors.nonparametric:
                weight *= dirichlet([(0, i) for i in senses], priors.alpha, n_senses)
                weights[state] += weight * dirichlet(pairs, priors.gamma, n_concepts)
            elif state == (senses, concepts):
                weight *= restaurant(list(Counter(senses).values()), priors.alpha)
                weights[state] = weight * franchise(pairs, priors)
    return {state: weight / weights.total() for state, weight in weights.items()}


@pytest.mark.parametrize(
    ("priors", "n_senses", "n_concepts"),
    [(Priors(False, 0.7, 0.3, 0.2, 1.0), 2, 3), (Priors(True, 0.7, 0.3, 0.8, 1.5), 3, 4)],
)
def test_the_chain_visits_states_as_the_enumerated_posterior_says(priors, n_senses, n_concepts):
    contexts, draws = from_lists(TINY), 30_000
    start = np.zeros(3, int), np.zeros(4, int)
    chain = new_chain(contexts, *start, (2, n_concepts, n_senses), priors, new_state(0))
    visits = Counter()
    for _ in range(draws):
        sweep(chain, contexts, priors, 3, False)
        visits[partition(chain.senses.tolist()), partition(chain.concepts.tolist())] += 1
    expected = posterior(priors, n_senses, n_concepts)
    assert sum(abs(visits[state] / draws - p) for state, p in expected.items()) / 2 < 0.02


@pytest.mark.parametrize("nonparametric", [False, True])
@pytest.mark.parametrize("prior", [1e-6, 0.5, 1e6])
def test_counts_equal_a_recount_after_sweeps(nonparametric, prior):
    rng = np.random.default_rng(0)
    contexts = from_lists([rng.integers(30, size=n).tolist() for n in rng.integers(81, size=60)])
    priors, shape = Priors(nonparametric, prior, prior, prior, prior), (30, 8, 6)
    start = rng.integers(3, size=60), rng.integers(4, size=len(contexts.values))
    chain = new_chain(contexts, *start, shape, priors, new_state(0))
    sweep(chain, contexts, priors, 10, False)
    recount = new_chain(contexts, chain.senses, chain.concepts, shape, priors, new_state(0))
    assert not np.array_equal(chain.concepts, start[1])
    for name in ("occurrences", "concept_sense", "sense_total", "word_concept", "concept_total"):
        assert np.array_equal(getattr(chain, name), getattr(recount, name))
    assert chain.chances.sum(axis=1) == pytest.approx(10)


@pytest.mark.parametrize("nonparametric", [False, True])
def test_the_warm_start_parts_contexts_that_share_no_word(nonparametric):
    rng = np.random.default_rng(0)
    contexts = from_lists([(rng.integers(10, size=8) + m % 2 * 10).tolist() for m in range(100)])
    priors = Priors(nonparametric, 0.1, 0.1, 0.1, 0.1)
    senses = warm_start(contexts, rng.integers(4, size=100), (20, 4), priors, 30, new_state(0))
    assert not set(senses[::2]) & set(senses[1::2])
