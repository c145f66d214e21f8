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
from .formats import Format, detect_format
from .json_records import read_json_documents
from .lines import open_input, trim
from .listing import Paths, as_paths, list_sources
from .options import DEFAULT_OPTIONS, Document, ReadOptions
from .streams import STDIN, Source, is_stream, read_chunks
from .tables import read_table_documents

_MAX_JOINED = 1_000_000  # characters; spaCy's default limit for a text


def read_lines(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[Document]:
    """Yield one document for each line of a text file, or for each record, as it stands.

    Blank lines are kept, and a skipped record comes out empty, so that output can be
    matched with input by position.
    """
    for source in list_sources(path):
        yield from _read_source(source, options, training=False)


def read_documents(paths: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[Document]:
    """Yield the documents of a corpus, trimmed, without the blank ones.

    A document is a line or a record. In a folder of folders, it is a whole text file.
    """
    yield from _read_sources(list_sources(paths), options)


def _read_sources(sources: Iterable[Source], options: ReadOptions) -> Iterator[Document]:
    for source in sources:
        for document in _read_source(source, options, training=True):
            if text := trim(document.text):
                yield document if text is document.text else Document(text, document.domain)


def _read_source(source: Source, options: ReadOptions, *, training: bool) -> Iterator[Document]:
    with open_input(source, options) as file:
        kind = detect_format(file)
        if kind is Format.TEXT:
            lines = (line for _, line in file.lines())
            for text in _join_lines(lines) if training and source.domain is not None else lines:
                yield Document(text, source.domain)
            return
        if kind is Format.JSON:
            documents = (document for _, document in read_json_documents(file))
        elif kind is Format.TABLE:
            documents = (document for _, document in read_table_documents(file, not training))
        else:
            annotated = read_conllu(file) if kind is Format.CONLLU else read_docbin(file)
            documents = (document for document, _ in annotated)
        for text, domain in documents:
            yield Document(text, domain or source.domain)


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
        yield from _read_sources(sources, self.options)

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
