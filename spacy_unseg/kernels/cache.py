"""Compiled kernels on disk, a file for each kernel, signature and processor.

Numba's own cache checks a kernel against its own source file only, and by that file's time. So
after an upgrade it would run old code, and after a copy it would compile again.
"""

import hashlib
import os
import pickle
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from ..cache import PACKAGE, VARIABLE, clear_old, entry_name, mark_used, source_key, user_folder
from ..errors import SettingsError
from ..progress import compiling
from ..writing import write_whole

_INSTALLED = PACKAGE / "__pycache__"
PORTABLE = ("generic", "")  # the processor and its features, as `compile --portable` sets them


@cache
def folders() -> list[Path]:
    """Where kernels are looked for. They are written to the first of these that takes them."""
    shared = user_folder() / entry_name("kernels")
    # The name leaves the installation out, so that it can be moved along with its kernels.
    installed = _INSTALLED / f"kernels-00000000-{source_key()[:8]}"
    if os.environ.get(VARIABLE):
        found = [shared, installed]
    elif named := os.environ.get("NUMBA_CACHE_DIR"):
        found = [Path(named, shared.name), installed, shared]
    else:
        found = [installed, shared]
    for folder in found:
        mark_used(folder)
    return found


def writable_folder() -> Path:
    """The folder that new kernels go to."""
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    raise SettingsError(
        f"Cannot keep compiled code in {' or '.join(str(folder.parent) for folder in folders())}. "
        f"Set {VARIABLE} to a folder that you can write to."
    )


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether it has been compiled, for any arguments and processor."""
    return any(any(folder.glob(f"{_name_of(function)}-*")) for folder in folders())


def _name_of(function: Callable[..., Any]) -> str:
    return f"{function.__module__.partition('.')[2]}.{function.__name__}"


class KernelCache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = _name_of(function)

    def load_overload(self, signature: Any, target: Any) -> Any:
        # Compiled code needs only the runtime. numba's own cache calls `target.refresh()`, which
        # imports all that numba can compile, and SciPy: a third of a second, and 50 MB.
        rtsys.initialize(target)
        triple, *processor = target.codegen().magic_tuple()
        for machine in ((triple, *processor), (triple, *PORTABLE)):
            for folder in folders():
                if data := _read(folder / self._file(signature, machine)):
                    return compiler.CompileResult._rebuild(target, *pickle.loads(data))
        compiling(self._name)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Where no folder can be written, every process compiles."""
        if result.library.has_dynamic_globals:
            raise TypeError(f"{self._name} holds an address, so it cannot be cached.")
        name = self._file(signature, result.codegen.magic_tuple())
        data = serialize.dumps(result._reduce())
        for folder in folders():
            with suppress(OSError):
                with write_whole(folder / name) as stream:
                    stream.write(data + _checksum(data))
                _tidy(folder)
                return

    def _file(self, signature: Any, machine: tuple[str, ...]) -> str:
        versions = sys.implementation.cache_tag, numba.__version__, np.__version__
        checked = numba.config.BOUNDSCHECK  # type: ignore[attr-defined]
        key = repr((list(map(_spelled, signature)), machine, versions, checked))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def _spelled(kind: Any) -> Any:
    """A type in full. The name of a named tuple's type lacks its module."""
    kind = getattr(kind, "content", kind)  # of a Packed
    if isinstance(kind, numba.types.BaseTuple):
        return repr(getattr(kind, "instance_class", "")), list(map(_spelled, kind.types))  # type: ignore[attr-defined]
    return str(kind)


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")


def _read(path: Path) -> bytes | None:
    """The content of a file that is there and whole."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    return data[:-4] if data[-4:] == _checksum(data[:-4]) else None


@cache
def _tidy(folder: Path) -> None:
    """Delete other releases' kernels. Release 0.1.0 had numba's files beside each module."""
    clear_old(folder)
    for path in PACKAGE.rglob("*.nb[ci]"):
        with suppress(OSError):
            path.unlink()
