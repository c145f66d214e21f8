"""spacy unseg keywords"""

import json
from collections.abc import Iterable, Iterator
from itertools import tee
from pathlib import Path
from typing import Annotated, NamedTuple

import typer
from spacy.language import Language

from ..bulk.docs import annotate
from ..errors import InputError, SettingsError
from ..files import Document, ReadOptions, list_files, read_documents, read_lines, write_rows
from ._console import format_table, open_output
from ._options import DomainField, Encoding, Model, Output, SkipBad, TextField
from ._pipelines import load_pipeline
from .terms import Format, find_extractor

Name = int | str  # of a document: its number, or its file


class Result(NamedTuple):
    document: Name
    domain: str | None
    keywords: list[tuple[str, float]]


def main(
    model: Model,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Files or folders. Standard input by default."),
    ] = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Keywords for each document.")
    ] = None,
    domain: Annotated[
        str | None, typer.Option(metavar="NAME", help="The domain of every document.")
    ] = None,
    infer_domain: Annotated[
        bool, typer.Option("--infer-domain", help="Ignore the domains that the input gives.")
    ] = False,
    per_file: Annotated[
        bool, typer.Option("--per-file", help="Take each file as one document.")
    ] = False,
    format: Annotated[Format, typer.Option(help="What to write.")] = Format.table,
    output: Output = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
) -> None:
    """List the keywords of each document, the best first."""
    if domain is not None and infer_domain:
        raise SettingsError("Give either --domain or --infer-domain, not both.")
    nlp = load_pipeline(model)
    extractor = find_extractor(nlp, model)
    extractor.top_k = top or extractor.top_k
    if domain is not None:
        extractor.domain_number(domain)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)

    def documents() -> Iterator[tuple[Name, Document]]:
        for name, (text, label) in _read(files or [Path("-")], options, per_file):
            if domain is not None or infer_domain:
                label = domain
            elif extractor.domains == [None]:
                label = None
            elif label is not None:
                try:
                    extractor.domain_number(label)
                except InputError as error:
                    remedy = "To ignore the input's domains, add --infer-domain."
                    raise InputError(f"Document {name}: {error} {remedy}") from None
            yield name, Document(text, label)

    results = _results(nlp, documents())
    with open_output(output, model, *(files or [Path("-")])) as stream:
        if format is Format.jsonl:
            for result in results:
                print(json.dumps(result._asdict(), ensure_ascii=False), file=stream, flush=True)
        elif format is Format.tsv:
            rows = (
                (result.document, result.domain, rank, *keyword)
                for result in results
                for rank, keyword in enumerate(result.keywords, start=1)
            )
            write_rows(stream, ("document", "domain", "rank", "keyword", "score"), rows)
        else:
            cells = (
                (result.document, result.domain or "-", "、".join(dict(result.keywords)))
                for result in results
            )
            print(format_table(Result._fields, cells, left=(0, 1, 2)), file=stream)


def _read(
    paths: list[Path], options: ReadOptions, per_file: bool
) -> Iterator[tuple[Name, Document]]:
    """A blank line keeps its number. A folder is read as it is for training."""
    if per_file:
        for file in list_files(paths):
            yield str(file), Document("\n".join(d.text for d in read_documents(file, options)))
    else:
        read = read_documents if any(path.is_dir() for path in paths) else read_lines
        yield from enumerate(read(paths, options), start=1)


def _results(nlp: Language, named: Iterable[tuple[Name, Document]]) -> Iterator[Result]:
    named, copies = tee(named)
    docs = annotate(nlp, (document for _, document in copies))
    for doc, (name, _) in zip(docs, named, strict=True):
        yield Result(
            name, doc._.domain, [(text, round(score, 3)) for text, score in doc._.keywords]
        )
