import random

import numpy as np

from spacy_unseg.models.overlap.matching import INSIDE, gap_corpus, make_bonds, match
from spacy_unseg.models.overlap.vocabulary import GAP, Vocabulary, chinese_words
from spacy_unseg.text.scan.characters import code_points


def run(function, words, text):
    vocabulary = Vocabulary(chinese_words(words), code_points(text))
    letters = vocabulary.letters(code_points(text))
    return vocabulary.tokens(), function(vocabulary.trie, make_bonds(vocabulary.spellings), letters)


def greedy(words, text):
    found = []
    while text:
        found.append(max((w for w in words if text.startswith(w)), key=len, default=text[0]))
        text = text[len(found[-1]) :]
    return found


def test_both_matchings_agree_with_a_plain_search():
    rng = random.Random(0)
    for _ in range(40):
        words = ["".join(rng.choices("甲乙丙丁", k=rng.randint(2, 4))) for _ in range(12)]
        text = "".join(rng.choices("甲乙丙丁，", k=rng.randint(0, 40)))
        numbers, readings = run(match, words, text)
        backward = [word[::-1] for word in greedy([w[::-1] for w in words], text[::-1])][::-1]
        for reading, expected in zip(readings, (greedy(words, text), backward), strict=True):
            assert reading[reading != INSIDE][:-1].tolist() == [numbers[w] for w in expected]


def test_each_longest_ambiguous_string_becomes_one_gap():
    words = ["各国", "国有", "企业", "研究", "研究生", "生命"]
    numbers, tokens = run(gap_corpus, words, "各国有研究生命，企业")
    assert tokens.tolist() == [GAP, GAP, numbers["，"], numbers["企业"], 0]


def test_a_number_stands_for_all_of_its_length_and_is_never_entered():
    _, readings = run(match, ["５日", "12月"], "7日31日99月")
    for reading in readings:
        assert np.flatnonzero(reading != INSIDE).tolist() == [0, 2, 4, 5, 8]


def test_only_chinese_words_are_matched():
    listed = ["国有", "国", "", "B超", "，还", "第1", "３号线", "12345号", "长" * 31, "国有"]
    assert chinese_words(listed) == ["0号线", "国有"]
    assert chinese_words([]) == []
