"""How a command writes rows: in the format of --format, or else of the output's name."""

import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from pathlib import Path
from typing import Annotated, Any, TextIO

import typer

from ..errors import SettingsError
from ..files.options import Record
from ..files.tables.rows import write_back
from ..files.tables.writer import FORMATS, format_named, write_table
from ._console import format_table, open_output

Inputs = Iterable[str | Path | None]  # what the command reads, and must not write over
FORMAT_HELP = "What to write. By default, what the output's name asks for."


class Format(str, Enum):
    table = "table"  # lined up for the screen
    csv = "csv"
    tsv = "tsv"
    jsonl = "jsonl"
    xlsx = "xlsx"


TableFormat = Annotated[Format | None, typer.Option(help=FORMAT_HELP)]


def choose_format(format: Enum | None, output: Path | None, default: str = "table") -> str:
    return format.value if format else format_named(output) or default


def output_table(
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    format: str,
    output: Path | None,
    inputs: Inputs,
    *,
    marked: bool = False,
) -> None:
    """Write rows in a format from `choose_format`. They are read only once the output is open."""
    with open_table(format, output, inputs, marked=marked) as stream:
        print_table(stream, columns, rows, format)


def print_table(
    stream: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Any]], format: str
) -> None:
    if format == "table":
        print(_for_the_screen(columns, list(rows)), file=stream)
    else:
        write_table(stream, columns, rows, format)


def output_with_columns(
    results: Iterable[tuple[Record, list[str]]],
    column: str,
    separator: str,
    format: Enum | None,
    output: Path | None,
    files: Sequence[Path],
    inputs: Inputs,
) -> None:
    """The option --keep-columns. If nothing names a format, it is that of the input, or CSV."""
    kind = choose_format(format, output)
    if kind in ("text", "table"):
        kind = format_named(output) or (format_named(files[0]) or "csv").replace("xlsx", "csv")
    if kind not in FORMATS:
        raise SettingsError("--keep-columns writes csv, tsv, jsonl or xlsx. Drop --format.")
    with open_table(kind, output, [*files, *inputs], marked=True) as stream:
        write_back(stream, results, column, separator, kind)


@contextmanager
def open_table(
    format: str, output: Path | None, inputs: Inputs, *, marked: bool = False
) -> Iterator[TextIO]:
    """A CSV file begins with a byte-order mark, by which Excel knows UTF-8.

    `marked` asks for one in TSV and on standard output too.
    """
    with open_output(output, *inputs, format=format) as stream:
        if format == "xlsx" and stream.isatty():
            raise SettingsError("A workbook is binary. Add --output FILE.xlsx, or redirect it.")
        if format == "jsonl" and stream is sys.stdout and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(line_buffering=True)  # its reader may wait for each line
        if (marked and format in ("csv", "tsv")) or (output and format == "csv"):
            stream.write("\ufeff")
        yield stream


def _for_the_screen(columns: Sequence[str], rows: list[Sequence[Any]]) -> str:
    def shown(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell:.2f}"
        return "-" if cell is None else " ".join(str(cell).split())

    texts = [
        place
        for place in range(len(columns))
        if not any(isinstance(row[place], int | float) for row in rows)
    ]
    return format_table(columns, (list(map(shown, row)) for row in rows), left=[0, *texts])
