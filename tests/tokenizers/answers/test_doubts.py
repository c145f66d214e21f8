import numpy as np
import pytest

from spacy_unseg.errors import InputError, SettingsError
from spacy_unseg.files import Document
from spacy_unseg.text.user.matching import PREFERRED
from spacy_unseg.tokenizers.answers import doubts
from spacy_unseg.tokenizers.cutters import lattice, segmenter

ODD = "鼹鼠医生在月球检查了3架钢琴，魑魍鬾 喜欢\u200b維生素C和A4纸🙂\n邻居们搬运桌椅"


@pytest.mark.parametrize("text", [ODD, "", " \n", "茶", "\0茶\u200b"])
def test_each_word_has_a_confidence(tokenizer, text):
    confidences = tokenizer.confidences(text)
    assert len(confidences) == len(tokenizer.cut(text))
    assert all(type(value) is float and 0 <= value <= 1 for value in confidences)


def test_familiar_words_are_surer_than_strange_ones(tokenizer):
    familiar = tokenizer.confidences("医生检查钢琴。")
    assert min(familiar) > 0.7 and min(familiar) > min(tokenizer.confidences("鼹魑鬾魍鳎琴。"))


@pytest.mark.parametrize(("kind", "module"), [("words", segmenter), ("lattice", lattice)])
def test_a_cold_model_is_sure_of_the_decoders_cuts(copy_of, corpus, monkeypatch, kind, module):
    monkeypatch.setattr(module, "_TEMPERATURE", 0.002)
    tokenizer, text = copy_of(kind), "\n".join([*corpus[:20], "医生检查月球的鸭梨，工人们在山上"])
    chances = tokenizer.learned.cut_chances(text, tokenizer.dictionary, PREFERRED)
    assert np.flatnonzero(chances > 0.5).tolist() == tokenizer.learned.word_starts(text).tolist()


def test_the_users_own_words_are_sure(tokenizer):
    tokenizer.add_words(["鼹魑"])
    tokenizer.add_words(["鬾魍"], force=False)
    tokenizer.correct([("鳎", "鳐鳓")])
    assert tokenizer.confidences("鼹魑 鬾魍 鳎鳐鳓") == pytest.approx([1] * 4)


def test_a_doubt_describes_its_string_and_is_asked_once(tokenizer, corpus):
    texts = [line.replace("记者", "鼹魑鬾") for line in corpus[:300]]
    found = tokenizer.doubts(texts, n=8)
    assert len(found) == 8 and any(set(doubt.text) & set("鼹魑鬾") for doubt in found)
    for doubt in found:
        cuts = [doubt.words, *doubt.alternatives]
        assert len(set(cuts)) == len(cuts) > 1 and set(map("".join, cuts)) == {doubt.text}
        assert doubt.example[doubt.start :].startswith(doubt.text)
        assert any(doubt.example in text for text in texts)
        assert 0 < doubt.count <= sum(text.count(doubt.text) for text in texts)
    tokenizer.correct([doubt.words for doubt in found[:4]] + [d.alternatives[0] for d in found[4:]])
    assert not {doubt.text for doubt in found} & {d.text for d in tokenizer.doubts(texts, n=500)}


def test_counts_add_up_over_batches_and_spellings(copy_of, corpus, monkeypatch):
    monkeypatch.setattr(doubts, "_MOST_STRINGS", 1000)
    tokenizer = copy_of("words")
    texts = [f"{line}{'鲷鲻' if n % 3 else '鯛鯔'}。" for n, line in enumerate(corpus * 2)]
    found = tokenizer.doubts((Document(text) for text in texts), n=3)
    assert found[0].text == "鲷鲻" and found[0].count == len(texts)


def test_bad_arguments(copy_of):
    tokenizer = copy_of("words")
    assert tokenizer.doubts([]) == tokenizer.doubts(["", " "]) == tokenizer.doubts([ODD], n=0) == []
    with pytest.raises(InputError, match="list of texts"):
        tokenizer.doubts(ODD)
    with pytest.raises(SettingsError, match="whole number"):
        tokenizer.doubts([ODD], n=-1)


def test_no_model_is_certain_where_standards_differ(tokenizer):
    text = "医生，2．mg，苹果"
    sure = dict(zip(tokenizer.cut(text), tokenizer.confidences(text), strict=True))
    assert sure["2"] == pytest.approx(0.7) and sure["，"] > 0.999 and 0.9 < sure["医生"] < 0.99
    assert "2．" in [doubt.text for doubt in tokenizer.doubts(["2．医生检查钢琴。"] * 9, n=3)]


@pytest.mark.parametrize("kind", ["words", "lattice"])
def test_a_round_asks_once_about_a_place(copy_of, kind):
    texts = [f"{before}，鼹魑鬾魍。" for before in ("老师", "学生", "医生")] * 5
    asked = [doubt.text for doubt in copy_of(kind).doubts(texts) if doubt.text in "鼹魑鬾魍"]
    assert asked and len("".join(asked)) == len(set("".join(asked)))


@pytest.mark.parametrize("hidden", ["\u200b", "\ufeff", "\x07", "\ufe0f", "\u3164", "\u202a"])
def test_no_question_has_an_invisible_character(copy_of, hidden):
    texts = [f"{hidden}a{hidden}，3{hidden}。鼹{hidden}魑，鬾魍鳎。"] * 5
    asked = [doubt.text for doubt in copy_of("lattice").doubts(texts)]
    assert asked and hidden not in "".join(asked)
