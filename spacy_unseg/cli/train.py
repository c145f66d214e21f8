"""spacy unseg train"""

import time
from pathlib import Path
from typing import Annotated

import typer

from ..errors import SettingsError
from ._options import (
    DomainField,
    Encoding,
    Jobs,
    Scheduler,
    SkipBad,
    StopWords,
    TextField,
    Unwrap,
    file_option,
)
from ._pipelines import check_output, save_pipeline


def main(
    *,
    corpus: Annotated[
        list[Path] | None,
        typer.Argument(metavar="CORPUS...", help="Files, folders, or - for standard input."),
    ] = None,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The folder to save to.")],
    base: Annotated[
        str | None,
        typer.Option(
            metavar="general|precise|news|PIPELINE", help="A model to adapt to the corpus."
        ),
    ] = None,
    teacher: Annotated[
        str | None,
        typer.Option(
            metavar="precise|PIPELINE", help="A slower model, for the base to learn from."
        ),
    ] = None,
    teacher_budget: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Characters for it to read: 100000.")
    ] = None,
    lexicon: Annotated[
        str | None, typer.Option(metavar="general|FILE", help="A word list, used as evidence.")
    ] = None,
    segmented: Annotated[Path | None, file_option("Segmented sentences from any field.")] = None,
    tagged: Annotated[Path | None, file_option("Tagged sentences, for the tagger.")] = None,
    user_dict: Annotated[Path | None, file_option("Words that always come out whole.")] = None,
    corrections: Annotated[Path | None, file_option("A table of doubts, with answers.")] = None,
    stop_words: StopWords = None,
    rules: Annotated[Path | None, file_option("Closed-class rules of your own.")] = None,
    no_rules: Annotated[bool, typer.Option("--no-rules", help="Use no such rules.")] = False,
    components: Annotated[
        str,
        typer.Option(
            metavar="A,B", help="Any of sentences, overlap, tagger, entities, terms and senses."
        ),
    ] = "",
    targets: Annotated[str, typer.Option(metavar="W1,W2", help="Words to find senses of.")] = "",
    config: Annotated[Path | None, file_option("A config. Options override it.")] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed gives the same model.")
    ] = None,
    no_text: Annotated[
        bool, typer.Option("--no-text", help="Save no running text of the corpus.")
    ] = False,
    encoding: Encoding = None,
    text_field: TextField = None,
    domain_field: DomainField = None,
    skip_bad: SkipBad = False,
    unwrap: Unwrap = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the pipeline in OUT.")
    ] = False,
) -> None:
    """Learn a pipeline from raw text, for spacy.load."""
    from ..pipeline import train

    if not (corpus or base or segmented or config):
        raise SettingsError("Name both a corpus and a folder to save to: train CORPUS... OUT")
    if rules and no_rules:
        raise SettingsError("Give either --rules or --no-rules, not both.")
    inputs: list[Path | str | None] = [
        *(corpus or ()),
        lexicon,
        segmented,
        tagged,
        user_dict,
        corrections,
        stop_words,
        rules,
        config,
    ]
    check_output(out, overwrite=overwrite, inputs=map(Path, filter(None, inputs)))

    start = time.perf_counter()
    nlp = train(
        corpus or None,
        base=base,
        teacher=teacher,
        teacher_budget=teacher_budget,
        lexicon=lexicon,
        segmented=segmented,
        tagged=tagged,
        user_dict=user_dict,
        corrections=corrections,
        stop_words=stop_words,
        rules=False if no_rules else rules,
        components=components,
        targets=targets,
        config=config,
        seed=seed,
        keep_text=False if no_text else None,
        encoding=encoding,
        text_field=text_field,
        domain_field=domain_field,
        skip_bad=skip_bad,
        unwrap=unwrap,
        jobs=jobs,
        scheduler=scheduler,
    )
    save_pipeline(nlp, out, overwrite=overwrite)

    outcome = "Trained"
    if (summary := getattr(nlp.tokenizer, "summary", None)) and summary["characters"]:
        outcome = f"Learned {summary['words']:,} words from {summary['characters']:,} characters"
    print(f"{outcome} in {time.perf_counter() - start:.1f} s.")
    if nlp.pipe_names:
        print(f"Components: {', '.join(nlp.pipe_names)}")
    print(f"Saved to {out}. Open it with spacy.load({str(out)!r}).")
