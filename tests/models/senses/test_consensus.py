import numpy as np

from spacy_unseg.models.senses.consensus import consolidate, merge
from spacy_unseg.models.senses.induction import fold


def test_only_groups_that_point_the_same_way_are_merged():
    points = np.array([[1, 0.1], [1, -0.1], [-1, 0], [0, 1]])
    assert merge(points, np.arange(4), 0.5).tolist() == [0, 0, 1, 2]
    assert merge(points, np.arange(4), 1.0).tolist() == [0, 1, 2, 3]


def test_ten_groups_of_three_senses_become_three():
    rng, truth = np.random.default_rng(0), np.arange(300) % 3
    vectors = (np.eye(20)[truth] + rng.normal(0, 0.1, (300, 20))).astype(np.float32)
    labels = consolidate([rng.dirichlet(np.ones(4), 300)], vectors, 10, 0.2, rng)
    assert len(set(labels)) == len(set(zip(labels, truth, strict=True))) == 3


def test_a_tiny_sense_is_folded_into_the_next_best():
    scores = np.array([[2, 0, 1]] * 3 + [[0, 2, 1]] * 3 + [[0, 1, 2]])
    assert fold(scores, 2).tolist() == [1, 0]
    assert fold(scores, 1).tolist() == [0, 1, 2]
    assert len(fold(scores, 100)) == 1
