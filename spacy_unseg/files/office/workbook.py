"""Writing a table as an Excel workbook."""

import datetime
import io
import re
from collections.abc import Iterable, Sequence
from contextlib import closing
from decimal import Decimal
from importlib.util import find_spec
from itertools import chain, islice
from typing import Any, BinaryIO

from ...errors import SettingsError, missing_extra
from ..options import Typed

_MAX_ROWS, _MAX_CHARACTERS, _MAX_NUMBER = 1_048_576, 32_767, 10**15  # Excel's limits
_SAMPLE, _WIDEST = 100, 60  # rows by which the columns' widths are set, and the largest width
# What XML cannot hold, and the start of text that would be taken for an escape.
_ESCAPED = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(stream: BinaryIO, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """One sheet, whose header stays in view. No string becomes a formula."""
    if not find_spec("openpyxl"):
        raise missing_extra("files", "Writing .xlsx needs a library")
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    rows = iter(rows)
    first = [columns, *islice(rows, _SAMPLE)]
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    sheet.freeze_panes = "A2"
    for number, cells in enumerate(zip(*first, strict=True), 1):
        width = max(len(str(cell).encode("gb18030", "replace")) for cell in cells)
        sheet.column_dimensions[get_column_letter(number)].width = min(width + 3, _WIDEST)

    def text_cell(text: str, row: int) -> Any:
        text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
        if len(text.encode("utf-16-le")) > 2 * _MAX_CHARACTERS:
            raise _too_large(f"{_MAX_CHARACTERS:,} characters in a cell, and row {row:,} has more")
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        return cell

    with closing(sheet):
        for number, row in enumerate(chain(first, rows), 1):
            if number > _MAX_ROWS:
                raise _too_large(f"{_MAX_ROWS:,} rows, and the table has more")
            values = map(_value, row)
            sheet.append([text_cell(v, number) if isinstance(v, str) else v for v in values])
    workbook.save(whole := io.BytesIO())  # a zip archive is written out of order
    stream.write(whole.getbuffer())


def _value(cell: Any) -> Any:
    """What Excel can hold exactly is kept, and the rest is text."""
    value = cell.value if isinstance(cell, Typed) else cell
    if value is None or value == "":
        return None
    if isinstance(value, int | float | Decimal):
        is_exact = abs(float(value) if isinstance(value, Decimal) else value) < _MAX_NUMBER
    else:
        is_date = isinstance(value, datetime.date | datetime.time | datetime.timedelta)
        is_exact = (
            is_date and not getattr(value, "tzinfo", None) and getattr(value, "year", 1900) >= 1900
        )
    return value if is_exact else str(cell)


def _too_large(limit: str) -> SettingsError:
    return SettingsError(f"Excel holds at most {limit}. Write .csv or .jsonl instead.")
