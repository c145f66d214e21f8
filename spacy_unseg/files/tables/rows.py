"""Writing a table or JSON records back, row for row, with one more column."""

from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any, TextIO

from ...errors import InputError
from ..options import Record
from .fields import listed
from .spreadsheet import as_value, unescape
from .writer import write_jsonl, write_table


def write_back(
    stream: TextIO,
    results: Iterable[tuple[Record, list[str]]],
    name: str,
    separator: str,
    format: str,
) -> None:
    """Outside JSON, the first record has the columns, and `separator` joins a result's items."""
    results = iter(results)
    if format == "jsonl":
        write_jsonl(stream, (_with_result(*item, name) for item in results))
        return
    first = next(results, None)
    columns = _distinct(first[0].names if first else ["text"])

    def row(record: Record, items: list[str]) -> list[Any]:
        fields = _fields(record, format)
        if new := [key for key in fields if key not in columns]:
            raise InputError(
                f"The record at line {record.line} has fields that the first one lacks: "
                f"{listed(new)}. Give one file at a time, or write JSONL with --format jsonl."
            )
        return [*map(fields.get, columns), separator.join(items)]

    rows = (row(*item) for item in chain([first] if first else [], results))
    write_table(stream, _distinct([*columns, name]), rows, format)


def _with_result(record: Record, items: list[str], name: str) -> dict[str, Any]:
    return _fields(record, "jsonl") | {_distinct([*record.names, name])[-1]: items}


def _fields(record: Record, format: str) -> dict[str, Any]:
    """CSV has no types. On the way to it or from it to Excel, a number is told by its looks."""
    guesses = format in ("csv", "tsv") or (format == "xlsx" and record.is_delimited)

    def cell(value: Any) -> Any:
        if type(value) is not str:
            return value
        if record.is_delimited and (text := unescape(value)) != value:
            return text
        return as_value(value) if guesses and value != record.document.text else value

    padded = chain(record.values, [""] * len(record.names))
    return dict(zip(_distinct(record.names), map(cell, padded), strict=False))


def _distinct(names: Sequence[str]) -> list[str]:
    """A name that is taken gets a number, so that no column replaces another."""
    taken: dict[str, None] = {}
    for name in names:
        candidates = chain([name], (f"{name}_{n}" for n in count(2)))
        taken[next(each for each in candidates if each not in taken)] = None
    return list(taken)
