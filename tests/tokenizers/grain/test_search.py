import pytest


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("1998年的账本", {"1998", "1998年"}),
        ("换成RTX-4090显卡", {"RTX", "4090", "RTX-4090"}),
        ("打开redis.yaml看看", {"redis", "yaml"}),
        ("调大read_buffer_size就行", {"read", "buffer", "size"}),
        ("导出mp3_files目录", {"mp3", "mp", "3"}),
        ("涨了１２.５％", {"１２.５"}),
    ],
)
def test_numbers_and_latin_words_inside_words(tokenizer, text, wanted):
    assert wanted <= set(tokenizer.cut_for_search(text))


def test_the_parts_of_a_dotted_name(tokenizer):
    tokenizer.add_words(["热娜古·帕尔哈提"])
    assert {"热娜古", "帕尔哈提"} <= set(tokenizer.cut_for_search("问热娜古·帕尔哈提"))


def test_a_number_is_not_taken_apart(tokenizer):
    assert tokenizer.cut_for_search("3.14") == ["3.14"]


def test_characters_and_the_pairs_that_a_cut_may_hide(copy_of):
    tokenizer, text = copy_of("words"), "甲乙丙丁戊己的庚辛壬癸"
    tokenizer.add_words([("甲乙丙", "丁", "戊己", "的", "庚辛", "壬癸")])
    words = set(tokenizer.cut_for_search(text))
    found = set(tokenizer.cut_for_search(text, characters=True))
    assert words == {"甲乙丙", "丁", "戊己", "的", "庚辛", "壬癸"}
    assert found == words | set(text) | {"甲乙", "乙丙", "丙丁", "丁戊"}


@pytest.mark.parametrize("characters", [False, True])
@pytest.mark.parametrize(
    "text", ["", " \n", "北京市 的A4纸\u200b，𠮷野家👍🏽\0a1b2c3", "哈" * 300, "a1" * 99]
)
def test_terms_come_in_order_and_once_with_their_offsets(tokenizer, text, characters):
    found = tokenizer.cut_for_search(text, offsets=True, characters=characters)
    spans = [(start, end) for _, start, end in found]
    assert spans == sorted(set(spans))
    assert all(term == text[start:end] and term.strip() for term, start, end in found)
    assert set(tokenizer.cut(text)) <= {term for term, _, _ in found}


def test_the_grain_does_not_change_the_terms(copy_of):
    tokenizer, text = copy_of("lattice"), "北京大学的消费者"
    before = tokenizer.cut_for_search(text)
    tokenizer.grain = "fine"
    assert tokenizer.cut_for_search(text) == before and {"北京大学", "消费"} <= set(before)
