import numpy as np
import pytest

from spacy_unseg.kernels.random import choose, new_state
from spacy_unseg.kernels.seating import alone_probabilities, closes_table, draw_tables, opens_table


def test_alone_probabilities_are_ratios_of_stirling_numbers():
    assert alone_probabilities()[4, 1:5] == pytest.approx([0, 2 / 11, 3 / 6, 1])


@pytest.mark.parametrize(("customers", "weight"), [(6, 1.5), (600, 100.0)])
def test_leaving_and_entering_keep_the_tables_at_their_expectation(customers, weight):
    state, tables, seen = new_state(1), 1, []
    for _ in range(60_000):
        tables -= closes_table(state, customers, tables, alone_probabilities())
        tables += opens_table(state, customers - 1, weight)
        seen.append(tables)
    expected = sum(weight / (weight + i) for i in range(customers))
    assert np.mean(seen[5000:]) == pytest.approx(expected, rel=0.03)
    drawn = [draw_tables(state, customers, weight) for _ in range(3000)]
    assert np.mean(drawn) == pytest.approx(expected, rel=0.03)


def test_choose_follows_the_weights():
    state, weights = new_state(2), np.array([1.0, 0.0, 3.0, 99.0])
    shares = np.bincount([choose(state, weights, 3) for _ in range(10_000)]) / 10_000
    assert shares == pytest.approx([0.25, 0, 0.75], abs=0.02)
