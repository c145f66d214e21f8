import doctest

import pytest

from spacy_unseg.errors import InputError
from spacy_unseg.evaluation import words
from spacy_unseg.evaluation.words import (
    Scores,
    align,
    count_errors,
    score_by_length,
    score_by_vocabulary,
    score_words,
)


def lines(predicted, gold):
    return list(align(map(str.split, predicted.split("|")), map(str.split, gold.split("|"))))


def test_docstring_example():
    assert doctest.testmod(words) == (0, 1)


def test_measures():
    scores = score_words([["我", "喜", "欢", "茶"]], [["我", "喜欢", "茶"]])
    assert (scores.precision, scores.recall, scores.f1) == (2 / 4, 2 / 3, 4 / 7)


def test_a_word_counts_only_in_its_place():
    assert score_words([["好", "好好"]], [["好好", "好"]]).correct == 0


def test_whitespace_is_ignored():
    scores = score_words([["在", " ", "New York", "\u3000"]], [["在", "NewYork"]])
    assert scores == Scores(2, 2, 2)


def test_nothing_scores_zero():
    scores = score_words([[]], [[]])
    assert (scores.precision, scores.recall, scores.f1) == (0, 0, 0)


@pytest.mark.parametrize(
    ("predicted", "gold", "message"),
    [
        ("茶|喝 水", "茶|喝 茶", "Sentence 2 differs at character 2"),
        ("喝", "喝 茶", "Sentence 1 differs at character 2"),
        ("茶", "茶|水", "prediction ends after 1"),
        ("茶|水", "茶", "gold text ends after 1"),
    ],
)
def test_different_texts_are_refused(predicted, gold, message):
    with pytest.raises(InputError, match=message):
        lines(predicted, gold)


def test_scores_by_length():
    scores = score_by_length(lines("我 喝 乌龙 茶 冰糖雪梨", "我 喝 乌龙茶 冰糖雪梨"), longest=3)
    assert scores == {1: Scores(2, 3, 2), 2: Scores(0, 1, 0), 3: Scores(1, 1, 2)}


def test_scores_by_vocabulary():
    inside, outside = score_by_vocabulary(lines("我 喝 乌龙 茶", "我 喝 乌龙茶"), {"我", "茶"})
    assert (inside, outside) == (Scores(1, 2, 1), Scores(1, 2, 2))


def test_errors_are_the_shortest_wrong_stretches():
    found = count_errors(lines("各 国有 茶 叶 了|茶 叶", "各国 有 茶叶 了|茶叶"))
    assert found == {("各国 有", "各 国有"): 1, ("茶叶", "茶 叶"): 2}
