"""CSV and TSV: find the separator and the header, and read the rows."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..office import limits as office
from ..options import MAX_LINE_LENGTH
from ..raw.lines import TOO_LONG, BadLine, BadRecord, InputFile, trim
from . import fields
from .spreadsheet import unescape

SUFFIXES = (".csv", ".tsv", ".tab", *office.TABLES)
SEPARATORS = "\t,;|，；"

MAX_TITLE_LINES = 30
PROSE = 5  # ideographs in a cell, on average
HAN = re.compile("[\u3400-\u9fff]")
_FENCE = re.compile(r"```\w*")

Line = tuple[int, str]
HeaderTest = Callable[[list[str]], int]  # counts the known names in a row, 0 if it is no header


class Table(NamedTuple):
    """A table's column names, if it has any, and its rows. A skipped row is None."""

    file: InputFile
    header: list[str] | None
    separator: str | None  # None where the file holds its cells apart, as Excel and Parquet do
    rows: Iterator[tuple[int, list[str] | None]]


def split_header(line: str, separator: str) -> list[str]:
    """Split a line that may be a header, in a way that never fails."""
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return tidy(cells)


def tidy(names: list[str]) -> list[str]:
    return [unescape(trim(name)) for name in names]


def find_header(rows: Iterable[list[str]], test: HeaderTest) -> int | None:
    """The place of the header among a table's first rows. What is above it is a title."""
    best, found, opens_block = (0, 0), None, True
    for place, cells in enumerate(rows):
        if not any(cells):
            opens_block = True
            continue
        rank = test(cells), len(set(filter(None, cells)))
        # A title can look like a header, so the row below it has a chance to do better.
        if found is not None and (rank[1] < 2 or rank <= best):
            break
        if rank[0] and (rank[1] > 1 or opens_block):
            best, found = rank, place
        opens_block = False
    return found


def read_table(file: InputFile, test: HeaderTest) -> Table:
    """Read CSV or TSV whose header is the row that passes `test`."""
    lines = file.raw_lines()
    top: list[Line] = []
    readings: list[tuple[list[str], str]] = []  # the cells and the separator of each top line
    separators = SEPARATORS

    def top_rows() -> Iterator[list[str]]:
        nonlocal separators
        for number, line in islice(lines, MAX_TITLE_LINES):
            if not top and (declared := re.fullmatch(r'"?sep=(.)"?[,;]*', line)):
                separators = declared[1]
                continue
            top.append((number, line))
            is_empty = not trim(line.strip(separators + '"')) or _FENCE.fullmatch(line)
            splits = [(split_header("" if is_empty else line, each), each) for each in separators]
            readings.append(max(splits, key=lambda split: (test(split[0]), len(split[0]))))
            yield readings[-1][0]

    place = find_header(top_rows(), test)
    header, separator = (None, "") if place is None else readings[place]
    if header is None or len(header) == 1:
        usual = "," if file.source.suffix == ".csv" else "\t"
        separator = usual if header else _guess_separator(top, separators, usual)
    first = next((line for _, line in top if trim(line)), "")
    width = len(header or first.split(separator))
    below = chain(top if place is None else top[place + 1 :], lines)
    return Table(file, header, separator, _read_rows(file, below, separator, width))


def _guess_separator(top: list[Line], separators: str, usual: str) -> str:
    """Choose the separator that divides most lines. Full-width commas are taken for prose."""
    lines = [line for _, line in top if trim(line)]
    for separator in filter(str.isascii, separators):
        if 2 * sum(len(split_header(line, separator)) > 1 for line in lines) >= len(lines):
            return separator
    return usual


def _read_rows(
    file: InputFile, lines: Iterator[Line], separator: str, width: int
) -> Iterator[tuple[int, list[str] | None]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    again: deque[Line] = deque()  # lines that an unclosed quote had swallowed
    uses_quotes = separator != "\t"  # much TSV is written without quoting
    while first := (again.popleft() if again else next(lines, None)):
        number, line = first
        taken = [first]
        try:
            if '"' not in line:
                cells = line.split(separator)
            else:
                try:
                    cells = _split_quoted(taken, iter(()) if again else lines, separator)
                    if not uses_quotes and _is_unquoted(taken, cells, width):
                        raise BadRecord
                    uses_quotes |= any("\t" in cell or "\n" in cell for cell in cells)
                except BadRecord:
                    again.extend(taken[1:])
                    del taken[1:]
                    if separator != "\t":
                        raise
                    cells = line.split(separator)
            for number, line in taken:  # noqa: B007 (the number is that of the bad line)
                if isinstance(line, BadLine):
                    raise BadRecord(line.reason)
        except BadRecord as fault:
            file.reject(number, fault)
            yield number, None
        else:
            is_row = width == 1 or len(cells) > 1 or trim(line)  # a blank line may be none
            if is_row and not _FENCE.fullmatch(line):
                yield first[0], cells


def _is_unquoted(taken: list[Line], cells: list[str], width: int) -> bool:
    """Whether quotes that seem to hold rows or cells of TSV together are only part of the text."""
    are_whole_rows = taken[0][1].count("\t") == taken[-1][1].count("\t") == width - 1
    return are_whole_rows and (len(taken) > 1 or len(cells) != width)


def _split_quoted(taken: list[Line], more: Iterator[Line], separator: str) -> list[str]:
    """Split the row that starts with the line in `taken`, and add the others that it spans."""

    def feed() -> Iterator[str]:
        first = taken[0][1]
        yield (first if first.count('"') % 2 else first.rstrip(" ")) + "\n"
        length = 0
        for line in more:
            taken.append(line)
            length += len(line[1]) + 1
            if length > MAX_LINE_LENGTH:
                raise BadRecord(f"a quote is not closed, or {TOO_LONG}")
            yield line[1] + "\n"

    try:
        return next(csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise BadRecord(
            f"its quotes do not match ({error}). Close the cell's quote, and double those inside it"
        ) from None


def is_blank(cells: list[str] | None) -> bool:
    return not any(map(trim, cells or ()))


def is_prose(cells: list[str]) -> bool:
    return bool(cells) and len(HAN.findall("".join(cells))) >= PROSE * len(cells)


def check_width(cells: list[str], width: int, needed: int) -> None:
    """Refuse a row that has more cells than the table, or lacks the column `needed`."""
    if len(cells) <= needed or any(map(trim, cells[width:])):
        raise BadRecord(
            f"the table has {width} columns and this row {len(cells)}. "
            "Put quotes around a cell that holds the separator or a line break"
        )


def count_names(cells: list[str], main: fields.Names, other: fields.Names) -> int:
    """Count which of two columns a row names. It is no header without the main one."""
    index = fields.find(cells, main)
    if index is None:
        return 0
    if fields.find(cells, other) is not None:
        return 2
    # "内容,12" is a row of data.
    return int(cells[index].isascii() or not any(cell.isdecimal() for cell in cells))
