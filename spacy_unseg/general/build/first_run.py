"""On a new machine, a second process compiles the base's decoder while the first builds the base.

It only fills the cache. If it fails or is not started, the decoder is compiled on first use.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from ...errors import SettingsError
from ...kernels.cache import is_cached, writable_folder
from ...models.lattice.vocabulary import Vocabulary
from ...progress import building
from ...text.splitter import default_splitter, no_entries
from ...tokenizers.cutters.lattice import LatticeCutter, _word_starts

# Its standard input ends when the first process does, however that ends.
_CODE = f"""
import os, sys, threading
threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
sys.path[:] = sys.argv[1:]
import {__name__} as first_run
first_run.tiny_base()
"""
_RANKER_CODE = "first_run.tiny_ranker()"


@contextmanager
def compiling_aside(*, terms: bool = False) -> Iterator[bool]:
    """Gives whether a process was started. The end of the block waits for it.

    With `terms` it then compiles the ranking of keywords, which training needs last of all.
    """
    process = _start(terms) if _is_worth_it() else None
    try:
        yield process is not None
        if process:
            with building("Compiling the tokenizer for this machine"):
                process.wait()
    finally:
        if process:
            with process:  # which closes the pipe, and waits
                process.kill()


def tiny_base() -> LatticeCutter:
    """A model with the same types as the base, and with its decoder compiled."""
    from .recipe import untrained_base

    words = Vocabulary.of(default_splitter().spell(["一丁"]), counts=np.ones((1, 2)))
    base = untrained_base(words)
    base.cut("一丁", no_entries())
    return base


def tiny_ranker() -> None:
    from ...models.terms.model import TermModel
    from ...models.terms.phrases.traits import Traits
    from ...models.terms.settings import TermSettings

    _ = TermModel.without_corpus(TermSettings(), Traits())._rank


def _is_worth_it() -> bool:
    # In a frozen or embedded program, the executable is that program, and must not be run again.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if not is_python or getattr(sys, "frozen", False) or "__compiled__" in globals():  # Nuitka's
        return False
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (cores or 1) > 1 and not is_cached(_word_starts.py_func)  # type: ignore[attr-defined]


def _start(terms: bool = False) -> subprocess.Popen[bytes] | None:
    with suppress(OSError, SettingsError):
        writable_folder()
        quiet = subprocess.DEVNULL
        command = [sys.executable, "-c", _CODE + _RANKER_CODE * terms, *map(str, sys.path)]
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet)
    return None
