"""The prose of Markdown, a block at a time, without code and formulas."""

import re
from collections.abc import Iterator
from typing import Any

from .html import (
    BLOCKS,
    EDGE,
    GAPS,
    NO_PROSE,
    READINGS,
    SET_APART,
    Block,
    read_html,
    without_unclosed,
)
from .wrapping import WIDE

_FENCED = re.compile(r"(---|\+\+\+) *\n(\S.*?)\n(?:\1|\.\.\.) *(?:\n|\Z)", re.DOTALL)
_SETTING = re.compile(r"[\w\"'-][\w\"' .-]{0,50}(:(\s|$)|=)")
_BESIDE_SETTINGS = re.compile(r"$|[\s#[\]}-]")
_ROLE = re.compile(r":[a-z_]+:(?=`|$)", re.MULTILINE)  # of Sphinx, as in :numref:`sec_gd`
_OFFICE_TAG = re.compile(r"</?(?:[a-z]|st\d):\w+(?:[\s/][^<>]*)?>")  # such as <o:p>
_FOOTNOTE = re.compile(r"(^ {0,3})?\[\^[^\]\s]{1,50}\](?(1):)", re.MULTILINE)
_NOTE = re.compile(rf"^( {{0,3}})(?=\[[^\]\n]{{1,100}}\]: *{WIDE})", re.MULTILINE)  # and no link

_IN_BLOCK = r"(?:(?!\n\n).)"
_CODE_OR_FORMULA = re.compile(
    r"(?P<code>^ *(?P<fence>```+|~~~+).*?^ *(?P=fence)|`[^`\n]*`|\\[\\$`])"
    r"|\\begin\{(?P<name>[a-z*]+)\}.{1,5000}?\\end\{(?P=name)\}"
    rf"|\$\$(?P<display>{_IN_BLOCK}{{1,5000}}?)\$\$"
    rf"|\\\[(?P<square>{_IN_BLOCK}{{1,2000}}?)\\\]|\\\((?P<round>[^\n]{{1,300}}?)\\\)"
    r"|(?<![0-9A-Z])\$(?P<inline>[^$\n]{1,300})\$(?![0-9A-Za-z])",  # neither 5$ nor US$ nor $5
    re.DOTALL | re.MULTILINE,
)
_MATH = re.compile(r"\\[A-Za-z]|[=^]|[A-Za-z]\s*[_+<>]")
_TAG = re.compile(r"<(/?)([\w:-]*)")
# The times sign of 30*40, and a <?php or <!DOCTYPE that its line does not close.
_LITERAL = re.compile(r"(?<=\d)\*(?=\d)|<(?=(\?|![A-Za-z[])[^<>\n]*$)", re.MULTILINE)
_COMMENT_OR_STRING = re.compile(r"""(?:^|\s)(?:#|//|/\*|--\s|<!--).*|(?<=[!-~])\s*(["']).*?\1""")
_CODE = re.compile(r"[={};]|[A-Za-z_]\(|^[$<]|^[a-z_]+:? +[!-~]")
_STANDS_FOR = {"softbreak": "\n", "code_inline": " ", "image": " ", "s_open": EDGE, "s_close": EDGE}


def read_markdown(text: str) -> Iterator[str]:
    from markdown_it import MarkdownIt

    parser = MarkdownIt(options_update={"maxNesting": 100}).enable(["table", "strikethrough"])
    for token in parser.parse(_prose_only(_without_front_matter(text))):
        if token.type == "html_block":
            yield from read_html(token.content)
        elif token.type == "inline":
            yield from _read_inline(token.children or [])
        elif token.type == "code_block":  # Chinese paragraphs are indented too
            lines = list(filter(None, map(str.strip, token.content.split("\n"))))
            if _is_prose(lines):
                for line in lines:
                    yield from _read_inline(parser.parseInline(line)[0].children or [])


