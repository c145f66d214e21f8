from itertools import islice, repeat

import pytest

import spacy_unseg
from spacy_unseg.errors import InputError, NotTextError, SettingsError

ODD = ["", " ", "\n", "学生\0喜欢\0", "\0", " 在New York\r\n购买𠮷苹果😀 ", "北京大学的图书管理员"]


@pytest.mark.parametrize("grain", ["fine", "standard", "coarse"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_cut_many_gives_what_cut_gives(corpus, grain, jobs):
    tokenizer, texts = spacy_unseg.load_general(()).tokenizer, ODD + corpus[:50] + ODD
    for change in (
        lambda: None,
        lambda: tokenizer.add_words(["New York", "购买𠮷", "喜欢\0"]),
        lambda: tokenizer.add_words(["的图书"], force=False),
        lambda: tokenizer.add_patterns([r"^\w\w\w"]),
    ):
        change()
        expected = [tokenizer.cut(text, grain) for text in texts]
        assert list(tokenizer.cut_many(iter(texts), grain, jobs=jobs)) == expected


def test_cut_many_keeps_the_order_of_many_batches(nlp, corpus):
    expected = list(map(nlp.tokenizer.cut, corpus))
    assert list(nlp.tokenizer.cut_many(corpus * 5, jobs=3)) == expected * 5
    assert list(nlp.tokenizer.cut_many([], jobs=2)) == []
    assert next(nlp.tokenizer.cut_many(repeat(corpus[0]), jobs=2)) == expected[0]


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("bad", "error"), [(None, NotTextError), ("\ud800", InputError)])
def test_cut_many_fails_at_the_bad_text(nlp, corpus, jobs, bad, error):
    found = nlp.tokenizer.cut_many([*corpus[:5], bad, "好"], jobs=jobs)
    assert list(map("".join, islice(found, 5))) == corpus[:5]
    with pytest.raises(error):
        next(found)


def test_cut_many_checks_its_arguments_at_once(nlp):
    with pytest.raises(InputError, match="several texts"):
        nlp.tokenizer.cut_many("学生")
    with pytest.raises(SettingsError, match="jobs"):
        nlp.tokenizer.cut_many([], jobs=0)
