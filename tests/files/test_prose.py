import pytest

from spacy_unseg.files import read_documents, read_lines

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
