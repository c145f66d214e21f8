"""spacy unseg senses"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated

import typer

from ..components.senses import SenseTagger
from ..errors import ModelError
from ..models.senses.description import Sense
from ._console import format_table, open_output
from ._options import Model, Output
from ._pipelines import load_pipeline

_WORDS = 8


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
) -> None:
    """Show a word's senses, with their concepts and typical examples."""
    pipes = [pipe for _, pipe in load_pipeline(model).components if isinstance(pipe, SenseTagger)]
    if not pipes:
        raise ModelError(
            f"{model} has no senses. Train it with --components senses, or with --targets WORD."
        )
    owners = {target: pipe for pipe in pipes for target in pipe.targets}
    words = list(owners) if word is None else [word.strip().lower()]
    senses = {target: owners.get(target, pipes[0]).senses(target) for target in words}
    if as_json:
        data = {target: list(map(asdict, found)) for target, found in senses.items()}
        text = json.dumps(data, ensure_ascii=False, indent=2)
    elif word is None:
        rows = [
            [target, len(found), " | ".join(" ".join(sense.words[:2]) for sense in found)]
            for target, found in senses.items()
        ]
        text = format_table(["Target", "Senses", "Distinctive words"], rows, left=(0, 2))
    else:
        text = "\n\n".join("\n".join(_lines(sense, examples)) for sense in senses[words[0]])
    with open_output(output, model) as stream:
        print(text, file=stream)


def _lines(sense: Sense, examples: int) -> Iterator[str]:
    yield f"{sense.label}  {sense.share:.0%}  {' '.join(sense.words[:_WORDS])}".rstrip()
    for concept in sense.concepts:
        yield f"  concept {concept.weight:4.0%}  {' '.join(concept.words[:_WORDS])}"
    for quote in sense.examples[:examples]:
        yield f"  > {quote.before}[{quote.word}]{quote.after}"
