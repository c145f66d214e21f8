"""spacy unseg keywords"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import tee
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer
from spacy.language import Language

from ..bulk.docs import annotate
from ..errors import InputError, SettingsError
from ..files import (
    Document,
    ReadOptions,
    read_stop_words,
)
from ..files.options import Record
from ._documents import Name, PerFile, named_records
from ._options import (
    DomainField,
    Encoding,
    Files,
    KeepColumns,
    Model,
    Output,
    SkipBad,
    StopWords,
    TextField,
    Unwrap,
)
from ._pipelines import load_pipeline
from ._tables import TableFormat, choose_format, output_table, output_with_columns
from .terms import find_extractor


class Result(NamedTuple):
    document: Name
    domain: str | None
    keywords: list[tuple[str, float]]


def main(
    model: Model,
    files: Files = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Keywords for each document.")
    ] = None,
    tags: Annotated[
        str | None,
        typer.Option(metavar="TAG,...", help="Only keywords whose words have these tags: n,nr,ns."),
    ] = None,
    domain: Annotated[
        str | None, typer.Option(metavar="NAME", help="The domain of every document.")
    ] = None,
    infer_domain: Annotated[
        bool, typer.Option("--infer-domain", help="Ignore the domains that the input gives.")
    ] = False,
    per_file: PerFile = False,
    format: TableFormat = None,
    output: Output = None,
    keep_columns: KeepColumns = False,
    stop_words: StopWords = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
    unwrap: Unwrap = False,
) -> None:
    """List the keywords of each document, the best first."""
    if domain is not None and infer_domain:
        raise SettingsError("Give either --domain or --infer-domain, not both.")
    nlp = load_pipeline(model, "terms")
    extractor = find_extractor(nlp, model)
    extractor.top_k = top or extractor.top_k
    if tags is not None:
        extractor.tags = tags
        extractor.check_tags()
    if domain is not None:
        extractor.domain_number(domain)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad, unwrap)
    paths = files or [Path("-")]
    if stop_words:
        extractor.add_stop_words(read_stop_words(stop_words, options))

    def documents() -> Iterator[tuple[Name, Record]]:
        for name, record in named_records(paths, options, per_file, keep_columns):
            text, label = record.document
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
            yield name, record._replace(document=Document(text, label))

    pairs = _results(nlp, documents())
    if keep_columns:
        found = ((record, list(dict(result.keywords))) for record, result in pairs)
        output_with_columns(found, "keywords", "、", format, output, paths, [model, stop_words])
    else:
        kind = choose_format(format, output)
        columns, rows = _table((result for _, result in pairs), kind)
        output_table(columns, rows, kind, output, [model, *paths, stop_words])


def _table(results: Iterable[Result], format: str) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
    """A row for each document, or in a spreadsheet for each keyword."""
    if format == "jsonl":
        return Result._fields, results
    if format == "table":
        return Result._fields, ((*first, "、".join(dict(keywords))) for *first, keywords in results)
    rows = (
        (result.document, result.domain, rank, *keyword)
        for result in results
        for rank, keyword in enumerate(result.keywords, start=1)
    )
    return ("document", "domain", "rank", "keyword", "score"), rows


def _results(
    nlp: Language, named: Iterable[tuple[Name, Record]]
) -> Iterator[tuple[Record, Result]]:
    named, copies = tee(named)
    docs = annotate(nlp, (record.document for _, record in copies))
    for doc, (name, record) in zip(docs, named, strict=True):
        keywords = [(text, round(score, 3)) for text, score in doc._.keywords]
        yield record, Result(name, doc._.domain, keywords)
