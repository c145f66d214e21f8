import random
from collections import Counter
from itertools import pairwise, product
from math import exp

import numpy as np
import pytest

from spacy_unseg.kernels.random import new_state
from spacy_unseg.kernels.table import to_rows
from spacy_unseg.models.terms.dp4.counts import COUNT
from spacy_unseg.models.terms.dp4.neighbours import Similar, local_counts, make_pool
from spacy_unseg.models.terms.dp4.sampler import Pass, resample
from spacy_unseg.models.terms.phrases.text import OPEN, split_words
from spacy_unseg.text.scan.characters import to_text

CORPUS = {
    "甲": ["山水 田 园", "山 水田 园", "田园 山 水", "山水 田园 山"],
    "乙": ["山 水 田园", "水田 山水", "园 山 水田"],
}
ALPHAS = (3.0, 2.0, 4.0, 1.5)


def words_of(text, traits):
    starts = split_words(text, traits).starts.tolist()
    return [to_text(text.codes[slice(*place)]) for place in pairwise(starts[:-1])]


def bigrams(lines):
    return Counter(pair for line in lines for pair in pairwise(["\n", *line.split(), "\n"]))


def posterior(given, trust, neighbour, overlap):
    """Equations 1 to 6 over every way to cut a new document of the first domain."""
    lines = [line for group in CORPUS.values() for line in group]
    corpus, domain = bigrams(lines), bigrams(CORPUS["甲"])
    document = Counter({pair: overlap * n for pair, n in bigrams([neighbour]).items()})
    raw = "".join(line.replace(" ", "") + "\n" for line in lines)
    strings = {word: raw.count(word) for word, _ in corpus}

    def after(counts, left):
        return sum(n for (first, _), n in counts.items() if first == left)

    def p4(left, word):
        p0 = strings[word] / sum(strings.values())
        p = (after(corpus, word) + ALPHAS[0] * p0) / (corpus.total() + ALPHAS[0])
        for counts, alpha in zip((corpus, domain, document), ALPHAS[1:], strict=True):
            p = (counts[left, word] + alpha * p) / (after(counts, left) + alpha)
        return p

    text, weights = given.replace(" ", ""), {}
    theirs = set(np.cumsum([len(word) for word in given.split()]).tolist())
    for gaps in product((0, 1), repeat=len(text) - 1):
        cuts = [i for i, cut in enumerate((1, *gaps, 1)) if cut]
        words = tuple(text[a:b] for a, b in pairwise(cuts))
        if all(word in strings for word in words):
            weights[words] = exp(-trust * len(theirs ^ set(cuts[1:])))
            weights[words] *= np.prod([p4(*pair) for pair in pairwise(["\n", *words, "\n"])])
    return {words: weight / sum(weights.values()) for words, weight in weights.items()}


@pytest.mark.parametrize("trust", [0.0, 0.7])
def test_draws_follow_the_enumerated_posterior(trust, sampler, marked):
    trained, state, given = sampler(CORPUS), new_state(1), "山 水田 园 山 水"
    pool = make_pool(trained.corpus, trained.traits, 0)
    similar = Similar(np.array([2]), np.array([0.5]))

    def draw(best):
        text = marked(given)
        words = split_words(text, trained.traits)
        local = local_counts(words, similar, pool)
        resample(text, words, trained.counts, local, Pass(0, ALPHAS, trust, False, best), state)
        return tuple(words_of(text, trained.traits))

    expected = posterior(given, trust, CORPUS["甲"][2], 0.5)
    drawn = Counter(draw(False) for _ in range(4000))
    assert len(expected) > 5 and set(drawn) <= set(expected)
    assert {words: drawn[words] / 4000 for words in expected} == pytest.approx(expected, abs=0.025)
    assert draw(True) == max(expected, key=expected.get)


def test_counts_follow_the_cuts(sampler):
    rng = random.Random(0)
    pieces = "山 水 田 园 山水 水田 田园 ， 3 DNA".split()
    corpus = {
        name: [" ".join(rng.choices(pieces, k=rng.randint(1, 30))) for _ in range(30)]
        for name in "甲乙"
    }
    corpus["甲"].append(" ".join(rng.choices(pieces[:7], k=500)))
    for lines in corpus.values():  # two atoms side by side would be read as one
        lines[:] = [line.replace("3", "3 ，").replace("DNA", "DNA ，") for line in lines]
    trained = sampler(corpus, trust=0.0)
    before = trained.corpus.text.marks.copy()
    trained.sweep()
    trained.freeze()
    trained.sweep()
    assert (trained.corpus.text.marks & 1 != before & 1).sum() > 50

    lines = [" ".join(words_of(text, trained.traits)) for text in trained.texts]
    recount = sampler({"甲": lines[:31], "乙": lines[31:]}).counts
    for ours, theirs in zip(trained.counts[:2], recount[:2], strict=True):
        nonzero = [{k: n for k, n, *_ in to_rows(t).tolist() if n} for t in (ours, theirs)]
        assert nonzero[0] == nonzero[1]
    assert trained.counts.totals[COUNT] == recount.totals[COUNT]


def test_segmented_text_mends_the_cuts(sampler):
    lines = ["购买 电 脑桌 椅"]
    for reference, expected in [([], lines[0]), (["购买 电脑 桌椅"] * 30, "购买 电脑 桌椅")]:
        trained = sampler(lines * 2, reference, trust=2.0)
        trained.sweep(best=True)
        assert words_of(trained.texts[0], trained.traits) == expected.split()


def test_a_frozen_keyword_keeps_its_cuts(sampler):
    trained = sampler(["电 脑桌 椅"] * 2, ["电脑 桌椅"] * 30, trust=2.0)
    assert (trained.texts[0].marks & OPEN).any()
    trained.freeze()
    trained.sweep(best=True)
    assert "脑桌" in words_of(trained.texts[0], trained.traits)


def test_coining_makes_one_word_of_a_repeated_run(sampler):
    lines = [f"{verb} 活性 染料 {end}" for verb, end in zip("买卖查找", "好坏贵贱", strict=True)]
    for coin in (False, True):
        trained = sampler(lines * 3, coin=coin, max_words=1)
        trained.sweep(best=True)
        assert ("活性染料" in "/".join(words_of(trained.texts[0], trained.traits))) == coin
