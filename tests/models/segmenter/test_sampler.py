from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest

from spacy_unseg.kernels.table import frequent_rows, new_table
from spacy_unseg.models.segmenter.corpus import encode, to_shards
from spacy_unseg.models.segmenter.counts import CUSTOMERS, TABLES, count_shard, merge, no_counts
from spacy_unseg.models.segmenter.sampler import Priors, sweep
from spacy_unseg.text.scan.units import CUT
from spacy_unseg.text.splitter import Splitter


def priors(letters, **changes):
    lengths, chances = 0.5 ** np.arange(9.0), np.full(letters, 1 / letters)
    return Priors(
        alpha=200.0,
        alpha1=50.0,
        theta=1.0,
        sigma=0.5,
        hmm=True,
        max_rest=0,
        cut_odds=np.ones(3),
        lengths=lengths,
        letters=chances,
        lexicon=new_table(0),
        listed_share=0.5,
    )._replace(**changes)


def count(shards, letters):
    return merge(no_counts(letters), [count_shard(shard, letters) for shard in shards])


def customers(table):
    return dict(frequent_rows(table, 1)[:, :2].tolist())


@pytest.mark.parametrize("n_shards", [1, 3])
def test_counts_equal_a_recount_after_sweeps(corpus, n_shards):
    encoded = encode(corpus[:400], Splitter(), 8)
    alphabet = np.unique(encoded.symbols)
    shards = to_shards(encoded, alphabet, n_shards)
    for shard in shards:
        shard.cuts[:-1:3] = shard.gaps[::3] == CUT
    start = shards[0].cuts
    counts, fixed = count(shards, len(alphabet)), priors(len(alphabet), max_rest=3)
    for number in range(4):
        shards, changes = zip(*(sweep(s, counts, fixed, 0, number) for s in shards), strict=True)
        counts = merge(counts, list(changes))

    recount = count(shards, len(alphabet))
    assert np.count_nonzero(shards[0].cuts != start) > 100
    assert customers(counts.bigrams) == customers(recount.bigrams)
    assert customers(counts.words) == customers(recount.words)
    assert np.array_equal(counts.emissions, recount.emissions)
    assert np.array_equal(counts.transitions, recount.transitions)
    bigrams = frequent_rows(counts.bigrams, 1)
    assert np.all((bigrams[:, TABLES] >= 1) & (bigrams[:, TABLES] <= bigrams[:, CUSTOMERS]))
    assert len(bigrams) < bigrams[:, TABLES].sum() < bigrams[:, CUSTOMERS].sum()
    assert bigrams[:, TABLES].sum() == counts.words[:-1, TABLES].sum() == counts.tables[0]


def tags(word):
    return "S" if len(word) == 1 else "B" + "M" * (len(word) - 2) + "E"


def joint_probability(sentences, p):
    """P_D·P_M of segmented clauses by the chain rule, summed over every way to seat them."""
    words = ["$"] + [word for sentence in sentences for word in (*sentence, "$")]
    bigrams, contexts, seatings = Counter(), Counter(), [(1.0, Counter())]
    for left, word in pairwise(words):
        base, following = p.lengths[len(word)] * p.letters[0] ** len(word), []
        for weight, tables in seatings:
            alone = (tables[word] + p.alpha * base) / (tables.total() + p.alpha)
            weight /= contexts[left] + p.alpha1
            following.append((weight * p.alpha1 * alone, tables + Counter([word])))
            if bigrams[left, word]:
                following.append((weight * bigrams[left, word], tables))
        seatings = following
        bigrams[left, word] += 1
        contexts[left] += 1
    chance = sum(weight for weight, _ in seatings)
    steps, emitted, totals = Counter(), Counter(), Counter()
    tagged = [pair for word in words for pair in zip(word, tags(word), strict=True)]
    for (letter, now), (_, following) in pairwise(tagged):
        chance *= (steps[now, following] + p.theta) / (totals[now] + 4 * p.theta)
        chance *= (emitted[now, letter] + p.sigma) / (totals[now] + len(p.letters) * p.sigma)
        steps[now, following] += 1
        emitted[now, letter] += 1
        totals[now] += 1
    return chance


def test_samples_follow_the_enumerated_posterior():
    """The paper's conditional ignores how the words of one hypothesis bear on each other,
    which the priors here make a small effect."""
    lines = ["甲乙丙", "丁甲乙"]
    encoded = encode(lines, Splitter(), 8)
    (shard,) = to_shards(encoded, np.unique(encoded.symbols), 1)
    fixed = priors(5, theta=30.0, sigma=5.0, lengths=0.12 ** np.arange(9.0) * 8)

    def words(line, cuts):
        return [line[a:b] for a, b in pairwise([0, *(i + 1 for i in (0, 1) if cuts[i]), 3])]

    exact = {
        cuts: joint_probability([words(lines[0], cuts[:2]), words(lines[1], cuts[2:])], fixed)
        for cuts in product((0, 1), repeat=4)
    }
    counts, seen = count([shard], 5), Counter()
    for number in range(12_000):
        shard, changes = sweep(shard, counts, fixed, 0, number)
        counts = merge(counts, [changes])
        seen[tuple(shard.cuts[[2, 3, 6, 7]].tolist())] += 1
    total = sum(exact.values())
    assert max(exact.values()) > 4 * min(exact.values())
    assert sum(abs(seen[cuts] / 12_000 - p / total) for cuts, p in exact.items()) / 2 < 0.03
