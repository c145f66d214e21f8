import io

import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import (
    MAX_ENTRY_LENGTH,
    ReadOptions,
    read_user_dict,
    read_user_tags,
    read_word_list,
    write_rows,
)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "湿疹 1200\n词语\n"),
        ("a.txt", "# 皮肤科\n\n 湿疹 1200 n \r\n词语 nz\r\n"),
        ("a.txt", "湿疹\u3000n\u30001200\n词语 custom\n"),
        ("a.txt", "湿疹\t 1200\tdisease\n词语\tNOUN\n"),
        ("a.txt", "word count\n湿疹 1200\n词语"),
        ("a.txt", "word\tcount\tconfidence\n湿疹\t1200\t0.9\n词语\t\t0.5"),
        ("a.txt", "湿疹,1200\n词语"),
        ("a.tsv", "湿疹\t1200.0\n词语\tn"),
        ("a.csv", '湿疹,"1,200"\n词语,'),
        ("a.csv", "常用词表\n\n词频;词语\n1.2E+03;湿疹\n;词语"),
    ],
)
def test_word_list_layouts(name, content, save):
    assert list(read_word_list(save(name, content))) == [("湿疹", 1200), ("词语", None)]


@pytest.mark.parametrize("name", ["a.txt", "a.csv"])
def test_a_word_that_could_name_a_column_is_a_word(name, save):
    assert [word for word, _ in read_word_list(save(name, "湿疹\n词语\n皮炎"))] == [
        "湿疹",
        "词语",
        "皮炎",
    ]
    assert list(read_word_list(save(name, "词语\t5\n次数\t3"))) == [("词语", 5), ("次数", 3)]


def test_written_lexicon_reads_back(save):
    entries = [
        ("=好", 9),
        ("007", 8),
        ('"', 7),
        ("Type C接口", 6),
        ("#", 5),
        ("1,5", 4),
        ("word", 3),
    ]
    stream = io.StringIO()
    write_rows(stream, ["word", "count", "confidence"], [(*entry, 0.5) for entry in entries])
    assert list(read_word_list(save("words", stream.getvalue()))) == entries


@pytest.mark.parametrize(
    "line",
    ["皮炎 -3", "皮炎 1.5", "皮炎 很多", "皮炎 1 2", "皮炎\tmany", "皮炎\t1.000", "炎" * 101],
)
def test_a_malformed_line_of_a_word_list(line, save):
    path = save("a.txt", f"湿疹 3\n\n{line}\n痤疮")
    with pytest.raises(InputError, match=r"a\.txt, line 3"):
        list(read_word_list(path))
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert list(read_word_list(path, ReadOptions(skip_bad=True))) == [
            ("湿疹", 3),
            ("痤疮", None),
        ]


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        ("预制菜 30 n", "预制菜"),
        ("预制菜 food", "预制菜"),
        ("Type C接口", "Type C接口"),
        ("Type C接口 5 nz", "Type C接口"),
        ("[捂嘴]", "[捂嘴]"),
        ("#话题#", "#话题#"),
        ("维生素 C", "维生素 C"),
        ("Apple watch", "Apple watch"),
        ("iPhone 15 Pro", "iPhone 15 Pro"),
        ("iPhone 15 1", "iPhone 15"),
        ("A/B测试", "A/B测试"),
        ("=>", "=>"),
        ("研究生命 => 研究 生命", ("研究", "生命")),
        ("研究生命=>研究\u3000生命", ("研究", "生命")),
        ("菜" * MAX_ENTRY_LENGTH, "菜" * MAX_ENTRY_LENGTH),
    ],
)
def test_dictionary_entries(line, entry, save):
    assert list(read_user_dict(save("a.txt", line))) == [entry]


@pytest.mark.parametrize(
    ("line", "reason"),
    [("研究生命 => 研究 生", "must spell"), ("菜" * (MAX_ENTRY_LENGTH + 1), "limit of 100")],
)
def test_a_malformed_dictionary_line(line, reason, save):
    with pytest.raises(InputError, match=rf"a\.txt, line 2: .*{reason}"):
        list(read_user_dict(save("a.txt", f"预制菜\n{line}")))


def test_a_count_of_zero_makes_no_entry(save):
    with pytest.warns(UnsegWarning, match="count of 0, such as '很好'"):
        assert list(read_user_dict(save("a.txt", "很好 0\n预制菜 3"))) == ["预制菜"]


