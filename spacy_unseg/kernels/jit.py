"""How this package's functions are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import event

from ..progress import notify

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a function that Python calls. It is cached on disk and frees the GIL.

    Numba checks no bounds, so the caller answers for shapes and ranges.
    """
    return _compile(function)


def loop(function: F) -> F:
    """Like `kernel`, for a function that neither creates nor returns an array.

    It keeps no reference counts, which otherwise cost more than the arithmetic
    wherever a named tuple of arrays is passed on inside a loop.
    """
    return _compile(function, _nrt=False)


def inline(function: F) -> F:
    """Like `loop`, for a small function that is inlined into the kernels that call it."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: F, **options: bool) -> F:
    settings: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        **options,
    }
    compiled: Any
    try:
        compiled = numba.njit(cache=True, **settings)(function)
    except RuntimeError:  # no folder is writable, so every process compiles
        compiled = numba.njit(**settings)(function)
    return compiled


class _Announcer(event.Listener):
    """Says once why the first run pauses."""

    announced = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if not self.announced and module.startswith("spacy_unseg."):
            self.announced = True
            notify(
                "Compiling spacy-unseg for this machine: about half a minute for the tokenizer, "
                "and more for components. Later runs reuse the result."
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
