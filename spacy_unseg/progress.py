"""Progress bars and notices, on standard error."""

import sys
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


def track(steps: Iterable[T], label: str, *, total: int | None = None) -> Iterable[T]:
    """Iterate over `steps`, with a bar if standard error is a terminal."""
    return tqdm(steps, desc=label, total=total, leave=False, disable=None)


def notify(message: str) -> None:
    """Tell the user something without breaking a bar or touching standard output."""
    tqdm.write(message, file=sys.stderr)
