"""How this package's functions are compiled.

Only a function that Python calls becomes machine code and is cached. One that another compiled
function calls stays LLVM code until it is linked into its caller (see `linking`).
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numba

from ..progress import compiled
from .cache import KernelCache
from .checks import blaming_numba
from .linking import callee_type

F = TypeVar("F", bound=Callable[..., Any])
_FROZEN_AT_START = 1000  # Python 3.12 itself freezes a few hundred objects


def kernel(function: F) -> F:
    """Compile a function when it is first called. It is cached on disk and frees the GIL.

    Numba checks no bounds, so the caller answers for shapes and ranges.
    """
    return _compile(function, _nrt=True, forceinline=False)


def loop(function: F) -> F:
    """Like `kernel`, for a function that neither creates nor returns an array.

    It keeps no reference counts, which otherwise cost more than the arithmetic
    wherever a named tuple of arrays is passed on inside a loop.
    """
    return _compile(function, _nrt=False, forceinline=False)


def inline(function: F) -> F:
    """Like `loop`, for a small function that is inlined into the kernels that call it."""
    return _compile(function, _nrt=False, forceinline=True)


class _Kernel(numba.core.registry.CPUDispatcher):
    """To other compiled code, this is a plain function to link in, and no dispatcher."""

    @property
    def _numba_type_(self) -> Any:
        if "_callee" not in vars(self):
            self._callee = callee_type(self)
        return self._callee

    def compile(self, signature: Any) -> Any:
        try:
            name = f"{self.py_func.__module__}.{self.py_func.__name__}"
            with blaming_numba(name), _older_objects_frozen():
                return super().compile(signature)
        finally:
            compiled()


@contextmanager
def _older_objects_frozen() -> Iterator[None]:
    """Compiling sets off many collections, and each would go over all of spaCy's objects."""
    if gc.get_freeze_count() > _FROZEN_AT_START:  # by the program, so they must stay frozen
        yield
        return
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def _compile(function: F, **options: bool) -> F:
    settings = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    result: Any = _Kernel(function, locals={}, targetoptions=settings | options)
    result._cache = KernelCache(function)
    return result
