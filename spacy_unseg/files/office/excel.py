"""The cells of an Excel workbook, as text. Numbers and dates carry their values too.

openpyxl tells and converts dates. The cells are read here, since its streaming reader gives
neither merged ranges nor formulas beside their values, and pads rows without a limit.
"""

import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn

from ...errors import InputError
from ..options import MAX_CELLS, Typed
from ..raw.streams import Source
from .limits import SizeLimit, reading
from .parts import END, START, TEXT, Event, Link, Parts, skip_element

_ESCAPE = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")
_CHINESE_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl lacks
_CELL_BYTES = 8  # what a cell counts toward the limit, beside its text


@dataclass
class Sheet:
    """The cells that have a value, by row from 1 and by column from 0. A hidden sheet has none."""

    title: str
    is_hidden: bool = False
    cells: dict[int, dict[int, str]] = field(default_factory=dict)
    width: int = 0
    uncomputed: int = 0  # formulas without a value
    first_uncomputed: str = ""

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """All rows down to the last value, all of one width."""
        for number in range(1, max(self.cells, default=0) + 1):
            row = [""] * self.width
            for column, value in self.cells.get(number, {}).items():
                row[column] = value
            yield number, row


def read_sheets(source: Source) -> list[Sheet]:
    with reading(source), zipfile.ZipFile(source.path) as archive:
        return _Workbook(source, Parts(archive, SizeLimit(source))).sheets()


class _Workbook:
    def __init__(self, source: Source, parts: Parts) -> None:
        self._source, self._parts = source, parts
        self._limit = SizeLimit(source)  # of the values: one shared string can fill many cells
        self._strings: list[str] = []
        self._formats: list[str | None] = []  # of each style that shows a date or a time
        self._is_1904 = False
        self._area = 0  # the cells of the sheets that were read

    def sheets(self) -> list[Sheet]:
        parts, main = self._parts, self._parts.main("xl/workbook.xml")
        links = {link.id: link for link in parts.links(main)}
        sheets = []
        for kind, name, found in parts.events(main):
            if kind == START and name == "workbookPr" and "date1904" in found:
                self._is_1904 = found["date1904"] in ("1", "true")
            elif kind == START and name == "sheet" and _has_cells(found, links):
                sheet = Sheet(found["name"], found.get("state", "visible") != "visible")
                sheets.append((sheet, links[found["id"]].part))
        parts.count(*(part for sheet, part in sheets if not sheet.is_hidden))
        events = parts.optional(links.values(), "sharedStrings")
        self._strings = [_string(events) for kind, name, _ in events if name == "si"]
        self._formats = _date_formats(parts.optional(links.values(), "styles"))
        for sheet, part in sheets:
            if not sheet.is_hidden:
                self._read(sheet, parts.events(part))
        return [sheet for sheet, _ in sheets]

    def _read(self, sheet: Sheet, events: Iterator[Event]) -> None:
        from openpyxl.utils.cell import column_index_from_string, get_column_letter

        row, column, last_row = 0, -1, 0
        merged = []
        for kind, name, found in events:
            if kind != START:
                continue
            if name == "row":
                row, column = int(float(found.get("r", row + 1))), -1
            elif name == "mergeCell":
                merged.append(found["ref"])
            elif name == "c":
                letters = found.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) - 1 if letters else column + 1
                if value := self._value(found, events):
                    self._put(sheet.cells.setdefault(row, {}), column, value)
                    sheet.width, last_row = max(sheet.width, column + 1), max(last_row, row)
                    if self._area + sheet.width * last_row > MAX_CELLS:
                        self._refuse(sheet, f"{get_column_letter(sheet.width)}{last_row}")
                elif value is None:
                    if not sheet.uncomputed:
                        sheet.first_uncomputed = f"{get_column_letter(column + 1)}{row}"
                    sheet.uncomputed += 1
        self._area += sheet.width * last_row
        self._limit.add(_CELL_BYTES * last_row)
        self._fill(sheet, merged)

    def _refuse(self, sheet: Sheet, corner: str) -> NoReturn:
        raise InputError(
            f"{self._source.name}, sheet {sheet.title}: it spans A1:{corner}, past the limit of "
            f"{MAX_CELLS:,} cells in a workbook. Delete the cells that are far from the table."
        )

    def _put(self, row: dict[int, str], column: int, value: str) -> None:
        self._limit.add(_CELL_BYTES + len(value.encode()))
        row[column] = value

    def _value(self, cell: dict[str, str], events: Iterator[Event]) -> str | None:
        """The text of the cell that has just started. None for a formula without a value."""
        kind, value, has_value, is_formula = cell.get("t", "n"), "", False, False
        for event, name, text in events:
            if event == TEXT and name == "v":
                value += text
            elif event == START and name == "is":
                value, kind = _string(events), "inline"
            elif event == START:
                has_value, is_formula = has_value or name == "v", is_formula or name == "f"
            elif event == END and name == "c":
                break
        if not value:  # which is what a formula such as ="" gives
            return None if is_formula and not (has_value and kind == "str") else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return Typed.of(str(is_true := value in ("1", "true")), is_true)
        if kind == "n":
            return self._number(value, int(cell.get("s") or 0))
        return value if kind == "inline" else _decoded(value)

    def _number(self, value: str, style: int) -> str:
        with suppress(ValueError, OverflowError):
            if style < len(self._formats) and (code := self._formats[style]):
                from openpyxl.styles.numbers import is_timedelta_format
                from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

                epoch = MAC_EPOCH if self._is_1904 else WINDOWS_EPOCH
                date = from_excel(float(value), epoch, timedelta=is_timedelta_format(code))
                return Typed.of(str(date).removesuffix(" 00:00:00"), date)
            if value.lstrip("-").isdecimal():
                return Typed.of(value, int(value))
            return Typed.of(str(float(value)), float(value))
        return value

    def _fill(self, sheet: Sheet, merged: list[str]) -> None:
        """Give a merged range's value to its cells, in the rows that have a value of their own.

        A value that is alone in its row is a title or a note, and stays in one cell.
        """
        from openpyxl.utils.cell import range_boundaries

        numbers = sorted(sheet.cells)
        alone = {number for number in numbers if len(sheet.cells[number]) == 1}
        for reference in merged:
            left, top, right, bottom = range_boundaries(reference)
            if not (left and top and (value := sheet.cells.get(top, {}).get(left - 1))):
                continue
            columns = range(left - 1, left if top in alone else min(right, sheet.width))
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                for column in columns:
                    self._put(sheet.cells[number], column, value)


