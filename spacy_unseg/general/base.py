"""The built-in bases, which are built once and kept in the cache."""

import shutil
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from ..cache import VARIABLE, clear_old, entry_name, mark_used, user_folder
from ..errors import ModelError, UnsegWarning
from ..progress import building, notify
from ..storage import Archive, pack, read_file
from ..tokenizers.lattice import LatticeCutter
from ..writing import PARTIAL, write_whole
from . import NAME, credits
from .files import PEOPLES_DAILY, read_package_file


def load_base(name: str) -> LatticeCutter:
    """The cached base. If it is missing or damaged, one process builds it while others wait."""
    folder = user_folder() / entry_name(name)
    if base := _read(folder):
        return base
    with _locked(folder, name):
        return _read(folder) or _save(folder, name, build_base(name))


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


def _read(folder: Path) -> LatticeCutter | None:
    with suppress(ModelError):
        saved = Archive("tokenizer", read_file(folder / "tokenizer"))
        mark_used(folder)
        return LatticeCutter.load(saved)
    return None


@contextmanager
def _locked(folder: Path, name: str) -> Iterator[None]:
    """The system frees the lock of a process that is killed. Without a cache, there is none."""
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except TimeoutError:
                notify(f"Waiting for another process to build the {name} base.")
                stack.enter_context(lock.acquire())
            for left_over in folder.glob(f"{PARTIAL}*"):
                shutil.rmtree(left_over)
        yield


def _save(folder: Path, name: str, base: LatticeCutter) -> LatticeCutter:
    try:
        with write_whole(folder / "tokenizer") as stream:
            stream.write(pack("tokenizer", *base.state()))
        clear_old(folder)
    except OSError as error:
        warnings.warn(
            f"Cannot keep the {name} base in {folder.parent} ({error.strerror}), so every run "
            f"builds it anew. Set {VARIABLE} to a folder that you can write to.",
            UnsegWarning,
            stacklevel=2,
        )
    return base
