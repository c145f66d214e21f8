import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_segmented

EXPECTED = [["市", "图书馆", "开门", "了"], ["票价", "1/2", "。"]]


@pytest.mark.parametrize(
    "content",
    [
        "市 图书馆 开门 了\n票价 1/2 。",
        "\u3000市\u3000图书馆  开门\t了 \r\n\r\n票价 1/2 。\r\n",
        "市/n  图书馆/n  开门/v  了/y\n票价/n  1/2/m  。/w",
        "19980101-01-001-001/m [市/n 图书馆/n]nt 开门/v 了/y\n票价/n 1/2/m 。/w",
        "市_NN 图书馆_NN 开门_VV 了_SP\n票价_NN 1/2_CD 。_PU",
        "市 / 图书馆 / 开门 / 了\n票价 / 1/2 / 。",
        '{"words": ["市", "图书馆", " ", "开门", "了"]}\n{"text": "票价 1/2 。"}',
        "id,text\n1,市 图书馆 开门 了\n2,票价 1/2 。",
    ],
)
def test_layouts(content, save):
    assert list(read_segmented(save("a.txt", content))) == EXPECTED


def test_slashes_and_brackets_can_be_words(save, tmp_path):
    save("a.txt", "[/w //w ]/w km/h/q")
    save("b.txt", "时速 80 km/h / 小时")
    assert list(read_segmented(tmp_path)) == [
        ["[", "/", "]", "km/h"],
        ["时速", "80", "km/h", "/", "小时"],
    ]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("市图书馆开门了\n票价减半", "no separators"),
        ("市图书馆今天开门了 门票一律减半\n欢迎各位读者", "too few separators"),
        ("市\tS\n开\tB\n门\tE", "one item with a label"),
        ("\n \n", "holds no sentences"),
    ],
)
def test_what_is_not_segmented_is_refused(content, reason, save):
    with pytest.raises(InputError, match=rf"a\.txt .*{reason}"):
        list(read_segmented(save("a.txt", content), ReadOptions(skip_bad=True)))


@pytest.mark.parametrize(
    ("good", "bad"), [("开门/v 了/y", "票价/n 减半"), ("开门 了", "门票减半，欢迎参观。")]
)
def test_a_malformed_line(good, bad, save):
    path = save("a.txt", f"{good}\n\n{bad}\n{good}")
    with pytest.raises(InputError, match=r"a\.txt, line 3"):
        list(read_segmented(path))
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert list(read_segmented(path, ReadOptions(skip_bad=True))) == [["开门", "了"]] * 2
