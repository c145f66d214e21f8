"""The option --keep-columns."""

from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ..errors import SettingsError
from ..files.options import Record
from ..files.raw.streams import Source
from ..files.tables import json_records
from ..files.tables.rows import write_jsonl, write_table


def kind_of_rows(format: str, output: Path | None, files: list[Path]) -> str:
    """ "jsonl", "tsv" or "csv": by --format, or else the name of the output or the input."""
    if format in ("jsonl", "tsv"):
        return format
    if format not in ("text", "table"):
        raise SettingsError(
            "--keep-columns writes CSV, TSV or JSONL. Drop --format, and name the output so."
        )
    for suffix in (Source.of(path).suffix for path in filter(None, (output, files[0]))):
        if suffix in json_records.SUFFIXES:
            return "jsonl"
        if suffix in (".csv", ".tsv"):
            return suffix[1:]
    return "csv"


def write_back(
    stream: TextIO,
    results: Iterable[tuple[Record, list[str]]],
    kind: str,
    name: str,
    separator: str,
) -> None:
    """In a table, the items of a result share one cell, with `separator` between them."""
    if kind == "jsonl":
        write_jsonl(stream, results, name)
    else:
        cells = ((record, separator.join(items)) for record, items in results)
        write_table(stream, cells, name, "\t" if kind == "tsv" else ",")
