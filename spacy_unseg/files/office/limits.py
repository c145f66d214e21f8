"""What Excel, Word, PDF and Parquet files share: a limit on their unpacked size, and errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from ...errors import InputError, UnsegError, missing_extra
from ..options import ALWAYS_UNPACKED, MAX_EXPANSION, MAX_UNPACKED
from ..raw.streams import Source

EXCEL, WORD, PDF, PARQUET = (".xlsx", ".xlsm"), ".docx", ".pdf", ".parquet"
TABLES = (*EXCEL, PARQUET)
SUFFIXES = (*TABLES, WORD, PDF)
_LIBRARIES = {**dict.fromkeys(EXCEL, "openpyxl"), PARQUET: "pyarrow", PDF: "pypdfium2"}


def has_library(source: Source) -> bool:
    return source.suffix not in _LIBRARIES or find_spec(_LIBRARIES[source.suffix]) is not None


@contextmanager
def reading(source: Source) -> Iterator[None]:
    """Turn whatever goes wrong in a parser into one error that names the file."""
    if not has_library(source):
        raise missing_extra("files", f"{source.name} needs a library that reads {source.suffix}")
    try:
        yield
    except (UnsegError, MemoryError, Warning):
        raise
    except Exception as error:  # each library, and each parser below it, has errors of its own
        raise InputError(
            f"Cannot read {source.name} ({type(error).__name__}: {error!s:.200}). "
            "It may be damaged or have a password. Save it again, or as text or CSV."
        ) from None


class SizeLimit:
    """Counts the bytes that a file unpacks to, and refuses it once they are too many."""

    def __init__(self, source: Source, most: float = MAX_UNPACKED) -> None:
        self._name, self._total = source.name, 0
        self.most = min(most, max(ALWAYS_UNPACKED, MAX_EXPANSION * source.path.stat().st_size))

    def add(self, size: int) -> None:
        self._total += size
        if self._total > self.most:
            raise InputError(
                f"{self._name} unpacks to more than the limit of {self.most / 1e6:,.0f} MB for a "
                "file of its kind and size. Split it, or save it as text or CSV."
            )
