"""spacy unseg entities"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import tee
from pathlib import Path
from typing import Annotated, NamedTuple

import typer
from spacy.language import Language

from ..bulk.docs import annotate
from ..errors import SettingsError
from ..files import ReadOptions
from ..files.options import Record
from ._documents import Name, PerFile, named_records
from ._options import Encoding, Files, Model, Output, SkipBad, TextField, Unwrap, split_list
from ._pipelines import add_entities, load_pipeline
from ._tables import TableFormat, choose_format, output_table


class Occurrence(NamedTuple):
    document: Name
    start: int
    end: int
    text: str
    label: str


def main(
    model: Model,
    files: Files = None,
    labels: Annotated[
        str | None, typer.Option(metavar="LIST", help="Only these labels: PERSON,ORG.")
    ] = None,
    summary: Annotated[
        bool, typer.Option("--summary", help="List each name once, with its count.")
    ] = False,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="With --summary, only N names.")
    ] = None,
    per_file: PerFile = False,
    format: TableFormat = None,
    output: Output = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    skip_bad: SkipBad = False,
    unwrap: Unwrap = False,
) -> None:
    """List the people, places, organisations, dates and sums, with their documents and offsets."""
    if top and not summary:
        raise SettingsError("--top limits the list of --summary. Give that option too.")
    nlp, paths = load_pipeline(model, ""), files or [Path("-")]
    add_entities(nlp)
    wanted = None if labels is None else _checked(nlp, split_list(labels))
    options = ReadOptions(encoding, text_field, skip_bad=skip_bad, unwrap=unwrap)
    found = _occurrences(nlp, named_records(paths, options, per_file), wanted)
    columns = ("text", "label", "count", "documents") if summary else Occurrence._fields
    rows = _counted(found, top) if summary else found
    output_table(columns, rows, choose_format(format, output), output, [model, *paths])


def _checked(nlp: Language, labels: list[str]) -> set[str]:
    """Each must be a label of a component, or stand for a tag of the user dictionary."""
    from ..bridge.entities import label_of

    pipes = (name for name in nlp.pipe_names if "doc.ents" in nlp.get_pipe_meta(name).assigns)
    known = {label for name in pipes for label in getattr(nlp.get_pipe(name), "labels", ())}
    if dictionary := getattr(nlp.tokenizer, "dictionary", None):
        known.update(filter(None, (label_of(tag) for _, tag in dictionary.tags())))
    wanted = {label if label in known else label.upper() for label in labels}
    if unknown := sorted(wanted - known):
        raise SettingsError(
            f"No entity gets the label {unknown[0]!r}. Choose from {', '.join(sorted(known))}."
        )
    return wanted


def _occurrences(
    nlp: Language, named: Iterable[tuple[Name, Record]], labels: set[str] | None
) -> Iterator[Occurrence]:
    named, copies = tee(named)
    docs = annotate(nlp, (record.document._replace(domain=None) for _, record in copies))
    for doc, (name, _) in zip(docs, named, strict=True):
        for span in doc.ents:
            if labels is None or span.label_ in labels:
                yield Occurrence(name, span.start_char, span.end_char, span.text, span.label_)


def _counted(found: Iterable[Occurrence], top: int | None) -> Iterator[tuple[str, str, int, int]]:
    counts: Counter[tuple[str, str]] = Counter()
    documents: Counter[tuple[str, str]] = Counter()
    latest: dict[tuple[str, str], Name] = {}
    for document, _, _, text, label in found:
        counts[text, label] += 1
        documents[text, label] += latest.get((text, label)) != document
        latest[text, label] = document
    for name, count in counts.most_common(top):
        yield *name, count, documents[name]
