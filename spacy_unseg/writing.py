"""Writing files and folders whole or not at all, and never over an input."""

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from .errors import SettingsError

PARTIAL = ".unseg-partial"  # how the name of everything unfinished begins
_MAX_LINKS = 40


@contextmanager
def staging(folder: Path, target: Path) -> Iterator[Path]:
    """A temporary folder in `folder`. An error about it, or about no file, names `target`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=f"{PARTIAL}-", dir=folder) as name:
            yield Path(name)
    except OSError as error:
        if error.errno and (not error.filename or PARTIAL in str(error.filename)):
            error.filename = str(target)
        raise


def replace_files(folder: Path, old: list[Path], new: Path, aside: Path) -> None:
    """Put the files below `new` in place of the `old` ones of `folder`: all of them, or none.

    A file takes the mode of the one that it replaces. The old ones end up below `aside`.
    """
    incoming = {path: folder / path.relative_to(new) for path in new.rglob("*") if path.is_file()}
    for path, target in incoming.items():
        if target in old:
            with suppress(FileNotFoundError):  # a broken link
                shutil.copymode(target, path)
        elif target.exists() and not any(target in file.parents for file in old):
            raise SettingsError(
                f"{target} is in the way, and no part of what is replaced. Move it."
            )
    moves = [*((path, aside / path.relative_to(folder)) for path in old), *incoming.items()]
    done = 0
    try:
        for source, target in moves:
            os.renames(source, target)  # which makes folders, and removes those that it empties
            done += 1
    except BaseException:
        for source, target in reversed(moves[:done]):
            os.renames(target, source)
        raise


@contextmanager
def write_whole(
    path: str | Path, *, via: Path | None = None, mode: int | None = None
) -> Iterator[BinaryIO]:
    """A stream whose bytes become the file at `path`, once all are safe on the disk.

    Until then they are beside it, or in the folder `via`. A link is followed. A pipe, a device or
    an open stream such as /dev/stdout is written to directly. The file gets `mode`, or else that
    of the one that it replaces.
    """
    path = Path(path)
    if (descriptor := descriptor_of(path)) is not None:
        with naming(path), os.fdopen(os.dup(descriptor), "wb") as stream:
            yield stream
        return
    if path.exists() and not path.is_file():
        with naming(path), path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    with staging(via or target.parent, path) as folder:
        with (folder / "new").open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if mode := mode or mode_of(target):
            (folder / "new").chmod(mode)
        target.parent.mkdir(parents=True, exist_ok=True)
        (folder / "new").replace(target)


def descriptor_of(path: Path) -> int | None:
    """The open stream of this process that a path such as /dev/stdout or /dev/fd/3 stands for."""
    for _ in range(_MAX_LINKS):
        if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def mode_of(path: Path) -> int | None:
    return stat.S_IMODE(path.stat().st_mode) if path.exists() else None


@contextmanager
def spool(chunks: Iterable[bytes], name: str) -> Iterator[Path]:
    """A temporary file of this name, for input that could otherwise be read only once."""
    with TemporaryDirectory(prefix="spacy-unseg-") as folder:
        path = Path(folder, name)
        with naming(path), path.open("wb") as stream:
            stream.writelines(chunks)
        yield path


@contextmanager
def naming(name: object) -> Iterator[None]:
    """Give a file's name to an error that has none, such as that of a full disk."""
    try:
        yield
    except OSError as error:
        if error.errno and not error.filename:
            error.filename = str(name)
        raise


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise if an output is an input, under any name or link. "-" is standard input."""
    existing: dict[object, Path] = {
        identity: path for path in outputs if (identity := _identity(path))
    }
    for path in inputs if existing else ():
        if output := existing.get(_identity(0 if str(path) == "-" else path)):
            name = "standard input" if str(path) == "-" else f"the input {path}"
            raise SettingsError(f"Writing {output} would replace {name}. Name another output.")


def is_redirected_to(path: Path, descriptors: Iterable[int] = (1, 2)) -> bool:
    """Whether standard output, or that for errors, goes to this file. "-" is standard input."""
    outputs = set(filter(None, map(_identity, descriptors)))
    return bool(outputs) and _identity(0 if str(path) == "-" else path) in outputs


def _identity(file: Path | int) -> tuple[int, int] | None:
    """What all names of a regular file share."""
    try:
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
