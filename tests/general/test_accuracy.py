"""Floors on word F1, on real news, which no model here has learned from."""

import pytest

import spacy_unseg
from spacy_unseg.evaluation.words import score_words


@pytest.mark.parametrize(
    ("options", "floor"), [({}, 0.85), ({"lexicon": "general"}, 0.89), ({"base": "general"}, 0.92)]
)
def test_word_f1(news, options, floor):
    texts = ["".join(words) for words in news[-5000:]]
    tokenizer = spacy_unseg.train(texts, **options).tokenizer
    assert score_words(map(tokenizer.cut, texts[-1000:]), news[-1000:]).f1 > floor


@pytest.mark.parametrize("resource", ["base", "lexicon"])
@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_everyday_words(corpus, resource):
    tokenizer = spacy_unseg.train(corpus[:100], **{resource: "general"}).tokenizer
    for text, words in {
        "她带着U盘去拍X光，顺便看了A股": ["U盘", "X光", "A股"],
        "门票只要800日元": ["800", "日元"],
        "合同在5月6日到期": ["5月", "6日"],
        "这是唯一千真万确的消息": ["唯一", "千真万确"],
        "雖然下雨，但是我們為了比賽全力以赴": ["但是", "為了", "全力以赴"],
        "于二〇三一年开业": ["二〇三一年"],
    }.items():
        assert set(words) <= set(tokenizer.cut(text)), tokenizer.cut(text)


@pytest.mark.parametrize("resource", ["base", "lexicon"])
@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_a_preferred_word_is_whole_only_where_it_fits(corpus, resource):
    tokenizer = spacy_unseg.train(corpus[:100], **{resource: "general"}).tokenizer
    for word, fitting, crossing in (
        ("丽的", "我买了丽的空调", ["美丽", "的", "生活"]),
        ("为家", "为家发布了新产品", ["因为", "家庭", "的", "原因"]),
    ):
        assert word not in tokenizer.cut(fitting)
        tokenizer.add_words([word], force=False)
        assert word in tokenizer.cut(fitting)
        assert tokenizer.cut("".join(crossing)) == crossing
