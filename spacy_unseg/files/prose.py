"""The paragraphs of HTML and Markdown files, and the lines of others."""

import re
from collections.abc import Iterator

from .html_prose import read_html
from .lines import InputFile
from .markdown_prose import read_markdown
from .options import MAX_MARKUP_LENGTH, MAX_MARKUP_PARTS

_HTML, _MARKDOWN = (".html", ".htm", ".xhtml", ".shtml"), (".md", ".markdown", ".mdx", ".rmd")
_STARTS_HTML = re.compile(r"(<\?xml[^>]*>\s*)?<(!doctype html|html)\b", re.IGNORECASE)


def read_prose(file: InputFile) -> Iterator[str]:
    """The blocks of an HTML or Markdown file, or else the lines of a plain one."""
    if file.source.suffix in _MARKDOWN:
        return read_markdown(_whole(file))
    if file.source.suffix in _HTML or _STARTS_HTML.match(next(file.peek(), "")):
        return read_html(_whole(file))
    return (line for _, line in file.lines())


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
