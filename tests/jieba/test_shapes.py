"""The same calls, to jieba and to us."""

import inspect
from importlib import import_module
from operator import attrgetter

import pytest

real, *_ = map(import_module, ["jieba", "jieba.analyse", "jieba.posseg"])

TEXT = "厨师在 厨房  研究巧克力\r\n\t学生喜欢音乐\u3000Python3。"
FUNCTIONS = """cut cut_for_search tokenize add_word del_word suggest_freq get_FREQ load_userdict
set_dictionary initialize setLogLevel enable_parallel disable_parallel enable_paddle Tokenizer
posseg.cut posseg.lcut posseg.pair posseg.POSTokenizer analyse.extract_tags analyse.textrank
analyse.set_stop_words analyse.set_idf_path analyse.TFIDF analyse.TextRank""".split()
CALLS = """cut(T); lcut(T); cut(T, True); lcut(T, cut_all=True, HMM=False); lcut(T.encode())
lcut(""); cut_for_search(T); lcut_for_search(T, HMM=False); tokenize(T); tokenize(T, mode="search")
Tokenizer().lcut_for_search(""); get_FREQ("学生"); get_FREQ("鼹鼹"); get_FREQ("鼹鼹", 0.5)
suggest_freq("学生"); suggest_freq(("学", "生")); initialize(); disable_parallel()
posseg.cut(T); posseg.lcut(T.encode()); posseg.lcut(""); analyse.extract_tags(T)
analyse.extract_tags(""); analyse.extract_tags(T.encode(), topK=None, withWeight=True)
analyse.extract_tags(T, 2, True, ("n",), True); analyse.extract_tags(T, withFlag=True)
analyse.extract_tags(T, allowPOS=["zzz"]); analyse.textrank(T); analyse.textrank(T, 2, True)
analyse.textrank(T, withFlag=True); analyse.TFIDF().extract_tags(T, 1)"""


def shape(value):
    if isinstance(value, tuple) or type(value).__name__ == "pair":
        return type(value).__name__, *map(shape, value)
    if isinstance(value, list) or inspect.isgenerator(value):
        return type(value).__name__, set(map(shape, value))
    return type(value).__name__


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_arguments_are_jiebas(name, jieba):
    ours, theirs = (inspect.signature(attrgetter(name)(m)).parameters for m in (jieba, real))
    assert [(n, p.default) for n, p in ours.items()] == [(n, p.default) for n, p in theirs.items()]


@pytest.mark.parametrize("call", CALLS.replace("\n", "; ").split("; "))
def test_the_results_have_jiebas_types(call, jieba):
    ours, theirs = (eval(f"module.{call}", {"module": m, "T": TEXT}) for m in (jieba, real))
    assert shape(ours) == shape(theirs)


def test_whitespace_and_offsets_are_as_in_jieba(jieba):
    assert jieba.lcut(TEXT) == jieba.lcut(TEXT.encode("gbk")) == real.lcut(TEXT)
    assert list(jieba.tokenize(TEXT)) == list(real.tokenize(TEXT))
    assert [word for word, _ in jieba.posseg.cut(TEXT)] == real.lcut(TEXT)
    text = "图书馆 科学家"
    assert list(jieba.tokenize(text, "search"))[:3] == [
        ("图书", 0, 2),
        ("书馆", 1, 3),
        ("图书馆", 0, 3),
    ]
    with pytest.raises(ValueError, match="decode"):
        list(jieba.tokenize(text.encode()))


def test_a_pair_behaves_as_jiebas(jieba):
    def behaviour(pair):
        a, b = pair("湿疹", "n"), pair("痒", "a")
        same = pair("湿疹", "n")
        return repr(a), str(a), tuple(a), a.encode("gbk"), vars(a), a < b, {a} == {same}, a == b

    assert behaviour(jieba.posseg.pair) == behaviour(real.posseg.pair)
