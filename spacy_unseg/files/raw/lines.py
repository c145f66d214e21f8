"""An open input file: its numbered lines, and the account of its bad records."""

import copy
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice

from ...errors import InputError, UnsegWarning
from ..office import limits as office
from ..office import word
from ..options import MAX_LINE_LENGTH, ReadOptions
from ..pdf import reading as pdf
from . import charsets
from .streams import Source, binary_kind, is_docbin, read_chunks

TOO_LONG = f"it is longer than the limit of {MAX_LINE_LENGTH:,} characters. Split it"

_MAX_SAMPLE = 1 << 20  # bytes to read before giving up on an encoding
_PARAGRAPHS_AT_ONCE = 1000
_SHOWN = 3  # skipped records that a warning names
# Marks turn up inside files that were joined; exports pad with NUL, and DOS ends with Ctrl-Z.
_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\ufeff\u200b\0\x1a"


def trim(text: str) -> str:
    """Remove the white space and the invisible padding around `text`."""
    return text.strip(_PADDING)


def excerpt(text: str) -> str:
    """Quote the start of `text` for a message."""
    return repr(text if len(text) <= 30 else text[:30] + "…")


class BadRecord(Exception):
    """Says what is wrong with a record, to the caller that knows where it is."""


class BadLine(str):
    """What is left of a line that could not be read, and the reason."""

    reason: str

    def __new__(cls, text: str, reason: str) -> "BadLine":
        line = super().__new__(cls, text)
        line.reason = reason
        return line


@dataclass
class _Skipped:
    count: int = 0
    first: list[str] = field(default_factory=list)


class InputFile:
    """A file that is read once, from start to end. Make one with `open_input`."""

    def __init__(
        self,
        source: Source,
        chunks: Iterator[bytes],
        options: ReadOptions,
        paragraphs: Iterator[str] | None = None,
    ) -> None:
        """`paragraphs` are the lines of a file that has no bytes to decode."""
        self.source = source
        self.options = options
        self._head = next(chunks, b"")
        self._chunks = chain([self._head], chunks)
        self._encoding = "ascii"
        self._lines_read = 0
        self._blocks = self._read_blocks() if paragraphs is None else _in_blocks(paragraphs)
        self._garbled: list[int] = []
        self._skipped = _Skipped()

    def for_sheet(self, title: str) -> "InputFile":
        """The same file, with messages that name one of its sheets."""
        sheet = copy.copy(self)
        sheet.source = self.source._replace(sheet=title)
        return sheet

    @property
    def is_docbin(self) -> bool:
        """Whether the file is a DocBin, and has no lines."""
        return self.source.suffix == ".spacy" or is_docbin(self._head)

    def read_bytes(self) -> bytes:
        """Read the whole file, decompressed."""
        return b"".join(self._chunks)

    @cached_property
    def _first_block(self) -> list[str]:
        return next(self._blocks, [])

    def peek(self) -> Iterator[str]:
        """Yield the first lines that are not blank, trimmed, without waiting for more input."""
        return filter(None, (trim(line) for line in self._first_block))

    def raw_lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line with its number. The caller must reject each `BadLine`."""
        return enumerate(chain(self._first_block, chain.from_iterable(self._blocks)), 1)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line with its number. One that is skipped as bad comes out empty."""
        for number, line in self.raw_lines():
            if isinstance(line, BadLine):
                self.reject(number, line.reason)
                line = ""
            yield number, line

    def error(self, number: int, reason: str) -> InputError:
        """Make the error for a fault at a line."""
        return InputError(f"{self.source.place}, line {number}: {reason}.")

    def reject(self, number: int, reason: object) -> None:
        """Stop at a bad record, or count it if bad records are to be skipped."""
        if not self.options.skip_bad:
            raise self.error(number, f"{reason}. --skip-bad leaves such records out") from None
        self._skipped.count += 1
        if self._skipped.count <= _SHOWN:
            sheet = f"sheet {self.source.sheet}, " if self.source.sheet else ""
            self._skipped.first.append(f"{sheet}line {number}: {str(reason).split('. ')[0]}")

    def warn(self, message: str) -> None:
        """Warn about this file."""
        warnings.warn(f"{self.source.place}: {message}.", UnsegWarning, stacklevel=2)

    def report(self) -> None:
        """Warn if records were skipped, or read in spite of doubts."""
        if self._garbled:
            self.warn(
                f"read as {self._encoding}, but line {self._garbled[0]} looks garbled "
                f"({len(self._garbled):,} in all). If the file is, name its --encoding"
            )
        if count := self._skipped.count:
            noun = "record" if count == 1 else "records"
            places = "; ".join(self._skipped.first + ["..."] * (count > _SHOWN))
            self.warn(f"skipped {count:,} bad {noun} ({places})")

    def _read_blocks(self) -> Iterator[list[str]]:
        for block in _split_lines(self._decode()):
            if self._encoding in charsets.CODE_PAGES and not self.options.encoding:
                self._check_encoding(block)
            self._lines_read += len(block)
            if charsets.UNDECODABLE in "".join(block):
                block = [self._check_bytes(line) for line in block]
            yield block

    def _check_bytes(self, line: str) -> str:
        column = line.find(charsets.UNDECODABLE) + 1
        if not column:
            return line
        return BadLine(
            line.replace(charsets.UNDECODABLE, "\ufffd"),
            f"character {column} is not valid {self._encoding}. "
            "Mend the line, or name the file's encoding with --encoding",
        )

    def _check_encoding(self, block: list[str]) -> None:
        """Mark the lines that are in another encoding than the rest of the file."""
        others = [charsets.other_encoding(line, self._encoding) for line in block]
        suspects = [index for index, other in enumerate(others) if other]
        # Text from the web has a few lines that were garbled before it was saved.
        if 100 * len(suspects) < len(block):
            self._garbled += [self._lines_read + index + 1 for index in suspects]
            return
        for index in suspects:
            block[index] = BadLine(
                block[index],
                f"it looks like {others[index]}, and the file like {self._encoding}. "
                "Save the file in one encoding, or name it with --encoding",
            )

    def _decode(self) -> Iterator[str]:
        given = self.options.encoding and charsets.widen(self.options.encoding)
        wide = given and given.startswith(("utf-16", "utf-32"))
        if kind := binary_kind(self._head, self.source.suffix, given):
            raise InputError(f"{self.source.name} is {kind}.")
        # ASCII reads alike in the other encodings, so the choice can wait until it ends.
        decoder = charsets.Decoder("ascii" if wide or not given else given)
        for chunk in self._chunks:
            if wide or not chunk.isascii() or b"\0" in chunk:
                sample = self._choose_encoding(chunk)
                decoder = charsets.Decoder(self._encoding)
                yield decoder.decode(sample).removeprefix("\ufeff")
                break
            yield decoder.decode(chunk)
        yield from map(decoder.decode, self._chunks)
        yield decoder.decode(b"", True)

    def _choose_encoding(self, sample: bytes) -> bytes:
        """Read on until the encoding is clear, and return all that was read."""
        given, final = self.options.encoding, False
        declared = charsets.declared_encoding(self._head)
        while True:
            last_try = final or len(sample) >= _MAX_SAMPLE
            # Half a line can mislead. In UTF-16, though, a line does not end with these bytes.
            end = max(sample.rfind(b"\n"), sample.rfind(b"\r")) + 1
            judged = sample if last_try or (end and b"\0" in sample) else sample[:end]
            can_decide = last_try or not judged.isascii() or b"\0" in judged
            if can_decide and (
                encoding := charsets.choose_encoding(judged, given, declared, final)
            ):
                self._encoding = encoding
                return sample
            if last_try:
                lines = enumerate(sample.splitlines(), self._lines_read + 1)
                raise self.error(
                    next((n for n, line in lines if not line.isascii()), self._lines_read + 1),
                    f"cannot tell the encoding: {charsets.describe_doubt(sample)}. "
                    "Name it with --encoding, or save the file as UTF-8",
                )
            more = next(self._chunks, b"")
            sample, final = sample + more, not more


