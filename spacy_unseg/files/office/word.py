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
        for part in (body, *notes):
            yield from _paragraphs(parts.events(part))


@dataclass
class _Paragraph:
    pieces: list[str] = field(default_factory=list)
    boxes: list[str] = field(default_factory=list)  # the paragraphs of its text boxes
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


def _paragraphs(events: Iterator[Event]) -> Iterator[str]:
    """A text box follows the paragraph that holds it."""
    outer: list[_Paragraph] = []
    paragraph = _Paragraph()
    codes: list[str] = []  # of the fields whose result has not begun
    for kind, name, value in _shown(events):
        if kind == START:
            if name == "txbxContent":
                outer.append(paragraph)
                paragraph = _Paragraph()
            elif name in _REMOVED:
                paragraph.runs_on = True
            elif name in ("r", "vanish"):
                is_on = value.get("val") not in ("0", "false", "off")
                paragraph.is_hidden = name == "vanish" and is_on
                paragraph.is_raised = False
            elif name == "vertAlign":
                paragraph.is_raised = value.get("val") == "superscript"
            elif name == "fldChar":
                if value.get("fldCharType") == "begin":
                    codes.append("")
                elif codes and (ruby := _RUBY_FIELD.fullmatch(codes.pop())):
                    paragraph.pieces.append(ruby[1] if value.get("fldCharType") == "end" else "")
            elif not paragraph.is_hidden and (character := _character(name, value)):
                paragraph.pieces.append(character)
        elif kind != END:
            if name == "instrText" and codes:
                codes[-1] = (codes[-1] + value)[:_LONGEST_RUBY_FIELD]
            elif name == "t" and not paragraph.is_hidden:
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
    if name == "sym":
        character = chr(int(attributes.get("char", "20"), 16))
        return character if character.isprintable() else " "
    if name == "br" and attributes.get("type") in ("page", "column"):
        return None
    return _CHARACTERS.get(name)
