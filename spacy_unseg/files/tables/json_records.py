"""JSON records, one to a line or in an array."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..options import MAX_JSON_DEPTH, MAX_LINE_LENGTH, Document, ReadOptions, Record
from ..raw.lines import TOO_LONG, BadLine, BadRecord, InputFile, excerpt, trim
from . import fields, nested

SUFFIXES = (".jsonl", ".ndjson", ".jl", ".json")

# The closing quote is optional so that a string without one is scanned only once.
_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[][{}]|[^][{}",\s\ufeff]+')
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}
_REMARKS = ("//", "```")  # a comment, or the fence of a code block
_SURROGATE = re.compile("[\ud800-\udfff]")
_TOO_DEEP = f"it is nested deeper than the limit of {MAX_JSON_DEPTH} levels. Flatten it"
_DECODER = json.JSONDecoder(strict=False)


def parse(text: str) -> Any:
    """Parse one JSON value."""
    if text.count("[") + text.count("{") > MAX_JSON_DEPTH:
        depth = 0
        for token in _TOKEN.finditer(text):
            depth += _DEPTH.get(token[0], 0)
            if depth > MAX_JSON_DEPTH:
                raise BadRecord(_TOO_DEEP)
    try:
        return _DECODER.decode(text)
    except ValueError as error:
        raise BadRecord(
            f"{excerpt(text)} is not valid JSON ({getattr(error, 'msg', error)}). "
            'A record looks like {"text": "…"}'
        ) from None


def read_values(file: InputFile) -> Iterator[tuple[int, Any]]:
    """Yield each record with the line that it starts on. A skipped record is None."""
    first, second = first_lines(file)
    # A first line that is a whole array, with more below it, is only a bad record.
    spread = first == "{" or (first.startswith("[") and not (first.endswith("]") and second))
    for number, text in _scan(file, first[0] == "[") if spread else _record_lines(file):
        try:
            if isinstance(text, BadLine):
                raise BadRecord(text.reason)
            record = parse(text)
            if not isinstance(record, dict | str):
                raise BadRecord(f'{excerpt(text)} is no record. One looks like {{"text": "…"}}')
        except BadRecord as fault:
            file.reject(number, fault)
            record = None
        yield number, record


def first_lines(file: InputFile) -> tuple[str, str]:
    """Give the first two lines that are neither blank nor remarks, as far as they have arrived."""
    lines = (line for line in file.peek() if not line.startswith(_REMARKS))
    return next(lines, ""), next(lines, "")


def _record_lines(file: InputFile) -> Iterator[tuple[int, str]]:
    for number, line in file.raw_lines():
        if isinstance(line, BadLine):
            yield number, line
        elif (line := trim(line)) and not line.startswith(_REMARKS):
            yield number, line.removesuffix(",")


def _scan(file: InputFile, in_array: bool) -> Iterator[tuple[int, str]]:
    """Cut records that may span or share lines, holding only one in memory."""
    depth = -1 if in_array else 0
    parts: list[str] = []
    start = number = length = 0
    bad: BadLine | None = None
    for number, line in file.raw_lines():
        bad = bad if depth > 0 else None
        if isinstance(line, BadLine):
            if not line:
                raise file.error(number, f"{line.reason} into one record a line")
            bad = line
        elif line.lstrip().startswith(_REMARKS):
            continue
        begin = 0
        for token in _TOKEN.finditer(line):
            if depth < 0 and token[0] != "[":
                raise file.error(number, "there is more after the JSON array. Remove it")
            if depth < 0 or (depth == 0 and in_array and token[0] == "]"):
                depth += _DEPTH[token[0]]
                continue
            if depth == 0:
                start, begin = number, token.start()
            depth = max(0, depth + _DEPTH.get(token[0], 0))
            if depth > MAX_JSON_DEPTH:
                raise file.error(number, _TOO_DEEP)
            if depth == 0:
                text = "\n".join([*parts, line[begin : token.end()]])
                # Bad bytes spoil only the records that hold them.
                if bad and ("\ufffd" in text or "\ufffd" not in bad):
                    text = BadLine(text, bad.reason)
                yield start, text
                parts, length = [], 0
        if depth > 0:
            parts.append(line[begin:])
            length += len(parts[-1]) + 1
            if length > MAX_LINE_LENGTH:
                raise file.error(start, f"{TOO_LONG} into one record a line")
    if depth > 0 or (depth == 0 and in_array):
        yield start if depth else number, BadLine("", "the JSON is cut short. Export it again")


def whole_characters(text: str) -> str:
    """Replace half of a surrogate pair, as a cut emoji leaves it, with U+FFFD."""
    return _SURROGATE.sub("\ufffd", text)


def _find_key(record: dict[str, Any], field: str | None, usual: fields.Names) -> str | None:
    names = fields.chosen(field, usual)
    if names[0] in record:
        return names[0]
    keys = list(record)
    index = fields.find(keys, names)
    return None if index is None else keys[index]


def to_document(record: dict[str, Any] | str, options: ReadOptions) -> Document:
    """Take the text and the domain from a record."""
    if isinstance(record, str):
        return Document(whole_characters(record))
    key = _find_key(record, options.text_field, fields.TEXT)
    if key is None:
        raise BadRecord(
            f"there is no key {options.text_field or 'text'!r} among {fields.listed(record)}. "
            "Name the text's key with --text-field, or its path, such as messages.text"
        )
    if not isinstance(text := record[key], str):
        raise BadRecord(f"{key!r} is {excerpt(json.dumps(text))}, and must be a string")
    key, domain = _domain(record, options.domain_field)
    if isinstance(domain, list | dict):
        raise BadRecord(f"{key!r} must be one name. Choose another key with --domain-field")
    label = "" if domain is None else whole_characters(trim(str(domain)))
    return Document(whole_characters(text), label or None)


def _domain(record: dict[str, Any], field: str | None) -> tuple[str | None, Any]:
    if not nested.is_path(field, record):
        key = _find_key(record, field, fields.DOMAIN)
        return key, None if key is None else record[key]
    for name, value in record.items():  # a row from `flatten` has paths for keys
        if str(field).casefold().startswith(f"{name.casefold()}."):
            path = f"_{str(field)[len(name) :]}"
            found = [row[path] for row in nested.flatten({"_": value}, path) if path in row]
            return field, found if len(found) > 1 else next(iter(found), None)
    return field, None


def _documents(record: Any, options: ReadOptions) -> list[tuple[Document, Any]]:
    """A record's documents, each with its fields. A path through a list gives several."""
    path = str(options.text_field)
    if not nested.is_path(path, record):
        return [(to_document("" if record is None else record, options), record)]
    rows = nested.flatten(record, path)
    if rows and not any(path in row for row in rows):
        to_document(rows[0], options)  # which says what keys there are
    # A message may be a picture, and have no text.
    rows = [row if row.get(path) is not None else row | {path: ""} for row in rows]
    return [(to_document(row, options), row) for row in rows] or [(Document(""), record)]


def read_json_records(file: InputFile) -> Iterator[Record]:
    """Yield each record. A skipped record gives an empty document."""
    has_domain = False
    for number, record in read_values(file):
        try:
            found = _documents(record, file.options)
        except BadRecord as fault:
            file.reject(number, fault)
            found = [(Document(""), record)]
        for document, row in found:
            has_domain = has_domain or document.domain is not None
            values = row if isinstance(row, dict) else {"text": document.text}
            yield Record(number, document, list(values), list(values.values()))
    if file.options.domain_field and not has_domain:
        file.warn(f"no record has a {file.options.domain_field!r}. Check --domain-field")
