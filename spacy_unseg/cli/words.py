"""spacy unseg words"""

from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..components.resources import read_words_to_exclude
from ..files import ReadOptions
from ..progress import notify
from ._console import open_output
from ._options import Encoding, Model, Output, SkipBad, file_option, split_list
from ._pipelines import load_pipeline, tokenizer_of
from ._tables import FORMAT_HELP, choose_format, output_table


class Format(str, Enum):
    tsv = "tsv"
    csv = "csv"
    jsonl = "jsonl"
    xlsx = "xlsx"
    jieba = "jieba"
    plain = "plain"


def main(
    model: Model,
    exclude: Annotated[
        list[Path] | None, file_option("Known words, or general. The rest is ranked as new words.")
    ] = None,
    tags: Annotated[
        str | None,
        typer.Option(
            metavar="LIST", help="Keep people, places, nouns, or tags such as nt,nz; or all."
        ),
    ] = None,
    format: Annotated[Format | None, typer.Option(help=FORMAT_HELP)] = None,
    top: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after N words.")] = None,
    min_count: Annotated[int, typer.Option(metavar="N", help="Leave out rarer words.")] = 1,
    output: Output = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """List the learned words, with counts and a confidence, and with tags if there is a tagger."""
    from ..components.word_export import without_phrases
    from ..components.word_tags import chosen_tags, own_tagger, usual_tags

    nlp = load_pipeline(model)
    tokenizer = tokenizer_of(nlp, model)
    lexicon = tokenizer.lexicon
    kind, inputs = choose_format(format, output, "tsv"), [model, *(exclude or ())]
    is_dictionary = kind in ("jieba", "plain")
    wanted = None if tags in (None, "all") else chosen_tags(nlp, split_list(tags or ""))
    listed = list(lexicon)
    if exclude:
        options = ReadOptions(encoding=encoding, skip_bad=skip_bad)
        listed = lexicon.new_words(
            word for path in exclude for word in read_words_to_exclude(path, options)
        )
    words = [word for word in listed if word.count >= min_count]
    if exclude or (is_dictionary and not lexicon.is_token.all()):
        words = without_phrases(tokenizer, words)
    header = ["word", "count", "confidence"]
    rows: list[list[Any]] = [[word.text, word.count, round(word.confidence, 3)] for word in words]
    if tags or own_tagger(nlp):
        header.append("tag")
        tagged = zip(rows, usual_tags(nlp, words), strict=True)
        rows = [[*row, tag] for row, tag in tagged if wanted is None or tag in wanted]
    if is_dictionary:
        with open_output(output, *inputs, format=kind) as stream:
            lines = _for_jieba(rows[:top]) if kind == "jieba" else (row[0] for row in rows[:top])
            stream.writelines(f"{line}\n" for line in lines)
    else:
        output_table(header, rows[:top], kind, output, inputs)


def _for_jieba(rows: list[list[Any]]) -> Iterator[str]:
    from ..components.word_export import jieba_tag
    from ..general.lists.frequencies import jieba_frequencies

    frequencies = jieba_frequencies({text: count for text, count, *_ in rows})
    for text, _, _, *tags in rows:
        if text in frequencies:
            yield " ".join([text, str(frequencies[text]), *map(jieba_tag, tags)]).rstrip()
    if lost := [text for text, *_ in rows if text not in frequencies]:
        notify(
            f"Left out {len(lost):,} that jieba always cuts, at a sign or a rare character, "
            f"such as {lost[0]}."
        )
