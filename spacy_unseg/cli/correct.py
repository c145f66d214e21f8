"""spacy unseg correct"""

from pathlib import Path
from typing import Annotated

import typer

from ..files import ReadOptions, read_answers
from ._options import Encoding, Model, SkipBad
from ._pipelines import check_output, load_pipeline, save_pipeline, tokenizer_of

_LEARN_FROM_WORDS = ("unseg_terms", "unseg_senses")


def main(
    model: Model,
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="A table of doubts, with answers.")
    ],
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The folder to save to.")],
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the pipeline in OUT.")
    ] = False,
) -> None:
    """Give a pipeline the answers to its doubts, and save it."""
    check_output(out, overwrite=overwrite, inputs=[answers])
    given = read_answers(answers, ReadOptions(encoding=encoding, skip_bad=skip_bad))
    nlp = load_pipeline(model)
    tokenizer = tokenizer_of(nlp, model)
    tokenizer.correct(given)
    save_pipeline(nlp, out, overwrite=overwrite)

    print(f"Answers: {len(given):,} read, {len(tokenizer.corrections):,} in all.")
    print(f"Saved to {out}. Open it with spacy.load({str(out)!r}).")
    if any(nlp.get_pipe_meta(name).factory in _LEARN_FROM_WORDS for name in nlp.pipe_names):
        print("To learn terms and senses from the corrected words, train again with --corrections.")
