import pytest

from spacy_unseg.evaluation.keywords import score_keywords


def test_keywords_are_micro_averaged_over_the_first_k():
    predicted = [["dna", "染料", "血压"], ["天气"]]
    gold = [["DNA", "血压"], ["天气", "气候", "降水", "风"]]
    assert score_keywords(predicted, gold, k=2) == pytest.approx((2 / 3, 2 / 6, 4 / 9))


def test_nothing_scores_zero():
    assert score_keywords([[]], [[]]) == (0, 0, 0)
