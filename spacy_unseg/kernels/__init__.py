"""Numba building blocks that the models share."""

from .checks import blaming_numba, check_array_layout

with blaming_numba():  # these modules use numba's internals
    from . import bits, buffers, jit, packed, pointers  # noqa: F401

    check_array_layout()
