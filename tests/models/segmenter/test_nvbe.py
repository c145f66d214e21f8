import random
from collections import Counter
from math import log

import numpy as np
import pytest

from spacy_unseg.models.segmenter.corpus import encode, to_shards
from spacy_unseg.models.segmenter.ngrams import EMPTY, UNSEEN, count_ngrams, extend
from spacy_unseg.models.segmenter.nvbe import autonomy
from spacy_unseg.runtime.workers import Workers
from spacy_unseg.text.splitter import Splitter


def ngrams(lines, shards=1):
    corpus = encode(lines, Splitter(), repeat_length=1000)
    return count_ngrams(Workers().hold(to_shards(corpus, np.unique(corpus.symbols), shards)), 3)


def number(grams, string):
    gram = EMPTY
    for character in string:
        gram = extend(grams.numbers, gram, ord(character))
    return gram


def entropy(neighbours):
    """Each clause edge, given as "", is a neighbour of its own."""
    counts = Counter(n or i for i, n in enumerate(neighbours)).values()
    return -sum(count / len(neighbours) * log(count / len(neighbours)) for count in counts)


@pytest.mark.parametrize("shards", [1, 3])
def test_counts_and_entropies_agree_with_a_plain_count(shards):
    rng = random.Random(0)
    lines = sorted({"".join(rng.choices("甲乙丙丁戊", k=rng.randint(1, 9))) for _ in range(60)})
    grams = ngrams(lines, shards)
    for string in {line[i : i + n] for line in lines for i in range(len(line)) for n in (1, 2, 3)}:
        places = [(s, i) for s in lines for i in range(len(s)) if s.startswith(string, i)]
        gram = number(grams, string)
        if len(places) == 1:
            assert gram == UNSEEN
            continue
        assert grams.counts[gram] == len(places)
        right = entropy([line[i + len(string) :][:1] for line, i in places])
        left = entropy([line[:i][-1:] for line, i in places])
        assert (grams.right[gram], grams.left[gram]) == pytest.approx((right, left))


def test_a_word_is_more_autonomous_than_a_string_across_words(corpus):
    grams = ngrams(corpus)
    scores = autonomy(grams).scores
    assert scores[number(grams, "学生")] > 0 > scores[number(grams, "生喜")]
