import pytest

from spacy_unseg.evaluation.ambiguity import Ambiguities, score_ambiguities
from spacy_unseg.evaluation.words import align


def score(predicted, gold):
    pairs = align(map(str.split, predicted.split("|")), map(str.split, gold.split("|")))
    return score_ambiguities(list(pairs))


@pytest.mark.parametrize(
    ("predicted", "errors"), [("马上|马 上", 0), ("马上|马上", 1), ("马 上|马上", 2)]
)
def test_combinational(predicted, errors):
    assert score(predicted, "马上|马 上") == {
        "combinational": Ambiguities(cases=2, errors=errors),
        "overlapping": Ambiguities(cases=0, errors=0),
    }


@pytest.mark.parametrize(
    ("predicted", "errors"),
    [("各国 有|各 国有", 0), ("各国 有|各国 有", 1), ("各国有|各 国 有", 2)],
)
def test_overlapping(predicted, errors):
    assert score(predicted, "各国 有|各 国有") == {
        "combinational": Ambiguities(cases=0, errors=0),
        "overlapping": Ambiguities(cases=2, errors=errors),
    }


def test_every_part_must_be_a_gold_word():
    found = score("各 国有|国 有", "各国 有|国有")
    assert [kind.cases for kind in found.values()] == [0, 0]