def _is_prose(lines: list[str]) -> bool:
    """Whether most of the lines are Chinese. In code, Chinese is in comments and in strings."""
    bare = (_COMMENT_OR_STRING.sub("", line) for line in lines)
    chinese = [
        bool(re.match(WIDE, line) or (re.search(WIDE, line) and not _CODE.search(line)))
        for line in bare
        if re.search(r"[^\W\d]", line)
    ]
    return any(chinese) and 2 * sum(chinese) >= len(chinese)


def _without_front_matter(text: str) -> str:
    """Settings between two rules are front matter. Anything else between them is prose."""
    if found := _FENCED.match(text):
        lines = [line for line in found[2].split("\n") if not _BESIDE_SETTINGS.match(line)]
        if all(map(_SETTING.match, lines)) and any(line[0].isascii() for line in lines):
            return text[found.end() :]
    return text


def _prose_only(text: str) -> str:
    """Take out what CommonMark does not know, and the tags that would hide the rest of the file."""
    text = _FOOTNOTE.sub(lambda found: "" if found[1] is None else "\n", _ROLE.sub("", text))
    text = _NOTE.sub(r"\1\\", _OFFICE_TAG.sub("", text))
    pieces, start, position = [], 0, 0
    while found := _CODE_OR_FORMULA.search(text, position):
        if code := found["code"]:
            replacement = code.replace("<", " ")  # so that its tags pair with none outside it
        elif _is_formula(found):
            replacement = " "
        else:
            position = found.start() + 1
            continue
        pieces += [text[start : found.start()], replacement]
        start = position = found.end()
    text = without_unclosed("".join([*pieces, text[start:]]))
    return _LITERAL.sub(lambda found: f"&#{ord(found[0])};", text)


def _is_formula(found: re.Match[str]) -> bool:
    """The same signs also mark prices, and escape brackets."""
    if found["name"]:
        return True
    bracketed = found["square"] or found["round"]
    body = bracketed or found["display"] or found["inline"]
    if body[0] == body[-1] == "\n":
        return True
    if re.search(WIDE, re.sub(r"\{[^{}]*\}", "", body)):
        return bool(re.search(r"\\[A-Za-z]{2}", body))
    if bracketed:
        return bool(_MATH.search(body) or re.fullmatch("[A-Za-z]", found["round"] or ""))
    return bool(_MATH.search(body)) or body[0].isspace() == body[-1].isspace()


def _read_inline(tokens: list[Any]) -> Iterator[str]:
    """A tag counts only if it is closed in the same paragraph. Otherwise prose only names it."""
    tags = [_TAG.match(t.content.lower()) if t.type == "html_inline" else None for t in tokens]
    last_end = {tag[2]: place for place, tag in enumerate(tags) if tag and tag[1]}
    block = Block()
    awaited: tuple[str, ...] = ()  # the tags that end what is passed over
    for place, (token, tag) in enumerate(zip(tokens, tags, strict=True)):
        if awaited and not (tag and tag[0] in awaited):
            continue
        awaited = ()
        if tag:
            name, opens = tag[2], not tag[1] and last_end.get(tag[2], -1) > place
            if name in GAPS and (opens or name == "img"):
                block.pieces.append(" ")
            elif name in SET_APART:
                block.pieces.append(EDGE)
            elif name == "br" or (name in BLOCKS and (opens or tag[1])):
                yield from block.end()
            if name in READINGS and not tag[1] and last_end.get("ruby", -1) > place:
                awaited = (f"</{name}", "</ruby", "<rb", "<rt", "<rp")
            elif name in NO_PROSE and opens:
                awaited = (f"</{name}",)
        elif token.type == "hardbreak":
            yield from block.end()
        elif token.type == "text":  # CommonMark leaves some bold beside Chinese punctuation
            block.pieces.append(re.sub(r"(?<!\d)\*\*|\*\*(?!\d)", "", token.content))
        else:
            block.pieces.append(_STANDS_FOR.get(token.type, ""))
    yield from block.end()
