"""The lines of a PDF's pages, from PDFium.

This runs as a script, and prints a page a line as JSON. PDFium unpacks a page whole and without a
limit, and is not safe for threads, so it gets a process of its own. It imports nothing of ours.
"""

import json
import math
import re
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any, NamedTuple

# PDFium marks a hyphen at the end of a line, and joins the next line to it.
_LINE = re.compile(r"\S[^\r\n\x02\ufffe]*[\x02\ufffe]?")
_GAP = re.compile(r"(?<=\S) +(?=\S)")
_CELL_GAP = 1.5  # times the font's size


class Line(NamedTuple):
    """Lengths are shares of the page's width, with the page turned so that the text runs right."""

    text: str
    left: float
    right: float
    depth: float  # below the top, as a share of the page's height
    size: float  # of its font
    is_row: bool  # of a table: it has wide gaps


class Page(NamedTuple):
    lines: list[Line]
    has_image: bool


def read_pages(path: str) -> Iterator[Page]:
    import pypdfium2

    with closing(pypdfium2.PdfDocument(path)) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                images = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
                yield Page(list(_lines(text, page.get_bbox())), any(True for _ in images))


def _lines(page: Any, frame: tuple[float, ...]) -> Iterator[Line]:
    from pypdfium2.raw import FPDFText_GetUnicode

    # `get_text_range` leaves out some characters, so that its offsets are not those of the boxes.
    codes = (FPDFText_GetUnicode(page.raw, index) for index in range(page.count_chars()))
    text = "".join(chr(code) if 0 < code <= sys.maxunicode else "\ufffd" for code in codes)
    spans = [(line.start(), line.start() + len(line[0].rstrip())) for line in _LINE.finditer(text)]
    if not spans:
        return
    start, end = max(spans, key=lambda span: span[1] - span[0])
    turns = _quarter_turns(page.get_charbox(start, True), page.get_charbox(end - 1, True))
    edge, foot, other_edge, head = _turned(frame, turns)
    width, height = other_edge - edge or 1, head - foot or 1

    def box(index: int) -> tuple[float, ...]:
        return _turned(page.get_charbox(index, True), turns)

    for start, end in spans:
        middle = (start + end) // 2
        size = sorted(_font_size(page, index) for index in (start, middle, end - 1))[1]
        gaps = (gap.span() for gap in _GAP.finditer(text, start, end))
        is_row = any(box(after)[0] - box(at - 1)[2] > _CELL_GAP * size for at, after in gaps)
        _, bottom, _, top = box(start)
        yield Line(
            text[start:end],
            (box(start)[0] - edge) / width,
            (box(end - 1)[2] - edge) / width,
            (head - (top + bottom) / 2) / height,
            size / width,
            is_row,
        )


def _font_size(page: Any, index: int) -> float:
    from pypdfium2.raw import FS_MATRIX, FPDFText_GetFontSize, FPDFText_GetMatrix

    FPDFText_GetMatrix(page.raw, index, scale := FS_MATRIX())
    return abs(FPDFText_GetFontSize(page.raw, index)) * math.hypot(scale.c, scale.d) or 1.0


def _quarter_turns(first: tuple[float, ...], last: tuple[float, ...]) -> int:
    """How often to turn a line to the left, from the boxes of its ends, until it runs right."""
    across, up = last[0] - first[0], last[1] - first[1]
    return 0 if abs(across) >= abs(up) else 1 if up < 0 else 3


def _turned(box: tuple[float, ...], turns: int) -> tuple[float, ...]:
    for _ in range(turns):
        left, bottom, right, top = box
        box = -top, left, -bottom, right
    return box


def _main(path: str, memory: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (int(memory), int(memory)))
    try:
        for page in read_pages(path):
            print(json.dumps(page))
    except (RuntimeError, OSError, ImportError) as error:  # PDFium's errors are of the first kind
        print(json.dumps(str(error)))


if __name__ == "__main__":
    _main(*sys.argv[1:])
