"""Training the character model, with the self-training of the paper's Algorithm 1."""

from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ...kernels.ragged import Ragged
from ...kernels.trigrams import BOUNDARY, fit_trigrams
from ...text.units import BLANK, CUT
from .alphabet import SPACE, joining_sides, kinds_of, make_alphabet, spell
from .features import Inventory, compile_templates, pairs_in, prune
from .maxent import fit_maxent
from .model import CharacterModel
from .settings import CharacterSettings
from .text import TAGS, UnitText, excerpt, tags_of
from .weights import quantize

_LEAST_WEIGHT = 0.03


class Lesson(NamedTuple):
    """What the model learns from."""

    text: UnitText  # the segmented text, then the raw text for self-training
    cuts: np.ndarray  # uint8, of the segmented text alone
    strings: np.ndarray  # from `gather_clues`
    listed: Ragged


def train_characters(
    lesson: Lesson, maxent: Model, settings: CharacterSettings, seed: int = 0
) -> tuple[CharacterModel, list[float]]:
    """The model, and how well each round of self-training agreed with the one before."""
    labelled = len(lesson.cuts) - 1
    gold = lesson.cuts | (lesson.text.gaps[: labelled + 1] == CUT)
    raw = excerpt(lesson.text, labelled, len(lesson.text.symbols))
    model = _fit(lesson, gold, maxent, settings, seed)
    agreements: list[float] = []
    if settings.rounds and len(raw.symbols):
        cuts = model.cuts(raw)
        for _ in range(settings.rounds):
            model = _fit(lesson, np.append(gold, cuts[1:]), maxent, settings, seed)
            earlier, cuts = cuts, model.cuts(raw)
            agreements.append(round(agreement(raw.symbols, earlier, cuts), 5))
            if agreements[-1] >= settings.agreement:
                break
    return model, agreements


def agreement(symbols: np.ndarray, first: np.ndarray, second: np.ndarray) -> float:
    """The word F1 between two ways to cut a text, whitespace aside."""
    either = np.flatnonzero(first | second)
    both, worded = (first & second)[either] == 1, symbols != BLANK
    same = np.count_nonzero(both[:-1] & both[1:] & worded[either[:-1]])
    words = np.count_nonzero(first[:-1] & worded) + np.count_nonzero(second[:-1] & worded)
    return float(2 * same / words) if words else 1.0


def _fit(
    lesson: Lesson, cuts: np.ndarray, maxent: Model, settings: CharacterSettings, seed: int
) -> CharacterModel:
    """Both halves of the model, from as much of the text as `cuts` covers."""
    symbols, tags = lesson.text.symbols[: len(cuts) - 1], tags_of(cuts)
    kinds = kinds_of(symbols)
    alphabet = make_alphabet(kinds)
    letters = spell(alphabet, symbols)
    inventory = Inventory(
        kinds, pairs_in(letters, 1), pairs_in(letters, 2), lesson.strings, lesson.listed
    )
    templates = compile_templates(inventory)
    weights = fit_maxent(maxent, templates, lesson.text, tags, settings, seed)
    inventory, weights = prune(inventory, templates, weights, _LEAST_WEIGHT)
    tokens = np.where(letters == SPACE, BOUNDARY, TAGS * letters + tags)
    return CharacterModel(
        inventory,
        quantize(weights),
        fit_trigrams(tokens, TAGS * len(alphabet.types)),
        joining_sides(alphabet, symbols, cuts),
        settings,
    )
