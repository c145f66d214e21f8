import random
from itertools import pairwise

import pytest

from spacy_unseg.errors import InputError
from spacy_unseg.text.scan.units import JOIN
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.text.user.dictionary import UserDictionary


def cut(entries, text):
    units = Splitter()(text, UserDictionary(entries))
    return [text[start:end] for start, end in pairwise(units.starts[units.gaps != JOIN])]


def test_the_longest_entry_wins_wherever_it_starts():
    assert cut(["甲乙", "甲乙丙", "丙丁戊己"], "甲乙丙丁戊己") == ["甲乙", "丙丁戊己"]


def test_agrees_with_placing_matches_longest_first():
    rng = random.Random(0)
    for _ in range(300):
        entries = ["".join(rng.choices("甲乙丙", k=rng.randint(2, 5))) for _ in range(8)]
        text = "".join(rng.choices("甲乙丙", k=30))
        matches = {(-len(e), i) for e in entries for i in range(30) if text.startswith(e, i)}
        taken, starts = set(), set(range(31))
        for minus_length, start in sorted(matches):
            span = range(start, start - minus_length)
            if taken.isdisjoint(span):
                taken.update(span)
                starts.difference_update(span[1:])
        assert cut(entries, text) == [text[a:b] for a, b in pairwise(sorted(starts))]


def test_entries_hold_spaces_and_symbols_in_either_width():
    assert cut(["USB 3口", "(笑)"], "插ＵＳＢ 3口（笑）") == ["插", "ＵＳＢ 3口", "（笑）"]


def test_an_entry_never_cuts_into_a_latin_word_or_a_number():
    assert cut(["cat", "5号"], "concat和15号") == ["concat", "和", "15", "号"]


def test_a_forced_split():
    assert cut([("甲乙", "丙丁")], "甲乙丙丁") == ["甲乙", "丙丁"]


@pytest.mark.parametrize(
    "entries", ["甲乙", ["甲", ""], ["甲", 7], ["甲", ("乙", "")], ["甲" * 101]]
)
def test_a_bad_entry_adds_nothing(entries):
    dictionary = UserDictionary()
    with pytest.raises(InputError):
        dictionary.add(entries)
    assert len(dictionary) == 0


@pytest.mark.parametrize(
    ("entry", "text", "words"),
    [
        (("con", "cat"), "concat", ["con", "cat"]),
        (("500", "ml"), "装500ml", ["装", "500", "ml"]),
        (("e", "\u0301"), "e\u0301", ["e", "\u0301"]),
        (("甲\u200b", "乙丙"), "甲乙丙", ["甲", "乙丙"]),
        ("mg/dL", "高3.5mg/dL", ["高", "3.5", "mg/dL"]),
        ("12", "12kg", ["12kg"]),
    ],
)
def test_a_split_is_obeyed_inside_a_unit_and_an_entry_may_follow_a_number(entry, text, words):
    assert cut([entry], text) == words


@pytest.mark.parametrize("text", ["電腦·長", "电脑・⻓", "电\u200b\u00ad脑‧长", "电脑．长"])
def test_every_spelling_matches(text):
    assert cut(["电脑·长"], text) == cut([text], text) == [text]


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        ("著作", "带着作业"),
        ("带着", "这一带著名"),
        ("幺妹", "什么妹妹"),
        ("幺妹", "為什麼妹妹"),
        ("老么", "老幺"),
        ("乾坤", "干坤"),
        ("干坤", "乾坤\n這"),
    ],
)
def test_two_simplified_characters_never_match(entry, text):
    assert cut([entry], text) == list(text)


@pytest.mark.parametrize(
    ("entry", "text", "word"),
    [
        ("著作", "這部著作", "著作"),
        ("著作权", "著作權", "著作權"),
        ("著作權", "著作权", "著作权"),
        ("饼干", "餅乾", "餅乾"),
        ("餅乾", "饼干", "饼干"),
        ("干燥", "天氣很乾\u200b燥", "乾\u200b燥"),
        ("什么", "什麼", "什麼"),
        ("什麼", "什么", "什么"),
        ("头发", "頭髮", "頭髮"),
    ],
)
def test_the_two_scripts_match(entry, text, word):
    assert word in cut([entry], text)


def test_entries_that_differ_in_a_simplified_character_are_two():
    dictionary = UserDictionary(["著手", "着手", "餅乾"])
    assert dictionary.remove(["着手", "饼干"]) == []
    assert dictionary.entries() == ["著手"]


def test_a_tag_follows_the_spellings_that_its_entry_matches():
    dictionary = UserDictionary(["药膏"])
    dictionary.add(["湿疹", "T恤", "著"], tag="n")
    dictionary.add(["b站"], ignore_case=True, tag="nz")
    words = "濕疹 Ｔ恤 t恤 B站 著 着 药膏".split()
    assert dictionary.tags_of(words) == ["n", "n", "", "nz", "n", "", ""]
    assert UserDictionary().update(dictionary).tags_of(words) == dictionary.tags_of(words)


def test_a_tag_lasts_until_its_word_is_removed_or_split():
    dictionary = UserDictionary()
    dictionary.add(["湿疹", "药膏", "林晚"], tag="n")
    dictionary.add(["湿疹"], force=False)
    dictionary.add([("林", "晚")])
    dictionary.remove(["药膏"])
    assert dictionary.tags() == [("湿疹", "n")]


@pytest.mark.parametrize(("entry", "tag"), [("湿疹", "a b"), ("湿疹", 3), (("湿", "疹"), "n")])
def test_a_bad_tag_adds_nothing(entry, tag):
    dictionary = UserDictionary()
    with pytest.raises(InputError, match="tag"):
        dictionary.add([entry], tag=tag)
    assert len(dictionary) == 0
