import numpy as np
import pytest

from spacy_unseg.models.terms.phrases.candidates import FIRST, count_phrases, find_runs
from spacy_unseg.models.terms.phrases.keys import keys_of
from spacy_unseg.models.terms.phrases.text import split_words
from spacy_unseg.models.terms.phrases.traits import built_in_traits
from spacy_unseg.text.scan.characters import to_text
from spacy_unseg.text.scan.folding import default_folding


def phrases(text, ends=None):
    """Each phrase's count, documents, and changes of neighbour to the left and to the right."""
    words = split_words(text, built_in_traits())
    runs = find_runs(text, words, built_in_traits(), 3)
    found = {}
    for row in count_phrases(words, runs, np.array(ends or [len(text.codes)])).rows:
        place = words.starts[[runs.first[row[FIRST]], runs.end[row[FIRST]]]]
        found[to_text(text.codes[slice(*place)])] = tuple(row[:4].tolist())
    return found


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("活性 染料 的 颜色 ， 水", "活性 活性染料 染料 颜色"),
        ("这本书 並且 并 且 ， The ， 😀", ""),
        ("1998年 ， 三十 ， 第五 ， 3.5 ， 30 例", ""),
        ("IT 行业 ， It ， 维生素 A", "IT IT行业 行业 维生素 维生素A"),
        ("2 型 糖尿病", "2型糖尿病 型糖尿病 糖尿病"),
        ("- 马克 · 吐温 -", "马克 马克·吐温 吐温"),
        ("deep _ learning _ 模型 _ 训练", "deep deep_learning learning 模型 训练"),
        ("春 夏 秋 冬", "春夏 春夏秋 夏秋 夏秋冬 秋冬"),
    ],
)
def test_candidates(line, expected, marked):
    assert set(phrases(marked(line))) == {item.replace("_", " ") for item in expected.split()}


def test_case_width_and_cuts_make_no_difference(marked):
    keys = keys_of(["ＤＮＡ片断", "dna片斷", "片断dna"], default_folding())
    assert keys[0] == keys[1] != keys[2]
    assert phrases(marked("DNA 片段 ， ｄｎａ片 段"))["DNA片段"][0] == 2


def test_a_fragment_keeps_its_neighbour(marked):
    found = phrases(marked("新 高血压 药 好 ， 老 高血压 药 贵 ， 买 高血压 药 吃"), [6, 100])
    assert found["高血压药"] == (3, 2, 3, 3)
    assert found["高血压"] == (3, 2, 3, 1)
