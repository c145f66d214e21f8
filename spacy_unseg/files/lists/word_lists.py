"""Word lists and user dictionaries: as plain lists, in jieba's format, or as tables."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ...errors import InputError
from ...settings import MAX_ENTRY_LENGTH
from ..corpus import read_lines
from ..office import limits as office
from ..options import DEFAULT_OPTIONS, ReadOptions
from ..raw.lines import BadRecord, InputFile, excerpt, open_input, trim
from ..raw.listing import Paths, list_sources
from ..tables import delimited as tables
from ..tables import fields, json_records, sheets
from ..tables.spreadsheet import unescape
from . import rime
from .forms import APOSTROPHES, TAG, Entry, detect_form

PlacedEntry = tuple[InputFile, int, str, int | None, str]  # an Entry after its file and line
UserEntry = str | tuple[str, ...]

SPLIT_ARROW = "=>"

# Not "1.000", which is a thousand in some spreadsheets.
_COUNT = re.compile(r"(\d{1,18}|\d{1,3}(,\d{3}){1,5})(\.00?)?|\d(\.\d{1,18})?[eE]\+?[01]?\d")
_NUMBER = re.compile(r"[-+]?[\d.,]+")
_SIMPLE = re.compile(r"([^\s#]+)(?:[ \t](\d{1,18})(?:[ \t]([a-z]+))?)?")
_COMMENT = re.compile(r"#+\s+[^\d\s]|```\w*$")
_TOTAL = re.compile(
    r"(合计|合計|总计|總計|共计|共計|总数|總數|总和|總和|(grand )?total|sum)[:：]?", re.I
)
_PINYIN_CELL = re.compile(rf"\A({APOSTROPHES})\t(?=[^\0-\x7f])")  # which is not the entry
_LABEL = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_SAMPLE = 2000  # lines
_MAX_LINE = 10 * MAX_ENTRY_LENGTH


def read_word_list(
    path: Paths, options: ReadOptions = DEFAULT_OPTIONS
) -> Iterator[tuple[str, int | None]]:
    """Yield each word with its count, or with None if it has none."""
    for file, number, word, count, _ in _read_entries(path, options):
        if f" {SPLIT_ARROW} " in word:  # a split lists its parts
            yield from ((part, None) for part in word.partition(SPLIT_ARROW)[2].split())
            continue
        try:
            _check_length(word)
            if " " in word or "\u3000" in word:
                _check_spaced(word, count)
        except BadRecord as fault:
            file.reject(number, fault)
        else:
            yield word, count


def read_user_dict(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[UserEntry]:
    """Yield each entry: a string is to come out whole, a tuple in those parts.

    A forced split is written `研究生命 => 研究 生命`. A count of 0, with which jieba
    removes a word, makes no entry.
    """
    return (entry for entry, _ in read_user_tags(path, options))


def read_user_tags(
    path: Paths, options: ReadOptions = DEFAULT_OPTIONS
) -> Iterator[tuple[UserEntry, str]]:
    """As `read_user_dict`, with each entry's tag, or "" if it has none."""
    removals = []
    for file, number, word, count, tag in _read_entries(path, options):
        try:
            entry = _parse_split(word) if SPLIT_ARROW in word else word
            _check_length("".join(entry) if isinstance(entry, tuple) else entry)
        except BadRecord as fault:
            file.reject(number, fault)
            continue
        if count == 0:
            removals.append((file, word))
        else:
            yield entry, tag if isinstance(entry, str) else ""
    if removals:
        file, word = removals[0]
        file.warn(
            f"left out {len(removals):,} with a count of 0, such as {word!r}. "
            f"To force a split, write the entry, then {SPLIT_ARROW}, then its parts"
        )


def read_jieba_entries(path: Paths) -> Iterator[tuple[str, int | None, str]]:
    """Each word, its count and its tag, with nothing left out: in jieba, 0 deletes a word."""
    for file, number, word, count, tag in _read_entries(path, DEFAULT_OPTIONS, tidy=False):
        try:
            _check_length(word)
        except BadRecord as fault:
            file.reject(number, fault)
        yield word, count, tag


