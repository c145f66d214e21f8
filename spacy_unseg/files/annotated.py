"""The formats that hold both a text and its words: CoNLL-U and DocBin."""

import re
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError
from .options import DOMAIN_KEY, Document
from .raw.lines import BadLine, BadRecord, InputFile, trim

_CONLLU_COLUMNS = 10
_FORM, _UPOS, _XPOS = 1, 3, 4


class Annotated(NamedTuple):
    """A document and its words, without those that are white space."""

    document: Document
    words: list[str]
    tags: Sequence[str] = ()  # these two have "" for a word without one
    pos: Sequence[str] = ()


def read_conllu(file: InputFile) -> Iterator[Annotated]:
    """Yield each sentence. One with a bad line is skipped whole, and comes out empty."""
    for block in _sentence_blocks(file):
        text = ""
        rows: list[list[str]] = []
        for number, line in block:
            try:
                if isinstance(line, BadLine):
                    raise BadRecord(line.reason)
                if comment := re.match(r"#\s*text\s*=\s*", line):
                    text = line[comment.end() :]
                elif not line.startswith("#") and (row := _row(line, len(rows) + 1)):
                    rows.append(row)
            except BadRecord as fault:
                file.reject(number, fault)
                yield Annotated(Document(""), [])
                break
        else:
            rows = [row for row in rows if row[_FORM].strip()]
            if words := [row[_FORM] for row in rows]:
                tags, pos = (
                    ["" if row[c] == "_" else row[c] for row in rows] for c in (_XPOS, _UPOS)
                )
                yield Annotated(Document(text or _join(words)), words, tags, pos)


def _sentence_blocks(file: InputFile) -> Iterator[list[tuple[int, str]]]:
    block: list[tuple[int, str]] = []
    for number, line in file.raw_lines():
        if isinstance(line, BadLine) or (line := trim(line)):
            block.append((number, line))
        elif block:
            yield block
            block = []
    yield block


def _row(line: str, expected: int) -> list[str] | None:
    """Give the columns of a word's line, or None if it is a range or an empty node."""
    columns = line.split("\t")
    if len(columns) != _CONLLU_COLUMNS:
        raise BadRecord(f"CoNLL-U has 10 columns between tabs, and this line {len(columns)}")
    if re.fullmatch(r"\d+[-.]\d+", columns[0]):
        return None
    if columns[0] != str(expected) or not columns[_FORM]:
        raise BadRecord(f"word {expected} should come here, or a blank line to end the sentence")
    return columns


def _join(words: list[str]) -> str:
    """Write words as running text, with spaces only between Latin words and numbers."""
    return re.sub(r"(?<=[A-Za-z0-9])\t(?=[A-Za-z0-9])", " ", "\t".join(words)).replace("\t", "")


def read_docbin(file: InputFile) -> Iterator[Annotated]:
    """Yield each Doc. spaCy reads a DocBin whole."""
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    data = file.read_bytes()
    try:
        for doc in DocBin(store_user_data=True).from_bytes(data).get_docs(Vocab()):
            domain = doc.user_data.get(DOMAIN_KEY)
            document = Document(doc.text, None if domain is None else str(domain))
            tokens = [token for token in doc if token.text.strip()]
            tags, pos = [token.tag_ for token in tokens], [token.pos_ for token in tokens]
            yield Annotated(document, [token.text for token in tokens], tags, pos)
    except (ValueError, LookupError, TypeError, AssertionError, zlib.error):
        raise InputError(
            f"{file.source.name} is not a DocBin, or is damaged. Write it again."
        ) from None
