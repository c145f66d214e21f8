"""From the lines of pages to paragraphs, without the headers, footers and page numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from statistics import median

from ..prose.wrapping import join_lines
from .pages import Line

_MARGIN, _MARGIN_LINES = 0.15, 3  # where a header or footer can be: a share of the page, and lines
_PAGE_NUMBER = re.compile(
    r"[-–—·\s]*(\d{1,4}( ?/ ?\d+)?|[ivx]{1,5}|page \d+( of \d+)?|第 ?\d+ ?[页頁].{0,12})[-–—·\s]*",
    re.I,
)
_ENDS_SENTENCE = re.compile(r"[。！？!?…：:；.][”’」』）)\"']*$")
_HYPHEN = re.compile("[\x02\ufffe]")  # as PDFium marks one at the end of a line

# Lengths in font sizes
_NARROWEST = 10  # column
_RAGGED = 2  # what a full line may lack, as no line begins with punctuation
_INDENT = 0.8
_SPACING = 1.25  # times the step within a paragraph, above which a step is between two


def paragraphs(pages: list[list[Line]]) -> Iterator[str]:
    """A paragraph goes on across columns and pages."""
    paragraph: list[Line] = []
    pages = _without_margins(pages)
    lines = [line for page in pages for line in page]
    page_ends = set(accumulate(map(len, pages)))
    steps = [b.depth - a.depth for a, b in pairwise(lines) if b.depth > a.depth]
    leading = median(steps) if steps else 0.0
    for end, line in enumerate(lines, 1):
        paragraph.append(line)
        if not (
            end < len(lines)
            and _is_full(line, lines[max(0, end - 3) : end + 2])
            and (end in page_ends or _is_next_on_page(line, lines[end]))
            and _goes_on(paragraph, lines[end], leading)
        ):
            text = join_lines(line.text for line in paragraph)
            yield _HYPHEN.sub("-", re.sub(f"{_HYPHEN.pattern}(?=[a-z])", "", text))
            paragraph = []


def _is_full(line: Line, near: list[Line]) -> bool:
    """Whether it reaches the right edge of its column, as the lines around it show that edge."""
    width = line.right - line.left
    column = [other for other in near if other.left < line.right and other.right > line.left]
    edge = max((other.right for other in column if _same_font(line, other)), default=line.right)
    # Latin words are not divided, and prose may be wrapped after a number of characters.
    is_ragged = re.search("[!-~]", line.text) and not _ENDS_SENTENCE.search(line.text)
    room = max(_RAGGED * line.size, width / 4 if is_ragged else 0)
    return not line.is_row and width >= _NARROWEST * line.size and line.right >= edge - room


def _is_next_on_page(line: Line, after: Line) -> bool:
    """Whether it is below the line, or in the next column."""
    return after.depth > line.depth or after.left > line.right


def _goes_on(paragraph: list[Line], after: Line, leading: float) -> bool:
    """After a full stop, only the layout tells. `leading` is the usual step from line to line."""
    line, is_first = paragraph[-1], len(paragraph) == 1
    step, is_closed = after.depth - line.depth, bool(_ENDS_SENTENCE.search(line.text))
    if not is_first and line.depth > paragraph[-2].depth:
        widest_step = _SPACING * (line.depth - paragraph[-2].depth)
    else:
        widest_step = (_SPACING if is_closed else 2) * leading
    if after.is_row or not _same_font(line, after) or step > widest_step:
        return False
    indent = (after.left - line.left) / line.size
    if not is_closed:  # a list's items hang, so that their second line is indented
        return is_first or step < 0 or indent < _INDENT
    is_wrapped = not is_first or indent < -_INDENT
    return is_wrapped and indent < _INDENT and not after.text[0].isdigit()


def _same_font(line: Line, other: Line) -> bool:
    return 0.85 * line.size <= other.size <= line.size / 0.85


def _without_margins(pages: list[list[Line]]) -> list[list[Line]]:
    """A header or footer recurs in one place, on three pages, or on two of a short file."""
    sizes = [line.size for page in pages for line in page]
    body = median(sizes) if sizes else 0.0
    keys = [
        {line: _keys(line, number, body) for line in _outermost(page)}
        for number, page in enumerate(pages)
    ]
    counts = Counter(key for page in keys for key in set().union(*page.values()))
    least = 2 if len(pages) <= 4 else 3

    def is_margin(line: Line, own: set[tuple[str, int]]) -> bool:
        is_number = _PAGE_NUMBER.fullmatch(line.text) and not _ENDS_SENTENCE.search(line.text)
        return bool(is_number) or any(counts[key] >= least for key in own)

    return [
        [line for line in page if not (line in outer and is_margin(line, outer[line]))]
        for page, outer in zip(pages, keys, strict=True)
    ]


def _outermost(page: list[Line]) -> list[Line]:
    ordered = sorted(page, key=lambda line: line.depth)
    top = [line for line in ordered[:_MARGIN_LINES] if line.depth < _MARGIN]
    return top + [line for line in ordered[-_MARGIN_LINES:] if line.depth > 1 - _MARGIN]


def _keys(line: Line, page: int, body: float) -> set[tuple[str, int]]:
    """What a header shares with those of other pages: its place, and its text or its form.

    A number at either end may count the pages, but not in a sentence or a large heading.
    """
    text = line.text
    forms = [text]
    if not _ENDS_SENTENCE.search(text) and line.size <= 1.15 * body:
        numbers = list(re.finditer(r"\d{1,5}", text))
        for found in numbers[:1] + numbers[-2:]:
            forms.append(f"{text[: found.start()]}<{int(found[0]) - page}>{text[found.end() :]}")
    return {("".join(form.split()), round(100 * line.depth)) for form in forms}
