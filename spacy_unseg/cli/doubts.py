"""spacy unseg doubts"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import SettingsError
from ..files import ReadOptions, read_documents, write_rows
from ..files.lists.answers import COLUMNS
from ..files.office import limits
from ..progress import notify
from ._console import open_output
from ._options import Encoding, Model, Output, SkipBad, TextField, Unwrap
from ._pipelines import load_pipeline, tokenizer_of


def main(
    model: Model,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Files, folders, or - for standard input."),
    ],
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Ask N questions.")] = 200,
    output: Output = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    skip_bad: SkipBad = False,
    unwrap: Unwrap = False,
) -> None:
    """List the strings whose answers would mend the most text, as a table to fill in.

    With an output that ends in .html, they are a page that asks one question at a time.
    """
    from ..report.data import questions
    from ..report.page import render

    suffix = output.suffix.lower() if output else ""
    if suffix in limits.SUFFIXES:
        raise SettingsError(f"Name the output .tsv or .csv, not {suffix}. Spreadsheets open both.")
    tokenizer = tokenizer_of(load_pipeline(model), model)
    options = ReadOptions(encoding, text_field, skip_bad=skip_bad, unwrap=unwrap)
    with open_output(output, model, *files) as stream:
        doubts = tokenizer.doubts(read_documents(files, options), top)
        if not doubts:
            notify("The tokenizer has no doubts about this text.")
        if suffix in (".html", ".htm"):
            section = {"doubts": questions(doubts)} if doubts else {}
            stream.write(render({"title": Path(model).absolute().name, **section}))
        else:
            stream.write("\ufeff" if suffix else "")  # tells Excel that this is UTF-8
            rows = (doubt.row() for doubt in doubts)
            write_rows(stream, COLUMNS, rows, "," if suffix == ".csv" else "\t")
