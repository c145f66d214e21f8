"""spacy unseg words"""

from enum import Enum
from pathlib import Path
from typing import Annotated

import typer

from ..components.resources import known_words
from ..files import ReadOptions, write_rows
from ._console import open_output
from ._options import Encoding, Model, Output, SkipBad, file_option
from ._pipelines import load_pipeline, tokenizer_of


class Format(str, Enum):
    tsv = "tsv"
    jieba = "jieba"


def main(
    model: Model,
    exclude: Annotated[
        list[Path] | None, file_option("Known words, or general. The rest is ranked as new words.")
    ] = None,
    format: Annotated[Format, typer.Option(help="What to write.")] = Format.tsv,
    top: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after N words.")] = None,
    min_count: Annotated[int, typer.Option(metavar="N", help="Leave out rarer words.")] = 1,
    output: Output = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """List the learned words, with counts and a confidence."""
    lexicon = tokenizer_of(load_pipeline(model), model).lexicon
    listed = list(lexicon)
    if exclude:
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        listed = lexicon.new_words(word for path in exclude for word in known_words(path, options))
    words = [word for word in listed if word.count >= min_count][:top]
    with open_output(output, model, *(exclude or ())) as stream:
        if format is Format.jieba:
            stream.writelines(f"{word.text} {word.count}\n" for word in words)
        else:
            rows = ((word.text, word.count, round(word.confidence, 3)) for word in words)
            write_rows(stream, ("word", "count", "confidence"), rows, "\t")
