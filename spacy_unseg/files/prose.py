"""The prose of HTML and Markdown, a paragraph or block a line, without code and formulas."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from .lines import InputFile
from .wrapping import join_lines

_HTML, _MARKDOWN = (".html", ".htm", ".xhtml", ".shtml"), (".md", ".markdown", ".mdx", ".rmd")
_STARTS_HTML = re.compile(r"(<\?xml[^>]*>\s*)?<(!doctype html|html)\b", re.IGNORECASE)
_NO_PROSE = frozenset("script style pre code math svg template textarea select nav rt rp".split())
_INLINE = frozenset(
    "a abbr b big cite del em font i ins mark q ruby s small span strong sub sup time u wbr".split()
)
_FRONT_MATTER = re.compile(r"\A(---|\+\+\+)\n.*?\n\1\n", re.DOTALL)
_ROLE = re.compile(r":[a-z_]+:(?=`|$)", re.MULTILINE)  # of Sphinx, as in :numref:`sec_gd`
_FORMULA = re.compile(
    r"(?P<code>^(?P<fence>```+|~~~+).*?^(?P=fence)|`[^`\n]*`)"
    r"|\$\$(?:(?!\n\n).)+?\$\$|\\\[(?:(?!\n\n).){1,2000}?\\\]|\\\([^\n]{1,300}?\\\)"
    r"|\\begin\{(?P<name>[a-z*]+)\}.{1,5000}?\\end\{(?P=name)\}"
    r"|\$(?!\d+[\s\u3400-\u9fff，。])[^$\n]{1,300}\$(?!\d)",  # but not "$5和$6"
    re.DOTALL | re.MULTILINE,
)


def read_prose(file: InputFile) -> Iterator[str]:
    """The blocks of an HTML or Markdown file, or else the lines of a plain one."""
    lines = (line for _, line in file.lines())
    if file.source.suffix in _MARKDOWN:
        lines = (line for line in [_as_html("\n".join(lines))])
    elif file.source.suffix not in _HTML and not _STARTS_HTML.match(next(file.peek(), "")):
        yield from lines
        return
    parser = _Blocks()
    for line in lines:
        parser.feed(line + "\n")
        yield from parser.take()
    parser.close()
    parser.end_block()
    yield from parser.take()


def _as_html(markdown: str) -> str:
    from markdown_it import MarkdownIt

    text = _ROLE.sub("", _FRONT_MATTER.sub("", markdown))
    text = _FORMULA.sub(lambda found: found["code"] or " ", text)
    html: str = MarkdownIt().enable(["table", "strikethrough"]).render(text)
    return html.replace("**", "")  # CommonMark leaves some bold beside Chinese punctuation


class _Blocks(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._blocks: list[str] = []
        self._pieces: list[str] = []
        self._skipped: list[str] = []  # the open elements that hold no prose

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._pass(tag)
        if tag in _NO_PROSE:
            self._skipped.append(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in self._skipped:
            del self._skipped[self._skipped.index(tag) :]
        self._pass(tag)

    def handle_data(self, data: str) -> None:
        if not self._skipped:
            self._pieces.append(data)

    def _pass(self, tag: str) -> None:
        if tag in ("code", "math", "img"):
            self._pieces.append(" ")
        elif tag not in _INLINE and tag not in ("rt", "rp"):
            self.end_block()

    def end_block(self) -> None:
        lines = "".join(self._pieces).split("\n")
        if block := join_lines(" ".join(line.split()) for line in lines):
            self._blocks.append(block)
        self._pieces = []

    def take(self) -> list[str]:
        blocks, self._blocks = self._blocks, []
        return blocks
