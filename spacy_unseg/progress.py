"""Progress bars and notices, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")

QUIET_SECONDS = 5.0  # without a terminal, a stage that is done sooner prints nothing
_TOKENIZER_MODELS = ("segmenter", "characters", "lattice")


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


class _FirstRun:
    """The one line that says what a first run is doing. A log gets a line for each stage."""

    def __init__(self) -> None:
        self.building = ""  # a stage that takes in the kernels that are compiled for it
        self.part = "the tokenizer"
        self._line: Any = None
        self._logged: set[str] = set()
        self._started = 0.0

    def show(self, stage: str) -> None:
        self._started = self._started or time.monotonic()
        if _is_terminal():
            text = f"{stage} (first run only, {time.monotonic() - self._started:.0f} s so far)"
            if self._line is None:
                self._line = tqdm(desc=text, bar_format="{desc}", leave=False)
            self._line.set_description_str(text)
        elif stage not in self._logged:
            self._logged.add(stage)
            notify(f"{stage}. Later runs reuse the result.")

    def clear(self) -> None:
        line, self._line = self._line, None
        if line is not None:
            line.close()


_first_run = _FirstRun()


@contextmanager
def building(stage: str) -> Iterator[None]:
    """Show a stage whose result is cached, such as "Building the general base"."""
    _first_run.building = stage
    _first_run.show(stage)
    try:
        yield
    finally:
        _first_run.building = ""
        _first_run.clear()


def compiling(kernel: str) -> None:
    """Say why the run pauses. `kernel` is a dotted name below the package."""
    layer, module, *_ = *kernel.split("."), ""
    if layer == "models" or module == "sentences":  # other kernels serve the part that came last
        _first_run.part = "the tokenizer" if module in _TOKENIZER_MODELS else f"unseg_{module}"
    _first_run.show(_first_run.building or f"Compiling {_first_run.part} for this machine")


def compiled() -> None:
    if not _first_run.building:
        _first_run.clear()


def _is_terminal() -> bool:
    return bool(sys.stderr and getattr(sys.stderr, "isatty", bool)())
