from itertools import pairwise, product

import numpy as np
import pytest

from spacy_unseg.models.tagger.chain import best_path, gradient
from spacy_unseg.models.tagger.features import scores_of
from spacy_unseg.models.tagger.rounded import round_weights, rounded_scores

WORDS, LABELS = 4, 3
PATHS = list(product(range(LABELS), repeat=WORDS))


def potentials(seed):
    rng = np.random.default_rng(seed)
    scores = rng.normal(0, 3, (WORDS, LABELS)).astype(np.float32)
    transitions = rng.normal(0, 1, (LABELS, LABELS)).astype(np.float32)
    totals = [
        scores[range(WORDS), path].sum() + sum(transitions[pair] for pair in pairwise(path))
        for path in PATHS
    ]
    return scores, transitions, np.array(totals, np.float64)


@pytest.mark.parametrize("seed", range(30))
def test_viterbi_finds_the_best_of_all_paths(seed):
    scores, transitions, totals = potentials(seed)
    found = best_path(scores, transitions, float(np.ptp(transitions)))
    assert tuple(found) == PATHS[totals.argmax()]


@pytest.mark.parametrize("seed", range(5))
def test_the_gradient_is_that_of_the_enumerated_likelihood(seed):
    scores, transitions, totals = potentials(seed)
    allowed = np.array([[1, 0, 0], [1, 1, 1], [0, 1, 1], [0, 0, 1]], np.bool_)
    free = np.exp(totals)
    gold = free * [allowed[range(WORDS), path].all() for path in PATHS]
    by_score, by_pair = np.zeros(scores.shape), np.zeros(transitions.shape)
    for path, excess in zip(PATHS, free / free.sum() - gold / gold.sum(), strict=True):
        by_score[range(WORDS), path] += excess
        np.add.at(by_pair, (path[:-1], path[1:]), excess)
    d_scores, d_pairs, loss = gradient(scores, transitions, allowed)
    assert loss == pytest.approx(np.log(free.sum() / gold.sum()), abs=1e-4)
    assert np.allclose(d_scores, by_score, atol=1e-4) and np.allclose(d_pairs, by_pair, atol=1e-4)


@pytest.mark.parametrize(("labels", "step"), [(1, 1 / 16), (31, 1 / 16), (32, 1 / 4), (75, 1 / 8)])
def test_bytes_add_up_as_the_weights_do(labels, step):
    rng = np.random.default_rng(labels)
    weights = (rng.integers(-127, 128, (50, labels)) * step).astype(np.float32)
    weights[1], weights[2] = 127 * step, -127 * step
    features = rng.integers(50, size=(9, 40), dtype=np.int32)
    features[:3] = np.arange(3)[:, None]
    assert (rounded_scores(round_weights(weights), features) == scores_of(weights, features)).all()
