"""The paragraphs of a Word file, as Word shows them with all changes accepted."""

import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

from ...errors import UnsegWarning
from ..options import MAX_WORD_XML
from ..raw.streams import Source
from .limits import SizeLimit, reading
from .parts import END, START, Event, Parts, skip_element

_REMOVED = ("del", "moveFrom")
# A reading above its characters, the tab stops, and formats that were changed.
_NOT_SHOWN = frozenset((*_REMOVED, "rt", "tabs", "pPrChange", "rPrChange"))
_NOTES = ("footnote", "endnote")
_CONTAINERS = ("tc", "txbxContent", "body", *_NOTES)  # no paragraph outlasts these
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_FORMULA_PARTS = ("num", "sup", "sub", "deg")  # set apart, or a half would read as 12
# WPS and older Word write ruby as a field without a result: EQ \o\ad(\s\up 9(chī),吃)
_RUBY_FIELD = re.compile(r"\s*EQ\b.*?\\s\\up ?\d+\([^()]*\)[,;](.*)\)\s*", re.IGNORECASE)
_LONGEST_RUBY_FIELD = 1000
_DEEPEST_STYLE = 20  # styles that are each based on the next; they may form a circle


def read_paragraphs(source: Source) -> Generator[str, None, None]:
    """The body with its tables and text boxes, then the footnotes and endnotes."""
    with reading(source), zipfile.ZipFile(source.path) as archive:
        parts = Parts(archive, SizeLimit(source, MAX_WORD_XML))
        body = parts.main("word/document.xml")
        links = parts.links(body)
        notes = [link.part for note in _NOTES for link in links if link.kind == f"{note}s"]
        parts.count(body, *notes)
        if any(link.kind == "aFChunk" for link in links):
            warnings.warn(
                f"{source.name}: left out a document that is embedded in it. "
                "To read that too, open the file in Word and save it again.",
                UnsegWarning,
                stacklevel=2,
            )
        hiding = _hiding_styles(parts.optional(links, "styles"))
        for part in (body, *notes):
            yield from _paragraphs(parts.events(part), hiding)


def _hiding_styles(events: Iterator[Event]) -> set[str]:
    """The styles that hide text, by their own format or by that of the style they are based on."""
    hides: dict[str, bool] = {}
    bases: dict[str, str] = {}
    style = ""
    for kind, name, value in _shown(events):
        if kind == START and name == "style":
            style = value.get("styleId", "")
        elif kind == START and name == "basedOn":
            bases[style] = value.get("val", "")
        elif kind == START and name == "vanish" and style:
            hides[style] = _is_on(value)

    def is_hiding(style: str) -> bool:
        for _ in range(_DEEPEST_STYLE):
            style = style if style in hides else bases.get(style, "")
        return hides.get(style, False)

    return set(filter(is_hiding, {*hides, *bases}))


def _is_on(attributes: dict[str, str]) -> bool:
    return attributes.get("val") not in ("0", "false", "off")


@dataclass
class _Paragraph:
    pieces: list[str] = field(default_factory=list)
    boxes: list[str] = field(default_factory=list)  # the paragraphs of its text boxes
    has_hiding_style: bool = False
    is_hidden: bool = False  # the current run
    is_raised: bool = False  # the current run
    runs_on: bool = False  # its end was deleted, so the next paragraph continues it
    ends_raised: bool = False

    def add(self, text: str) -> None:
        """A power stays apart from its number, or 10⁹ would read as 109."""
        before = self.pieces[-1][-1:] if self.pieces else ""
        if self.is_raised != self.ends_raised and before.isdecimal() and text[:1].isdecimal():
            self.pieces.append(" ")
        self.pieces.append(text)
        self.ends_raised = self.is_raised


