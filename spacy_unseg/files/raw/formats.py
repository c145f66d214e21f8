"""Tell a file's format: by its extension, or else by its first line."""

import re
from enum import Enum, auto

from ..tables import delimited as tables
from ..tables import fields, json_records
from .lines import BadRecord, InputFile


class Format(Enum):
    """The kinds of file that hold documents."""

    TEXT = auto()
    JSON = auto()
    TABLE = auto()
    CONLLU = auto()
    DOCBIN = auto()


_BY_SUFFIX = {
    **dict.fromkeys(json_records.SUFFIXES, Format.JSON),
    **dict.fromkeys(tables.SUFFIXES, Format.TABLE),
    ".conllu": Format.CONLLU,
}
_CONLLU_ROW = re.compile(r"1(-\d+)?(\t[^\t]+){9}")
_COLUMN_NAME = re.compile(r"[\w :.()-]{0,30}")


def detect_format(file: InputFile) -> Format:
    """Tell the format, from no more of a pipe than has arrived."""
    if file.is_docbin:
        return Format.DOCBIN
    if file.source.suffix in _BY_SUFFIX:
        return _BY_SUFFIX[file.source.suffix]
    if _starts_json(*json_records.first_lines(file)):
        return Format.JSON
    if _CONLLU_ROW.fullmatch(next((line for line in file.peek() if line[0] != "#"), "")):
        return Format.CONLLU
    # Without a name to go by, --text-field says that there are fields.
    has_fields = file.options.text_field and not file.source.suffix
    if has_fields or _is_header(next(file.peek(), ""), file):
        return Format.TABLE
    return Format.TEXT


def _starts_json(first: str, second: str) -> bool:
    if re.match(r'\[\s*{\s*("|$)|{$|\[$', first):
        return bool(re.match(r'[\[{\s]+"[^"]+"\s*:|\[\s*{$', first + second))
    try:
        return bool(re.match(r'{\s*"', first)) and bool(json_records.parse(first))
    except BadRecord:
        return bool(re.match(r'{"text"\s*:', first))


def _is_header(line: str, file: InputFile) -> bool:
    """Tell a header from prose, which may well start with "内容," too."""
    for separator in "\t,;|":
        cells = tables.split_header(line, separator) if separator in line else []
        if not cells or not all(map(_COLUMN_NAME.fullmatch, cells)):
            continue
        if file.options.text_field in cells:
            return True
        known = fields.find(cells, fields.DOMAIN + fields.OTHERS) is not None
        if fields.find(cells, fields.TEXT) is not None and (
            known or re.fullmatch(r"[!-~\t]+", line)
        ):
            return True
    return False
