"""Python's `bytes` as a kernel's argument and result.

Making and checking NumPy arrays takes a fifth of the time of cutting a short line.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.core import cgutils, types
from numba.extending import NativeValue, box, intrinsic, models, register_model, unbox
from numba.np.arrayobj import populate_array


class _BufferType(types.Array):
    """To compiled code, a read-only array of int32. Slice it to get an ordinary one."""

    def __init__(self) -> None:
        super().__init__(types.int32, 1, "C", readonly=True, name="Buffer")

    @property
    def key(self) -> Any:
        return self.name


register_model(_BufferType)(models.ArrayModel)
BUFFER = _BufferType()
"""For `specialize`: the argument must be `bytes`, which nothing checks."""


def _buffer(context: Any, builder: Any, data: Any, size: Any, owner: Any) -> Any:
    array, four = context.make_array(BUFFER)(context, builder), size.type(4)
    start = builder.bitcast(data, array.data.type)
    populate_array(array, start, [builder.udiv(size, four)], [four], four, owner)
    return array._getvalue()


@unbox(_BufferType)
def _unbox(kind: Any, value: Any, c: Any) -> Any:
    data = cgutils.alloca_once(c.builder, c.pyapi.cstring)
    size = cgutils.alloca_once(c.builder, c.pyapi.py_ssize_t)
    failed = c.builder.not_(c.pyapi.bytes_as_string_and_size(value, data, size))
    array = _buffer(c.context, c.builder, c.builder.load(data), c.builder.load(size), None)
    return NativeValue(array, is_error=failed)


@box(_BufferType)
def _box(kind: Any, value: Any, c: Any) -> Any:
    array = c.context.make_array(kind)(c.context, c.builder, value)
    size = c.builder.mul(array.nitems, array.itemsize)
    result = c.pyapi.bytes_from_string_and_size(
        c.builder.bitcast(array.data, c.pyapi.cstring), size
    )
    c.context.nrt.decref(c.builder, kind, value)
    return result


@intrinsic
def _as_bytes(typing_context: Any, array: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        context.nrt.incref(builder, array, arguments[0])
        size = builder.mul(source.nitems, source.itemsize)
        return _buffer(context, builder, source.data, size, source.meminfo)

    return (BUFFER(array), emit) if array.layout == "C" else None


as_bytes: Callable[[np.ndarray], bytes] = _as_bytes  # type: ignore[assignment]
"""In a kernel, a contiguous array of 4 or 8 bytes an item, to be returned to Python as bytes."""
