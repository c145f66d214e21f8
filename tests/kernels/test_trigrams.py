from itertools import product
from math import exp

import numpy as np
import pytest

from spacy_unseg.errors import ModelError
from spacy_unseg.kernels.trigrams import (
    BOUNDARY,
    fit_trigrams,
    load_trigrams,
    log_bigram,
    log_trigram,
    log_unigram,
    trigram_arrays,
)
from spacy_unseg.storage import Archive, pack

SIZE = 14
ZIPFIAN = (np.random.default_rng(0).zipf(1.6, 1500) % (SIZE - 1)).tolist()


def fit(tokens):
    return fit_trigrams(np.array(tokens, np.int32), SIZE)


def reload(arrays):
    return load_trigrams(Archive("test", pack("test", {}, arrays)), "lm", SIZE)


@pytest.mark.parametrize("tokens", [[], [0, 0], [3], [1, 1, 1, 1], [1, 2, 0, 0, 2, 1], ZIPFIAN])
def test_every_distribution_sums_to_one(tokens):
    model, words = fit(tokens), range(SIZE)
    sums = [sum(exp(log_unigram(model, c)) for c in words)]
    sums += [sum(exp(log_bigram(model, b, c)) for c in words) for b in words]
    sums += [sum(exp(log_trigram(model, a, b, c)) for c in words) for a, b in product(words, words)]
    assert sums == pytest.approx([1] * len(sums), abs=2e-3)


def test_a_case_worked_out_on_paper():
    model = fit([1, 2, 3, 0, 1, 2, 3])  # too small for estimated discounts: D1 = 0.5, D2 = 1
    alone = 0.5 / 4 + 0.5 / SIZE
    after_one = 0.5 + 0.5 * alone
    assert exp(log_unigram(model, 3)) == pytest.approx(alone, 1e-3)
    assert exp(log_bigram(model, 2, 3)) == pytest.approx(after_one, 1e-3)
    assert exp(log_trigram(model, 1, 2, 3)) == pytest.approx(0.5 + 0.5 * after_one, 1e-3)


def test_discounts_come_from_the_counts_of_counts():
    # Each sentence is one token, and so one trigram: four seen once, two twice, and so on.
    times = [1, 1, 1, 1, 2, 2, 3, 4]
    model = fit([t for word, n in enumerate(times, 1) for t in [word, BOUNDARY] * n])
    for word, n, discount in [(1, 1, 0.5), (5, 2, 1.25), (8, 4, 1.0)]:
        expected = (n - discount + discount * exp(log_bigram(model, word, BOUNDARY))) / n
        assert exp(log_trigram(model, BOUNDARY, word, BOUNDARY)) == pytest.approx(expected, 2e-3)


def test_no_context_reaches_across_a_boundary():
    model = fit(ZIPFIAN)
    assert {log_trigram(model, a, BOUNDARY, 2) for a in range(SIZE)} == {log_bigram(model, 0, 2)}


def test_a_token_outside_the_vocabulary_is_refused():
    with pytest.raises(ValueError, match="from 0 to 13"):
        fit([SIZE])


@pytest.mark.parametrize("tokens", [[], ZIPFIAN])
def test_saving_keeps_the_model(tokens):
    model = fit(tokens)
    assert all(map(np.array_equal, model, reload(trigram_arrays(model, "lm"))))


def test_wrong_arrays_are_refused():
    arrays = trigram_arrays(fit(ZIPFIAN), "lm")
    wrong = [(name, array[..., 1:]) for name, array in arrays.items()]
    wrong += [
        ("lm.bigrams", arrays["lm.bigrams"] + 5),
        ("lm.trigrams", arrays["lm.trigrams"] * 0),
        ("lm.unigrams", -arrays["lm.unigrams"]),
    ]
    for name, array in wrong:
        with pytest.raises(ModelError):
            reload(arrays | {name: array})


def test_the_default_integer_may_have_32_bits(monkeypatch):
    expected, arange = fit(ZIPFIAN), np.arange
    monkeypatch.setattr(np, "arange", lambda *ends, dtype=np.int32: arange(*ends, dtype=dtype))
    assert all(map(np.array_equal, fit(ZIPFIAN), expected))
