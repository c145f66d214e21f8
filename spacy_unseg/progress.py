"""Progress bars and notices, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from itertools import count
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")

QUIET_SECONDS = 5.0  # without a terminal, a stage that is done sooner prints nothing

_kernels = count(1)


def track(steps: Iterable[T], label: str, *, total: int | None = None) -> Iterable[T]:
    """Iterate over `steps`, with a bar on a terminal. Elsewhere, a long stage prints a line."""
    if _is_terminal():
        return tqdm(steps, desc=label, total=total, leave=False)
    return _announced(steps, label)


def _announced(steps: Iterable[T], label: str) -> Iterator[T]:
    start, remaining = time.monotonic(), iter(steps)
    for step in remaining:
        yield step
        if time.monotonic() - start > QUIET_SECONDS:
            notify(f"{label}...")
            yield from remaining


def notify(message: str) -> None:
    """Tell the user something without breaking a bar or touching standard output."""
    if sys.stderr is not None:
        tqdm.write(message, file=sys.stderr)


def compiling() -> None:
    """Say why the run pauses, and count the kernels as they are compiled."""
    number = next(_kernels)
    if number == 1:
        notify("Compiling spacy-unseg for this machine. Later runs reuse the result.")
    if _is_terminal():  # the next output overwrites it
        tqdm.write(f"Compiling kernel {number}...", file=sys.stderr, end="\r")
    elif number % 10 == 0:
        notify(f"Compiling kernel {number}...")


def _is_terminal() -> bool:
    return bool(sys.stderr and getattr(sys.stderr, "isatty", bool)())
