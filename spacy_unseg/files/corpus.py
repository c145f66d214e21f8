"""Documents from files, folders and standard input."""

import atexit
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any

from ..writing import spool
from .annotated import read_conllu, read_docbin
from .options import DEFAULT_OPTIONS, Document, ReadOptions, Record
from .prose.paragraphs import read_prose
from .prose.wrapping import WrapCheck, unwrap
from .raw.formats import Format, detect_format
from .raw.lines import InputFile, open_input, trim
from .raw.listing import Paths, as_paths, list_sources
from .raw.streams import STDIN, Source, is_stream, read_chunks
from .tables.columns import read_table_records
from .tables.json_records import read_json_records

_MAX_JOINED = 1_000_000  # characters; spaCy's default limit for a text


def read_lines(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[Document]:
    """Yield one document for each line of a text file, or for each record, as it is.

    Blank lines are kept, and a skipped record comes out empty, so that output can be
    matched with input by position.
    """
    return (record.document for record in read_records(path, options))


def read_records(
    path: Paths, options: ReadOptions = DEFAULT_OPTIONS, *, prose: bool = False
) -> Iterator[Record]:
    """What `read_lines` yields, each with all the fields of its row.

    With `prose`, HTML and Markdown give their paragraphs, and `options.unwrap` applies.
    """
    for source in list_sources(path):
        with open_input(source, options) as file:
            yield from _read_file(file, detect_format(file), prose=prose, every_row=True)


def read_documents(paths: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[Document]:
    """Yield the documents of a corpus, trimmed, without the blank ones.

    A document is a line, a paragraph of HTML or Markdown, or a record. In a folder of folders,
    it is a whole text file.
    """
    yield from _read_sources(list_sources(paths), options)


def read_once(paths: Paths, options: ReadOptions) -> Iterator[Document]:
    """The documents of a `Corpus`, without its copy of a pipe."""
    return _read_for_training(list_sources(paths), options)


def _read_for_training(sources: Iterable[Source], options: ReadOptions) -> Iterator[Document]:
    check = WrapCheck()
    yield from _read_sources(sources, options, check)
    check.warn()


def _read_sources(
    sources: Iterable[Source], options: ReadOptions, check: WrapCheck | None = None
) -> Iterator[Document]:
    for source in sources:
        with open_input(source, options) as file:
            kind = detect_format(file)
            records = _read_file(file, kind, prose=True, every_row=False, check=check)
            documents: Iterable[Document] = (record.document for record in records)
            if kind is Format.TEXT and source.domain is not None:
                joined = _join_lines(text for text, _ in documents)
                documents = (Document(text, source.domain) for text in joined)
            for document in documents:
                if text := trim(document.text):
                    yield document if text is document.text else Document(text, document.domain)


def _read_file(
    file: InputFile, kind: Format, *, prose: bool, every_row: bool, check: WrapCheck | None = None
) -> Iterator[Record]:
    domain, unwrapping = file.source.domain, prose and file.options.unwrap
    if kind is Format.TEXT:
        lines = read_prose(file) if prose else (line for _, line in file.lines())
        if unwrapping:
            lines = unwrap(lines)
        elif check:
            lines = check.watch(lines)
        for number, text in enumerate(lines, 1):
            yield Record(number, Document(text, domain), ("text",), (text,))
        return
    if kind is Format.JSON:
        records = read_json_records(file)
    elif kind is Format.TABLE:
        records = read_table_records(file, every_row)
    else:
        annotated = read_conllu(file) if kind is Format.CONLLU else read_docbin(file)
        records = (Record(n, d, ("text",), (d.text,)) for n, (d, *_) in enumerate(annotated, 1))
    for record in records:
        text, label = record.document
        if unwrapping or domain:
            text = "\n".join(unwrap(text.split("\n"))) if unwrapping else text
            record = record._replace(document=Document(text, label or domain))
        yield record


def _join_lines(lines: Iterable[str]) -> Iterator[str]:
    """Join a file's lines into one text, or into several if the file is very long."""
    part: list[str] = []
    length = 0
    for line in filter(None, map(trim, lines)):
        if part and length + len(line) > _MAX_JOINED:
            yield "\n".join(part)
            part, length = [], 0
        part.append(line)
        length += len(line) + 1
    yield "\n".join(part)


class Corpus:
    """The documents of `read_documents`, to be read any number of times or pickled.

    A pipe can be read only once, so it is copied to a temporary file on first use.
    That file lasts as long as the process that made it.
    """

    def __init__(self, paths: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> None:
        self.paths = as_paths(paths)
        self.options = options
        self._copies: dict[Path, Path] = {}

    def __iter__(self) -> Iterator[Document]:
        self._copy_pipes()
        sources: list[Source] = []
        for path in self.paths:
            copy = self._copies.get(path)
            sources += [Source.of(path)._replace(path=copy)] if copy else list_sources(path)
        yield from _read_for_training(sources, self.options)

    def __getstate__(self) -> dict[str, Any]:
        self._copy_pipes()
        return self.__dict__

    def __repr__(self) -> str:
        return f"{type(self).__name__}({[str(path) for path in self.paths]}, {self.options})"

    def _copy_pipes(self) -> None:
        for path in self.paths:
            if path not in self._copies and (is_stream(path)):
                identity = sys.stdin if path == STDIN else path.stat().st_ino
                self._copies[path] = _copy_pipe(path, identity)


@cache
def _copy_pipe(path: Path, identity: object) -> Path:
    """Copy a pipe once, for all the corpora that a config makes of it."""
    stack = ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(spool(read_chunks(Source.of(path)), "pipe"))
