"""Writing a table or JSONL back, row for row, with one more column."""

import json
import re
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import Any, TextIO

from ...errors import InputError
from ..options import Record
from .fields import listed
from .spreadsheet import Verbatim, unescape, write_rows

# What a spreadsheet turns into a value without loss: a short number, or a date with its year.
_VALUE = re.compile(
    r"-?(0|[1-9]\d{0,10})(\.\d{1,17})?%?|\d{4}[-/]\d\d?[-/]\d\d?[ T\d:.]*|\d\d?:\d\d[:\d]*"
)


def write_jsonl(stream: TextIO, results: Iterable[tuple[Record, Any]], name: str) -> None:
    for record, result in results:
        fields = dict(
            zip(_distinct([*record.names, name]), [*_padded(record), result], strict=True)
        )
        print(json.dumps(fields, ensure_ascii=False), file=stream)


def write_table(
    stream: TextIO, results: Iterable[tuple[Record, str]], name: str, delimiter: str
) -> None:
    """The first record has the columns. A byte-order mark tells Excel that this is UTF-8."""
    results = iter(results)
    if (first := next(results, None)) is None:
        return
    columns = _distinct(first[0].names)

    def row(record: Record, result: str) -> list[Any]:
        fields = dict(zip(_distinct(record.names), _padded(record), strict=True))
        if new := [key for key in fields if key not in columns]:
            raise InputError(
                f"The record at line {record.line} has fields that the first one lacks: "
                f"{listed(new)}. Give one file at a time, or write JSONL with --format jsonl."
            )
        return [*(_cell(fields.get(key), record.document.text) for key in columns), result]

    stream.write("\ufeff")
    rows = (row(*item) for item in chain([first], results))
    write_rows(stream, _distinct([*columns, name]), rows, delimiter)


def _padded(record: Record) -> list[Any]:
    return [*record.values, *[""] * len(record.names)][: len(record.names)]


def _distinct(names: Sequence[str]) -> list[str]:
    """A name that is taken gets a number, so that no column replaces another."""
    taken: dict[str, None] = {}
    for name in names:
        candidates = chain([name], (f"{name}_{n}" for n in count(2)))
        taken[next(each for each in candidates if each not in taken)] = None
    return list(taken)


def _cell(value: Any, text: str) -> Any:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    if not isinstance(value, str):
        return value
    return Verbatim(value) if value != text and _VALUE.fullmatch(value) else unescape(value)
