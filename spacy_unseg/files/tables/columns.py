"""The documents of a table: which column holds the text, and which the domain."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ..options import Document, Record
from ..raw.lines import BadRecord, InputFile, excerpt, trim
from . import fields
from .delimited import HAN, PROSE, Table, check_width, count_names, is_blank, is_prose, tidy
from .sheets import read_tables
from .spreadsheet import unescape

Row = tuple[int, list[str] | None]

_SAMPLE = 100  # rows by which the columns are judged
_NAME = re.compile(r"(?!\d+$)[^，。！？；,!?;]{0,30}")


def read_table_records(file: InputFile, every_row: bool = False) -> Iterator[Record]:
    """Yield each row. A skipped row gives an empty document.

    Joined files repeat their header. Such a row is left out, unless `every_row` is asked for.
    """
    text_field, domain_field = file.options.text_field, file.options.domain_field
    text_names = fields.chosen(None if str(text_field).isdecimal() else text_field, fields.TEXT)
    domain_names = fields.chosen(domain_field, fields.DOMAIN)
    tables = read_tables(file, lambda c: count_names(c, text_names, domain_names), has_prose=True)
    for place, table in enumerate(tables):
        yield from _records(table, text_names, domain_names, every_row, may_leave_out=place > 0)


def _records(
    table: Table,
    text_names: fields.Names,
    domain_names: fields.Names,
    every_row: bool,
    may_leave_out: bool,
) -> Iterator[Record]:
    file, header, separator, rows = table
    text_field, domain_field = file.options.text_field, file.options.domain_field
    named = fields.find(header or [], text_names) is not None
    first = list(islice(rows, 1 if named else _SAMPLE))
    if not first or (not named and all(is_blank(cells) for _, cells in first)):
        yield from (Record(number, Document("")) for number, _ in chain(first, rows))
        return
    text = None if named or text_field else _only_prose(first, bool(header))
    if text is not None and header is None:
        header, first = _split_off_header(first, text)
    number, cells = next((row for row in first if not is_blank(row[1])), first[0])
    columns = header or cells or [""]

    def column(field: str | None, usual: fields.Names, option: str) -> int | None:
        if str(field).isdecimal() and 0 < int(str(field)) <= len(columns):
            return int(str(field)) - 1
        index = fields.find(columns, fields.chosen(field, usual)) if header else None
        if index is None and (field or usual is fields.TEXT):
            fault = f"there is no column {field or usual[0]!r} among {fields.listed(columns)}"
            if may_leave_out:
                file.warn(f"left out, as {fault}")
                return None
            line = max(1, number - bool(header))
            raise file.error(line, f"{fault}. Give {option} a column's name or number")
        return index

    if text is not None:
        name = excerpt(columns[text]) if header else text + 1
        file.warn(f"took the column {name} as the text. To take another, give --text-field")
    elif len(columns) == 1 and not text_field and fields.find(columns, domain_names) is None:
        text = 0
    elif (text := column(text_field, fields.TEXT, "--text-field")) is None:
        return
    domain = column(domain_field, fields.DOMAIN, "--domain-field")
    names = header or [str(place + 1) for place in range(len(columns))]
    plain = unescape if separator else str
    for number, cells in chain(first, rows):
        document = Document("")
        if header and cells == header and not every_row:
            continue
        if cells and not is_blank(cells):
            if len(columns) == 1 and separator:
                cells = [separator.join(cells)]
            try:
                check_width(cells, len(columns), text)
                label = trim(cells[domain]) if domain is not None and domain < len(cells) else ""
                document = Document(plain(cells[text]), plain(label) or None)
            except BadRecord as fault:
                file.reject(number, fault)
        yield Record(number, document, names, cells or (), is_delimited=bool(separator))


def _only_prose(rows: list[Row], has_header: bool) -> int | None:
    """The one column of several that holds Chinese prose, if there is just one."""
    filled = [cells for _, cells in rows if cells and len(cells) > 1 and not is_blank(cells)]
    if 2 * len(filled) <= sum(not is_blank(cells) for _, cells in rows):
        return None
    prose, unsure = [], not has_header and len(filled) > 1  # the first row may be a header
    for column in range(max(map(len, filled))):
        texts = [cells[column] for cells in filled[unsure:] if any(cells[column : column + 1])]
        if is_prose(texts):
            prose.append(column)
    return prose[0] if len(prose) == 1 else None


def _split_off_header(rows: list[Row], text: int) -> tuple[list[str] | None, list[Row]]:
    """The first row of several cells is a header if all look like names. Above it is a title."""
    for place, (_, cells) in enumerate(rows[:-1]):
        names = tidy(cells or [])
        if sum(map(bool, names)) > 1 or (len(names) > text > 0 and names[text]):
            is_short = len(names) > text and len(HAN.findall(names[text])) <= PROSE + 1
            if is_short and all(map(_NAME.fullmatch, names)):
                lower = tidy(rows[place + 1][1] or [])  # a merged name fills two rows
                is_second = len(lower) == len(names) and lower[text] == names[text]
                return lower if is_second else names, rows[place + 1 + is_second :]
            break
    return None, rows
