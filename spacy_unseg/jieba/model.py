"""The model that `jieba.use` chooses. It is opened once, and all Tokenizers share it."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING

from ..general import BUILT_IN, built_in_base

if TYPE_CHECKING:
    from ..components.words import WordTokenizer
    from ..models.tagger.model import Tagger

_HEADER = 100  # bytes


class Model:
    """`name` is any that `--base` takes."""

    def __init__(self, name: str | os.PathLike[str]) -> None:
        with _without_collecting():
            from ..components.opening import pipeline_folder, read_base
            from ..general.build.first_run import compiling_aside

        is_built_in = built_in_base(name) is not None
        with compiling_aside() if is_built_in else nullcontext():
            self._cutter, self._dictionary, self._grain = read_base(name)
        self.folder = None if is_built_in else pipeline_folder(name).absolute()
        self.new_tokenizer().cut("")  # builds the tables

    def new_tokenizer(self) -> "WordTokenizer":
        """One with a dictionary of its own."""
        from ..components.words import WordTokenizer

        tokenizer = WordTokenizer()
        tokenizer.take_over(self._cutter, None, self._grain)
        tokenizer.dictionary.update(self._dictionary)
        return tokenizer

    @cached_property
    def tagger(self) -> "Tagger":
        """The pipeline's own, or else the built-in one."""
        from ..general.tagger import default_tagger
        from ..models.tagger.model import Tagger
        from ..storage import Archive, read_file

        for file in sorted(filter(Path.is_file, self.folder.iterdir())) if self.folder else ():
            with file.open("rb") as stream:  # a component's file has any name that it was given
                if stream.readline(_HEADER).startswith(b"spacy-unseg tagger "):
                    return Tagger.load(Archive("tagger", read_file(file), file))
        return default_tagger()


_chosen: Model | None = None
_lock = Lock()


def choose(name: str | os.PathLike[str]) -> None:
    global _chosen
    with _lock:
        _chosen = Model(name)


def chosen() -> Model:
    global _chosen
    with _lock:
        _chosen = _chosen or Model(BUILT_IN)
        return _chosen


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Importing numba makes many objects that last, so looking for garbage only slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
