"""What the reader is told, and what it yields."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class ReadOptions:
    """How to read files. What is left as None is worked out from each file."""

    encoding: str | None = None
    text_field: str | None = None
    domain_field: str | None = None
    skip_bad: bool = False


class Document(NamedTuple):
    """A text, and the domain that it belongs to if its file says so."""

    text: str
    domain: str | None = None
