"""spacy unseg senses"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ..bridge.docs import CutText
from ..components.cutting import cut_texts
from ..components.senses import SenseTagger
from ..errors import ModelError, SettingsError
from ..files import ReadOptions, read_documents, read_stop_words
from ..files.raw.streams import Source
from ..models.senses.description import Sense
from ..runtime.budget import within_budget
from ._console import format_table, open_output
from ._options import Encoding, Model, Output, SkipBad, StopWords, TextField, file_option
from ._pipelines import load_pipeline
from ._tables import choose_format, output_table

_WORDS = 8
_COLUMNS = ("target", "sense", "share", "clarity", "words", "examples")


def main(
    model: Model,
    word: Annotated[
        str | None, typer.Argument(metavar="[WORD]", help="A target. Without it, list them all.")
    ] = None,
    examples: Annotated[
        int, typer.Option(metavar="N", min=0, help="Example lines for each sense, up to 10.")
    ] = 3,
    as_json: Annotated[bool, typer.Option("--json", help="Print all the data as JSON.")] = False,
    output: Output = None,
    corpus: Annotated[
        list[Path] | None, file_option("Find WORD's senses in this text. It need be no target.")
    ] = None,
    encoder: Annotated[
        bool | None,
        typer.Option(
            "--encoder/--no-encoder",
            help="With --corpus: use the pretrained encoder. By default, as in training.",
        ),
    ] = None,
    stop_words: StopWords = None,
    encoding: Encoding = None,
    text_field: TextField = None,
    skip_bad: SkipBad = False,
) -> None:
    """Show a word's senses, with their concepts, typical examples and clarity."""
    if corpus and not (word and word.strip()):
        raise SettingsError("With --corpus, name the WORD whose senses to find.")
    if encoder and not corpus:
        raise SettingsError("--encoder finds senses anew, so it needs --corpus FILE.")
    nlp, options = load_pipeline(model), ReadOptions(encoding, text_field, None, skip_bad)
    pipes = [pipe for _, pipe in nlp.components if isinstance(pipe, SenseTagger)]
    if not (pipes or corpus):
        raise ModelError(
            f"{model} has no senses. Train it with --components senses, or with --targets WORD. "
            "Or name a word and add --corpus FILE."
        )
    pipes = pipes or [SenseTagger(nlp=nlp)]
    for pipe in pipes if stop_words else ():
        pipe.add_stop_words(read_stop_words(stop_words or (), options))
    owners = {target: pipe for pipe in pipes for target in pipe.targets}
    words = list(owners) if word is None else [word.strip().lower()]
    if corpus:
        texts = (document.text for document in read_documents(corpus, options))
        cuts = cut_texts(nlp, within_budget(texts, pipes[0].settings.budget), pipes[0].name)
        docs = map(CutText.forms, cuts)
        senses = {words[0]: pipes[0].induce(words[0], docs, encoder=encoder)}
    else:
        senses = {target: owners.get(target, pipes[0]).senses(target) for target in words}
    as_json = as_json or bool(output and Source.of(output).suffix == ".json")
    format, inputs = "json" if as_json else choose_format(None, output), [model, stop_words]
    inputs += corpus or ()
    if format not in ("json", "table"):
        output_table(_COLUMNS, _rows(senses, examples), format, output, inputs)
        return
    if as_json:
        data = {target: list(map(asdict, found)) for target, found in senses.items()}
        text = json.dumps(data, ensure_ascii=False, indent=2)
    elif word is None:
        rows = [
            [
                target,
                len(found),
                _figure(found[0].clarity),
                " | ".join(" ".join(sense.words[:2]) for sense in found),
            ]
            for target, found in senses.items()
        ]
        text = format_table(["Target", "Senses", "Clarity", "Distinctive words"], rows, left=(0, 3))
    else:
        found = senses[words[0]]
        blocks = ["\n".join(_lines(sense, examples)) for sense in found]
        text = "\n\n".join([*blocks, *_clarity_line(found, owners.get(words[0], pipes[0]))])
    with open_output(output, *inputs, format=format) as stream:
        print(text, file=stream)


def _rows(senses: dict[str, list[Sense]], examples: int) -> Iterator[list[Any]]:
    for target, found in senses.items():
        for sense in found:
            clarity = None if sense.clarity is None else round(sense.clarity, 3)
            words, quotes = " ".join(sense.words[:_WORDS]), "\n".join(_quotes(sense, examples))
            yield [target, sense.label, round(sense.share, 3), clarity, words, quotes]


def _quotes(sense: Sense, examples: int) -> list[str]:
    return [f"{quote.before}[{quote.word}]{quote.after}" for quote in sense.examples[:examples]]


def _figure(clarity: float | None) -> str:
    return "-" if clarity is None else f"{clarity:.2f}"


def _clarity_line(senses: list[Sense], pipe: SenseTagger) -> Iterator[str]:
    if (clarity := senses[0].clarity) is not None:
        is_doubtful = len(senses) > 1 and clarity < pipe.settings.min_clarity
        advice = " That is low: these may be kinds of context of one meaning."
        yield f"Clarity: {_figure(clarity)}.{advice if is_doubtful else ''}"


def _lines(sense: Sense, examples: int) -> Iterator[str]:
    yield f"{sense.label}  {sense.share:.0%}  {' '.join(sense.words[:_WORDS])}".rstrip()
    for concept in sense.concepts:
        yield f"  concept {concept.weight:4.0%}  {' '.join(concept.words[:_WORDS])}"
    yield from (f"  > {quote}" for quote in _quotes(sense, examples))
