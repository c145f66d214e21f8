import bz2
import gzip
import lzma
import random

import pytest

from spacy_unseg.errors import InputError, SettingsError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_lines

SIMPLIFIED = [
    "患者三天前开始发热，伴有咳嗽和咽痛。",
    "这台洗衣机的噪音比想象中小，送货也很快！",
    "会议定于10月8日在二楼举行，请带上USB盘。",
    "山脚下的小镇每逢周末都挤满了游客。",
]
TRADITIONAL = [
    "患者三天前開始發熱，伴有咳嗽和咽痛。",
    "這台洗衣機的噪音比想像中小，送貨也很快！",
    "會議定於10月8日在二樓舉行，請帶上USB盤。",
    "山腳下的小鎮每逢週末都擠滿了遊客。",
]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]


def texts(path, **options):
    return [document.text for document in read_lines(path, ReadOptions(**options))]


@pytest.mark.parametrize("seed", range(30))
def test_every_encoding_of_a_file_reads_alike(seed, save, feed):
    rng = random.Random(seed)
    sentences, code_page = rng.choice(
        [(SIMPLIFIED, "gbk"), (TRADITIONAL, "cp950"), (TRADITIONAL, "big5hkscs")]
    )
    lines = rng.choices([*sentences, "", "plain ASCII", "\u3000 "], k=rng.randrange(8))
    lines.append(rng.choice(sentences))
    for encoding in [*UNICODE, code_page]:
        end = rng.choice(["\n", "\r\n", "\r"])
        data = (end.join(lines) + rng.choice([end, ""])).encode(encoding)
        data = rng.choice([bytes, bytes, gzip.compress, bz2.compress, lzma.compress])(data)
        assert texts(save("corpus.txt", data)) == lines, encoding
        cuts = sorted(rng.choices(range(64, len(data) + 65), k=9))
        feed(*(data[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)))
        assert texts("-") == lines, encoding


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("我哋喺深水埗食咗好多嘢，之後返屋企。", "big5hkscs"),
        ("約翰‧史密斯付了€5～10的車費。", "cp950"),
        ("𩽾𩾌鱼的味道很好，价格也不贵😀。", "gb18030"),
        ("café, 25 °C, TNF-α", "utf-8"),
        ("nǐ hǎo, Привет", "utf-8"),
        ("控制\0\1\2字符", "utf-8"),
        ("\0".join(SIMPLIFIED), "gbk"),
    ],
)
def test_unusual_characters(text, encoding, save):
    assert texts(save("a.txt", text + "\n", encoding)) == [text]


def test_the_euro_of_windows_gbk(save):
    assert texts(save("a.txt", SIMPLIFIED[0].encode("gbk") + b"\x805")) == [SIMPLIFIED[0] + "€5"]


def test_a_long_ascii_start_does_not_decide(save):
    lines = ["x" * 99] * 20_000 + TRADITIONAL
    assert texts(save("a.txt", "\n".join(lines), "big5")) == lines


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("你好", "gbk"),  # two common characters in Big5 too
        ("模式", "gbk"),  # valid UTF-8
        ("Müller wohnt in der Straße", "cp1252"),
        ("Сегодня хорошая погода", "cp1251"),
        ("오늘은 날씨가 좋아서 친구와 함께 공원에 갔습니다", "euc_kr"),
        ("今日は天気がいいので、友達と一緒に公園へ行きました。", "euc_jp"),
        ("今日は天気がいいので、友達と一緒に公園へ行きました。", "shift_jis"),
    ],
)
def test_doubt_is_refused_until_the_encoding_is_named(text, encoding, save):
    path = save("a.txt", f"id\n{text}\n", encoding)
    with pytest.raises(InputError, match=r"a\.txt, line 2: cannot tell .*--encoding"):
        texts(path)
    assert texts(path, encoding=encoding) == ["id", text]


def test_the_detector_settles_a_close_call(save):
    assert texts(save("a.txt", "我们的工作\n", "gbk")) == ["我们的工作"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_named_code_page_leaves_unicode_files_alone(encoding, save):
    assert texts(save("a.txt", SIMPLIFIED[0], encoding), encoding="gbk") == SIMPLIFIED[:1]


@pytest.mark.parametrize(
    ("name", "real"), [("gb2312", "gbk"), ("utf-16", "utf-16-be"), ("big5", "big5hkscs")]
)
def test_a_loose_name_is_enough(name, real, save):
    assert texts(save("a.txt", "深水埗的天氣\n", real), encoding=name) == ["深水埗的天氣"]


@pytest.mark.parametrize("name", ["klingon", "hex", ""])
def test_unknown_encoding(name):
    with pytest.raises(SettingsError, match="--encoding"):
        ReadOptions(encoding=name)


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "big5"])
def test_a_stray_byte_spoils_only_its_line(encoding, save):
    lines = [line.encode(encoding) for line in TRADITIONAL]
    lines[1] += b"\xe9"
    path = save("a.txt", b"\n".join(lines))
    with pytest.raises(InputError, match=r"line 2: character 21 .*--encoding.*--skip-bad"):
        texts(path)
    with pytest.warns(UnsegWarning, match=r"skipped 1 bad record \(line 2"):
        assert texts(path, skip_bad=True) == [TRADITIONAL[0], "", *TRADITIONAL[2:]]


@pytest.mark.parametrize(
    ("first", "second"), [("gbk", "big5"), ("big5", "gbk"), ("gbk", "utf-8"), ("utf-8", "gbk")]
)
def test_joined_files_are_not_misread(first, second, feed):
    feed("\n".join([*TRADITIONAL, ""]).encode(first), TRADITIONAL[0].encode(second))
    with pytest.raises(InputError, match=r"line 5: .*--encoding"):
        texts("-")


def test_a_rare_garbled_line_is_kept_with_a_warning(save):
    lines = [*SIMPLIFIED * 50, TRADITIONAL[0].encode("big5").decode("gb18030"), *SIMPLIFIED]
    with pytest.warns(UnsegWarning, match="line 201 looks garbled"):
        assert texts(save("a.txt", "\n".join(lines), "gb18030")) == lines
