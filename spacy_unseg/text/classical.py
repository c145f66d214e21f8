"""Telling classical Chinese from modern, by its function words."""

from collections.abc import Iterable

from .batches import batches

FUNCTION_WORDS = "之也矣焉乎曰者"
_MODERN = "的了是们們嘅"
_ENOUGH = 50  # occurrences, to judge by


def is_classical(texts: Iterable[str]) -> bool:
    classical = modern = 0
    for batch in batches(texts):
        classical += sum(map(batch.count, FUNCTION_WORDS))
        modern += sum(map(batch.count, _MODERN))
    return classical > max(4 * modern, _ENOUGH)
