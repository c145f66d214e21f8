"""spacy unseg doubts"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ..files import ReadOptions, read_documents
from ..files.lists.answers import COLUMNS
from ..files.raw.streams import Source
from ..progress import notify
from ._console import open_output
from ._options import Encoding, Model, Output, SkipBad, TextField, Unwrap
from ._pipelines import load_pipeline, tokenizer_of
from ._tables import choose_format, output_table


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
    """List the strings whose answers would fix the most text, as a table to fill in.

    With an output that ends in .html, they are a page that asks one question at a time.
    """
    from ..report.data import questions
    from ..report.page import render

    tokenizer = tokenizer_of(load_pipeline(model), model)
    options = ReadOptions(encoding, text_field, skip_bad=skip_bad, unwrap=unwrap)
    suffix = Source.of(output).suffix if output else ""

    def doubts() -> Iterator[Any]:
        if not (found := tokenizer.doubts(read_documents(files, options), top)):
            notify("The tokenizer has no doubts about this text.")
        yield from found

    if suffix in (".html", ".htm"):
        with open_output(output, model, *files) as stream:
            asked = questions(list(doubts()))
            stream.write(render({"title": Path(model).absolute().name, "doubts": asked}))
    else:
        rows, format = (doubt.row() for doubt in doubts()), choose_format(None, output, "tsv")
        output_table(COLUMNS, rows, format, output, [model, *files], marked=bool(suffix))
