"""The paragraphs of HTML and Markdown files, and the lines of others."""

import re
from collections.abc import Callable, Iterator

from ..options import MAX_MARKUP_LENGTH, MAX_MARKUP_PARTS
from ..raw.lines import InputFile
from ..tables.delimited import HAN
from .html import read_html
from .markdown import read_markdown

_HTML, _MARKDOWN = (".html", ".htm", ".xhtml", ".shtml"), (".md", ".markdown", ".mdx", ".rmd")
_STARTS_HTML = re.compile(r"(<\?xml[^>]*>\s*)?<(!doctype html|html)\b", re.IGNORECASE)
_LEAST_READ, _FEW = 0.25, 20  # the share of a file's ideographs, and a loss that is no matter


def read_prose(file: InputFile) -> Iterator[str]:
    """The blocks of an HTML or Markdown file, or else the lines of a plain one."""
    if file.source.suffix in _MARKDOWN:
        return _read_markup(file, read_markdown)
    if file.source.suffix in _HTML or _STARTS_HTML.match(next(file.peek(), "")):
        return _read_markup(file, read_html)
    return (line for _, line in file.lines())


def _read_markup(file: InputFile, read: Callable[[str], Iterator[str]]) -> Iterator[str]:
    text, found = _whole(file), 0
    for block in read(text):
        found += len(HAN.findall(block))
        yield block
    total = len(text) - len(HAN.sub("", text))
    if found < _LEAST_READ * total and total - found > _FEW:
        file.warn(
            f"only {found:,} of its {total:,} Chinese characters are read, as the others are in "
            "code, scripts or tags. If they are prose, look for a quote or a fence left open"
        )


def _whole(file: InputFile) -> str:
    lines, length, tags = [], 0, 0
    for number, line in file.lines():
        lines.append(line)
        length, tags = length + len(line), tags + line.count("<")
        if length > MAX_MARKUP_LENGTH or max(number, tags) > MAX_MARKUP_PARTS:
            raise file.error(
                number,
                f"HTML and Markdown are read whole, up to a limit of {MAX_MARKUP_LENGTH:,} "
                f"characters and {MAX_MARKUP_PARTS:,} lines or tags. Split the file",
            )
    return "\n".join(lines)
