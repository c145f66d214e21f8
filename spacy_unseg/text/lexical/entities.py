"""Entities as spans, and as a mark on each word or token. The marks' numbers are saved."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

NUMBERS = ("DATE", "TIME", "MONEY", "PERCENT", "QUANTITY")
LABELS = ("PERSON", "GPE", "LOC", "FAC", "ORG", "PRODUCT", "WORK_OF_ART", *NUMBERS)
LABEL_OF_TAG = {"nr": "PERSON", "ns": "GPE", "nt": "ORG"}

OUTSIDE = 0  # the mark of what is in no entity
PLACES = 4
BEGIN, INSIDE, END, SINGLE = range(PLACES)


class Entity(NamedTuple):
    start: int
    end: int
    label: str


def mark_of(label: int, place: int) -> int:
    """For the number of a label, and a place in the entity."""
    return 1 + PLACES * label + place


def count_marks(labels: int) -> int:
    return 1 + PLACES * labels


def places_in(length: int) -> list[int]:
    """The place of each part of something that has `length` parts."""
    return [BEGIN, *[INSIDE] * (length - 2), END] if length > 1 else [SINGLE] * length


def to_marks(length: int, entities: Iterable[Entity], labels: tuple[str, ...]) -> np.ndarray:
    """int32 (length,). The entities must not overlap."""
    marks = np.full(length, OUTSIDE, np.int32)
    for start, end, label in entities:
        marks[start:end] = [mark_of(labels.index(label), p) for p in places_in(end - start)]
    return marks
