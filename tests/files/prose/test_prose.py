import gzip

import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import ReadOptions, read_documents, read_lines

HTML = """<!DOCTYPE html><html><head><title>标题</title><style>p {}</style></head>
<body><nav><a>首页</a></nav><div class="a">今天<b>天气</b>
很好&nbsp;good
day<br>下一行</div><script>let 甲 = "<p>";</script><pre>代码</pre><p>最后"""
MARKDOWN = """---
title: 元数据
---
# 标题
:label:`sec_a`

设$x^2$为**变量**，见[上文](a.md)，
价格$5和$6，用`code`算。

$$
a = b
$$

```python
print("$代码$")
```

| 甲 | 乙 |
|---|---|
"""


@pytest.mark.parametrize("name", ["a.html", "a.txt"])
def test_html(name, save):
    found = [text for text, _ in read_documents(save(name, HTML))]
    assert found == ["标题", "今天天气很好 good day", "下一行", "最后"]


def test_markdown(save):
    found = [text for text, _ in read_documents(save("a.md", MARKDOWN))]
    assert found == ["标题", "设 为变量，见上文，价格$5和$6，用 算。", "甲", "乙"]


def test_lines_stay_lines(save):
    assert [text for text, _ in read_lines(save("a.md", MARKDOWN))] == MARKDOWN.splitlines()


def blocks(path, **options):
    return [text for text, _ in read_documents(path, ReadOptions(**options))]


@pytest.mark.parametrize("name", ["a.html", "a.md"])
@pytest.mark.parametrize(
    ("content", "text"),
    [
        ("读<ruby>癣<rt>xuan</ruby>字", "读癣字"),
        ("读<ruby>湿<rp>(<rt>shi<rp>)</rp>疹<rt>zhen</rt></ruby>", "读湿疹"),
        ("点<label>确定</label><o:p></o:p>或<kbd>空格</kbd><my-tag>键</my-tag>", "点确定或空格键"),
        *[
            (f"用<{tag}>元素", "用元素")
            for tag in "select script style textarea title code nav".split()
        ],
        ("<script>元素", "元素"),
        ("选<select><option>甲<option>乙</select>项", "选项"),
        ("若a<b，则c<d 且 e>f", "若a<b，则c<d 且 e>f"),
        ("10<sup>9</sup>个H<sub>2</sub>O，<s>7</s>5元", "10 9个H2O，7 5元"),
        ("宽30*40*50", "宽30*40*50"),
        ("注释以<!--开头", "注释以<!--开头"),
        ("共有3\n5个，见\nA.\nB和３\n５", "共有3 5个，见A. B和３ ５"),
    ],
)
def test_tags_in_a_paragraph(name, content, text, save):
    later = "<script>let a = 1</script>\n\n<p>下一段"
    assert blocks(save(name, f"{content}\n\n{later}")) == [text, "下一段"]


@pytest.mark.parametrize("name", ["a.html", "a.md"])
@pytest.mark.parametrize("tag", ["script", "style", "select"])
def test_prose_that_names_a_start_tag_and_then_its_end_tag(name, tag, save):
    page = f"<{tag}>开头\n\n<p>中间</p>\n\n以</{tag}>结尾"
    assert blocks(save(name, page)) == ["开头", "中间", "以结尾"]


def test_a_ruby_that_is_never_closed(save):
    assert blocks(save("a.html", "<ruby>癣<rt>xuan<p>甲</p>乙")) == ["癣", "甲", "乙"]


@pytest.mark.parametrize(("name", "start"), [("a.html", '甲<a href="a>'), ("a.md", "甲\n```\n")])
def test_a_file_that_is_mostly_left_out_is_named(name, start, save):
    with pytest.warns(UnsegWarning, match=f"{name}: only 1 of its 31 Chinese characters"):
        assert blocks(save(name, start + "字" * 30)) == ["甲"]


def test_omitted_end_tags_and_a_page_that_is_cut_short(save):
    page = '<script src="a"/><ul><li>甲<li>乙</ul><table><tr><td>丙<td>丁</table><script>\nlet a'
    assert blocks(save("a.html", page)) == list("甲乙丙丁")


