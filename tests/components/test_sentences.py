import pytest
import spacy
from spacy.tokens import Doc

from spacy_unseg.bridge import sentences as bridge

CASES = [
    ["天亮了。", "“走吧！”", "她拿起伞。"],
    ["她说：“你去吗？”", "没人作声。"],
    ["“快跑！”的喊声传来。", "读过吗？", "《为什么？》是新书。"],
    ['他说："好。"', '"行！"', "完了。"],
    ["增加2.5%，见www.example.org/a?b=1。", "真的？！", "唉……算了……"],
    ["第二章 附则\n", "1. 洗手；2. 消毒。"],
    ["Dr. Li left. ", "中文照旧。"],
    ["（见上文。）", "下一节"],
    ["我们测了三组样品.", "误差为0.2,检出率是98%.", "A组最好(P<0.01).", "3天后复查."],
    ["最高处海拔812 m.", "据J.K.史密斯统计,基于.NET的最多.", "结果见data.txt和表.csv."],
    ["疗效十分明显．", "未见不良反应．"],
    ["这一段没有写完的文字很长.", "它的最后一句缺少了句号"],
    ["一.总则\n", "步骤如下:1.洗净;2.晾干.", "(3).装箱运走."],
    ["2.这是约翰．菲茨．史密斯写的。"],
    ["我最喜欢托马斯．曼"],
    ["他想了想...还是算了."],
    ["她叫了一句“等等！别走！”便追了出去。", '我回了句"好!"就挂了。'],
    ["老人问“谁在那里？”", "门外没有声音。"],
    ["墙上写着“安静！”", "“为什么？”", "他问。"],
    ["这种药（安全吗？）仍在试验。", "数据（见表2。单位为克）如下。"],
    ["他走了（谁也没有送。）", "天黑了。"],
    ["（这是注。", "还有一句。）", "括号(没有关上。", "照样分句。"],
    ["前人已有论述。[3,4]", "[方法]我们重做了实验。²", "真好！👍🏽🎉", "再见。"],
    ["当x != 0时停止。"],
    ["![图](a.png)是示意图。"],
]


@pytest.fixture(params=["ours", "characters", "copied"])
def splitter(request, nlp):
    other = spacy.blank("zh")
    other.add_pipe("unseg_sentences")
    if request.param == "copied":  # its tokens are not where a new Doc has them
        return lambda text: other(nlp.make_doc(text).copy())
    return lambda text: other((nlp if request.param == "ours" else other).make_doc(text))


@pytest.mark.parametrize("sentences", CASES)
def test_sentences(splitter, sentences):
    found = splitter("".join(sentences)).sents
    assert [sentence.text.strip() for sentence in found] == [text.strip() for text in sentences]


@pytest.mark.parametrize("text", ["", " ", "\n\n好。\n", "。"])
def test_whitespace_makes_no_sentence_of_its_own(splitter, text):
    assert len(list(splitter(text).sents)) == bool(text)


def test_boundaries_that_are_set_stay():
    nlp = spacy.blank("zh")
    nlp.add_pipe("unseg_sentences")
    doc = nlp.make_doc("甲，乙。丙。丁")
    doc[2].is_sent_start, doc[4].is_sent_start = True, False
    assert [sentence.text for sentence in nlp(doc).sents] == ["甲，", "乙。丙。", "丁"]


def test_a_parsed_doc_is_left_alone():
    nlp = spacy.blank("zh")
    nlp.add_pipe("unseg_sentences")
    doc = Doc(nlp.vocab, list("甲。乙"), [False] * 3)
    doc[2].dep_ = "ROOT"
    assert [token.is_sent_start for token in nlp(doc)] == [True, None, None]


def test_every_token_is_marked_also_after_retokenizing(nlp):
    doc = nlp.make_doc("学生喜欢苹果。 \n老师购买咖啡。")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    bridge.mark_sentences(doc)
    assert [token.is_sent_start for token in doc] == [t.text[0] in "学老" for t in doc]


def test_the_layout_of_spacys_tokens_is_checked(monkeypatch):
    assert bridge._layout_is_known()
    fields = {"names": ["idx", "dep", "sent_start"], "formats": ["i4", "u8", "i4"], "itemsize": 120}
    monkeypatch.setattr(bridge, "_TOKEN", bridge.np.dtype(fields | {"offsets": [32, 64, 92]}))
    assert not bridge._layout_is_known()
