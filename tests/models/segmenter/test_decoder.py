import random
from itertools import combinations, pairwise
from math import log, prod

import pytest

from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.models.segmenter.trainer import train_segmenter
from spacy_unseg.text.splitter import Splitter


def scorer(model):
    """log P_D·P_M of a clause's words, straight from the equations."""
    s, tally, letters = model.settings, model.tally, model.letters
    text = "".join(map(chr, tally.words.values))
    words = [text[a:b] for a, b in pairwise(tally.words.offsets)]
    n, t = (dict(zip(words, values, strict=True)) for values in (tally.counts, tally.tables))
    pairs = zip(tally.lefts, tally.rights, tally.together, strict=True)
    together = {(words[left], words[right]): count for left, right, count in pairs}
    emissions = dict(zip(map(chr, letters.symbols), letters.emissions, strict=True))
    totals, size = letters.transitions.sum(axis=1), letters.emissions.sum()

    def score(clause):
        if any(word not in n and len(word) > 3 for word in clause):
            return float("-inf")
        total, sequence = 0.0, ["\0", *clause, "\0"]
        for left, word in pairwise(sequence):
            base = s.stop * (1 - s.stop) ** (len(word) - 1)
            base *= prod(emissions[c].sum() / size for c in word)
            alone = (t.get(word, 0) + s.alpha * base) / (tally.tables.sum() + s.alpha)
            seen = together.get((left, word), 0)
            total += log((seen + s.alpha1 * alone) / (n.get(left, 0) + s.alpha1))
        tags = [g for w in sequence for g in ([3] if len(w) == 1 else [0, *[1] * (len(w) - 2), 2])]
        for (before, now), c in zip(pairwise(tags), "".join(sequence[1:]), strict=True):
            total += log(
                (letters.transitions[before, now] + s.theta) / (totals[before] + 4 * s.theta)
            )
            total += log((emissions[c][now] + s.sigma) / (totals[now] + len(emissions) * s.sigma))
        return total

    return score


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_viterbi_finds_the_best_of_all_segmentations():
    rng = random.Random(0)
    vocabulary = "甲 乙 丙 甲乙 乙丙 丙丁 丁戊己 己甲 戊 庚辛甲乙 辛庚".split()
    lines = ["".join(rng.choices(vocabulary, k=rng.randint(1, 6))) for _ in range(500)]
    settings = SegmenterSettings(min_bigram=1, alpha1=20.0, sigma=5.0)
    model = train_segmenter(lines, Splitter(), settings).model
    score = scorer(model)
    for _ in range(150):
        parts = vocabulary + list("丁己庚辛")
        text = "".join(rng.choices(parts, k=5))[:8]
        found = [text[a:b] for a, b in pairwise(model.word_starts(Splitter()(text)))]
        inner = (c for k in range(len(text)) for c in combinations(range(1, len(text)), k))
        best = max(score([text[a:b] for a, b in pairwise((0, *c, len(text)))]) for c in inner)
        assert score(found) == pytest.approx(best, abs=0.02)
