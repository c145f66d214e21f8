"""The bytes of a file or of standard input, decompressed, and whether they are text."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Generator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from .charsets import is_plain_utf8, marked_encoding, unmarked_utf16

STDIN = Path("-")
CHUNK_SIZE = 1 << 18

_COMPRESSED: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
}
_LONGEST_SIGNATURE = 10
_EPUB = "an EPUB book, which is not read. Convert it to .txt or .docx, for example with Calibre"
_SCEL = (
    "a Sogou dictionary (.scel), which is not read. "
    "Convert it to text, for example with imewlconverter (深蓝词库转换)"
)
_XLS = "an old Excel file (.xls), which is not read. Open it, and save it as .xlsx or CSV"
_NEVER_TEXT = {".epub": _EPUB, ".scel": _SCEL}
_NOT_TEXT = {
    rb"PK\x03\x04(?s:.{26})mimetypeapplication/epub": _EPUB,
    rb"\x40\x15\0\0[DE]CS\x01": _SCEL,
    rb"PK\x03\x04": "a zip archive. Unpack it, or if it is an Office file, name it .xlsx or .docx",
    rb"\xd0\xcf\x11\xe0": "an old Office file. Save it as .xlsx, .docx, text or CSV",
    rb"%PDF-": "a PDF file. Give it as a file whose name ends in .pdf",
    rb"{\\rtf": "an RTF file. Save it as plain text",
    rb"(?s:.{257})ustar[\x00 ]|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "an archive. Unpack it first",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image. Give a text file",
}
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")


class Source(NamedTuple):
    """A file to read, what messages call it, and the domain that its folder gives it."""

    path: Path
    name: str
    domain: str | None = None
    sheet: str | None = None  # of a workbook
    size: int | None = None  # when its folder was listed; what comes later may be our own output

    @classmethod
    def of(cls, path: Path) -> "Source":
        """Make the source for a path that the user named."""
        return cls(path, "standard input" if path == STDIN else str(path))

    @property
    def place(self) -> str:
        return self.name if self.sheet is None else f"{self.name}, sheet {self.sheet}"

    @property
    def suffix(self) -> str:
        """The extension in lower case, without that of the compression."""
        return Path(re.sub(r"\.(gz|xz|bz2)$", "", self.name.lower())).suffix


def is_stream(path: Path) -> bool:
    """Whether this is standard input, a pipe or a device, which can be read only once."""
    return path == STDIN or (path.exists() and not (path.is_file() or path.is_dir()))


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were read from it put back."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        self._head = io.BytesIO(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto1(buffer)


def _standard_input() -> Any:
    if sys.stdin is None:
        raise InputError("There is no standard input. Name a file.")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer
    return io.BytesIO(sys.stdin.read().encode("utf-8", "surrogatepass"))


def read_chunks(source: Source, size: int = CHUNK_SIZE) -> Generator[bytes, None, None]:
    """Yield the content of `source`. From a pipe, bytes come as soon as they are there."""
    try:
        with ExitStack() as stack:
            path = source.path
            stream = _standard_input() if path == STDIN else stack.enter_context(path.open("rb"))
            read = stream.read1 if source.size is None else partial(_read_to, source.size, stream)
            chunk = read(size)
            while len(chunk) < _LONGEST_SIGNATURE and not re.search(rb"[\r\n]", chunk):
                if not (more := read(size)):
                    break
                chunk += more
            for signature, unpack in _COMPRESSED.items():
                if re.match(signature, chunk):
                    read = stack.enter_context(unpack(_Rewound(chunk, stream))).read
                    chunk = read(size)
                    break
            while chunk:
                yield chunk
                chunk = read(size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if reason := getattr(error, "strerror", None):
            raise InputError(f"Cannot read {source.name}: {reason}.") from None
        raise InputError(
            f"{source.name} is damaged or cut short ({error}). Copy or compress it again."
        ) from None


def _read_to(end: int, stream: io.BufferedReader, size: int) -> bytes:
    return stream.read1(min(size, end - stream.tell()))


def is_docbin(head: bytes) -> bool:
    """Tell if `head` starts a DocBin, which is a zlib stream of a msgpack map."""
    try:
        return zlib.decompressobj().decompress(head, 16)[1:].startswith(b"\xa7version")
    except zlib.error:
        return False


def binary_kind(head: bytes, suffix: str, encoding: str | None = None) -> str | None:
    """Say what the file that starts with `head` is and what to do, unless it is text."""
    kind = _NEVER_TEXT.get(suffix) or _kind_of_content(head[:4096], encoding)
    return _XLS if kind and suffix == ".xls" else kind  # many an .xls is really text or HTML


def _kind_of_content(head: bytes, encoding: str | None) -> str | None:
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, head):
            return kind
    controls = _CONTROLS.findall(head)
    share = 0.04 if len(set(controls)) > 1 else 0.25  # one may be padding or a separator
    if encoding or len(controls) <= max(2, share * len(head)):
        return None
    if marked_encoding(head) or is_plain_utf8(head) or unmarked_utf16(head):
        return None
    return "a binary file. Give a text file, or --encoding if it is one"
