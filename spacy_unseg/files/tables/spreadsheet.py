"""Write CSV and TSV in which text stays text when a spreadsheet opens it."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

# Apostrophes that are there already count in, so that the escape can always be undone.
_CONVERTED = re.compile(
    r"""'*(?: [\t\r\n] | \s*[-=+@－＝＋＠]                     # a formula
            | \s*[(.$¥￥€£]?\d[-+\d\s.,:/%)e]*(?:[ap]m)?\Z    # a number, a date or a time
            | (?:\d+年)?\d+月(?:\d+日)?\Z
            | (?:true|false)\Z | \#(?:n/a|[\w/]+[!?])\Z )""",
    re.IGNORECASE | re.VERBOSE,
)


class Verbatim(str):
    """A cell that is meant to become a number or a date."""


def spreadsheet_safe(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run or turn into a value."""
    return "'" + text if _CONVERTED.match(text) else text


def unescape(cell: str) -> str:
    """Undo `spreadsheet_safe`."""
    return cell[1:] if cell.startswith("'") and _CONVERTED.match(cell, 1) else cell


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not isinstance(cell, Verbatim)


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
        risky = any(isinstance(cell, str) and re.search(r"[\r,;\t]", cell) for cell in cells)
        (quoting if risky else plain).writerow(cells)
