"""What a user sees of any command: output, tables, warnings and errors."""

import bz2
import functools
import gzip
import io
import lzma
import os
import signal
import sys
import threading
import unicodedata
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, NoReturn, TextIO

import typer

from ..errors import SettingsError, UnsegError, UnsegWarning
from ..files.raw.listing import walk
from ..files.raw.pipelines import is_pipeline, pipeline_files
from ..files.raw.streams import Source
from ..progress import notify
from ..writing import descriptor_of, is_redirected_to, naming, refuse_overwriting, write_whole

_COMPRESSORS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),
    ".bz2": functools.partial(bz2.BZ2File, mode="wb"),
    ".xz": functools.partial(lzma.LZMAFile, mode="wb"),
}
_NOT_WRITTEN = (
    ".xlsx .xlsm .xlsb .xls .ods .et .docx .doc .odt .wps .rtf .pdf .parquet .feather .arrow "
    ".zip .7z .rar .tar .tgz .zst .lz4 .lzma"
).split()


def as_command(main: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command so that it writes UTF-8, and a fault ends in one message and status 1."""

    @functools.wraps(main)
    def command(*args: Any, **kwargs: Any) -> None:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            with _plain_warnings(), _clean_termination():
                main(*args, **kwargs)
            with naming("standard output"):
                sys.stdout.flush()
        except BrokenPipeError:
            _drop_output()
        except UnsegError as error:
            _fail(str(error))
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            _fail(f"{where}{error.strerror or error}")
        except MemoryError:
            _fail("Out of memory. Try a smaller input.")

    return command


def _fail(message: str) -> NoReturn:
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()
    notify(f"Error: {message}")
    raise typer.Exit(1)


def _drop_output() -> None:
    """Keep Python from failing once more when it flushes standard output on exit."""
    with suppress(io.UnsupportedOperation):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("default", UnsegWarning)
        warnings.showwarning = lambda message, *_, **__: notify(f"Warning: {message}")
        yield


@contextmanager
def _clean_termination() -> Iterator[None]:
    """Let `kill` unwind the stack as Ctrl-C does, so that temporary files go."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


@contextmanager
def open_output(
    path: Path | None, *inputs: str | Path | None, format: str | None = None
) -> Iterator[TextIO]:
    """Standard output, or a UTF-8 file that is written whole or not at all.

    `inputs` are the files and folders that the command reads. None of them is ever replaced.
    A name that ends in .gz, .bz2 or .xz compresses the file. The name .xlsx needs a `format`.
    """
    if path is None or str(path) == "-" or descriptor_of(path) == 1:
        for file in map(Path, filter(None, inputs)):  # in a folder, the reader leaves it out
            if is_redirected_to(file, [1]):
                name = "standard input" if str(file) == "-" else f"the input {file}"
                raise SettingsError(f"The output is redirected to {name}. Name another output.")
        with naming("standard output"):
            yield sys.stdout
            sys.stdout.flush()
        return
    if (suffix := Source.of(path).suffix) == ".xlsx" and format:
        if format != "xlsx":
            notify(f"Warning: {path} gets the format {format}, so Excel will not open it.")
    elif suffix in _NOT_WRITTEN:
        raise SettingsError(
            f"Cannot write {path}: the output is text, and a {suffix} file is not. Name it .txt, "
            ".tsv, .csv or .jsonl, and add .gz to compress it."
        )
    refuse_overwriting([path], _files_in(inputs))
    compress = _COMPRESSORS.get(path.suffix.lower(), nullcontext)
    with write_whole(path) as whole, compress(whole) as binary:
        stream = io.TextIOWrapper(binary, "utf-8", "backslashreplace", "\n", write_through=True)
        try:
            yield stream
        finally:
            stream.detach()


def _files_in(inputs: Iterable[str | Path | None]) -> Iterator[Path]:
    for path in map(Path, filter(None, inputs)):
        if is_pipeline(path):
            yield from pipeline_files(path)
        elif path.is_dir():
            yield from walk(path)
        else:
            yield path


def format_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, left: Collection[int] = (0,)
) -> str:
    """Line up columns, also of Chinese. Those not numbered in `left` are set flush right."""
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]

    def pad(column: int, cell: str) -> str:
        gap = " " * (widths[column] - _width(cell))
        return cell + gap if column in left else gap + cell

    return "\n".join("  ".join(pad(*cell) for cell in enumerate(row)).rstrip() for row in cells)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)
