import numpy as np

from spacy_unseg.models.characters.features import COLUMNS
from spacy_unseg.models.characters.weights import LIMIT, STEP, pack_lanes, quantize, unpack_lanes


def summed(weights, features):
    scores = np.empty((len(features), 4), np.float32)
    for unit, total in enumerate(pack_lanes(quantize(weights))[features].sum(axis=1)):
        unpack_lanes(total, scores, unit)
    return scores


def test_packed_sums_are_the_plain_sums_less_that_of_the_first_tag():
    rng = np.random.default_rng(0)
    weights, features = rng.normal(size=(50, 4)), rng.integers(50, size=(20, COLUMNS), dtype="i4")
    plain = weights[features].sum(axis=1)
    assert np.allclose(summed(weights, features), plain - plain[:, :1], atol=COLUMNS * STEP / 2)


def test_the_largest_weights_stay_in_their_lanes():
    scores = summed(np.array([[0, -1e6, 1e6, -1e6]]), np.zeros((1, COLUMNS), np.int32))
    assert (scores[0] / STEP / COLUMNS).tolist() == [0, -LIMIT, LIMIT - 1, -LIMIT]
