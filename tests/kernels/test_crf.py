from itertools import pairwise, product

import numpy as np
import pytest

from spacy_unseg.kernels.adagrad import AdaGrad
from spacy_unseg.kernels.crf.chain import FORBIDDEN, best_path, gradient, moves_of
from spacy_unseg.kernels.crf.decoder import NO_SCORES, Decoder, line_scores
from spacy_unseg.kernels.crf.features import Templates, scores_of
from spacy_unseg.kernels.crf.rounded import round_weights, rounded_scores
from spacy_unseg.kernels.crf.training import Batch, fit

WORDS, LABELS = 4, 3
PATHS = list(product(range(LABELS), repeat=WORDS))


def potentials(seed, forbids=False):
    rng = np.random.default_rng(seed)
    scores = rng.normal(0, 3, (WORDS, LABELS)).astype(np.float32)
    transitions = rng.normal(0, 1, (LABELS, LABELS)).astype(np.float32)
    if forbids:  # the last label follows only the one before it
        transitions[0, 2] = transitions[2, 2] = transitions[1, 0] = FORBIDDEN
    totals = [
        scores[range(WORDS), path].sum() + sum(transitions[pair] for pair in pairwise(path))
        for path in PATHS
    ]
    return scores, transitions, np.array(totals, np.float64)


@pytest.mark.parametrize("forbids", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_viterbi_finds_the_best_of_all_paths(seed, forbids):
    scores, transitions, totals = potentials(seed, forbids)
    found = best_path(scores, moves_of(transitions))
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
    d_scores, d_pairs, loss = gradient(scores, transitions, allowed, np.array([0, WORDS]))
    assert loss == pytest.approx(np.log(free.sum() / gold.sum()), abs=1e-4)
    assert np.allclose(d_scores, by_score, atol=1e-4) and np.allclose(d_pairs, by_pair, atol=1e-4)


def test_a_chain_learns_spans_and_takes_extra_scores():
    """The two words after the word 0 are a span, whose labels are 1 and 2."""
    rng, templates = np.random.default_rng(0), Templates.of(["WORD-1"], {"WORD": 0}, 99)
    rows = rng.integers(1, 9, (200, 6))
    gold, lines, places = np.zeros_like(rows), np.arange(200), rng.integers(4, size=200)
    rows[lines, places], gold[lines, places + 1], gold[lines, places + 2] = 0, 1, 2
    allowed = np.eye(3, dtype=np.bool_)[gold.ravel()]
    batch = Batch(templates, rows.reshape(-1, 1), np.arange(0, 1201, 6), allowed)
    start = np.float32([[0, 0, FORBIDDEN], [FORBIDDEN, FORBIDDEN, 0], [0, 0, FORBIDDEN]])
    weights, transitions = fit(np.zeros((99, 3), np.float32), start, [batch] * 3, rng)
    assert np.allclose(transitions[start < 0], FORBIDDEN)

    decoder, line = Decoder.of(templates, weights, transitions), np.array([[3, 0, 5, 5, 4, 4]]).T
    extra = np.zeros((6, 3), np.float32)
    extra[4, 1] = 20
    for scores, labels in (NO_SCORES, [0, 0, 1, 2, 0, 0]), (extra, [0, 0, 1, 2, 1, 2]):
        found = line_scores(decoder, line.copy(), scores, np.arange(6))
        assert best_path(found, decoder.moves).tolist() == labels


@pytest.mark.parametrize(
    ("by_row", "steps"), [(False, [3 / 10**0.5, 4 / 17**0.5]), (True, [3 / 26**0.5, 4 / 26**0.5])]
)
def test_adagrad_takes_one_step_in_each_named_row(by_row, steps):
    weights, slopes = np.zeros((3, 2), np.float32), np.float32([[3, 4]] * 3)
    optimizer = AdaGrad(1.0, 1.0, by_row=by_row)
    optimizer.rows = np.int32([1, 1])
    optimizer((0, "W"), weights, slopes)
    assert np.allclose(-weights, [[0, 0], steps, [0, 0]]) and not slopes[1].any()


@pytest.mark.parametrize(("labels", "step"), [(1, 1 / 16), (31, 1 / 16), (32, 1 / 4), (75, 1 / 8)])
def test_bytes_add_up_as_the_weights_do(labels, step):
    rng = np.random.default_rng(labels)
    weights = (rng.integers(-127, 128, (50, labels)) * step).astype(np.float32)
    weights[1], weights[2] = 127 * step, -127 * step
    features = rng.integers(50, size=(9, 40), dtype=np.int32)
    features[:3] = np.arange(3)[:, None]
    assert (rounded_scores(round_weights(weights), features) == scores_of(weights, features)).all()