@pytest.mark.parametrize(
    ("declared", "encoding", "text"),
    [
        ('<meta charset="gb2312">', "gbk", "你好"),
        ('<META http-equiv=Content-Type content="text/html; charset=big5">', "big5", "你好"),
        ('<?xml version="1.0" encoding="Shift_JIS"?>', "shift_jis", "今日はいい天気ですね"),
        ('<meta charset="iso-8859-1">', "cp1252", "café"),
        ('<meta charset="gbk">', "utf-8", "你好"),
        *[
            (f'<meta charset="{wrong}">', "gbk", "今天的天气很好，我们出去走走")
            for wrong in ("utf-8", "utf-16", "iso-8859-1", "none", "hex")
        ],
    ],
)
def test_a_declared_encoding_holds_unless_it_is_plainly_wrong(declared, encoding, text, save):
    assert blocks(save("a.html", f"{declared}<p>{text}", encoding)) == [text]


def test_the_option_overrides_a_declared_encoding(save):
    assert blocks(save("a.html", "<meta charset=gbk>你好", "big5"), encoding="big5") == ["你好"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("大杯4$，小杯2$。", None),
        ("从$4-$6涨到US$8或HK$60，评级$$，偏贵的是$$$", None),
        ("设置$HOME and $PATH", None),
        ("每杯4$，设$x$为杯数", ["每杯4$，设 为杯数"]),
        (r"每杯\$4，$n_{杯}$杯", ["每杯$4， 杯"]),
        (r"见\[2\]、\[附录\]和\(1\)", ["见[2]、[附录]和(1)"]),
        (r"有\[a=b\]和\(x\)两式", ["有 和 两式"]),
        ("---\n\n甲\n\n---\n\n乙", ["甲", "乙"]),
        ("---\n甲：乙\n\n---\n丙", ["甲：乙", "丙"]),
        ("---\n注意: 甲\n\n---\n乙", ["注意: 甲", "乙"]),
        ("<script>\n\n甲", ["甲"]),
        ("<?php 开头\n\n<!DOCTYPE 声明\n\n甲", ["<?php 开头", "<!DOCTYPE 声明", "甲"]),
        ("    缩进的**甲**\n\n\t乙\n\n丙\n\n    a = 1  # 注", ["缩进的甲", "乙", "丙"]),
        ("原价~~7~~5元", ["原价7 5元"]),
        ("---\ntags:\n  - 甲\n...\n乙", ["乙"]),
        ("+++\ntitle = '甲'\n+++\n乙", ["乙"]),
        ("甲[^1]\n\n[^1]: 乙\n[^2]: 丙\n\n[注]: 丁\n\n[a]: a.md", ["甲", "乙", "丙", "[注]: 丁"]),
        ("用<div>分块<br>用`</div>`结束", ["用分块", "用 结束"]),
        ("<details>\n<summary>甲</summary>\n\n**“乙”**丙\n\n</details>", ["甲", "“乙”丙"]),
    ],
)
def test_signs_in_markdown(content, expected, save):
    assert blocks(save("a.md", content)) == (expected or [content])


def test_a_page_that_unpacks_past_the_limit(save):
    with pytest.raises(InputError, match=r"limit of .* 1,000,000 lines or tags"):
        blocks(save("a.html.gz", gzip.compress(b"<p>" * 1_000_001)))


@pytest.mark.parametrize(
    "line", ["7点就出门了。", "iPad也带上了。", '"走吧"', "(完)", "2031-04-09", "The end"]
)
def test_an_indented_passage_is_prose_whatever_a_line_starts_with(line, save):
    path = save("a.md", f"    天还没亮。\n\n    {line}\n")
    assert [text for text, _ in read_documents(path)] == ["天还没亮。", line]


@pytest.mark.parametrize(
    "code",
    ['print("你好，世界")', "x = 1  # 先给它一个初始值", "// 注释\n    run();", "ls -l 文档"],
)
def test_indented_code_with_chinese_is_left_out(code, save):
    path = save("a.md", f"正文\n\n    {code}\n")
    assert [text for text, _ in read_documents(path)] == ["正文"]


def test_attributes_of_html(save):
    path = save("a.html", '<p>左<b 颜色="红">中</b>右<p hidden>无<p hidden="until-found">有')
    assert [text for text, _ in read_documents(path)] == ["左中右", "有"]
