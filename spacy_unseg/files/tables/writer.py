"""The one writer of tables: CSV, TSV, JSON Lines and Excel."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

from ..office.workbook import write_workbook
from ..options import Typed
from ..raw.streams import Source
from . import json_records
from .spreadsheet import as_value, write_rows

FORMATS = ("csv", "tsv", "jsonl", "xlsx")
_BY_SUFFIX = {
    **{f".{name}": name for name in FORMATS},
    **dict.fromkeys(json_records.SUFFIXES, "jsonl"),
    ".tab": "tsv",
}


def format_named(path: Path | None) -> str | None:
    """The format of tables that a file's name asks for, if any."""
    return _BY_SUFFIX.get(Source.of(path).suffix) if path else None


def write_table(
    stream: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Any]], format: str
) -> None:
    """Write rows as they come. Strings stay text, so pass numbers as numbers, and None for nothing.

    The column `domain` holds labels, and a label such as 0 is written as the input had it.
    """
    if format == "jsonl":
        write_jsonl(stream, (dict(zip(columns, row, strict=True)) for row in rows))
    elif format == "xlsx":
        write_workbook(stream.buffer, columns, _cells(columns, rows))
    else:
        write_rows(stream, columns, _cells(columns, rows), "," if format == "csv" else "\t")


def write_jsonl(stream: TextIO, records: Iterable[Mapping[str, Any]]) -> None:
    for record in records:
        values = {key: _json_value(cell) for key, cell in record.items()}
        stream.write(json.dumps(values, ensure_ascii=False, default=str) + "\n")


def _json_value(cell: Any) -> Any:
    """JSON has no dates and no NaN."""
    value = cell.value if isinstance(cell, Typed) else cell
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, int | float | list | dict | None) else cell


def _cells(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[list[Any]]:
    for row in rows:
        yield [_cell(column, cell) for column, cell in zip(columns, row, strict=True)]


def _cell(column: str, cell: Any) -> Any:
    if isinstance(cell, list | dict):
        return json.dumps(cell, ensure_ascii=False)
    return as_value(cell) if column == "domain" and type(cell) is str else cell