class _Fields:
    """The fields that are open. Each has a code, which Word does not show, and then a result."""

    def __init__(self) -> None:
        self._codes: list[str | None] = []  # None once the result has begun
        self._unfinished = 0

    @property
    def is_hidden(self) -> bool:
        """Whether this is the result of a field inside the code of another."""
        return self._unfinished > 0 and self._codes[-1] is None

    def add_code(self, text: str) -> None:
        if self._codes and (code := self._codes[-1]) is not None:
            self._codes[-1] = (code + text)[:_LONGEST_RUBY_FIELD]

    def mark(self, kind: str | None) -> list[str]:
        """Pass a field's begin, separator or end, and give the text that it shows by itself."""
        if kind == "begin":
            self._codes.append("")
            self._unfinished += 1
        elif self._codes:
            code = self._codes.pop()
            self._unfinished -= code is not None
            if kind != "end":
                self._codes.append(None)
            elif not self._unfinished and (ruby := _RUBY_FIELD.fullmatch(code or "")):
                return [ruby[1]]
        return []


def _paragraphs(events: Iterator[Event], hiding_styles: set[str]) -> Iterator[str]:
    """A text box follows the paragraph that holds it."""
    outer: list[_Paragraph] = []
    paragraph = _Paragraph()
    fields = _Fields()
    for kind, name, value in _shown(events):
        if kind == START:
            if name == "txbxContent":
                outer.append(paragraph)
                paragraph = _Paragraph()
            elif name in _REMOVED:
                paragraph.runs_on = True
            elif name in ("p", "pStyle"):
                paragraph.has_hiding_style = value.get("val") in hiding_styles
            elif name == "r":
                paragraph.is_hidden, paragraph.is_raised = paragraph.has_hiding_style, False
            elif name == "rStyle":  # in Word, two styles that both hide cancel each other
                paragraph.is_hidden ^= value.get("val") in hiding_styles
            elif name == "vanish":
                paragraph.is_hidden = _is_on(value)
            elif name == "vertAlign":
                paragraph.is_raised = value.get("val") == "superscript"
            elif name == "fldChar":
                paragraph.pieces += fields.mark(value.get("fldCharType"))
            elif not (paragraph.is_hidden or fields.is_hidden) and (
                character := _character(name, value)
            ):
                paragraph.pieces.append(character)
        elif kind != END:
            if name == "instrText":
                fields.add_code(value)
            elif name == "t" and not (paragraph.is_hidden or fields.is_hidden):
                paragraph.add(re.sub("[\r\n]", " ", value))
        elif name in _FORMULA_PARTS:
            paragraph.pieces.append(" ")
        elif name == "p" and paragraph.runs_on:
            paragraph.runs_on = False
        elif name == "p" or (name in _CONTAINERS and (paragraph.pieces or paragraph.boxes)):
            done = ["".join(paragraph.pieces), *paragraph.boxes]
            paragraph = _Paragraph()
            if outer:
                outer[-1].boxes += done
            else:
                yield from done
        if kind == END and name == "txbxContent":
            paragraph = outer.pop()


def _shown(events: Iterator[Event]) -> Iterator[Event]:
    """Without what Word does not show. Of deletions, only that of a paragraph's end is left."""
    in_format = has_choice = False
    for event in events:
        kind, name, value = event
        if name == "pPr":
            in_format = kind == START
        elif kind == START:
            is_separator = name in _NOTES and value.get("type", "normal") != "normal"
            # Several forms of one drawing follow each other, for several versions of Word.
            is_repeat = name in ("Choice", "Fallback") and has_choice
            if name in _NOT_SHOWN or is_separator or is_repeat:
                skip_element(events)
                if not (in_format and name in _REMOVED):
                    continue
        elif kind == END and name in ("Choice", "AlternateContent"):
            has_choice = name == "Choice"
        yield event


def _character(name: str, attributes: dict[str, str]) -> str | None:
    """The character that an element stands for. A symbol font's codes stand for none."""
    if name in ("sym", "symEx"):  # the latter is an emoji
        character = chr(int(attributes.get("char", "20"), 16))
        return character if name == "symEx" or character.isprintable() else " "
    if name == "br" and attributes.get("type") in ("page", "column"):
        return None
    return _CHARACTERS.get(name)