def _in_blocks(lines: Iterator[str]) -> Iterator[list[str]]:
    while block := list(islice(lines, _PARAGRAPHS_AT_ONCE)):
        yield [line if len(line) <= MAX_LINE_LENGTH else BadLine("", TOO_LONG) for line in block]


def _split_lines(pieces: Iterable[str]) -> Iterator[list[str]]:
    """Yield the lines that each piece of text completes. LF, CRLF and CR end a line."""
    pending: list[str] = []
    length = 0  # of the pending line; past the limit, the rest of that line is dropped
    after_cr = False
    for piece in filter(None, pieces):
        text = piece.removeprefix("\n") if after_cr else piece
        after_cr = piece.endswith("\r")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        first, *lines = text.split("\n")
        if length <= MAX_LINE_LENGTH:
            pending.append(first)
            length += len(first)
            if length > MAX_LINE_LENGTH:
                yield [BadLine("", TOO_LONG)]
        if lines:
            last = lines.pop()
            if length <= MAX_LINE_LENGTH:
                lines.insert(0, "".join(pending))
            pending, length = [last], len(last)
            yield lines
    if 0 < length <= MAX_LINE_LENGTH:
        yield ["".join(pending)]


@contextmanager
def open_input(source: Source, options: ReadOptions) -> Iterator[InputFile]:
    """Open a file, and report its skipped records once it has been read."""
    with ExitStack() as stack:
        if source.suffix == office.WORD:
            paragraphs = stack.enter_context(closing(word.read_paragraphs(source)))
            file = InputFile(source, iter(()), options, paragraphs)
        elif source.suffix == office.PDF:
            file = InputFile(
                source, iter(()), options, pdf.read_paragraphs(source, options.skip_bad)
            )
        elif source.suffix in office.TABLES:  # which have cells, and no lines
            file = InputFile(source, iter(()), options)
        else:
            file = InputFile(source, stack.enter_context(closing(read_chunks(source))), options)
        try:
            yield file
        except InputError:
            file.report()  # what was skipped may be the cause
            raise
        file.report()
