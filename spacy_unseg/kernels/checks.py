"""Whether the installed numba works as this package expects, and the error if it does not."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import NumbaError, UnsegError

TESTED = "numba>=0.60,<0.69"  # as in setup.cfg

_ARRAY_FIELDS = ("meminfo", "parent", "nitems", "itemsize", "data", "shape", "strides")


@contextmanager
def blaming_numba(kernel: str = "") -> Iterator[None]:
    """Importing numba and compiling depend on no input, so a failure there is never the user's.

    If a tested numba cannot compile the `kernel`, the fault is in the kernel.
    """
    try:
        yield
    except (UnsegError, MemoryError, NameError, SyntaxError):
        raise
    except Exception as error:
        version = getattr(sys.modules.get("numba"), "__version__", "as it is installed")
        if kernel and _is_tested(version):
            raise NumbaError(
                f"The kernel {kernel} does not compile. This is a fault in the code of "
                f"spacy-unseg.\n{type(error).__name__}: {error}"
            ) from error
        cause = " ".join(str(error).split())[:300]
        raise NumbaError(
            f"spacy-unseg does not work with numba {version} ({type(error).__name__}: {cause}). "
            f'Install a tested version: pip install --force-reinstall "{TESTED}"'
        ) from error


def _is_tested(version: str) -> bool:
    low, high, *given = (
        (int(major), int(minor))
        for major, minor in re.findall(r"(\d+)\.(\d+)", f"{TESTED} {version}")
    )
    return bool(given) and low <= given[0] < high


def check_array_layout() -> None:
    """`packed.py` writes an array as these fields, in 64-bit words."""
    from numba.core import datamodel, types

    model = datamodel.default_manager.lookup(types.Array(types.int32, 1, "C"))
    fields = tuple(map(model.get_field_position, _ARRAY_FIELDS))
    if fields != tuple(range(model.field_count)) or types.intp != types.int64:
        raise TypeError(f"an array is not laid out as {', '.join(_ARRAY_FIELDS)} in 64-bit words")
