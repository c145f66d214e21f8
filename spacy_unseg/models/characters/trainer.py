"""Training the character model, with the self-training of the paper's Algorithm 1."""

from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ...kernels.trigrams import BOUNDARY, fit_trigrams
from ...text.scan.units import BLANK, CUT
from .alphabet import SPACE, joining_sides, kinds_of, make_alphabet, spell
from .features import Inventory, compile_templates, pairs_in, prune, widen
from .listing import Listing
from .maxent import fit_maxent
from .model import CharacterModel
from .settings import CharacterSettings
from .text import TAGS, UnitText, excerpt, tags_of
from .weights import quantize, to_nats

_LEAST_WEIGHT = 0.03
_OWN_TRIGRAMS = 200_000  # units of segmented text, from which its trigrams replace a base's


class TrainingData(NamedTuple):
    """What the model learns from."""

    text: UnitText  # the segmented text, then the raw text for self-training
    cuts: np.ndarray  # uint8, of the segmented text alone
    strings: np.ndarray  # from `gather_clues`
    listing: Listing
    thinned: np.ndarray  # like `text.listed`, from the list without some of the text's words


def train_characters(
    data: TrainingData,
    maxent: Model,
    settings: CharacterSettings,
    seed: int = 0,
    base: CharacterModel | None = None,
) -> tuple[CharacterModel, list[float]]:
    """The model, and how well each round of self-training agreed with the one before.

    With a `base`, training goes on from its weights.
    """
    labelled = len(data.cuts) - 1
    gold = data.cuts | (data.text.gaps[: labelled + 1] == CUT)
    raw = excerpt(data.text, labelled, len(data.text.symbols))
    model = _fit(data, gold, maxent, settings, seed, base)
    agreements: list[float] = []
    if settings.rounds and len(raw.symbols):
        cuts = model.cuts(raw)
        for _ in range(settings.rounds):
            model = _fit(data, np.append(gold, cuts[1:]), maxent, settings, seed, base)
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
    data: TrainingData,
    cuts: np.ndarray,
    maxent: Model,
    settings: CharacterSettings,
    seed: int,
    base: CharacterModel | None,
) -> CharacterModel:
    """Both halves of the model, from as much of the text as `cuts` covers."""
    text = data.text
    symbols, tags = text.symbols[: len(cuts) - 1], tags_of(cuts)
    kinds = base.inventory.kinds if base else kinds_of(symbols)
    alphabet = make_alphabet(kinds)
    letters, sides = spell(alphabet, symbols), joining_sides(alphabet, symbols, cuts)
    if base:
        inventory, earlier = widen(base.inventory, to_nats(base.weights), letters)
        inventory, sides = inventory._replace(strings=data.strings), sides | base.sides
    else:
        pairs = pairs_in(letters, 1), pairs_in(letters, 2)
        inventory, earlier = Inventory(kinds, *pairs, data.strings), None
    templates = compile_templates(inventory)
    texts = text, text._replace(listed=data.thinned), text
    weights = fit_maxent(maxent, templates, texts, tags, settings, seed, earlier)
    inventory, weights = prune(inventory, weights, _LEAST_WEIGHT)
    if base and len(symbols) < _OWN_TRIGRAMS:
        trigrams = base.trigrams
    else:
        tokens = np.where(letters == SPACE, BOUNDARY, TAGS * letters + tags)
        trigrams = fit_trigrams(tokens, TAGS * len(alphabet.types))
    return CharacterModel(inventory, data.listing, quantize(weights), trigrams, sides, settings)
