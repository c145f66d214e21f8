"""Memory that another library owns, as an array in a kernel."""

from collections.abc import Callable
from typing import Any

from numba.core import types
from numba.extending import intrinsic


@intrinsic
def _pointer(typing_context: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(types.voidptr))

    return types.voidptr(types.int64), emit


pointer: Callable[[int], Any] = _pointer  # type: ignore[assignment]
"""In a kernel, an address as what `numba.carray` takes."""
