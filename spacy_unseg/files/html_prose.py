"""The prose of HTML, a block at a time, without code and formulas."""

import re
from collections import defaultdict
from collections.abc import Iterator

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

_SWALLOWING = "|".join(sorted(NO_PROSE.difference(READINGS) | {"title", "xmp", "plaintext"}))
_SWALLOWING_TAG = re.compile(rf"<(/?)({_SWALLOWING})(?:[\s/][^<>]*)?>", re.IGNORECASE)
_SOFT_BREAK = re.compile(rf"(?<={WIDE})\n|\n(?={WIDE})")


class Block:
    """Collects the pieces of a block of text."""

    def __init__(self) -> None:
        self.pieces: list[str] = []

    def end(self) -> Iterator[str]:
        """Yield it unless it is blank. A line break is a space, except beside Chinese."""
        lines = (" ".join(line.split()) for line in "".join(self.pieces).split("\n"))
        self.pieces.clear()
        text = re.sub(r"(?<=\d)\n(?=\d)", " ", "\n".join(filter(None, lines)))
        if text:
            yield _SOFT_BREAK.sub("", text).replace("\n", " ")


def read_html(text: str) -> Iterator[str]:
    """Lexbor builds the tree as a browser does, with HTML's rules for omitted end tags."""
    from selectolax.lexbor import LexborHTMLParser

    block = Block()
    pending = [LexborHTMLParser(without_unclosed(text)).root]  # None is the end of a block
    while pending:
        node = pending.pop()
        if node is None:
            yield from block.end()
        elif node.is_text_node:
            block.pieces.append(node.text_content or "")
        elif node.is_element_node:
            if node.tag in GAPS:
                block.pieces.append(" ")
            elif node.tag in BLOCKS:
                yield from block.end()
                pending.append(None)
            if node.tag not in NO_PROSE:
                pending += reversed(list(node.iter(include_text=True)))


def without_unclosed(text: str) -> str:
    """Drop each tag that would hide all that follows it, such as a <select> named in prose."""
    opened: defaultdict[str, list[re.Match[str]]] = defaultdict(list)
    dropped = []
    for tag in _SWALLOWING_TAG.finditer(text):
        same = opened[tag[2].lower()]
        if tag[1]:
            del same[-1:]
        elif tag[0].endswith("/>"):  # XHTML
            dropped.append(tag.span())
        else:
            same.append(tag)
    for name, tags in opened.items():
        dropped += [t.span() for t in tags if name not in ("script", "style") or _is_named(t)]
    pieces, start = [], 0
    for left, right in sorted(dropped):
        pieces.append(text[start:left])
        start = right
    closed, end, rest = "".join([*pieces, text[start:]]).rpartition("-->")
    return closed + end + rest.replace("<!--", "&lt;!--")


def _is_named(tag: re.Match[str]) -> bool:
    """Whether it has prose beside it. Otherwise it starts a real script, which was cut short."""
    before = tag.string[max(0, tag.start() - 2) : tag.start()]
    return bool(
        re.search(rf"(\w|{WIDE}) ?\Z", before)
        or re.match(rf" ?{WIDE}", tag.string[tag.end() : tag.end() + 2])
    )
