"""spacy unseg segment"""

import json
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Annotated

import typer
from spacy.tokens import DocBin

from ..errors import SettingsError
from ..text.files import Document, ReadOptions, read_lines
from ._console import open_output
from ._options import DomainField, Encoding, Model, Output, SkipBad, TextField
from ._pipelines import annotate, cut, load_pipeline


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    docbin = "docbin"


def main(
    model: Model,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Files or folders. Standard input by default."),
    ] = None,
    format: Annotated[Format, typer.Option(help="What to write.")] = Format.text,
    output: Output = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
) -> None:
    """Cut text into words: a line in, a line out."""
    nlp = load_pipeline(model)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)
    files = files or [Path("-")]
    documents = read_lines(files, options)
    # Whoever feeds a pipe may wait for each answer before sending more.
    interactive = any(str(file) == "-" or file.is_fifo() for file in files)

    with open_output(output) as stream:
        if format is Format.docbin:
            if stream.isatty():
                raise SettingsError("A DocBin is binary. Add --output FILE.spacy, or redirect it.")
            docs = DocBin(store_user_data=True, docs=annotate(nlp, documents))
            stream.buffer.write(docs.to_bytes())
            return
        render = _RENDERERS[format]
        for number, (document, words) in enumerate(cut(nlp, documents), start=1):
            stream.write(render(number, document, words))
            if interactive:
                stream.flush()


def _offsets(text: str, words: list[str]) -> Iterator[tuple[int, int]]:
    end = 0
    for word in words:
        start = text.index(word, end)
        end = start + len(word)
        yield start, end


def _as_text(number: int, document: Document, words: list[str]) -> str:
    return " ".join(words) + "\n"


def _as_jsonl(number: int, document: Document, words: list[str]) -> str:
    text, domain = document
    record = {"text": text, "words": words, "offsets": list(_offsets(text, words))}
    if domain is not None:
        record["domain"] = domain
    return json.dumps(record, ensure_ascii=False) + "\n"


def _as_conllu(number: int, document: Document, words: list[str]) -> str:
    """CoNLL-U has no empty sentence, so a blank line shows only as a gap in `sent_id`."""
    if not words:
        return ""
    text = " ".join(document.text.split())
    words = [" ".join(word.split()) for word in words]
    rows = [f"# sent_id = {number}", f"# text = {text}"]
    for index, (start, end) in enumerate(_offsets(text, words), start=1):
        misc = "SpaceAfter=No" if text[end : end + 1].strip() else "_"
        rows.append("\t".join([str(index), text[start:end], *"_" * 7, misc]))
    return "\n".join(rows) + "\n\n"


_RENDERERS = {Format.text: _as_text, Format.jsonl: _as_jsonl, Format.conllu: _as_conllu}
