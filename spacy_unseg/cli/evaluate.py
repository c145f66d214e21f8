"""spacy unseg evaluate"""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ..bulk.docs import cut
from ..errors import InputError
from ..evaluation.significance import RESAMPLES
from ..evaluation.summary import summarize
from ..evaluation.words import Line, align
from ..files import Document, ReadOptions, read_segmented, read_word_list
from ..progress import track
from ._console import format_table, open_output
from ._options import Encoding, file_option
from ._pipelines import load_pipeline


def main(
    model: Annotated[
        str, typer.Argument(metavar="MODEL", help="A pipeline, or any tool's segmented file.")
    ],
    gold: Annotated[Path, typer.Argument(metavar="GOLD", help="Correctly segmented text.")],
    against: Annotated[
        str | None,
        typer.Option(metavar="OTHER", help="A second pipeline or file, for a paired test."),
    ] = None,
    words: Annotated[Path | None, file_option("Known words, for OOV and IV recall.")] = None,
    errors: Annotated[
        int, typer.Option(metavar="N", min=0, help="How many of the commonest errors to list.")
    ] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not tables.")] = False,
    output: Annotated[Path | None, file_option("Also save the JSON.", "--output", "-o")] = None,
    encoding: Encoding = None,
) -> None:
    """Score a segmentation against gold text."""
    options = ReadOptions(encoding)
    sentences = list(read_segmented(gold, options))
    summary = summarize(
        _predict(model, gold, sentences, options),
        known={word for word, _ in read_word_list(words, options)} if words else None,
        against=_predict(against, gold, sentences, options) if against else None,
        top_errors=errors,
    )
    data = json.dumps(summary, ensure_ascii=False, indent=2)
    if output:
        with open_output(output, model, gold, against, words) as stream:
            print(data, file=stream)
    print(data if as_json else "\n\n".join(_sections(summary, model, against)))


def _predict(
    system: str, gold: Path, sentences: list[list[str]], options: ReadOptions
) -> list[Line]:
    path = Path(system)
    if system == "-" or (path.exists() and not path.is_dir()):
        predicted = list(read_segmented(path, options))
    else:
        texts = (Document("".join(words)) for words in track(sentences, "Segmenting"))
        predicted = [words for _, words in cut(load_pipeline(system), texts)]
    try:
        return list(align(predicted, sentences))
    except InputError as error:
        raise InputError(f"{system} does not match {gold}. {error}") from None


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.2f}"


def _measures(scores: dict[str, Any]) -> list[str]:
    return [_percent(scores[name]) for name in ("precision", "recall", "f1")]


def _interval(ends: Iterable[float]) -> str:
    return " to ".join(map(_percent, ends))


def _sections(summary: dict[str, Any], model: str, against: str | None) -> Iterator[str]:
    systems = [(model, summary), *([(against, summary["against"])] if against else [])]
    yield f"{summary['sentences']:,} sentences, {summary['gold']:,} gold words"
    yield format_table(
        ["", "P", "R", "F1", "95% interval"],
        [[name, *_measures(s), _interval(s["f1_interval"])] for name, s in systems],
    )
    if test := summary.get("comparison"):
        yield (
            f"F1 difference {100 * test['difference']:+.2f} "
            f"(95% interval {_interval(test['interval'])}), "
            f"p = {test['p_value']:.4f} in a paired test with {RESAMPLES:,} resamples"
        )
    if "oov_rate" in summary:
        keys = ("oov_rate", "oov_recall", "iv_recall")
        yield format_table(
            ["", "OOV rate", "OOV recall", "IV recall"],
            [[name, *(_percent(s[key]) for key in keys)] for name, s in systems],
        )
    yield format_table(
        ["Length", "Gold words", "P", "R", "F1"],
        [[n, f"{s['gold']:,}", *_measures(s)] for n, s in summary["by_length"].items()],
    )
    yield format_table(
        ["Ambiguity", "Cases", "Errors", *(["Other's errors"] if against else [])],
        [
            [
                kind,
                f"{n['cases']:,}",
                *(f"{s['ambiguities'][kind]['errors']:,}" for _, s in systems),
            ]
            for kind, n in summary["ambiguities"].items()
        ],
    )
    if summary["errors"]:
        yield format_table(
            ["Errors", "Gold", "Predicted"],
            [[f"{e['count']:,}", e["gold"], e["predicted"]] for e in summary["errors"]],
            left=(1, 2),
        )
