"""Segmented sentences as labels on the gaps between units, and the checks on such text."""

import warnings
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...errors import InputError, UnsegWarning
from ...models.lattice.labels import Labelled
from ...text.batches import as_lines
from ...text.scan.characters import HAN, character_classes, code_points
from ...text.scan.rules import GAP_BITS, GAP_MASK
from ...text.scan.units import CUT, FREE, JOIN
from ...text.splitter import Splitter

Sentences = Sequence[Sequence[str]]

ENOUGH_WORDS = 1000
_PARTS = 8  # of a segmented text
_MOST_CONTRADICTED = 0.005  # of the gaps that a line of rules settles, if it is to bind


def check_texts(sentences: Sentences, corpus: list[str], *, warn: bool) -> None:
    labelled = ["".join(words) for words in sentences]
    for name, lines in (("segmented text", labelled), ("corpus", corpus)):
        if lines and not any(map(has_chinese, lines)):
            raise InputError(
                f"The {name} has no Chinese among its {sum(map(len, lines)):,} characters. "
                "Check that it is the right file, and the right field of it."
            )
    if warn and (words := sum(map(len, sentences))) < ENOUGH_WORDS:
        warnings.warn(
            f"The segmented text has only {words:,} words. With fewer than {ENOUGH_WORDS:,}, "
            "raw text alone may well do better. Add sentences, or --base general.",
            UnsegWarning,
            stacklevel=2,
        )


def has_chinese(text: str) -> bool:
    return HAN in character_classes()[code_points(text)]


def gold_cuts(sentences: Sentences, offsets: np.ndarray) -> np.ndarray:
    """The cuts of the units that the sentences make up. A cut inside a unit is lost."""
    lengths = np.fromiter((len(word) for words in sentences for word in (*words, "\n")), np.int64)
    ends = np.append(0, np.cumsum(lengths))
    cuts = np.isin(offsets[: np.searchsorted(offsets, ends[-1]) + 1], ends).astype(np.uint8)
    cuts[-1] = 1  # the last line end may run on into whitespace of the corpus
    return cuts


def label_units(splitter: Splitter, sentences: Sentences) -> Labelled:
    """No rule is applied. Two atoms, or whitespace, are apart whatever the sentences say."""
    units = splitter.without_rules(as_lines(map("".join, sentences)))
    is_cut = gold_cuts(sentences, units.starts).astype(bool) | (units.gaps == CUT)
    return Labelled(units, np.where(is_cut, CUT, JOIN).astype(np.uint8))


def with_rules(reader: Splitter, sentences: Sentences) -> Labelled:
    """The gaps as the decoder will see them, except where the labels contradict a rule."""
    units, labels = label_units(reader, sentences)
    gaps = reader(as_lines(map("".join, sentences))).gaps
    gaps[(gaps >= CUT) & (gaps != labels)] = FREE
    return Labelled(units._replace(gaps=gaps), labels)


def in_parts(sentences: Sentences) -> list[Sentences]:
    bounds = np.unique(np.linspace(0, len(sentences), _PARTS + 1).astype(int)).tolist()
    return [sentences[start:end] for start, end in pairwise(bounds)]


def uncontradicted(ranks: np.ndarray, cuts: np.ndarray, lines: int) -> np.ndarray:
    """By line of the rules, whether these cuts agree with its + and |."""
    numbers, marks = ranks[: len(cuts)] >> GAP_BITS, ranks[: len(cuts)] & GAP_MASK
    wrong = np.bincount(numbers, marks == np.where(cuts, JOIN, CUT), lines)
    return wrong <= _MOST_CONTRADICTED * np.bincount(numbers, marks >= CUT, lines)
