"""The prose of HTML, a block at a time, without code and formulas."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import dropwhile

from .wrapping import WIDE

NO_PROSE = frozenset(
    "script style pre code math svg template textarea select datalist nav iframe noembed noframes "
    "rt rp rtc".split()
)
BLOCKS = frozenset(
    "address article aside blockquote body br caption center dd details dialog dir div dl dt "
    "fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing "
    "main menu nav ol optgroup option p pre section summary table td th title tr ul xmp".split()
)
GAPS = ("code", "math", "img")  # they stand for a word, so the words around them stay apart
READINGS = ("rt", "rp", "rtc")  # of ruby, whose end tags may be left out
SET_APART = ("sup", "sub", "s", "del")  # or 10<sup>9</sup> would read as 109
EDGE = "\0"  # of such an element: a space between two digits, and nothing elsewhere

_SWALLOWING = "|".join(sorted(NO_PROSE.difference(READINGS) | {"title", "xmp", "plaintext"}))
_SWALLOWING_TAG = re.compile(rf"<(/?)({_SWALLOWING})(?:[\s/][^<>]*)?>", re.IGNORECASE)
_NEVER_BEFORE_CHINESE = ("script", "style", "select")  # unless prose names them
_CHINESE = re.compile(f" ?{WIDE}")
# As in 若a<b，则. A tag may have an attribute with a Chinese name, as in <span 样式="x">.
_LESS_THAN = re.compile(rf"""<(?=[A-Za-z][A-Za-z0-9]* ?{WIDE})(?!\w+ \w+=["'][^<>]*>)""")
_SOFT_BREAK = re.compile(rf"(?<={WIDE})\n|\n(?={WIDE})")


class Block:
    """Collects the pieces of a block of text."""

    def __init__(self) -> None:
        self.pieces: list[str] = []

    def end(self) -> Iterator[str]:
        """Yield it unless it is blank. A line break is a space, except beside Chinese."""
        text = re.sub(rf"(?<=\d){EDGE}+(?=\d)", " ", "".join(self.pieces)).replace(EDGE, "")
        self.pieces.clear()
        lines = (" ".join(line.split()) for line in text.split("\n"))
        text = re.sub(r"(?<=\d)\n(?=\d)", " ", "\n".join(filter(None, lines)))
        if text:
            yield _SOFT_BREAK.sub("", text).replace("\n", " ")


def read_html(text: str) -> Iterator[str]:
    """Lexbor builds the tree as a browser does, with HTML's rules for omitted end tags."""
    from selectolax.lexbor import LexborHTMLParser, LexborNode

    block = Block()
    root = LexborHTMLParser(without_unclosed(text, may_be_cut=True)).root
    pending: list[LexborNode | str | None] = [root]  # None is the end of a block
    while pending:
        node = pending.pop()
        if node is None:
            yield from block.end()
        elif isinstance(node, str):
            block.pieces.append(node)
        elif node.is_text_node:
            block.pieces.append(node.text_content or "")
        elif node.is_element_node and not _is_hidden(node.attributes):
            if node.tag in GAPS:
                block.pieces.append(" ")
            elif node.tag in SET_APART:
                block.pieces.append(EDGE)
                pending.append(EDGE)
            elif node.tag in BLOCKS:
                yield from block.end()
                pending.append(None)
            children = list(node.iter(include_text=True))
            if node.tag in READINGS:  # if its ruby is not closed either, it holds what follows
                children = list(dropwhile(lambda child: child.tag not in BLOCKS, children))
            elif node.tag in NO_PROSE:
                continue
            pending += reversed(children)


def _is_hidden(attributes: dict[str, str | None]) -> bool:
    """A search of the page shows what is hidden "until-found"."""
    return attributes.get("hidden", "until-found") != "until-found"


def without_unclosed(text: str, *, may_be_cut: bool = False) -> str:
    """Drop each tag that would hide all that follows it, such as a <select> named in prose.

    A page that `may_be_cut` short can end inside a real script, whose tag stays.
    """
    text = _LESS_THAN.sub("&lt;", text)
    opened: defaultdict[str, list[re.Match[str]]] = defaultdict(list)
    dropped = []
    for tag in _SWALLOWING_TAG.finditer(text):
        same = opened[tag[2].lower()]
        if tag[1]:
            del same[-1:]
        elif tag[0].endswith("/>") or _precedes_prose(tag):  # the former is XHTML
            dropped.append(tag.span())
        else:
            same.append(tag)
    for name, tags in opened.items():
        may_be_real = may_be_cut and name in ("script", "style")
        dropped += [tag.span() for tag in tags if not may_be_real or _follows_prose(tag)]
    pieces, start = [], 0
    for left, right in sorted(dropped):
        pieces.append(text[start:left])
        start = right
    closed, end, rest = "".join([*pieces, text[start:]]).rpartition("-->")
    return closed + end + rest.replace("<!--", "&lt;!--")


def _precedes_prose(tag: re.Match[str]) -> bool:
    is_bare = tag[0][1:-1].lower() in _NEVER_BEFORE_CHINESE
    return is_bare and bool(_CHINESE.match(tag.string, tag.end()))


def _follows_prose(tag: re.Match[str]) -> bool:
    before = tag.string[max(0, tag.start() - 2) : tag.start()]
    return bool(re.search(rf"(\w|{WIDE}) ?\Z", before))
