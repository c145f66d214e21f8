"""spacy unseg terms"""

from typing import TYPE_CHECKING, Annotated

import typer
from spacy.language import Language

from ..errors import ModelError
from ..files import read_stop_words
from ..progress import notify
from ._options import Model, Output, StopWords
from ._pipelines import load_pipeline
from ._tables import TableFormat, choose_format, output_table

if TYPE_CHECKING:
    from ..components.terms import TermExtractor

_HEADER = ("domain", "rank", "term", "score", "count", "documents")


def main(
    model: Model,
    domain: Annotated[str | None, typer.Option(metavar="NAME", help="Only this domain.")] = None,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Terms for each domain.")] = 50,
    format: TableFormat = None,
    output: Output = None,
    stop_words: StopWords = None,
) -> None:
    """List the terms of each domain, the best first."""
    extractor = find_extractor(load_pipeline(model, "terms"), model)
    if stop_words:
        extractor.add_stop_words(read_stop_words(stop_words))
    rows = [
        (name, rank, term.text, round(term.score, 3), term.occurrences, term.documents)
        for name in (extractor.domains if domain is None else [domain])
        for rank, term in enumerate(extractor.terms(name, top), start=1)
    ]
    if not rows:
        notify("There are no terms: a term must occur twice or more, beside different words.")
    output_table(_HEADER, rows, choose_format(format, output), output, [model, stop_words])


def find_extractor(nlp: Language, model: str) -> "TermExtractor":
    from ..components.terms import TermExtractor

    for _, pipe in nlp.pipeline:
        if isinstance(pipe, TermExtractor):
            return pipe
    raise ModelError(
        f"The pipeline {model} has no terms component. Train it with `--components terms`."
    )
