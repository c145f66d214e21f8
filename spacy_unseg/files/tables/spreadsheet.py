"""Write CSV and TSV in which text stays text when a spreadsheet opens it."""

import csv
import datetime
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, TextIO

from ..options import Typed

# Apostrophes that are there already count in, so that the escape can always be undone.
_CONVERTED = re.compile(
    r"""'*(?: [\t\r\n] | \s*[-=+@－＝＋＠]                     # a formula
            | \s*[(.$¥￥€£]?\d[-+\d\s.,:/%)e]*(?:[ap]m)?\Z    # a number, a date or a time
            | (?:\d+年)?\d+月(?:\d+日)?\Z
            | (?:true|false)\Z | \#(?:n/a|[\w/]+[!?])\Z )""",
    re.IGNORECASE | re.VERBOSE,
)
# What a spreadsheet turns into a value without loss: a short number, or a date with its year.
_VALUE = re.compile(
    r"-?(0|[1-9]\d{0,10})(\.\d{1,17})?%?|\d{4}[-/]\d\d?[-/]\d\d?[ T\d:.]*|\d\d?:\d\d[:\d]*"
)
_NEEDS_QUOTES = re.compile(r'\r|[,;\t][\s"]*[-=+@－＝＋＠]')
_PARSERS = (int, float, datetime.date.fromisoformat, datetime.datetime.fromisoformat)


def as_value(text: str) -> str:
    """Mark text that may become a number or a date. It gets a value that reads the same, if any."""
    if not _VALUE.fullmatch(text):
        return text
    for parse in _PARSERS:
        with suppress(ValueError):
            if str(value := parse(text)) == text:
                return Typed.of(text, value)
    return Typed.of(text, text)


def spreadsheet_safe(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run or turn into a value."""
    return "'" + text if _CONVERTED.match(text) else text


def unescape(cell: str) -> str:
    """Undo `spreadsheet_safe`."""
    return cell[1:] if cell.startswith("'") and _CONVERTED.match(cell, 1) else cell


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not isinstance(cell, Typed)


def write_rows(
    stream: TextIO,
    header: Sequence[str] | None,
    rows: Iterable[Sequence[Any]],
    delimiter: str = "\t",
) -> None:
    """Write a table. Strings are kept as text, so pass numbers as numbers."""
    plain = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    quoting = csv.writer(
        stream, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC
    )
    if header:
        plain.writerow(map(spreadsheet_safe, header))
    for row in rows:
        cells = [spreadsheet_safe(cell) if _is_text(cell) else cell for cell in row]
        # The csv module quotes only the line end that it writes, and a spreadsheet
        # may split at another separator than ours, which would bare a formula.
        risky = any(isinstance(cell, str) and _NEEDS_QUOTES.search(cell) for cell in cells)
        (quoting if risky else plain).writerow(cells)
