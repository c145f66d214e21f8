"""spacy unseg segment"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ..bulk import Format, annotate_files, annotate_stream
from ..errors import SettingsError
from ..files import ReadOptions, read_lines
from ._console import open_output
from ._options import DomainField, Encoding, Jobs, Model, Output, Scheduler, SkipBad, TextField
from ._pipelines import load_pipeline


def main(
    model: Model,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Files or folders. Standard input by default."),
    ] = None,
    format: Annotated[Format, typer.Option(help="What to write.")] = Format.text,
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
    nlp = load_pipeline(model)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)
    files = files or [Path("-")]
    jobs = 1 if jobs is None else jobs

    if output_dir:
        written, skipped = annotate_files(
            nlp,
            files,
            output_dir,
            format=format,
            jobs=jobs,
            scheduler=scheduler,
            overwrite=overwrite,
            **asdict(options),
        )
        earlier = f" An earlier run wrote {len(skipped):,} more." if skipped else ""
        print(f"Wrote {len(written):,} file{'s' * (len(written) != 1)} to {output_dir}.{earlier}")
        return

    # Whoever feeds a pipe may wait for each answer before sending more.
    interactive = any(str(file) == "-" or file.is_fifo() for file in files)
    with open_output(output, model, *files) as stream:
        if format is Format.docbin and stream.isatty():
            raise SettingsError("A DocBin is binary. Add --output FILE.spacy, or redirect it.")
        flush = interactive or stream.isatty()
        documents = read_lines(files, options)
        annotate_stream(nlp, documents, stream.buffer, format=format, jobs=jobs, flush=flush)
