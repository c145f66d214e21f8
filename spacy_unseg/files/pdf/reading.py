"""Reading a PDF within the limits, and saying what it has that cannot be read."""

import json
import re
import subprocess
import sys
import unicodedata
import warnings
from collections.abc import Generator, Iterator

from ...errors import InputError, UnsegWarning
from ..office.limits import SizeLimit, reading
from ..options import MAX_PDF_MEMORY, MAX_PDF_TEXT
from ..prose.wrapping import without_letter_spacing
from ..raw.streams import Source
from . import pages
from .layout import paragraphs
from .pages import Line, Page

_LINE_BYTES = 50  # what a line counts toward the limit, beside its text
_UNREADABLE = re.compile("[\0-\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
# A font has one glyph for a character and its radical, and many PDFs name the radical.
_RADICALS = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0x2E80, 0x2FD6)}
_RADICALS |= dict(
    zip(
        map(ord, "⺠⻁⻄⻅⻆⻉⻋⻓⻔⻘⻙⻚⻛⻜⻝⻢⻣⻤⻥⻦⻧⻨⻩⻬⻮⻰⻳"),
        "民虎西见角贝车长门青韦页风飞食马骨鬼鱼鸟卤麦黄齐齿龙龟",
        strict=True,
    )
)


def read_paragraphs(source: Source, skip_bad: bool) -> Generator[str, None, None]:
    """In a folder, and with `skip_bad`, a file that cannot be read is left out with a warning."""
    try:
        found = _read(source)
    except InputError as error:
        if not skip_bad and source.size is None:
            raise
        warnings.warn(f"Left out a file. {error}", UnsegWarning, stacklevel=2)
    else:
        yield from found


def _read(source: Source) -> list[str]:
    limit, read, unread = SizeLimit(source, MAX_PDF_TEXT), [], []
    with reading(source):
        for number, (lines, has_image) in enumerate(_pages(source), 1):
            text = "".join(line.text for line in lines)
            limit.add(len(text.encode("utf-8", "replace")) + _LINE_BYTES * len(lines))
            is_garbled = 3 * len(_UNREADABLE.findall(text)) > len(text)
            if is_garbled or (has_image and not text):
                unread.append(number)
            read.append([] if is_garbled else list(map(_tidy, lines)))
    found = list(filter(None, paragraphs(read)))
    remedy = "Run OCR on it first, for example with OCRmyPDF."
    if not found:
        raise InputError(f"{source.name} has no text to read. It may be a scan. {remedy}")
    if unread:
        warnings.warn(
            f"{source.name}: there is no text to read on {len(unread):,} of its {len(read):,} "
            f"pages, such as page {unread[0]}. It may be partly a scan. {remedy}",
            UnsegWarning,
            stacklevel=2,
        )
    return found


def _tidy(line: Line) -> Line:
    """A rare character may come as two halves. Private characters are mostly bullets."""
    text = line.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = _UNREADABLE.sub(" ", text.translate(_RADICALS))
    return line._replace(text=text if line.is_row else without_letter_spacing(text))


def _pages(source: Source) -> Iterator[Page]:
    if getattr(sys, "frozen", False):  # such an app has no Python to start
        yield from pages.read_pages(str(source.path))
        return
    command = [sys.executable, pages.__file__, str(source.path), str(MAX_PDF_MEMORY)]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        try:
            for page in map(json.loads, process.stdout or ()):
                if isinstance(page, str):
                    raise ValueError(page)
                yield Page([Line(*line) for line in page[0]], page[1])
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise InputError(
            f"Cannot read {source.name}: it is damaged, or unpacks to more than the limit of "
            f"{MAX_PDF_MEMORY / 1e6:,.0f} MB of memory. Split it, or save it as text."
        )
