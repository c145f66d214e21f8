"""Every measure of a segmentation at once, as plain data for JSON, tables and reports."""

from collections.abc import Container, Sequence
from dataclasses import asdict
from typing import Any

from .ambiguity import score_ambiguities
from .significance import compare, f1_interval
from .words import (
    Line,
    Scores,
    count_errors,
    ratio,
    score_by_length,
    score_by_vocabulary,
    score_lines,
)

LONGEST = 5


def summarize(
    lines: Sequence[Line],
    *,
    known: Container[str] | None = None,
    against: Sequence[Line] | None = None,
    top_errors: int = 10,
) -> dict[str, Any]:
    """Score lines from `words.align`. docs/evaluation.md lists the keys.

    `known` is the training word list, for OOV and IV recall. `against` is another system's
    output for the same gold lines, for a paired test.
    """
    scores = score_lines(lines)
    summary = {
        "sentences": len(lines),
        **_plain(scores),
        "f1_interval": list(f1_interval(lines)),
        "by_length": {
            f"{length}+" if length == LONGEST else str(length): _plain(part)
            for length, part in score_by_length(lines, LONGEST).items()
        },
        "ambiguities": {kind: asdict(found) for kind, found in score_ambiguities(lines).items()},
        "errors": [
            {"gold": gold, "predicted": predicted, "count": count}
            for (gold, predicted), count in count_errors(lines).most_common(top_errors)
        ],
    }
    if known is not None:
        inside, outside = score_by_vocabulary(lines, known)
        summary["oov_rate"] = ratio(outside.gold, scores.gold)
        summary["oov_recall"] = outside.recall if outside.gold else None
        summary["iv_recall"] = inside.recall if inside.gold else None
    if against is not None:
        comparison = compare(lines, against)
        summary["against"] = summarize(against, known=known, top_errors=top_errors)
        summary["comparison"] = asdict(comparison) | {"interval": list(comparison.interval)}
    return summary


def _plain(scores: Scores) -> dict[str, Any]:
    measures = {"precision": scores.precision, "recall": scores.recall, "f1": scores.f1}
    return measures | asdict(scores)
