"""The rows of a Parquet file, as text."""

import json
import math
from collections.abc import Iterator
from typing import Any

from ..office.limits import SizeLimit, reading
from ..options import MAX_LINE_LENGTH, Typed
from ..raw.lines import TOO_LONG, BadRecord, InputFile
from ..raw.streams import Source
from . import fields

BINARY = "<binary>"  # stands for a cell that is not read

_ROWS_AT_ONCE = 256
_SMALL_FILE = 5_000_000  # bytes; such a file is measured before its first row is given
_VALUE_BYTES = 4  # what even a null counts toward the limit


def read_parquet(file: InputFile) -> tuple[list[str], Iterator[tuple[int, list[str] | None]]]:
    """The names of the columns, and the rows. The names count as line 1."""
    with reading(file.source):
        import pyarrow.parquet

        schema = pyarrow.parquet.read_schema(file.source.path)
    return schema.names, _rows(file, schema.names, _columns_to_read(schema, file))


def _columns_to_read(schema: Any, file: InputFile) -> list[str]:
    """Binary columns hold pictures or sound, unless one is the text, as some writers have it."""
    names, options = schema.names, file.options
    plain = [column.name for column in schema if not _holds(column.type, "binary")]
    if not any(_holds(column.type, "string") for column in schema):
        plain += [column.name for column in schema if not column.type.num_fields]
    for field, usual in (
        (options.text_field, fields.TEXT + fields.WORD),
        (options.domain_field, fields.DOMAIN),
    ):
        if str(field).isdecimal():
            plain += names[int(str(field)) - 1 : int(str(field))]
        elif (index := fields.find(names, fields.chosen(field, usual))) is not None:
            plain.append(names[index])
    return [name for name in dict.fromkeys(names) if name in plain]


def _holds(kind: Any, leaf: str) -> bool:
    if hasattr(kind, "value_type"):
        return _holds(kind.value_type, leaf)
    if kind.num_fields:
        return any(_holds(kind.field(index).type, leaf) for index in range(kind.num_fields))
    return leaf in str(kind)


def _rows(
    file: InputFile, names: list[str], wanted: list[str]
) -> Iterator[tuple[int, list[str] | None]]:
    with reading(file.source):
        if file.source.path.stat().st_size < _SMALL_FILE:
            for _ in _batches(file.source, wanted):
                pass
        number, encoding = 1, file.options.encoding or "utf-8"
        for batch in _batches(file.source, wanted):
            read = dict(zip(batch.schema.names, batch.columns, strict=True))
            unread = [BINARY] * batch.num_rows
            columns = [read[name].to_pylist() if name in read else unread for name in names]
            for values in zip(*columns, strict=True):
                number += 1
                try:
                    cells = [_as_text(value, encoding) for value in values]
                except BadRecord as fault:
                    file.reject(number, fault)
                    yield number, None
                else:
                    yield number, cells


def _batches(source: Source, wanted: list[str]) -> Iterator[Any]:
    """Some columns, a few rows at a time. A batch is measured before its values are made."""
    from pyarrow.parquet import ParquetFile, read_metadata

    metadata = read_metadata(source.path)
    prefixes = tuple(f"{name}." for name in wanted)
    limit, largest, nested = SizeLimit(source, math.inf), 1, set()
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        chunks = map(group.column, range(group.num_columns))
        size = 0
        for chunk in (c for c in chunks if f"{c.path_in_schema}.".startswith(prefixes)):
            limit.add(_VALUE_BYTES * chunk.num_values)
            size += chunk.total_uncompressed_size
            # A single list can repeat a long string without end, so it is left encoded.
            if chunk.path_in_schema not in wanted and chunk.has_dictionary_page:
                nested.add(chunk.path_in_schema)
        SizeLimit(source).add(size)
        largest = max(largest, size)
    # No value is longer than its row group, so a batch of this many rows is within the limit.
    rows = max(1, min(_ROWS_AT_ONCE, int(limit.most // largest)))
    with ParquetFile(source.path, metadata=metadata, read_dictionary=nested) as parquet:
        for batch in parquet.iter_batches(rows, columns=wanted, use_threads=False):
            limit.add(sum(map(_decoded_size, batch.columns)))
            yield batch


def _decoded_size(array: Any) -> int:
    import pyarrow
    from pyarrow import compute, types

    kind = array.type
    if types.is_dictionary(kind) and (_holds(kind, "string") or _holds(kind, "binary")):
        lengths = compute.binary_length(array.dictionary).take(array.indices)
        return compute.sum(lengths).as_py() or 0
    if types.is_struct(kind):
        return sum(map(_decoded_size, array.flatten()))
    if isinstance(array, pyarrow.MapArray):
        return _decoded_size(array.values)
    return _decoded_size(array.flatten()) if kind.num_fields else int(array.nbytes)


def _as_text(value: Any, encoding: str) -> str:
    if isinstance(value, bytes):
        try:
            value = value.decode(encoding)
        except UnicodeError:
            raise BadRecord(
                f"a binary cell is not valid {encoding}. Name its encoding with --encoding, "
                "or another column with --text-field"
            ) from None
    if isinstance(value, str):
        if len(value) > MAX_LINE_LENGTH:
            raise BadRecord(TOO_LONG)
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, list | dict):
        return Typed.of(json.dumps(value, ensure_ascii=False, default=str), value)
    return Typed.of("" if value is None else str(value).removesuffix(" 00:00:00"), value)
