import sys
import zlib

import pytest
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_documents
from spacy_unseg.files.pdf import reading

pytestmark = pytest.mark.filterwarnings("error")

RAIN = "昨天下午城里下了一场很大的雨，路上的行人都躲进了街边的商店，等到天黑以后才陆续回家。"
SUN = "今天早上太阳终于出来了，孩子们跑到操场上踢球，老师们站在走廊里看着他们。"
PICTURE = object()


def wrapped(*paragraphs, width=16):
    """Lines as their indent and text."""
    for paragraph in paragraphs:
        yield 2, paragraph[: width - 2]
        yield from (
            (0, paragraph[at : at + width]) for at in range(width - 2, len(paragraph), width)
        )


@pytest.fixture
def pdf(tmp_path):
    def pdf(*pages, header="", spacing=0, turned=False, **options):
        registerFont(UnicodeCIDFont("STSong-Light"))
        canvas = Canvas(str(tmp_path / "a.pdf"), (800, 800), **options)
        for number, columns in enumerate(pages, 1):
            canvas.setFont("STSong-Light", 12)
            if turned:
                canvas.transform(0, 1, -1, 0, 800, 0)
            if header:
                canvas.drawString(60, 770, header.format(number))
                canvas.drawString(400, 30, f"- {number} -")
            if columns is PICTURE:
                canvas.addLiteral("q 99 0 0 99 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI Q")
            for place, lines in enumerate(() if columns is PICTURE else columns):
                for row, (indent, text) in enumerate(lines):
                    x, y = 60 + 350 * place + 12 * indent, 730 - 18 * row
                    canvas.drawString(x, y, text, charSpace=spacing)
            canvas.showPage()
        canvas.save()
        return tmp_path / "a.pdf"

    return pdf


def texts(path, **options):
    return [text for text, _ in read_documents(path, ReadOptions(**options))]


@pytest.mark.parametrize("turned", [False, True])
def test_lines_are_joined_across_columns_and_pages(pdf, turned):
    lines = [(6, "天气"), *wrapped(RAIN, SUN, RAIN)]
    pages = [lines[:3], lines[3:5]], [lines[5:8]], [lines[8:]]
    path = pdf(*pages, header="校园周报 第{}版", turned=turned)
    assert texts(path) == ["天气", RAIN, SUN, RAIN]


def test_a_full_stop_at_the_edge_ends_a_paragraph_only_before_an_indent(pdf):
    full = "雨" * 29 + "。"
    assert texts(pdf([wrapped(full, full + "天晴了。")])) == [full, full + "天晴了。"]


def test_sentences_and_items_on_their_own_lines_stay_apart(pdf):
    days = [f"这是第{number}天的记录，天气一直很好。" for number in (1, 2)]
    pages = [days[0], "风也不大，适合大家出门去走一走。", "苹果", "香蕉"], [days[1]]
    assert texts(pdf(*([[(0, line) for line in page]] for page in pages))) == [*pages[0], days[1]]


def test_rows_of_a_table_are_no_headers(pdf):
    rows = ["第1号 12 30", "第41号 8 25"]
    assert texts(pdf(*([[(0, row)]] for row in rows))) == rows


def test_latin_words_and_spaced_letters(pdf):
    lines = [
        "We waited in the shop until the rain had stop-",
        "ped, and then we walked home by the old",
        "river.",
    ]
    expected = " ".join(lines).replace("- ", "")
    assert texts(pdf([[(0, line) for line in lines]])) == [expected]
    assert texts(pdf([[(0, "下雨通知")]], spacing=8)) == ["下雨通知"]


def test_radicals_and_halves_become_characters():
    line = reading.Line("⼀⽶⻓的\ud840\udc0b", 0, 1, 0, 1, False)
    assert reading._tidy(line).text == "一米长的\U0002000b"


def test_a_scan_is_named(pdf, save, tmp_path):
    with pytest.raises(InputError, match=r"a\.pdf has no text.*scan.*OCR"):
        texts(path := pdf(PICTURE, PICTURE, header="扫描件"))
    with pytest.warns(UnsegWarning, match="Left out.*scan"):
        assert texts(path, skip_bad=True) == []
    save("b.txt", "下雨")
    with pytest.warns(UnsegWarning, match="Left out.*scan"):
        assert texts(tmp_path) == ["下雨"]
    with pytest.warns(UnsegWarning, match="1 of its 2 pages, such as page 2"):
        assert texts(pdf([wrapped(SUN)], PICTURE)) == [SUN]


def test_a_password_and_damage(pdf, save):
    for path in (pdf([wrapped(SUN)], encrypt="secret"), save("b.pdf", b"%PDF-1.7\n")):
        with pytest.raises(InputError, match="damaged or have a password"):
            texts(path)


def test_the_limit_on_text(pdf, monkeypatch):
    monkeypatch.setattr(reading, "MAX_PDF_TEXT", 100)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        texts(pdf([wrapped(SUN)]))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_the_limit_on_memory(save, monkeypatch):
    monkeypatch.setattr(reading, "MAX_PDF_MEMORY", 100_000_000)
    packer = zlib.compressobj(1)
    data = b"".join(packer.compress(b" " * 1_000_000) for _ in range(120)) + packer.flush()
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/Contents 4 0 R>>",
        b"<</Filter/FlateDecode/Length %d>>stream\n%b\nendstream" % (len(data), data),
    ]
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % item for item in enumerate(objects, 1))
    with pytest.raises(InputError, match="limit of 100 MB"):
        texts(save("a.pdf", b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>"))


def test_a_frozen_app_reads_in_its_own_process(pdf, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", "")
    assert texts(pdf([wrapped(SUN)])) == [SUN]
