"""spacy unseg segment"""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import chain, islice, tee
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.language import Language

from ..bridge.docs import cutter_of
from ..bulk import annotate_files, annotate_stream
from ..bulk.docs import annotate_tagged, cut
from ..bulk.files import annotate_lines
from ..bulk.formats import Format, check_search, check_tags, tagged_words
from ..errors import SettingsError
from ..files import ReadOptions, read_lines, read_records
from ..files.options import Record
from ..files.raw.streams import Source
from ..settings import Grain
from ._console import open_output
from ._options import (
    DomainField,
    Encoding,
    Files,
    Jobs,
    KeepColumns,
    Model,
    Output,
    Scheduler,
    SkipBad,
    TextField,
)
from ._pipelines import add_entities, add_tagger, load_pipeline
from ._tables import FORMAT_HELP, choose_format, output_table, output_with_columns

_SAMPLE = 1000  # documents that tell whether the input has domains
_TABLES = ("csv", "tsv", "xlsx")
Choice = Enum("Choice", {name: name for name in (*Format.__members__, *_TABLES)}, type=str)  # type: ignore[misc]


def main(
    model: Model,
    files: Files = None,
    format: Annotated[Choice | None, typer.Option(help=FORMAT_HELP)] = None,
    tags: Annotated[bool, typer.Option("--tags", help="Write parts of speech too.")] = False,
    entities: Annotated[
        bool, typer.Option("--entities", help="Write entities too, in jsonl or a DocBin.")
    ] = False,
    grain: Annotated[
        Grain | None, typer.Option(help="How long the words are. The pipeline's own by default.")
    ] = None,
    search: Annotated[
        bool, typer.Option("--search", help="Add the words inside words, for a search index.")
    ] = False,
    characters: Annotated[
        bool, typer.Option("--characters", help="With --search, add characters and pairs too.")
    ] = False,
    keep_columns: KeepColumns = False,
    output: Output = None,
    output_dir: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a file for each input. A second run resumes."),
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Write every file in --output-dir anew.")
    ] = False,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Cut text into words: a line in, a line out."""
    if output and output_dir:
        raise SettingsError("Give either --output or --output-dir, not both.")
    if scheduler is not None and not output_dir:
        raise SettingsError("On a cluster the workers write the files. Add --output-dir DIR.")
    if keep_columns and (output_dir or (jobs or 1) != 1):
        raise SettingsError(
            "--keep-columns writes one file on one core: drop --output-dir and --jobs."
        )
    suffix = Source.of(output).suffix if output else ""
    kind = choose_format(format, output, "conllu" if suffix == ".conllu" else "text")
    if output_dir and kind in _TABLES:
        raise SettingsError(f"--output-dir writes {', '.join(Format)}. For {kind}, give --output.")
    if suffix == ".spacy" and kind != "docbin":
        raise SettingsError(f"{output} is the name of a DocBin. Add --format docbin.")
    if grain and search:
        raise SettingsError("--search gives words of all lengths, so it takes no --grain.")
    if entities and (search or keep_columns or kind not in ("jsonl", "docbin")):
        raise SettingsError(
            "--entities needs --format jsonl or docbin, without --search and --keep-columns. "
            "For a table, run `spacy unseg entities`."
        )
    nlp = load_pipeline(model)
    if grain:
        if not cutter_of(nlp.tokenizer):
            raise SettingsError("--grain needs a tokenizer that `spacy unseg train` made.")
        nlp.tokenizer.grain = grain  # type: ignore[union-attr]
    if tags:
        add_tagger(nlp)
    if entities:
        add_entities(nlp)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)
    files = files or [Path("-")]
    jobs = 1 if jobs is None else jobs

    if output_dir:
        written, skipped = annotate_files(
            nlp,
            files,
            output_dir,
            format=kind,
            jobs=jobs,
            scheduler=scheduler,
            overwrite=overwrite,
            search=search,
            characters=characters,
            tags=tags,
            encoding=encoding,
            text_field=text_field,
            domain_field=domain_field,
            skip_bad=skip_bad,
        )
        earlier = f" An earlier run wrote {len(skipped):,} more." if skipped else ""
        print(f"Wrote {len(written):,} file{'s' * (len(written) != 1)} to {output_dir}.{earlier}")
        return

    if keep_columns:
        found = _words(nlp, read_records(files, options), search, characters, tags)
        output_with_columns(found, "words", " ", format, output, files, [model])
        return

    documents = read_lines(files, options)
    if kind in _TABLES:
        first = list(islice(documents, _SAMPLE))
        has_domains = domain_field or any(document.domain for document in first)
        columns = ["text", "words", "domain"][: 3 if has_domains else 2]
        lines = annotate_lines(
            nlp, chain(first, documents), jobs=jobs, search=search, characters=characters, tags=tags
        )
        rows = ([text, line, domain][: len(columns)] for (text, domain), line in lines)
        output_table(columns, rows, kind, output, [model, *files])
        return

    # Whoever feeds a pipe may wait for each answer before sending more.
    interactive = any(map(_may_wait, files))
    with open_output(output, model, *files, format=kind) as stream:
        if kind == "docbin" and stream.isatty():
            raise SettingsError("A DocBin is binary. Add --output FILE.spacy, or redirect it.")
        flush = interactive or stream.isatty()
        annotate_stream(
            nlp,
            documents,
            stream.buffer,
            format=kind,
            jobs=jobs,
            flush=flush,
            search=search,
            characters=characters,
            tags=tags,
        )


def _may_wait(file: Path) -> bool:
    """Whether it is a pipe or a terminal. Standard input may also be a redirected file."""
    if str(file) != "-":
        return file.is_fifo()
    try:
        return not stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode)
    except (AttributeError, OSError, ValueError):
        return True


def _words(
    nlp: Language, records: Iterable[Record], search: bool, characters: bool, tags: bool
) -> Iterator[tuple[Record, list[str]]]:
    check_search(nlp, Format.text, search, characters)
    if tags:
        check_tags(nlp, search)
    if search:
        tokenizer: Any = nlp.tokenizer
        return (
            (record, tokenizer.cut_for_search(record.document.text, characters=characters))
            for record in records
        )
    records, copies = tee(records)
    documents = (record.document for record in copies)
    if tags:
        return zip(records, map(tagged_words, annotate_tagged(nlp, documents)), strict=True)
    found = (words for _, words in cut(nlp, documents))
    return zip(records, found, strict=True)
