from math import log

import pytest

from spacy_unseg.evaluation.senses import Occurrence, paired_f, score_senses, v_measure


def test_v_measure():
    assert v_measure("aabb", "yyxx") == pytest.approx(1)
    assert v_measure("aabb", "xxxx") == v_measure("aabb", "xyxy") == pytest.approx(0)
    homogeneity, completeness = 1, log(2) / log(4)
    assert v_measure("aabb", "wxyz") == pytest.approx(2 / (1 / homogeneity + 1 / completeness))


def test_paired_f():
    precision, recall = 1 / 2, 1 / 3
    assert paired_f("aaab", "xxyy") == pytest.approx(2 / (1 / precision + 1 / recall))
    assert paired_f("aabb", "wxyz") == 0


def test_a_sense_is_mapped_without_the_occurrences_that_are_scored():
    mapping = [Occurrence("w", g, p, ()) for g, p in ("ax", "ax", "by")]
    scored = [Occurrence("w", g, p, (1,)) for g, p in ("bx", "bx", "bx", "by", "az")]
    assert score_senses(mapping + scored).accuracy == 2 / 5


def test_a_sense_for_each_occurrence_gains_nothing():
    scores = score_senses(Occurrence("w", n % 10 < 7, n) for n in range(100))
    assert (scores.accuracy, scores.senses) == (0.7, 100)


def test_targets_are_mapped_apart_and_no_sense_is_wrong():
    occurrences = [Occurrence("w", "a", 1), Occurrence("v", "b", 1), Occurrence("u", "c", None)]
    scores = score_senses(occurrences * 10)
    assert (scores.accuracy, scores.senses) == (2 / 3, 2 / 3)
    assert score_senses([]) is None
