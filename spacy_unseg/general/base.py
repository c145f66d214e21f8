"""The built-in bases and other models, which are built once and kept in the cache."""

import shutil
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from filelock import FileLock

from ..cache import VARIABLE, clear_old, entry_name, mark_used, user_folder
from ..errors import ModelError, UnsegWarning
from ..models.tagger.model import Tagger
from ..progress import building, notify
from ..storage import Archive, pack, read_file
from ..tokenizers.lattice import LatticeCutter
from ..writing import PARTIAL, write_whole
from . import NAME, credits
from .files import PEOPLES_DAILY, read_package_file

M = TypeVar("M", LatticeCutter, Tagger)


def load_base(name: str) -> LatticeCutter:
    return cached(name, "tokenizer", LatticeCutter.load, lambda: build_base(name))


def cached(name: str, kind: str, load: Callable[[Archive], M], build: Callable[[], M]) -> M:
    """The cached model. If it is missing or damaged, one process builds it while others wait."""
    file = user_folder() / entry_name(name) / kind
    if model := _read(file, load):
        return model
    title = "the tagger" if kind == "tagger" else f"the {name} base"
    with _locked(file.parent, title):
        return _read(file, load) or _save(file, title, build())


def build_base(name: str) -> LatticeCutter:
    from .recipe import build_general, build_news

    if name == NAME:
        with building("Building the general base"):
            return build_general()
    read_package_file(PEOPLES_DAILY)  # fails at once without the extra
    general = load_base(NAME)
    notify(credits.PEOPLES_DAILY.notice)
    with building("Training the news base"):
        return build_news(general)


def _read(file: Path, load: Callable[[Archive], M]) -> M | None:
    with suppress(ModelError):
        saved = Archive(file.name, read_file(file))
        mark_used(file.parent)
        return load(saved)
    return None


@contextmanager
def _locked(folder: Path, title: str) -> Iterator[None]:
    """The system frees the lock of a process that is killed. Without a cache, there is none."""
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except TimeoutError:
                notify(f"Waiting for another process to build {title}.")
                stack.enter_context(lock.acquire())
            for left_over in folder.glob(f"{PARTIAL}*"):
                shutil.rmtree(left_over)
        yield


def _save(file: Path, title: str, model: M) -> M:
    try:
        with write_whole(file) as stream:
            stream.write(pack(file.name, *model.state()))
        clear_old(file.parent)
    except OSError as error:
        warnings.warn(
            f"Cannot keep {title} in {file.parents[1]} ({error.strerror}), so every run "
            f"builds it anew. Set {VARIABLE} to a folder that you can write to.",
            UnsegWarning,
            stacklevel=2,
        )
    return model