def read_stop_words(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> list[str]:
    """The words of a file: one a line, or several with whitespace between them."""
    lines = (
        trim(text)
        for text, _ in read_lines(path, ReadOptions(options.encoding, skip_bad=options.skip_bad))
    )
    return [trim(word) for line in lines if not _COMMENT.match(line) for word in line.split()]


def _check_length(word: str) -> None:
    if len(word) > MAX_ENTRY_LENGTH:
        raise BadRecord(
            f"{excerpt(word)} is longer than the limit of {MAX_ENTRY_LENGTH} characters. "
            "Write one entry a line"
        )


def _check_spaced(word: str, count: int | None) -> None:
    """Refuse spaces that come from a bad count or a sentence, and not from `Type C接口`."""
    first, *_, last = word.split()
    if not re.search("[A-Za-z]", first) and (count is None or _NUMBER.fullmatch(last)):
        raise BadRecord(
            f"{excerpt(word)} is not a word and a count. "
            "Write one word a line, then a whole number and a tag if you have them"
        )


def _parse_split(entry: str) -> str | tuple[str, ...]:
    whole, _, right = entry.partition(SPLIT_ARROW)
    parts = tuple(right.split())
    if len(parts) > 1 and "".join(parts) == "".join(whole.split()):
        return parts
    if len(entry.split()) == 1:  # an entry that happens to hold the arrow
        return entry
    raise BadRecord(
        f"in {excerpt(entry)}, two or more parts must spell the entry. "
        f"A forced split looks like 研究生命 {SPLIT_ARROW} 研究 生命"
    )


def _read_entries(path: Paths, options: ReadOptions, *, tidy: bool = True) -> Iterator[PlacedEntry]:
    tidied = _tidied if tidy else list
    for source in list_sources(path):
        with open_input(source, options) as file:
            if file.is_docbin or source.suffix in (*json_records.SUFFIXES, ".conllu"):
                raise InputError(
                    f"{source.name} is no list of words. Write one a line, or give CSV or TSV."
                )
            if source.suffix not in office.TABLES and not any(file.peek()):
                file.warn("it is empty")
            if source.suffix in tables.SUFFIXES or _starts_table(file):
                found = sheets.read_tables(file, _count_names)
                if not found:
                    file.warn("it is empty")
                for table in found:
                    yield from tidied(list(_read_table(table)))
            else:
                yield from tidied(list(_read_text(file)))


def _starts_table(file: InputFile) -> bool:
    line = next(file.peek(), "")
    rows = (tables.split_header(line, separator) for separator in tables.SEPARATORS)
    return any(len(cells) > 1 and _count_names(cells) for cells in rows) or bool(
        re.fullmatch(r"[^\s,]*[^\s\d,], ?\d+(,\w*)?", line)
    )


def _count_names(cells: list[str]) -> int:
    names = tables.count_names(cells, fields.WORD, fields.COUNT + fields.TAG)
    is_data = any(_NUMBER.fullmatch(cell) or TAG.fullmatch(cell) for cell in cells[1:])
    return 0 if is_data and (names < 2 or _NUMBER.fullmatch(cells[1])) else names


def _tidied(entries: list[PlacedEntry]) -> list[PlacedEntry]:
    """Without a closing total, and without counts where most of them are 0."""
    counts = [count for *_, count, _ in entries if count is not None]
    if counts and len(entries) > 1 and _TOTAL.fullmatch(entries[-1][2]):
        total = entries[-1][3]
        if total is None or 2 * total >= sum(counts):
            entries, counts = entries[:-1], counts[: len(counts) - (total is not None)]
    if counts.count(0) > max(len(entries) / 2, 1):
        return [(file, number, word, None, tag) for file, number, word, _, tag in entries]
    return entries


def _read_text(file: InputFile) -> Iterator[PlacedEntry]:
    first = next(file.peek(), "")
    header = first if _count_names(first.split()[:10]) == 2 else None
    lines = [(number, line) for number, line in file.lines() if trim(line)]
    if length := rime.header_length(lines):
        yield from (
            (file, *row, "") for row in rime.read_rime(file, lines[:length], lines[length:])
        )
        return
    lines = [(number, _PINYIN_CELL.sub(r"\1 ", trim(line))) for number, line in lines]
    lines = [entry for entry in lines if entry[1] != header and not _COMMENT.match(entry[1])]
    sample = [line for _, line in lines[:: 1 + len(lines) // _SAMPLE] if len(line) <= _MAX_LINE]
    form, doubtful = detect_form([line for line in sample if "\t" not in line], _parse_plain)
    labels = _labels([line.split("\t") for line in sample])
    for number, line in lines:
        try:
            if "\t" in line:
                entry = _parse_cells(line.split("\t"), labels)
            else:
                entry = (form and len(line) <= _MAX_LINE and form.read(line)) or _parse_plain(line)
        except BadRecord as fault:
            file.reject(number, fault)
            continue
        if line == doubtful:
            file.warn(
                f"its form is in doubt. Line {number}, {excerpt(line)}, was read as the entry "
                f"{excerpt(entry[0])}. To be sure, write each entry, then a tab, then its count"
            )
        yield file, number, *entry


class _Labels(NamedTuple):
    """The cells that are neither an entry nor a count."""

    come_second: bool  # in most rows
    are_tags: bool  # they recur or are in capitals, unlike pinyin or a translation


def _labels(rows: list[list[str]]) -> _Labels:
    second = sum(bool(re.match(r"\s*[^\W\d]", cells[1])) for cells in rows if cells[1:])
    labels = [cell for cells in rows for cell in map(trim, cells[1:]) if _LABEL.fullmatch(cell)]
    own = {label for label in labels if not (label.isupper() or TAG.fullmatch(label))}
    return _Labels(2 * second > len(rows), 2 * len(own) <= len(labels))


def _parse_plain(line: str) -> Entry:
    if simple := _SIMPLE.fullmatch(line):
        return Entry(simple[1], int(simple[2]) if simple[2] else None, simple[3] or "")
    return _parse_jieba(line)


def _parse_jieba(line: str) -> Entry:
    """Parse `entry [count] [tag]` from the right, since the entry may hold spaces."""
    if len(line) > _MAX_LINE or f" {SPLIT_ARROW} " in line:
        return Entry(line)
    found = re.fullmatch(r"(.*[^\0-\x7f])\s+([a-zA-Z]+)\s+(\d{1,18})", line)
    if found and TAG.fullmatch(found[2]):  # HanLP puts the tag first
        return Entry(found[1].rstrip(), int(found[3]), found[2])
    found = re.fullmatch(r"(.*?\S)\s+(\d{1,18})(?:\s+([A-Za-z_]+))?", line)
    if found and (not found[3] or found[3].islower() or TAG.fullmatch(found[3])):
        return Entry(found[1], int(found[2]), found[3] or "")  # but not from "iPhone 15 Pro"
    found = re.fullmatch(r"(.*\S)\s+([a-z]+)", line)
    if found and (TAG.fullmatch(found[2]) or not found[1][-1].isascii()):
        return Entry(found[1], None, found[2])  # but not from "Apple watch"
    return Entry(line)


def _parse_cells(cells: list[str], labels: _Labels) -> Entry:
    """Parse a row without a header: the entry, then a count and a tag in either order."""
    word, *rest = map(trim, cells)
    others = [cell for cell in rest if cell and not TAG.fullmatch(cell)]
    count = next(
        (cell for cell in others if _NUMBER.match(cell)),
        "" if labels.come_second else "".join(others[:1]),
    )
    tags = filter((_LABEL if labels.are_tags else TAG).fullmatch, rest)
    return _make_entry(word, count, next(tags, ""))


def _make_entry(word: str, count: str, tag: str) -> Entry:
    if not word:
        raise BadRecord("the word is missing. Put it in, or remove the line")
    if not count:
        return Entry(unescape(word), None, tag)
    if _COUNT.fullmatch(count):
        return Entry(unescape(word), round(Decimal(count.replace(",", ""))), tag)
    raise BadRecord(f"the count of {excerpt(word)} is {excerpt(count)}. Write a whole number")


def _read_table(found: tables.Table) -> Iterator[PlacedEntry]:
    file, header, _, rows = found
    word_column = fields.find(header or [], fields.WORD) or 0
    count_column = fields.find(header or [], fields.COUNT)
    tag_column = fields.find(header or [], fields.TAG)
    table = list(rows)
    labels = _labels([cells for _, cells in table[:_SAMPLE] if cells])
    for number, cells in table:
        if not cells or tables.is_blank(cells) or cells == header or _COMMENT.match(cells[0]):
            continue
        if not header and number == 1 and "count" in cells:
            raise file.error(1, f"there is no column 'word' among {fields.listed(cells)}. Add it")
        try:
            if header:
                tables.check_width(cells, len(header), word_column)
                cells = [*map(trim, cells), *[""] * len(header)]
                count = "" if count_column is None else cells[count_column]
                tag = "" if tag_column is None else "_".join(cells[tag_column].split())
                entry = _make_entry(cells[word_column], count, tag)
            else:
                entry = _parse_cells(cells, labels)
        except BadRecord as fault:
            file.reject(number, fault)
        else:
            yield file, number, *entry
