import pickle

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import InputError

TEXT = "医生检查钢琴，学生喜欢苹果。"


def cut(tokenizer, text=TEXT):
    return "/".join(tokenizer.cut(text))


def test_a_correction_needs_a_boundary_at_both_ends(tokenizer):
    tokenizer.correct([("检查钢琴",), ("苹", "果"), ("生", "喜"), ("生喜欢",)])
    expected = "医生/检查钢琴/，/学生/喜欢/苹/果/。"
    assert cut(tokenizer) == "/".join(token.text for token in tokenizer(TEXT)) == expected
    assert ["/".join(t.text for t in doc) for doc in tokenizer.pipe([TEXT] * 2)] == [expected] * 2
    assert tokenizer.cut("") == [] and tokenizer.cut("检查 钢琴") == ["检查", "钢琴"]


def test_splitting_leaves_longer_words_alone(copy_of):
    tokenizer = copy_of("lattice")
    texts = ["其中将军很不好意思", "他们其中将有一人留下"]
    before = list(map(tokenizer.cut, texts))
    tokenizer.correct([("中", "将"), ("不", "好")])
    assert list(map(tokenizer.cut, texts)) == before and "其中" in before[0]
    assert cut(tokenizer, "他是一位中将") == "他/是/一/位/中/将"


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (["医生检查", "检查钢琴"], "医生检查/钢琴"),
        (["医生检查", "医生检查钢琴"], "医生检查钢琴"),
        ([("医生", "检查"), "检查钢琴"], "医生/检查钢琴"),
        ([("医生", "检查"), ("检", "查")], "医生/检查/钢琴"),
        ([("检", "查"), "医生检", "查钢琴"], "医生检/查钢琴"),
        (["检查钢琴", ("检", "查钢", "琴")], "医生/检/查钢/琴"),
    ],
)
def test_answers_that_meet(copy_of, answers, expected):
    tokenizer = copy_of("words")
    tokenizer.correct(answers)
    assert cut(tokenizer, "医生检查钢琴") == expected


def test_forced_words_and_patterns_go_first_and_preferred_words_after(copy_of):
    tokenizer = copy_of("words")
    tokenizer.add_words(["钢琴"])
    tokenizer.add_words(["学生喜欢"], force=False)
    tokenizer.add_patterns(["苹."])
    tokenizer.correct(["检查钢琴", ("苹", "果"), ("学生", "喜欢"), "医生检查"])
    assert cut(tokenizer) == "医生检查/钢琴/，/学生/喜欢/苹果/。"


def test_other_spellings_match(copy_of):
    tokenizer = copy_of("words")
    tokenizer.correct(["检查钢琴", ("500", "ml")])
    assert (
        cut(tokenizer, "醫生檢\u200b查鋼琴\u200b５００ml") == "醫生/檢\u200b查鋼琴/\u200b/５００/ml"
    )


def test_two_simplified_characters_stay_apart(copy_of):
    tokenizer = copy_of("words")
    tokenizer.correct(["著，作", "著；手", ("着", "；手"), "餅，乾"])
    assert "着，作" not in tokenizer.cut("着，作")
    assert cut(tokenizer, "著，作") == "著，作" and cut(tokenizer, "這，著，作") == "這/，/著，作"
    assert cut(tokenizer, "著；手") == "著；手" and cut(tokenizer, "着；手") == "着/；手"
    assert cut(tokenizer, "饼，干") == "饼，干" and cut(tokenizer, "餅，乾") == "餅，乾"


@pytest.mark.parametrize(
    "answers", ["中将", [()], [("中", "")], ["中 将"], [3], [["中", 3]], ["中" * 999]]
)
def test_bad_answers_change_nothing(copy_of, answers):
    tokenizer = copy_of("words")
    with pytest.raises(InputError, match="answer"):
        tokenizer.correct(answers if isinstance(answers, str) else ["检查钢琴", *answers])
    assert tokenizer.corrections == []


def test_they_are_saved_pickled_and_carried_into_training(model_dir, corpus, tmp_path):
    nlp = spacy.load(model_dir)
    nlp.tokenizer.correct(["检查钢琴", ("苹", "果")])
    nlp.to_disk(tmp_path)
    later = spacy_unseg.train(corpus[:1000], base=tmp_path)
    for other in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp)), later):
        assert other.tokenizer.corrections == [("检查钢琴",), ("苹", "果")]
        assert cut(other.tokenizer) == "医生/检查钢琴/，/学生/喜欢/苹/果/。"
