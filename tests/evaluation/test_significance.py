import pytest

from spacy_unseg.errors import InputError
from spacy_unseg.evaluation.significance import compare, f1_interval
from spacy_unseg.evaluation.words import align


def system(right, wrong):
    """Lines of two words, each wholly right or wholly wrong, so that F1 is a proportion."""
    predicted = [["喝", "绿茶"]] * right + [["喝绿", "茶"]] * wrong
    return list(align(predicted, [["喝", "绿茶"]] * (right + wrong)))


def test_interval_agrees_with_the_binomial():
    margin = 1.96 * (0.8 * 0.2 / 1000) ** 0.5
    assert f1_interval(system(800, 200)) == pytest.approx((0.8 - margin, 0.8 + margin), abs=0.003)


def test_a_system_does_not_differ_from_itself():
    result = compare(system(30, 10), system(30, 10))
    assert (result.difference, result.interval, result.p_value) == (0, (0, 0), 1)


@pytest.mark.parametrize("gain", [1, 3, 5])
def test_p_value_agrees_with_the_sign_test(gain):
    result = compare(system(20 + gain, 20 - gain), system(20, 20))
    assert result.difference == pytest.approx(gain / 40)
    assert result.p_value == pytest.approx(2 * 0.5**gain, abs=0.025)


def test_pairing_finds_a_small_steady_loss():
    worse, better = system(500, 500), system(520, 480)
    assert f1_interval(worse)[1] > f1_interval(better)[0]
    result = compare(worse, better)
    assert result.p_value == 1 / 2001
    assert result.interval[0] < -0.02 < result.interval[1] < 0


def test_lines_must_pair_up():
    with pytest.raises(InputError, match="same lines"):
        compare(system(2, 0), system(3, 0))
    with pytest.raises(InputError, match="no sentences"):
        f1_interval([])
