from collections import Counter

import numpy as np

from spacy_unseg.kernels import table as t


def test_agrees_with_a_dict_while_it_grows():
    rng = np.random.default_rng(0)
    keys = rng.integers(-(2**63), 2**63 - 1, 3000)
    table, expected = t.new_table(0), Counter()
    for _ in range(20):
        rows = np.stack([rng.choice(keys, 400), rng.integers(1, 9, 400)], axis=1)
        table = t.add_rows(table, rows)
        for key, count in rows.tolist():
            expected[key] += count
    assert dict(t.to_rows(table).tolist()) == expected
    assert t.size(table) == len(expected)
    assert t.look_up(table, keys, 1).tolist() == [expected[key] for key in keys.tolist()]
    frequent = {key: count for key, count in expected.items() if count >= 20}
    assert dict(t.frequent_rows(table, 20).tolist()) == frequent


def test_pairs_are_distinct_and_never_the_free_key():
    keys = [t.pair(a, b) for a in (0, 1, 2**31 - 2) for b in (-(2**31), -1, 0, 1, 2**31 - 1)]
    assert len(set(keys)) == len(keys)
    assert 0 not in keys
