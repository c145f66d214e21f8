"""The formats that hold both a text and its words: CoNLL-U and DocBin."""

import re
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ...errors import InputError
from .lines import BadLine, InputFile, trim
from .options import DOMAIN_KEY, Document

_CONLLU_COLUMNS = 10


class Annotated(NamedTuple):
    """A document and its words, without those that are white space."""

    document: Document
    words: list[str]


def read_conllu(file: InputFile) -> Iterator[Annotated]:
    """Yield each sentence. One with a bad line is skipped whole, and comes out empty."""
    words: list[str] = []
    text, bad, expected = "", False, 1
    for number, raw in chain(file.raw_lines(), [(0, "")]):
        line = trim(raw)
        index, *columns = line.split("\t")
        fault = raw.reason if isinstance(raw, BadLine) else None
        if fault:
            pass
        elif not line or (index == "1" and expected > 1):
            if words or bad:
                document = Document("" if bad else text or _join(words))
                yield Annotated(document, [] if bad else words)
                words, text = [], ""
            bad, expected = False, 1
        if fault or bad or not line:
            pass
        elif line.startswith("#"):
            if comment := re.match(r"#\s*text\s*=\s*", line):
                text = line[comment.end() :]
        elif len(columns) != _CONLLU_COLUMNS - 1:
            fault = f"CoNLL-U has 10 columns between tabs, and this line {len(columns) + 1}"
        elif index == str(expected):
            expected += 1
            words += filter(None, [trim(columns[0])])
        elif not re.fullmatch(r"\d+[-.]\d+", index):  # ranges and empty nodes are no words
            fault = f"word {expected} should come here, not {index[:20]!r}"
        if fault and not bad:
            file.reject(number, fault)
            bad = True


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
            yield Annotated(document, [token.text for token in doc if token.text.strip()])
    except (ValueError, LookupError, TypeError, AssertionError, zlib.error):
        raise InputError(
            f"{file.source.name} is not a DocBin, or is damaged. Write it again."
        ) from None
