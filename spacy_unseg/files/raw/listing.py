"""Find the files of a corpus, and the domains that their folders stand for."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

from ...errors import InputError, UnsegWarning
from ...writing import is_redirected_to
from ..office import limits as office
from .charsets import detect_encoding
from .pipelines import is_pipeline, pipeline_files
from .streams import STDIN, Source, binary_kind, is_docbin, read_chunks

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_STRAY = re.compile(
    r"\..*|~\$.*|.*~|__macosx|__pycache__|thumbs\.db|desktop\.ini|(readme|licen[cs]e)(\.\w+)?",
    re.IGNORECASE,
)


def as_paths(paths: Paths) -> list[Path]:
    """Make a list of one path or several."""
    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if "" in given:  # which Path would take for the current folder
        raise InputError("A path is empty. Name a file, a folder, or - for standard input.")
    return [Path(path) for path in given]


def list_files(paths: Paths) -> list[Path]:
    """List the corpus files: paths in the order given, and a folder's files by name."""
    return [source.path for source in list_sources(paths)]


def list_sources(paths: Paths) -> list[Source]:
    """List the corpus files with their domains. Every path is checked before any is read."""
    sources = []
    for path in as_paths(paths):
        try:
            if path != STDIN and path.is_dir():
                sources += _list_folder(path)
            elif path == STDIN or path.exists():
                sources.append(Source.of(path))
            else:
                raise InputError(f"{path} does not exist. Check the path.")
        except OSError as error:
            raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from None
    return sources


def _list_folder(folder: Path) -> list[Source]:
    sources, others = [], []
    for path in walk(folder):
        top, *below = path.relative_to(folder).parts
        source = Source(path, str(path), _decode_name(top) if below else None)
        if is_redirected_to(path):
            warnings.warn(f"Left out {path}, as the output goes there.", UnsegWarning, stacklevel=2)
        elif path.is_file() and _is_readable(source):
            sources.append(source._replace(size=path.stat().st_size))
        else:
            others.append(source.name)
    named = ", ".join(others[:3]) + (", ..." if len(others) > 3 else "")
    if any(name.lower().endswith(office.SUFFIXES) for name in others):
        named += ' (for Excel, PDF and Parquet: pip install "spacy-unseg[files]")'
    if not sources:
        found = f", only {named}" if others else ""
        raise InputError(f"The folder {folder} holds no text files{found}. Check the path.")
    if others:
        message = f"Left out what is not text in {folder} ({len(others):,}): {named}"
        warnings.warn(message, UnsegWarning, stacklevel=2)
    return sources


def walk(folder: Path, seen: set[Path] | None = None) -> Iterator[Path]:
    """The files in and below a folder, by name, without stray ones and saved pipelines."""
    seen = seen or set()
    seen.add(folder.resolve())
    saved = {folder / path.relative_to(folder).parts[0] for path in pipeline_files(folder)}
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        if _STRAY.fullmatch(path.name) or path in saved:
            continue
        if not path.is_dir():
            yield path
        elif path.resolve() not in seen and not is_pipeline(path):  # links can form a loop
            yield from walk(path, seen)


def _is_readable(source: Source) -> bool:
    if source.suffix in office.SUFFIXES:
        return office.has_library(source)
    with closing(read_chunks(source, 4096)) as chunks:
        head = next(chunks, b"")
    return source.suffix == ".spacy" or is_docbin(head) or not binary_kind(head, source.suffix)


def _decode_name(name: str) -> str:
    """Read a folder's name, which is often in GBK after an archive from Windows is unpacked."""
    if not re.search("[\udc80-\udcff]", name):
        return name
    raw = os.fsencode(name)
    return raw.decode(detect_encoding(raw) or "utf-8", "backslashreplace")
