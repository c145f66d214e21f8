"""What is made from the built-in resources is built once, and kept in the cache."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol, TypeVar

import numpy as np

from ..cache import VARIABLE, clear_old, entry_name, mark_used, user_folder
from ..errors import ModelError, UnsegWarning
from ..progress import notify
from ..storage import Archive, pack_pieces, read_file
from ..writing import write_whole


class Savable(Protocol):
    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]: ...


M = TypeVar("M", bound=Savable)


def cached(
    name: str, kind: str, load: Callable[[Archive], M], build: Callable[[], M], title: str = ""
) -> M:
    """The cached model. If it is missing or damaged, one process builds it while others wait.

    `title` names it to a user who must wait, or whose cache is read-only. Quick builds need none.
    """
    file = user_folder() / entry_name(name) / kind
    if model := _read(file, load):
        return model
    with _locked(file.parent, title):
        return _read(file, load) or _save(file, title, build())


def _read(file: Path, load: Callable[[Archive], M]) -> M | None:
    with suppress(ModelError):
        saved = Archive(file.name, read_file(file))
        mark_used(file.parent)
        return load(saved)
    return None


@contextmanager
def _locked(folder: Path, title: str) -> Iterator[None]:
    """The system frees the lock of a process that is killed. Without a cache, there is none."""
    from filelock import FileLock  # slow to import, and needed only to build

    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except TimeoutError:
                if title:
                    notify(f"Waiting for another process to build {title}.")
                stack.enter_context(lock.acquire())
        yield


def _save(file: Path, title: str, model: M) -> M:
    try:
        with write_whole(file) as stream:
            stream.writelines(pack_pieces(file.name, *model.state()))
        clear_old(file.parent)
    except OSError as error:
        if title:
            warnings.warn(
                f"Cannot keep {title} in {file.parents[1]} ({error.strerror}), so every run "
                f"builds it anew. Set {VARIABLE} to a folder that you can write to.",
                UnsegWarning,
                stacklevel=2,
            )
    return model
