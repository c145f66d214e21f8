import math
from collections import Counter

import pytest
import spacy

import spacy_unseg
from spacy_unseg.bulk import count_words, processes
from spacy_unseg.errors import InputError, SettingsError
from spacy_unseg.files import Document


@pytest.fixture(scope="module")
def general():
    return spacy_unseg.load_general("tagger")


def words(counts):
    return [word.word for word in counts.commonest()]


def test_counts_agree_with_a_recount_on_any_number_of_jobs(nlp, corpus, monkeypatch):
    monkeypatch.setattr(processes, "BATCH_CHARACTERS", 300)
    documents = [Document(text, "甲" if "购买" in text else "乙") for text in corpus[:400]]
    one, two = (count_words(nlp, iter(documents), all_words=True, jobs=jobs) for jobs in (1, 2))
    cuts = [nlp.tokenizer.cut(text) for text in corpus[:400]]
    expected = Counter(word for cut in cuts for word in cut)
    assert {word: (count, n) for word, count, n in one.commonest()} == {
        word: (count, sum(word in cut for cut in cuts)) for word, count in expected.items()
    }
    assert one == two and one.distinctive("甲") == two.distinctive("甲")
    assert one.distinctive("甲")[0].word == "购买"


def test_what_is_left_out(general):
    text = "我们的房间很好，WiFi也快！第三天花了30元😀"
    assert words(count_words(general, [text])) == ["房间", "好", "WiFi", "快", "天", "花", "元"]
    stopped = count_words(general, [text], stop_words=["房間", "wifi", "天", "花", "元"])
    assert words(stopped) == ["好", "快"]
    assert "".join(words(count_words(general, [text], all_words=True))) == text


def test_tags(general, nlp):
    texts = ["他是李明，喜欢北京。"]
    assert words(count_words(general, texts, tags=["v", "places"])) == ["喜欢", "北京"]
    assert words(count_words(general, texts, tags=["r"], jobs=2)) == ["他"]
    with pytest.raises(SettingsError, match="no tagger"):
        count_words(nlp, texts, tags=["v"])
    with pytest.raises(SettingsError, match="must be a list"):
        count_words(general, texts, tags="nr")


def test_the_score_on_paper():
    texts = {"a": ["tea tea", "tea milk"], "b": ["milk", "milk", "milk rice"]}
    documents = [Document(text, domain) for domain in texts for text in texts[domain]]
    counts = count_words(spacy.blank("en"), documents)
    (tea,) = counts.distinctive("a")
    prior = 500 * 2 / 7  # of 7 words, each counted once in a document, 3 are in "a"
    odds = (2 + prior) / (3 + 500 - 2 - prior), prior / (4 + 500 - prior)
    score = math.log(odds[0] / odds[1]) / math.sqrt(1 / (2 + prior) + 1 / prior)
    assert tea == ("a", "tea", 3, 2, 1.0, pytest.approx(score), "tea tea")
    with pytest.raises(SettingsError, match="no domain 'c'"):
        counts.distinctive("c")
    with pytest.raises(InputError, match="two or more"):
        count_words(spacy.blank("en"), ["tea"]).distinctive(None)


def test_an_example_shows_the_word_and_not_a_part_of_another(general):
    text = "慢慢" + "地走" * 20 + "，火车太慢了，" + "风景" * 20
    counts = count_words(general, [Document(text, "甲"), Document(text, "甲"), "汽车"])
    assert counts.domains == ["甲", None]
    assert counts.tallies["甲"].examples["慢"] == [("火车太", "了")]
