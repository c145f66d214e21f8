import numpy as np
import pytest

from spacy_unseg.errors import InputError
from spacy_unseg.text.scan.known import known_words
from spacy_unseg.text.scan.rules import default_rules
from spacy_unseg.text.scan.units import APART, CUT, FREE, JOIN, LOOSE
from spacy_unseg.text.splitter import Splitter

SIGNS = {FREE: "", LOOSE: ":", APART: "^", CUT: "|", JOIN: "+"}


def marked(rules, text):
    units = Splitter(rules)(text)
    spans = zip(units.gaps, units.starts, units.starts[1:], strict=False)
    return "".join(SIGNS[gap] + text[start:end] for gap, start, end in spans)[1:]


def test_the_later_line_wins():
    assert marked("^的^\n目~的", "目的地的山") == "目的^地^的^山"
    assert marked("目~的\n^的^", "目的") == "目^的"


def test_of_overlapping_words_the_first_holds():
    assert marked("因为 为了", "因为了解为了你") == "因+为|了解|为+了|你"


def test_a_short_run_gives_way_to_a_likelier_word():
    splitter = Splitter(default_rules())
    known = known_words(splitter.with_rules("").spell(["唯一", "十分", "的"]), np.array([1, 1, 99]))
    assert JOIN in splitter("唯一十分").gaps
    assert JOIN not in splitter.replace(known=known)("唯一十分").gaps
    assert JOIN in splitter.replace(known=known)("共一十").gaps


def test_classes_nest_and_comments_are_ignored():
    assert marked("a = 甲乙\nb = {a}丙  # three\n{b}+方 :丁", "丙方丁乙方") == "丙+方:丁乙+方"


def test_nothing_is_joined_across_whitespace():
    assert marked("甲~ ~乙", "甲 乙") == "甲| |乙"


@pytest.mark.parametrize(
    "expected",
    [
        "1998+年|3+月|8+日|",
        "|25|年",
        "二+○+○+八+年",
        "三+百+五+十^個",
        "三+百+五+十^个",
        "第+三",
        "5000|日元",
        "5+万+亿",
        "伍+佰+贰+拾",
        "三+点+一+四",
    ],
)
def test_default_number_patterns(expected):
    assert marked(default_rules(), expected.translate(dict.fromkeys(map(ord, "+|^")))) == (
        expected.strip("|")
    )


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("{nothing}+年", "not defined"),
        ("年", "needs a character and one of the marks"),
        ("+年", "between the two things"),
        ("5+年", "can't be matched"),
        ("a = 甲|乙", "without marks"),
        ("{many}" * 6 + "|", "more than 500,000"),
    ],
)
def test_a_bad_rule_is_named_with_its_line(rule, cause):
    with pytest.raises(InputError, match=f"mine.txt, line 2: .*{cause}"):
        Splitter(f"many = 一二三四五六七八九十\n{rule}", source="mine.txt")
