"""The tables of any file, and for a workbook: each sheet's header, and which sheets are data."""

from itertools import chain, islice, pairwise

from ..office import limits as office
from ..office.excel import Sheet, read_sheets
from ..raw.lines import InputFile, trim
from . import fields
from .delimited import MAX_TITLE_LINES, HeaderTest, Table, find_header, is_prose, read_table, tidy
from .parquet import read_parquet

_SAMPLE = 100  # rows by which a sheet is judged
_FEW_ROWS = 10  # that a cover has at most


def read_tables(file: InputFile, test: HeaderTest, *, has_prose: bool = False) -> list[Table]:
    """The tables of a CSV, TSV, Parquet or Excel file. A header is a row that passes `test`.

    The sheets that have a header are the data. If none has, and the data `has_prose`, those with
    prose are.
    """
    if file.source.suffix == office.PARQUET:
        names, rows = read_parquet(file)
        return [Table(file, tidy(names), None, rows)]
    if file.source.suffix not in office.EXCEL:
        return [read_table(file, test)]
    sheets = read_sheets(file.source)
    shown = [sheet for sheet in sheets if sheet.cells or sheet.uncomputed]
    tables = {sheet.title: _as_table(file.for_sheet(sheet.title), sheet, test) for sheet in shown}
    named = [s for s in shown if tables[s.title].header and not _lists_fields(s, test)]
    data = named or (_with_prose(shown) if has_prose else []) or shown
    for sheet in sheets:
        place = file.for_sheet(sheet.title)
        if sheet.is_hidden:
            place.warn("left out, as it is hidden")
        elif sheet.cells and not any(sheet is other for other in data):
            place.warn(
                f"left out, as it looks like a cover or a look-up list beside the sheet "
                f"{data[0].title}. To read it too, give it the same header"
            )
        if sheet.uncomputed:
            place.warn(
                f"formulas without a value are read as empty ({sheet.uncomputed:,}, the first in "
                f"{sheet.first_uncomputed}). Open the file in a spreadsheet, and save it again"
            )
    return [tables[sheet.title] for sheet in data]


def _as_table(file: InputFile, sheet: Sheet, test: HeaderTest) -> Table:
    rows = sheet.rows()
    top = list(islice(rows, min(sheet.cells, default=0) + MAX_TITLE_LINES))
    top_cells = [tidy(cells) if number in sheet.cells else [] for number, cells in top]
    place = find_header(top_cells, test)
    if place is None:
        return Table(file, None, None, chain(top, rows))
    header = top_cells[place]
    if place and (both := _joined(top_cells[place - 1], header, test)):
        header = both
    elif top[place + 1 :] and (both := _joined(header, top_cells[place + 1], test)):
        header, place = both, place + 1
    return Table(file, header, None, chain(top[place + 1 :], rows))


def _joined(upper: list[str], lower: list[str], test: HeaderTest) -> list[str] | None:
    """The names of a header of two rows, if these are one. The lower row divides the upper."""
    if len(set(filter(None, upper))) < 2 or not lower or any(map(str.isdecimal, lower)):
        return None
    names = [below or above for above, below in zip(upper, lower, strict=True)]
    pairs = zip(pairwise(["", *upper]), lower, strict=True)
    divides = any(below and above in ("", left, below) for (left, above), below in pairs)
    has_text = any(below and test([above]) for above, below in zip(upper, lower, strict=True))
    return names if divides and (test(lower) or (test(names) and not has_text)) else None


def _lists_fields(sheet: Sheet, test: HeaderTest) -> bool:
    """Whether the names run down a column, as on a cover, and not along a row."""
    if len(sheet.cells) > MAX_TITLE_LINES:
        return False
    for row in sheet.cells.values():
        for column, cell in row.items():
            if test([trim(cell)]):
                down = [other.get(column, "") for other in sheet.cells.values()]
                others = fields.OTHERS + fields.DOMAIN
                beside = fields.find(list(row.values()), others) is not None
                return not beside and fields.find(down, others) is not None
    return False


def _with_prose(sheets: list[Sheet]) -> list[Sheet]:
    """The sheets that have a column of prose, but for a short one beside a long one."""
    found = []
    for sheet in sheets:
        columns: dict[int, list[str]] = {}
        for row in islice(sheet.cells.values(), len(sheet.cells) > 1, _SAMPLE):
            for column, cell in row.items():
                columns.setdefault(column, []).append(cell)
        if any(map(is_prose, columns.values())):
            found.append(sheet)
    longest = max((len(sheet.cells) for sheet in found), default=0)
    return [s for s in found if len(s.cells) > _FEW_ROWS or 10 * len(s.cells) > longest]
