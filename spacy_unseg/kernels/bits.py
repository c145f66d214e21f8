"""An int64 as a set of small numbers, which a kernel can work on without branches."""

from collections.abc import Callable

from numba.cpython.unsafe.numbers import trailing_zeros

from .jit import inline

lowest: Callable[[int], int] = trailing_zeros  # type: ignore[assignment]
"""In a kernel, the place of the lowest bit that is set."""


@inline
def without_lowest(bits: int) -> int:
    return bits & (bits - 1)


@inline
def from_lowest(bits: int) -> int:
    """The lowest bit that is set, and every bit above it."""
    return bits | -bits


@inline
def first_run(bits: int) -> int:
    """The bits below the lowest one that is not set."""
    return bits & ~(bits + 1)
