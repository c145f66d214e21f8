from itertools import pairwise

import pytest

from spacy_unseg.errors import InputError
from spacy_unseg.text.scan.units import NUMBER, YEAR, is_ideograph
from spacy_unseg.text.splitter import Splitter


def pieces(text, **settings):
    return [text[start:end] for start, end in pairwise(Splitter(**settings)(text).starts)]


@pytest.mark.parametrize(
    "expected",
    [
        "涨 3.25% , 跌 ０．８‰",
        "共 1,250,000.50 , 12 , 3456",
        "100 ， 200",
        "到 09:15:30 止 1/3",
        "2031-04-09 起 3 - 5 天",
        "升 v3.12.1 . 完",
        "用 C++17 和 F# 写 # tag #",
        "测 COVID-19 的 IL-6 和 5-FU",
        "AT&T 的 don't 与 snake_case",
        "U.S.A 的 Vue.js . Then",
        "吃 crème 和 cre\u0300me 与 Ωμέγα",
        "看 https://example.com/a_(b)?c=1&d=%20#e 。",
        "( www.example.com/x ) , 好",
        "到 http://example.com ， 再",
        "寄 a.b+c@mail.example.cn . 谢 @ abc",
        "好 👨‍👩‍👧 👍🏿 👍 ❤️ 🇨🇳 🇸🇬 3️⃣ 🏳️‍🌈",
        "有 SO₄²⁻ 和 5cm³ 注 ²",
        "用 VB.NET 或 .NET 好 . OK",
        "R &amp; D &#x27; &lt; a",
        "哦 …… —— ！ ！ ...",
        "葛\U000e0100 𠮷 㐀 \U00031350",
    ],
)
def test_units(expected):
    assert pieces(expected.replace(" ", "")) == expected.split()


def test_whitespace_is_one_unit_and_ends_a_word():
    assert pieces("a b\u3000\r\n好\x00") == ["a", " ", "b", "\u3000\r\n", "好", "\x00"]


def test_widths_fold_for_the_statistics():
    assert Splitter()("ＤＮＡ（７）").symbols.tolist() == Splitter()("DNA(7)").symbols.tolist()
    assert Splitter()("35年2024年").symbols.tolist()[::2] == [NUMBER, YEAR]


def test_every_ideograph_counts():
    assert all(map(is_ideograph, Splitter()("一鿿㐀豈𠀀𪜀\U00030000〇々").symbols))


def test_without_atoms_letters_and_digits_stand_alone():
    assert pieces("AB12", atoms=False) == list("AB12")


def test_a_lone_surrogate_is_named():
    with pytest.raises(InputError, match=r"U\+D83D.* at character 1"):
        pieces("好\ud83d")
