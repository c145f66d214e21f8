"""The general base: the character model, trained once on the news and kept in the cache."""

import shutil
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock
from thinc.api import Model

from ..cache import VARIABLE, clear_old, entry_name, mark_used, user_folder
from ..errors import ModelError, UnsegWarning
from ..models.characters.settings import CharacterSettings
from ..progress import notify
from ..storage import Archive, pack, read_file
from ..text.splitter import default_splitter
from ..tokenizers.character_training import train_supervised
from ..tokenizers.inputs import TrainingInputs
from ..tokenizers.supervised import CharacterCutter
from ..writing import PARTIAL, write_whole
from . import NAME, NOTICE, sources

# `boundaries` adds nothing once there is a word list, and would double the time of adapting.
SETTINGS = CharacterSettings(epochs=3, learn_rate=0.07, boundaries=False)


def load_base(maxent: Model) -> CharacterCutter:
    """The cached base. If it is missing or damaged, one process builds it while others wait."""
    folder = user_folder() / entry_name(NAME)
    if base := _read(folder):
        return base
    with _locked(folder):
        return _read(folder) or _build_and_save(folder, maxent)


def build_base(sentences: Sequence[Sequence[str]], maxent: Model) -> CharacterCutter:
    inputs = TrainingInputs(default_splitter(), characters=SETTINGS, word_list=sources.dictionary())
    base = train_supervised([], sentences, maxent, inputs)
    summary = base.summary | {"base": NAME, "characters": 0}
    return replace(base, lexicon=base.lexicon.without_examples(), summary=summary)


def _read(folder: Path) -> CharacterCutter | None:
    with suppress(ModelError):
        saved = Archive("tokenizer", read_file(folder / "tokenizer"))
        mark_used(folder)
        return CharacterCutter.load(saved)
    return None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system frees the lock of a process that is killed. Without a cache, there is none."""
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except TimeoutError:
                notify("Waiting for another process to build the general base.")
                stack.enter_context(lock.acquire())
            for left_over in folder.glob(f"{PARTIAL}*"):
                shutil.rmtree(left_over)
        yield


def _build_and_save(folder: Path, maxent: Model) -> CharacterCutter:
    sentences = sources.news()
    notify(f"Building the general base. Later runs reuse it.\n{NOTICE}")
    base = build_base(sentences, maxent)
    try:
        with write_whole(folder / "tokenizer") as stream:
            stream.write(pack("tokenizer", *base.state()))
        clear_old(folder)
    except OSError as error:
        warnings.warn(
            f"Cannot keep the general base in {folder.parent} ({error.strerror}), so every run "
            f"builds it anew. Set {VARIABLE} to a folder that you can write to.",
            UnsegWarning,
            stacklevel=2,
        )
    return base
