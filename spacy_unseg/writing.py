"""Writing files and folders whole or not at all, and never over an input."""

import os
import shutil
import stat
import time
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from .errors import SettingsError, UnsegWarning

PARTIAL = ".unseg-partial"  # how the name of everything unfinished begins
ASIDE = "old"  # in a staging folder: files that are being replaced
_MAX_LINKS = 40
# On Windows, a file keeps the rights of the folder that it was made in, even when it is moved.
_STAGING_MODE = 0o777 if os.name == "nt" else 0o700
_ABANDONED_SECONDS = 24 * 3600


@contextmanager
def staging(folder: Path, target: Path) -> Iterator[Path]:
    """A temporary folder in `folder`. An error about it, or about no file, names `target`.

    It is locked while it is in use. What a killed process left in `folder` is deleted first.
    """
    prefix = f"{PARTIAL}-{zlib.crc32(os.fsencode(target.resolve())):08x}-"
    own = folder / f"{prefix}{os.urandom(6).hex()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for other in folder.glob(f"{PARTIAL}-*"):
            with suppress(OSError, NotImplementedError):  # it is locked, or not ours to delete
                _clear_abandoned(other, other.name.startswith(prefix))
        own.mkdir(_STAGING_MODE)
        with ExitStack() as stack:
            stack.callback(shutil.rmtree, own, ignore_errors=True)
            with suppress(OSError, NotImplementedError):  # a file system without locks
                stack.enter_context(_lock(own))
            yield own
    except OSError as error:
        if error.errno and (not error.filename or PARTIAL in str(error.filename)):
            error.filename = str(target)
        raise


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    """The system frees the lock of a process that is killed."""
    from filelock import FileLock  # slow to import, and a run that only reads has no use for it

    with FileLock(folder / "lock").acquire(blocking=False):
        yield


def _clear_abandoned(folder: Path, has_same_target: bool) -> None:
    """A network may not share locks, so work for another target must also have rested long."""
    content = [path for path in folder.iterdir() if path.name != "lock"]  # made under the lock
    rested = time.time() - max(path.stat().st_mtime for path in content or [folder])
    if folder.is_symlink() or not ((has_same_target and content) or rested > _ABANDONED_SECONDS):
        return
    with _lock(folder):
        holds_originals = (folder / ASIDE).exists()
    if holds_originals:
        warnings.warn(
            f"A save was killed while it replaced the files of {folder.parent}. The earlier ones "
            f"are in {folder / ASIDE}. Move them back, or delete {folder}.",
            UnsegWarning,
            stacklevel=2,
        )
    else:
        shutil.rmtree(folder)


def replace_files(folder: Path, old: list[Path], new: Path) -> None:
    """Put the files below `new` in place of the `old` ones of `folder`: all of them, or none.

    `new` is in a staging folder. A file takes the mode of the one that it replaces.
    """
    aside = new.with_name(ASIDE)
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
    if old:
        aside.rename(aside.with_name("replaced"))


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
