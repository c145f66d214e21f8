"""The table of doubts, read back with the answers that the user has filled in."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from ...errors import InputError
from ...settings import MAX_ENTRY_LENGTH
from ..options import DEFAULT_OPTIONS, ReadOptions
from ..raw.lines import BadRecord, excerpt, open_input
from ..raw.listing import Paths, list_sources
from ..tables import delimited as tables
from ..tables import fields, sheets

CHOICES = ("choice 1", "choice 2", "choice 3", "choice 4")  # the first is the present cut
COLUMNS = ("string", "answer", *CHOICES, "count", "example")

_STRING, _ANSWER = ("string", "字串", "字符串"), ("answer", "答案")
_SEPARATORS = "/|"  # between words, besides whitespace
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # full-width forms as ASCII
_CHOICE = re.compile(r"(\d)([.,]0+)?")


def read_answers(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> list[tuple[str, ...]]:
    """The words of each row that has an answer: a choice's number, or words with spaces or /."""
    answers: list[tuple[str, ...]] = []
    for source in list_sources(path):
        with open_input(source, options) as file:
            found = [
                words
                for table in sheets.read_tables(file, _count_names)
                for words in _read_table(table)
            ]
        if not found:
            raise InputError(
                f"{source.name} has no answers. In the column 'answer', write the number of the "
                "right choice, or the words with spaces between them."
            )
        answers += found
    return answers


def _count_names(cells: list[str]) -> int:
    return 2 * all(fields.find(cells, names) is not None for names in (_STRING, _ANSWER))


def _read_table(table: tables.Table) -> Iterator[tuple[str, ...]]:
    file, header, _, rows = table
    if header is None or not _count_names(header):
        raise InputError(
            f"{file.source.place} has no header with the columns 'string' and 'answer'. "
            "`spacy unseg doubts` writes such a table."
        )
    columns = [fields.find(header, names) for names in (_STRING, _ANSWER, *zip(CHOICES))]
    for number, cells in rows:
        if cells is None or _count_names(cells):  # tables that were joined repeat the header
            continue
        row = dict(enumerate(tables.tidy(cells)))
        string, answer, *choices = (row.get(at, "") if at is not None else "" for at in columns)
        try:
            tables.check_width(cells, len(header), -1)
            if answer:
                yield _words(string, _chosen(answer, string, choices))
        except BadRecord as fault:
            file.reject(number, fault)


def _chosen(answer: str, string: str, choices: list[str]) -> str:
    number = _CHOICE.fullmatch(answer)
    if not number or answer == string:
        return answer
    if choice := dict(enumerate(choices, 1)).get(int(number[1])):
        return choice
    raise BadRecord(f"{excerpt(string)} has no choice {number[1]}. Write another, or the words")


def _words(string: str, answer: str) -> tuple[str, ...]:
    """Cut the string as the answer is cut. An input method may have typed the other width."""
    if not string:
        raise BadRecord(f"the answer {excerpt(answer)} has no string. Put it in, or remove the row")
    if len(string) > MAX_ENTRY_LENGTH or len(string.split()) > 1:
        raise BadRecord(
            f"{excerpt(string)} has a space inside, or over {MAX_ENTRY_LENGTH} characters. "
            "Write one short string a row, and its words in the column 'answer'"
        )
    spelling = string.translate(_NARROW)
    separators = {ord(sign): " " for sign in _SEPARATORS if sign not in spelling}
    words = answer.translate(_NARROW).translate(separators).split()
    if "".join(words) != spelling:
        raise BadRecord(
            f"the words {excerpt(answer)} do not spell {excerpt(string)}. "
            "Write a choice's number, or the same characters with spaces between the words"
        )
    return tuple(string[a:b] for a, b in pairwise(accumulate(map(len, words), initial=0)))
