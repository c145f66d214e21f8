"""What the reader is told, what it yields, and how much it takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import SettingsError

MAX_LINE_LENGTH = 10_000_000  # characters in a line, or in a record of several lines
MAX_UNPACKED = 500_000_000  # bytes, of an Excel file, or of a row group of Parquet
MAX_WORD_XML = 100_000_000  # bytes
MAX_PDF_TEXT = 100_000_000  # bytes
MAX_PDF_MEMORY = 500_000_000  # bytes, for PDFium
MAX_EXPANSION = 100  # times its own size that an Excel, Word, PDF or Parquet file may unpack to
ALWAYS_UNPACKED = 50_000_000  # bytes that even the smallest of them may unpack to
MAX_CELLS = 100_000_000  # of a workbook, with the empty ones among its values
MAX_MARKUP_LENGTH = 50_000_000  # characters of an HTML or Markdown file
MAX_MARKUP_PARTS = 1_000_000  # its lines, and its tags
MAX_JSON_DEPTH = 100

# Where `doc._.domain` lives in `doc.user_data`, whose keys spaCy declares to be strings.
DOMAIN_KEY: Any = ("._.", "domain", None, None)


@dataclass(frozen=True)
class ReadOptions:
    """How to read files. What is left as None is worked out from each file.

    encoding: The encoding of those files that are not plainly UTF-8 or marked Unicode.
    text_field: The key or column that holds the text; a column also by its number, from 1.
        In JSON, a path such as messages.text reaches into objects and lists.
    domain_field: The same for the domain.
    skip_bad: Count and report bad records, where they would otherwise stop the run.
    unwrap: In a corpus, join hard-wrapped lines and drop the spaces between ideographs.
    """

    encoding: str | None = None
    text_field: str | None = None
    domain_field: str | None = None
    skip_bad: bool = False
    unwrap: bool = False

    def __post_init__(self) -> None:
        if self.encoding is None:
            return
        try:
            b"text".decode(self.encoding, "ignore")
        except (LookupError, ValueError):
            raise SettingsError(
                f"Unknown encoding {self.encoding!r}. "
                "Give --encoding a name such as utf-8, gb18030, big5 or utf-16."
            ) from None


DEFAULT_OPTIONS = ReadOptions()


class Document(NamedTuple):
    """A text, and the domain that it belongs to if its file says so."""

    text: str
    domain: str | None = None


class Typed(str):
    """A cell that is a number, a date or the like: its text, with that value."""

    __slots__ = ("value",)
    value: Any

    @classmethod
    def of(cls, text: str, value: Any) -> "Typed":
        cell = cls(text)
        cell.value = value
        return cell


class Record(NamedTuple):
    """A document as its file holds it: the line where it starts, and all its fields."""

    line: int
    document: Document
    names: Sequence[str] = ()
    values: Sequence[Any] = ()
    is_delimited: bool = False  # the values are the cells of CSV or TSV, as they are written
