"""Asking the processor for a table's row ahead of its look-up.

Tagging a unit or sampling a gap takes half a dozen look-ups in tables that fit no cache.
Prefetched together, they wait for memory at the same time and not in turn. Keep a prefetch only
if the code is measurably slower without it.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .jit import inline
from .table import home_row


@inline
def prefetch(table: np.ndarray, key: int) -> None:
    """Start loading the row at which `find` begins its search. No result depends on this."""
    prefetch_row(table, home_row(table, key))


@inline
def prefetch_row(array: np.ndarray, row: int) -> None:
    _prefetch(array, row * array.strides[0])  # type: ignore[call-arg]


@intrinsic
def _prefetch(typing_context: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.gep(builder.bitcast(data, cgutils.voidptr_t), [arguments[1]])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for_reading, close_by, is_data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(function, [address, for_reading, close_by, is_data])
        return context.get_dummy_value()

    return types.void(array, types.int64), emit
