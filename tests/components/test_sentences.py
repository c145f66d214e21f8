import pytest
import spacy

CASES = [
    ["天亮了。", "“走吧！”", "她拿起伞。"],
    ["她说：“你去吗？”", "没人作声。"],
    ["“快跑！”的喊声传来。", "读过吗？", "《为什么？》是新书。"],
    ['他说："好。"', '"行！"', "完了。"],
    ["增加2.5%，见www.example.org/a?b=1。", "真的？！", "唉……算了……"],
    ["第二章 附则\n", "1. 洗手；2. 消毒。"],
    ["Dr. Li left. ", "中文照旧。"],
    ["（见上文。）", "下一节"],
]


@pytest.fixture(params=["ours", "characters"])
def splitter(request, nlp):
    other = spacy.blank("zh")
    other.add_pipe("unseg_sentences")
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
