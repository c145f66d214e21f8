"""Excel, Word and Parquet files, as the CSV or the text that the rest of the reader takes.

Their libraries come with the extra `files`.
"""

import csv
import datetime
import io
import json
import warnings
import zipfile
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..errors import InputError, UnsegError, missing_extra
from .options import MAX_UNPACKED
from .streams import CHUNK_SIZE, Source

TABLES = (".xlsx", ".xlsm", ".parquet")
_LIBRARIES = {".xlsx": "openpyxl", ".xlsm": "openpyxl", ".docx": "docx", ".parquet": "pyarrow"}
SUFFIXES = tuple(_LIBRARIES)
_ROWS_AT_ONCE = 256


def has_library(source: Source) -> bool:
    return find_spec(_LIBRARIES[source.suffix]) is not None


def sheets(source: Source) -> list[Source]:
    """A source for each visible sheet of a workbook. Any other file is one source."""
    if source.suffix not in (".xlsx", ".xlsm"):
        return [source]
    with _reading(source), closing(_open_workbook(source)) as book:
        titles = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return [source._replace(sheet=title, is_later_sheet=n > 0) for n, title in enumerate(titles)]


def convert(source: Source) -> Generator[bytes, None, None]:
    """The file's content in UTF-8, with a byte-order mark."""
    with _reading(source):
        lines: Iterator[str]
        if source.suffix == ".docx":
            lines = (f"{line}\n" for line in _paragraphs(source))
        else:
            lines = _as_csv(_parquet_rows(source) if source.suffix == ".parquet" else _rows(source))
        chunk, total = bytearray("\ufeff".encode()), 0
        for line in lines:
            chunk += line.encode("utf-8", "replace")
            if len(chunk) >= CHUNK_SIZE:
                if source.suffix != ".parquet":  # one shared string can fill many cells
                    _check_size(source, total := total + len(chunk))
                yield bytes(chunk)
                chunk.clear()
        yield bytes(chunk)


@contextmanager
def _reading(source: Source) -> Iterator[None]:
    if not has_library(source):
        raise missing_extra("files", f"{source.name} needs a library that reads {source.suffix}")
    try:
        if source.suffix != ".parquet":
            with zipfile.ZipFile(source.path) as archive:
                _check_size(source, sum(member.file_size for member in archive.infolist()))
        yield
    except UnsegError:
        raise
    except Exception as error:  # each library, and each parser below it, has errors of its own
        raise InputError(
            f"Cannot read {source.name} ({type(error).__name__}: {error!s:.200}). "
            "It may be damaged or have a password. Save it again, or as text or CSV."
        ) from None


def _check_size(source: Source, size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(
            f"{source.name} unpacks to more than the limit of {MAX_UNPACKED // 10**6} MB. "
            "Split it, or save it as text or CSV."
        )


def _open_workbook(source: Source) -> Any:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles, which are not read
        return openpyxl.load_workbook(source.path, read_only=True, data_only=True)


def _rows(source: Source) -> Iterator[Sequence[Any]]:
    """Without the empty cells that end a row, and the empty rows that end the sheet."""
    with closing(_open_workbook(source)) as book:
        sheet, empty, width = book[source.sheet], 0, 0
        sheet.reset_dimensions()  # some programs state them wrongly
        for values in sheet.iter_rows(values_only=True):
            row = list(values)
            while row and row[-1] is None:
                row.pop()
            if row:
                yield from [[None] * width] * empty
                width = max(width, len(row))
                yield row + [None] * (width - len(row))
            empty = 0 if row else empty + 1


def _parquet_rows(source: Source) -> Iterator[Sequence[Any]]:
    from pyarrow.parquet import ParquetFile

    with ParquetFile(source.path) as file:
        for group in range(file.num_row_groups):
            _check_size(source, file.metadata.row_group(group).total_byte_size)
        yield file.schema_arrow.names
        for batch in file.iter_batches(_ROWS_AT_ONCE):
            yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def _paragraphs(source: Source) -> Iterator[str]:
    """All paragraphs in order, those in tables too."""
    import docx
    from docx.oxml.ns import qn

    with Path(source.path).open("rb") as stream:
        body = docx.Document(stream).element.body
    return (paragraph.text.replace("\n", " ") for paragraph in body.iter(qn("w:p")))


def _as_csv(rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, quoting=csv.QUOTE_ALL)
    for row in rows:
        writer.writerow(map(_as_text, row))
        yield buffer.getvalue()
        buffer.seek(buffer.truncate(0))


def _as_text(value: Any) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace")
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value)
