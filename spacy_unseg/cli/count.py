"""spacy unseg count"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from ..bulk import count_words
from ..bulk.counts import CountedWord, DistinctiveWord, WordCounts
from ..files import ReadOptions, read_documents, read_stop_words
from ..files.raw.streams import Source
from ..progress import notify
from ._options import (
    DomainField,
    Encoding,
    Files,
    Jobs,
    Model,
    Output,
    SkipBad,
    TextField,
    Unwrap,
    file_option,
    split_list,
)
from ._pipelines import add_tagger, load_pipeline
from ._tables import TableFormat, choose_format, open_table, print_table

_ON_SCREEN, _ON_PAGE = 30, 100  # words, for each domain


def main(
    model: Model,
    files: Files = None,
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Only N words, for each domain.")
    ] = None,
    tags: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Keep people, places, nouns, or tags such as a,v."),
    ] = None,
    stop_words: Annotated[Path | None, file_option("More words to leave out.")] = None,
    all_words: Annotated[
        bool, typer.Option("--all-words", help="Count function words, numbers and signs too.")
    ] = False,
    format: TableFormat = None,
    output: Output = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
    unwrap: Unwrap = False,
    jobs: Jobs = None,
) -> None:
    """Count the words. With domains or labels, rank the words that set each one apart.

    With an output that ends in .html, the result is a page with a word cloud and examples.
    """
    from ..report.counts import render_counts

    nlp, paths = load_pipeline(model), files or [Path("-")]
    if tags is not None:
        add_tagger(nlp)
    options = ReadOptions(encoding, text_field, domain_field, skip_bad, unwrap)
    is_page = output and Source.of(output).suffix in (".html", ".htm")
    kind = choose_format(format, output, "html" if is_page else "table")
    with open_table(kind, output, [model, *paths, stop_words]) as stream:
        counts = count_words(
            nlp,
            read_documents(paths, options),
            tags=None if tags is None else split_list(tags),
            stop_words=read_stop_words(stop_words, options) if stop_words else (),
            all_words=all_words,
            jobs=1 if jobs is None else jobs,
        )
        if not counts.total.counts:
            notify("There are no words to count.")
        elif domain_field and len(counts.domains) == 1:
            notify("All documents have the same domain, so there is nothing to compare.")
        if kind == "html":
            title = ", ".join(Path(Source.of(path).name).absolute().name for path in paths[:3])
            stream.write(render_counts(counts, title=title, top=top or _ON_PAGE))
            return
        if kind == "table" and not (top or output) and len(counts.total.counts) > _ON_SCREEN:
            notify(f"Each list ends after {_ON_SCREEN} words. For more, give --top N or -o FILE.")
            top = _ON_SCREEN
        print_table(stream, *_table(counts, top), kind)


def _table(counts: WordCounts, top: int | None) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
    if len(counts.domains) < 2:
        return CountedWord._fields, counts.commonest(top)
    return DistinctiveWord._fields, (
        word._replace(share=round(word.share, 4), score=round(word.score, 3))
        for domain in counts.domains
        for word in counts.distinctive(domain, top)
    )
