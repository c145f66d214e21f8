import pickle

import pytest
import spacy
from spacy.lang.zh import lex_attrs

from spacy_unseg.bridge import lexemes
from spacy_unseg.components.tokenizer import JointTokenizer

NUMBERS = """30万 两千五百 三分之一 兩萬 1.5亿 3万5千 一百零八 二〇二四 十二 三点一四 百分之九十五
一万两千三百四十五 五千万 两亿三千万 七八十 30多万 二十多 第三 负五
1,000 ９５％ 壹佰贰拾 1/2 七""".split()
OTHERS = "万一 萬一 十分 一一 万万 三三两两 一点 一五一十 千万富翁 30元 百分点 多 第 点 几".split()


@pytest.fixture(params=["trained", "loaded", "unpickled"])
def vocab(request, nlp, model_dir):
    if request.param == "loaded":
        return spacy.load(model_dir).vocab
    return pickle.loads(pickle.dumps(nlp)).vocab if request.param == "unpickled" else nlp.vocab


def test_numbers_and_stop_words(vocab):
    assert [word for word in NUMBERS + OTHERS if vocab[word].like_num] == NUMBERS
    stops = "我们 我們 這個 什麼 為什麼 對於 接著 後來".split()
    assert [word for word in [*stops, "電腦", "幺"] if vocab[word].is_stop] == stops


def test_other_pipelines_are_not_changed(nlp):
    assert nlp.vocab["兩萬"].like_num and nlp.vocab["這個"].is_stop
    other = spacy.blank("zh").vocab
    assert not other["兩萬"].like_num and not other["這個"].is_stop


def test_words_that_the_vocab_has_already_and_the_users_flags():
    vocab = spacy.blank("zh").vocab
    vocab["的"].is_stop, vocab["電腦"].is_stop = False, True
    assert not vocab["兩萬"].like_num
    JointTokenizer(vocab)
    assert vocab["兩萬"].like_num and vocab["電腦"].is_stop and not vocab["的"].is_stop


def test_the_quick_refusal_of_a_word_changes_no_value(monkeypatch):
    ideographs = list(map(chr, range(0x4E00, 0xA000)))
    words = [form.format(c) for c in ideographs for form in ("{}", "三{}", "三十{}", "十{}之一")]
    quick = [word for word in words if lexemes.like_num(lex_attrs.like_num, word)]
    monkeypatch.setattr(lexemes, "_find_other_ideograph", lambda: lambda text: None)
    assert quick == [word for word in words if lexemes.like_num(lex_attrs.like_num, word)]


def test_the_users_own_getter_is_always_asked():
    assert lexemes.like_num(lambda text: text == "半打", "半打")
