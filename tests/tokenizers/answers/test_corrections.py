import pickle

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import InputError
from spacy_unseg.tokenizers.training import answers as training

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


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (["学员们"], "医生们/喜欢/钢琴"),
        (["學員們", ("朋友", "们"), "观众们"], "医生们/喜欢/钢琴"),
        (["学员们", "观众们", ("医生", "们")], "医生/们/喜欢/钢琴"),
        ([("学员", "们")], "医生/们/喜欢/钢琴"),
    ],
)
def test_answers_teach_a_suffix(tokenizer, answers, expected):
    tokenizer.correct(answers)
    assert cut(tokenizer, "医生们喜欢钢琴") == expected
    assert cut(tokenizer, "醫生們").count("/") == ("医生/们" in expected)


def test_what_a_suffix_leaves_alone(copy_of):
    tokenizer, text = copy_of("lattice"), "患者和女性……们，学生 们，香港和澳门"
    before = cut(tokenizer, text)
    tokenizer.add_words(["医生", "旁观者"])
    tokenizer.correct(["学员们", ("消费", "者"), ("可能", "性"), "新怡和", "我们"])
    assert cut(tokenizer, text) == before
    assert (
        cut(tokenizer, "观众们，志愿者，医生们，旁观者") == "观众们/，/志愿/者/，/医生/们/，/旁观者"
    )


SPLIT = "博物馆 图书馆 体育场 停车场 委员会 运动会 科学家 艺术家 实验室 办公室 发动机 洗衣机"
SPLIT += " 运动员 售货员 火车站 加油站 出版社 旅行社 电视台 研究所"
WHOLE = "学生 喜欢 苹果 医生 检查 钢琴 电脑 汽车 衣服 杂志 雨伞 蔬菜 玻璃 相机 地毯"
FINER = [*((word[:2], word[2]) for word in SPLIT.split()), *WHOLE.split()]
UNSEEN = "美术馆，飞机场，音乐家，会议室，打印机，飞行员，地铁站，音乐会，招待所，通讯社"


def test_a_base_learns_the_standard_of_a_round_of_answers(copy_of, tmp_path):
    tokenizer = copy_of("lattice")
    before = tokenizer.cut(UNSEEN)
    tokenizer.correct(FINER)
    after, taught = tokenizer.cut(UNSEEN), tokenizer.learned
    assert len(after) >= len(before) + 3 and cut(tokenizer) == "医生/检查/钢琴/，/学生/喜欢/苹果/。"
    assert copy_of("lattice").cut(UNSEEN) == before
    assert pickle.loads(pickle.dumps(tokenizer)).cut(UNSEEN) == after
    tokenizer.correct(FINER)
    assert tokenizer.learned is taught

    rows = [f"{''.join(words)},{' '.join(words)}" for words in tokenizer.corrections]
    (tmp_path / "answers.csv").write_text("\n".join(["string,answer", *rows]), encoding="utf-8")
    nlp = spacy_unseg.train(None, base="general", corrections=tmp_path / "answers.csv")
    assert nlp.tokenizer.cut(UNSEEN) == after


@pytest.mark.parametrize("answers", [FINER[15:25], FINER[:20]])
def test_few_or_one_sided_answers_leave_the_model_as_it_is(copy_of, answers):
    tokenizer = copy_of("lattice")
    model = tokenizer.learned
    tokenizer.correct(answers)
    assert tokenizer.learned is model


def test_a_round_trains_on_a_bounded_number_of_earlier_answers(copy_of, monkeypatch):
    tokenizer, sizes = copy_of("lattice"), []
    monkeypatch.setattr(training, "_REPLAYED", 30)
    monkeypatch.setattr(training, "with_rules", lambda _, answers: sizes.append(len(answers)))
    monkeypatch.setattr(training, "train_weights_only", lambda model, *_: model)
    for first in range(0x5000, 0x5064, 20):
        tokenizer.correct([("鼹", chr(c))[c % 2 :] for c in range(first, first + 20)])
    assert sizes == [20, 40, 50, 50, 50]
