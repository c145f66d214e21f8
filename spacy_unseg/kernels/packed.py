"""A model as one argument, which a kernel takes at no cost.

Numba spends about 0.1 µs on each array that Python passes. With twenty arrays, that is much of
the time that a short line takes. So the tuple is laid out once, as compiled code holds it, and
a call passes only its address.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.extending import NativeValue, intrinsic, models, register_model, unbox


class _PackedType(types.Type):
    def __init__(self, content: Any) -> None:
        self.content = content
        super().__init__(f"Packed({content})")

    @property
    def key(self) -> Any:
        return self.content


register_model(_PackedType)(models.OpaqueModel)


class Packed(int):
    """The address of a nested tuple of arrays, ints and floats, which it keeps alive.

    Call a kernel that takes one through `specialize`: its dispatcher would see a plain int.
    """

    value: Any
    _words: np.ndarray
    _numba_type_: _PackedType

    def __new__(cls, value: tuple[Any, ...]) -> "Packed":
        words = np.array(list(_layout(value)), np.int64)
        packed = super().__new__(cls, words.ctypes.data)
        packed.value, packed._words = value, words
        packed._numba_type_ = _PackedType(numba.typeof(value))
        return packed

    def __reduce__(self) -> tuple[Any, ...]:
        return Packed, (self.value,)


def _layout(value: Any) -> Iterator[int]:
    if isinstance(value, tuple):
        for item in value:
            yield from _layout(item)
    elif isinstance(value, np.ndarray):  # without an owner, so no references are counted
        yield from (0, 0, value.size, value.itemsize, value.ctypes.data)
        yield from (*value.shape, *value.strides)
    elif type(value) is float:
        yield int(np.float64(value).view(np.int64))
    elif type(value) is int:
        yield value
    else:
        raise TypeError(f"A {type(value).__name__} cannot be packed.")


@unbox(_PackedType)
def _unbox(kind: Any, packed: Any, c: Any) -> Any:
    return NativeValue(c.pyapi.long_as_voidptr(packed))


@intrinsic
def _unpack(typing_context: Any, packed: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = context.get_value_type(packed.content).as_pointer()
        return builder.load(builder.bitcast(arguments[0], pointer))

    return packed.content(packed), emit


unpack: Callable[[Packed], Any] = _unpack  # type: ignore[assignment]
"""In a kernel, the tuple of a Packed. None of its arrays may be returned to Python."""


def specialize(function: Any, *examples: Any) -> Callable[..., Any]:
    """The kernel's code for arguments of exactly these types, which it then does not check."""
    return function.compile(tuple(map(_type_of, examples)))


def _type_of(example: Any) -> Any:
    if isinstance(example, types.Type):
        return example
    return getattr(example, "_numba_type_", None) or numba.typeof(example)
