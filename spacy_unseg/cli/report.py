"""spacy unseg report"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import SettingsError
from ..files import ReadOptions, read_documents, read_segmented
from ._console import open_output
from ._options import DomainField, Encoding, Model, SkipBad, TextField, file_option
from ._pipelines import load_pipeline


def main(
    model: Model,
    out: Annotated[Path, typer.Argument(metavar="OUT.html", help="The page to write.")],
    sample: Annotated[Path | None, file_option("Text to show and to ask about.")] = None,
    gold: Annotated[Path | None, file_option("Segmented text to score on.")] = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
) -> None:
    """Write one HTML page that shows what a pipeline learned."""
    from ..report import collect, render

    if out.suffix.lower() not in (".html", ".htm"):  # It may be a corpus, named by mistake.
        raise SettingsError(f"The report's name must end in .html, and {out} does not.")
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)
    data = collect(
        load_pipeline(model),
        title=Path(model).absolute().name,
        sample=read_documents(sample, options) if sample else (),
        gold=read_segmented(gold, options) if gold else (),
    )
    with open_output(out, model, sample, gold) as stream:
        stream.write(render(data))
    print(f"Wrote {out}. Open it in a browser.")
