"""One reader for corpora, segmented text, word lists and dictionaries."""

import csv
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TextIO

from .options import Document, ReadOptions

MAX_ENTRY_LENGTH = 100
_DEFAULTS = ReadOptions()
Paths = str | Path | Iterable[str | Path]


def _paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | Path) else [Path(p) for p in paths]


def _lines(path: str | Path, options: ReadOptions) -> Iterator[str]:
    if str(path) == "-":
        yield from (line.rstrip("\r\n") for line in sys.stdin)
        return
    with open(path, encoding=options.encoding or "utf-8-sig") as stream:
        yield from (line.rstrip("\n") for line in stream)


def list_files(paths: Paths) -> list[Path]:
    return [
        file
        for path in _paths(paths)
        for file in (sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else [path])
    ]


def read_lines(path: str | Path, options: ReadOptions = _DEFAULTS) -> Iterator[Document]:
    for line in _lines(path, options):
        if not str(path).endswith(".jsonl"):
            yield Document(line)
        elif line.strip():
            record = json.loads(line)
            yield Document(
                record[options.text_field or "text"], record.get(options.domain_field or "domain")
            )


def read_documents(paths: Paths, options: ReadOptions = _DEFAULTS) -> Iterator[Document]:
    for file in list_files(paths):
        yield from (doc for doc in read_lines(file, options) if doc.text.strip())


class Corpus:
    def __init__(self, paths: Paths, options: ReadOptions = _DEFAULTS) -> None:
        self.paths = _paths(paths)
        self.options = options

    def __iter__(self) -> Iterator[Document]:
        return read_documents(self.paths, self.options)


def read_segmented(path: str | Path, options: ReadOptions = _DEFAULTS) -> Iterator[list[str]]:
    return (doc.text.split() for doc in read_documents(path, options))


def read_word_list(
    path: str | Path, options: ReadOptions = _DEFAULTS
) -> Iterator[tuple[str, int | None]]:
    for word, *rest in read_segmented(path, options):
        yield word, int(rest[0]) if rest and rest[0].isdecimal() else None


def read_user_dict(
    path: str | Path, options: ReadOptions = _DEFAULTS
) -> Iterator[str | tuple[str, ...]]:
    return (word for word, _ in read_word_list(path, options))


def spreadsheet_safe(text: str) -> str:
    return "'" + text if text.startswith(("=", "+", "-", "@")) else text


def write_rows(
    stream: TextIO, header: Sequence[str], rows: Iterable[Sequence[object]], delimiter: str = "\t"
) -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([spreadsheet_safe(c) if isinstance(c, str) else c for c in r] for r in rows)
