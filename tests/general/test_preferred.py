"""The lattice weighs preferred words itself, in its one pass."""

import pytest

import spacy_unseg
from spacy_unseg.tokenizers.cutters import cutter


@pytest.fixture
def tokenizer(monkeypatch):
    monkeypatch.delattr(cutter, "arbitrate")
    return spacy_unseg.load_general().tokenizer


@pytest.mark.parametrize(
    ("word", "text", "token"),
    [
        ("喝的茶", "他们推出了喝的茶系列", None),
        ("喝的茶", "他們推出了喝的茶系列", None),
        ("学生喜欢的老师和家长都支持的学校", "这是学生喜欢的老师和家长都支持的学校吗", None),
        ("你好，明天", "我们看了你好，明天这部电影", None),
        ("open day活动", "学校的Open Day活动很热闹", "Open Day活动"),
        ("喝的茶", "e\u0301⼈\U000e0100们推出了喝的茶系列", None),
    ],
)
def test_a_preferred_word_is_whole(tokenizer, word, text, token):
    assert (token or word) not in tokenizer.cut(text)
    tokenizer.add_words([word], force=False, ignore_case=True)
    assert (token or word) in tokenizer.cut(text)
    assert [t.text for t in tokenizer(text)] == tokenizer.cut(text)


@pytest.mark.parametrize(
    ("word", "text"),
    [("国和", "中国和平发展"), ("ml模", "一瓶500ml模型漆"), ("一年开", "于二〇三一年开业")],
)
def test_context_overrules_a_preferred_word_but_not_a_forced_one(tokenizer, word, text):
    before, fitting = tokenizer.cut(text), f"{word}发布了新产品"
    assert word not in tokenizer.cut(fitting)
    tokenizer.add_words([word], force=False)
    assert word in tokenizer.cut(fitting)
    assert tokenizer.cut(text) == before
    tokenizer.add_words([word])
    assert word in tokenizer.cut(text)


def test_forced_entries_go_first(tokenizer):
    tokenizer.add_words(["喝的茶", "研究生命"], force=False)
    assert {"研究生命", "喝的茶"} <= set(tokenizer.cut("研究生命和喝的茶系列"))
    tokenizer.add_words(["茶系", ("研究", "生")])
    assert {"茶系", "研究", "生"} <= set(tokenizer.cut("研究生命和喝的茶系列"))


def test_a_preferred_word_spares_a_listed_one(tokenizer):
    tokenizer.add_words(["美的"], force=False)
    assert tokenizer.cut("也是完美的服务，美的空调")[2:] == "完美 的 服务 ， 美的 空调".split()
