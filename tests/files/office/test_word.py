import zipfile

import docx
import pytest

from spacy_unseg.errors import UnsegWarning
from spacy_unseg.files import read_documents, read_lines, read_word_list


def run(text, format=""):
    return f"<w:r><w:rPr>{format}</w:rPr><w:t>{text}</w:t></w:r>"


def tag(name, *content):
    prefixed = name if ":" in name else f"w:{name}"
    return f"<{prefixed}>{''.join(content)}</{prefixed}>"


def field(code, result=None):
    def mark(kind):
        return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'

    shown = "" if result is None else mark("separate") + run(result)
    return mark("begin") + tag("r", tag("instrText", code)) + shown + mark("end")


@pytest.fixture
def read(tmp_path):
    def read(*body, **parts):
        links = [f'<Relationship Id="{k}" Type="a/{k}" Target="{k}.xml"/>' for k in parts]
        with zipfile.ZipFile(tmp_path / "a.docx", "w") as archive:
            archive.writestr("word/document.xml", tag("document", tag("body", *body)))
            archive.writestr("word/_rels/document.xml.rels", tag("Relationships", *links))
            for name, content in parts.items():
                archive.writestr(f"word/{name}.xml", tag(name, content))
        return [text for text, _ in read_lines(tmp_path / "a.docx")]

    return read


def test_paragraphs_and_tables(tmp_path):
    document = docx.Document()
    document.add_paragraph("第一段").add_run("续\n行\t尾")
    document.paragraphs[0].paragraph_format.tab_stops.add_tab_stop(100)
    document.add_table(1, 1).cell(0, 0).text = "表格"
    document.save(tmp_path / "a.docx")
    assert [text for text, _ in read_lines(tmp_path)] == ["第一段续 行\t尾", "表格"]


def test_a_word_list(tmp_path):
    document = docx.Document()
    document.add_paragraph("湿疹 3")
    document.save(tmp_path / "a.docx")
    assert list(read_word_list(tmp_path)) == [("湿疹", 3)]
    assert list(read_documents(tmp_path)) == [("湿疹 3", None)]


@pytest.mark.parametrize(
    "middle",
    [
        tag("del", tag("r", tag("delText", "很"), "<w:tab/>")) + tag("ins", run("不")),
        tag("moveFrom", run("很")) + tag("moveTo", run("不")),
        tag("ins", tag("del", run("很")), run("不")),
        tag("sdt", tag("sdtPr"), tag("sdtContent", run("不"))),
        tag("smartTag", tag("customXml", tag("hyperlink", run("不")))),
        tag("fldSimple", run("不")),
        field("REF a", "不"),
        field(r"EQ \* jc2 \o\ad(\s\up 9(bù),不)"),
        tag("r", tag("ruby", tag("rt", run("bù")), tag("rubyBase", run("不")))),
        run("很", "<w:vanish/>") + run("不", '<w:vanish w:val="0"/>'),
        run("不", tag("rPrChange", tag("rPr", "<w:vanish/>"))),
        '<w:r><w:sym w:char="4E0D"/><w:br w:type="page"/></w:r>',
        tag("mc:AlternateContent", tag("mc:Fallback", run("不"))),
        field("IF |= 1", "不").replace(
            "|", f"</w:instrText></w:r>{field('REF a', '1')}<w:r><w:instrText>"
        ),
    ],
)
def test_what_word_shows_with_changes_accepted(middle, read):
    assert read(tag("p", run("今天"), middle, run("下雨"))) == ["今天不下雨"]


def test_an_emoji_is_read_once(read):
    forms = tag("mc:Choice", '<s:symEx s:char="1F327"/>'), tag("mc:Fallback", tag("t", "🌧"))
    assert read(tag("p", run("下雨"), tag("r", tag("mc:AlternateContent", *forms)))) == ["下雨🌧"]


def test_styles_hide_text(read):
    def style(name, content):
        return f'<w:style w:styleId="{name}">{content}</w:style>'

    styles = [
        style("key", tag("rPr", "<w:vanish/>")),
        style("child", '<w:basedOn w:val="key"/>'),
        style("shown", '<w:basedOn w:val="key"/>' + tag("rPr", '<w:vanish w:val="0"/>')),
        style("circle", '<w:basedOn w:val="circle"/>'),
    ]
    runs = [
        run(name, f'<w:rStyle w:val="{name}"/>') for name in ("key", "child", "shown", "circle")
    ]
    hidden = tag("pPr", '<w:pStyle w:val="child"/>'), run("甲"), run("乙", '<w:vanish w:val="0"/>')
    body = tag("p", *runs), tag("p", *hidden), tag("p", run("丙"))
    assert read(*body, styles="".join(styles)) == ["showncircle", "乙", "丙"]


def test_a_deleted_paragraph_end_joins_two(read):
    deleted = tag("pPr", tag("rPr", "<w:del/>"))
    body = [tag("p", deleted, run("今天")), tag("p", run("下雨")), tag("p", deleted, run("完"))]
    assert read(*body) == ["今天下雨", "完"]


def test_a_text_box_is_read_once_after_its_paragraph(read):
    box = tag("txbxContent", tag("p", run("框一")), tag("p", run("框二")))
    both = tag("r", tag("mc:AlternateContent", tag("mc:Choice", box), tag("mc:Fallback", box)))
    assert read(tag("p", run("正"), both, run("文"), both)) == ["正文", *["框一", "框二"] * 2]


def test_a_fraction_does_not_become_one_number(read):
    half = tag(
        "m:f", *(tag(f"m:{k}", tag("m:r", tag("m:t", n))) for k, n in [("num", "1"), ("den", "2")])
    )
    assert read(tag("p", tag("m:oMath", half))) == ["1 2"]


def test_a_power_does_not_join_its_number(read):
    raised = '<w:vertAlign w:val="superscript"/>'
    runs = run("1"), run("0"), run("1", raised), run("2", raised), run("/m"), run("3", raised)
    assert read(tag("p", *runs)) == ["10 12/m3"]


def test_notes_follow_the_body(read):
    rule = '<w:footnote w:type="separator"><w:p/></w:footnote>'
    notes = {"endnotes": tag("endnote", tag("p", run("尾注")))}
    notes["footnotes"] = rule + tag("footnote", tag("p", run("脚注")))
    assert read(tag("p", run("正文")), **notes) == ["正文", "脚注", "尾注"]


def test_an_embedded_document_is_named(read):
    with pytest.warns(UnsegWarning, match="embedded"):
        assert read(tag("p", run("正文")), aFChunk="") == ["正文"]
