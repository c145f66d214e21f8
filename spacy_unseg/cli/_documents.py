"""The documents of a command's input, each with the name that the output gives it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from ..files import Document, ReadOptions, list_files, read_documents, read_records
from ..files.options import Record

Name = int | str  # of a document: its number, or its file
PerFile = Annotated[bool, typer.Option("--per-file", help="Take each file as one document.")]


def named_records(
    paths: list[Path], options: ReadOptions, per_file: bool, row_for_row: bool = False
) -> Iterator[tuple[Name, Record]]:
    """A blank line keeps its number. A folder is read as it is for training."""
    if per_file:
        for file in list_files(paths):
            text = "\n".join(document.text for document in read_documents(file, options))
            yield str(file), Record(1, Document(text), ["file"], [str(file)])
    elif any(path.is_dir() for path in paths) and not row_for_row:
        yield from ((n, Record(n, d)) for n, d in enumerate(read_documents(paths, options), 1))
    else:
        yield from enumerate(read_records(paths, options, prose=True), 1)