def _has_cells(sheet: dict[str, str], links: dict[str, Link]) -> bool:
    """A chart has none, and a module of macros has not even a part."""
    return bool(sheet.get("id")) and links[sheet["id"]].kind == "worksheet"


def _string(events: Iterator[Event]) -> str:
    """The string that has just started, with all its runs and without their phonetic guides."""
    pieces = []
    for kind, name, text in events:
        if kind == TEXT and name == "t":
            pieces.append(text)
        elif kind == START and name == "rPh":
            skip_element(events)
        elif kind == END and name in ("si", "is"):
            break
    return _decoded("".join(pieces))


def _decoded(text: str) -> str:
    """Undo escapes such as _x000D_, which are code units of UTF-16. Every line ends with LF."""

    def decode(found: re.Match[str]) -> str:
        return bytes.fromhex(re.sub("[_x]", "", found[0])).decode("utf-16-be", "replace")

    return _ESCAPE.sub(decode, text).replace("\r\n", "\n").replace("\r", "\n")


def _date_formats(events: Iterator[Event]) -> list[str | None]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    codes = BUILTIN_FORMATS | dict.fromkeys(_CHINESE_DATES, "yyyy-mm-dd")
    styles = []
    for kind, name, found in events:
        if kind == START and name in ("cellStyleXfs", "dxfs"):
            skip_element(events)
        elif kind == START and name == "numFmt":
            codes[int(found["numFmtId"])] = found.get("formatCode", "")[:255]  # Excel's own limit
        elif kind == START and name == "xf":
            styles.append(int(found.get("numFmtId", 0)))
    dates = {number: code for number, code in codes.items() if is_date_format(code)}
    return [dates.get(number) for number in styles]