@pytest.mark.parametrize(("name", "content"), [("a.json", '["湿疹"]'), ("a.csv", "count\n3")])
def test_a_file_without_words_is_refused(name, content, save):
    with pytest.raises(InputError, match="word"):
        list(read_word_list(save(name, content)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "湿疹 3 ILLNESS\n充电桩 thing 9\n痤疮 2 Illness",
        "湿疹 ILLNESS\n充电桩 THING\n痤疮 ILLNESS",
        "'shi'zhen 湿疹\n'chong'dian'zhuang 充电桩\n'cuo'chuang 痤疮",
        "湿疹 shi1 zhen3\n充电桩 chong1 dian4 zhuang1\n痤疮 cuo2 chuang1",
        "---\nname: x\n...\n#注\n湿疹\tshi zhen\t0\n充电桩\tchong dian zhuang\n痤疮\t\t5%",
        "湿疹/n\n充电桩/THING\n痤疮/nz",
        "湿疹\tillness\t9\n充电桩\tthing\n痤疮\tn\t9",
        "湿疹 n 5 nz 1\n充电桩 nz 2\n痤疮 nhd 7",
        "湿疹 0\n充电桩 0\n痤疮 4",
        "湿疹 1\n充电桩 2\n痤疮 4\n合计 7",
    ],
)
def test_the_forms_of_other_tools(content, save):
    path, words = save("a.txt", content), ["湿疹", "充电桩", "痤疮"]
    assert list(read_user_dict(path)) == [word for word, _ in read_word_list(path)] == words


@pytest.mark.parametrize(
    "content", ["小米 14 Pro\n华为 60 Ultra\n荣耀 9 Max", "公里/h\n湿疹\n痤疮"]
)
def test_a_doubtful_file_shows_how_a_line_was_read(content, save):
    lines = content.splitlines()
    with pytest.warns(UnsegWarning, match=f"Line 1, .* read as the entry '{lines[0]}'"):
        assert list(read_user_dict(save("a.txt", content))) == lines


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("", "湿疹\t4471\t9\n癣\txuan"),
        ("columns:\n  - code # 码\n\n  - text\n  - weight\nsort: x", "12\t湿疹\t9\n\t癣"),
        ("columns: [weight, 'text', code]", "9\t湿疹\tshi zhen\n\t癣\t34"),
        ("columns:\n- text\n- weight\n" + "# 注\n" * 300, "湿疹\t9\n癣\t0"),
    ],
)
def test_the_columns_of_rime(columns, rows, save):
    path = save("a.dict.yaml", f"---\nname: x\n{columns}\n...\n{rows}")
    assert list(read_word_list(path)) == [("湿疹", 9), ("癣", None)]


def test_the_tables_that_rime_imports_are_named(save):
    with pytest.warns(UnsegWarning, match="import_tables"):
        path = save("a.dict.yaml", "---\nname: x\nimport_tables: [b]\n...\n癣")
        assert list(read_user_dict(path)) == ["癣"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "'xuan 癣\n'zhi 痣\n'shi'zhen 湿疹",
        "xuan 癣\nzhi 痣\nshi'zhen 湿疹",
        "'xuan\t癣\n'zhi\t痣\n'shi'zhen\t湿疹",
        "癣 'xuan\n痣 'zhi\n湿疹 'shi'zhen",
        "癣 xuan3\n痣 zhì\n湿疹 shi1 zhen3",
    ],
)
def test_pinyin_of_one_syllable(content, save):
    assert list(read_user_dict(save("a.txt", content))) == ["癣", "痣", "湿疹"]


def test_letters_before_a_character_are_no_pinyin(save):
    entries = ["u 盘", "a 股", "pos 机"]
    assert list(read_user_dict(save("a.txt", "\n".join(entries)))) == entries


@pytest.mark.parametrize(
    ("name", "content", "tags"),
    [
        ("a.txt", "湿疹 12 n\n林晚 nr\n药膏\n", ["n", "nr", ""]),
        ("a.txt", "湿疹 12 DISEASE\n林晚 person 3\n药膏 2 Drug\n", ["DISEASE", "person", "Drug"]),
        ("a.txt", "湿疹 n 12 nz 3\n林晚 nr 4\n药膏 n 2\n", ["n", "nr", "n"]),
        ("a.txt", "湿疹/n\n林晚/PER\n药膏/n\n", ["n", "PER", "n"]),
        ("a.txt", "湿疹\tdisease\t9\n林晚\tnr\t9\n药膏\t\t9\n", ["disease", "nr", ""]),
        ("a.txt", "湿疹\tshizhen\n林晚\tlinwan\n药膏\tyaogao\n", ["", "", ""]),
        ("a.txt", "湿疹 shi zhen\n林晚 lin wan\n药膏 yao gao\n", ["", "", ""]),
        ("a.csv", "词语,词性\n湿疹,疾病\n林晚,nr\n药膏,\n", ["疾病", "nr", ""]),
        ("a.txt", "word tag\n湿疹 n\n林晚 nr\n药膏\n", ["n", "nr", ""]),
    ],
)
def test_a_user_dictionary_keeps_its_tags(save, name, content, tags):
    expected = list(zip(["湿疹", "林晚", "药膏"], tags, strict=True))
    assert list(read_user_tags(save(name, content))) == expected
