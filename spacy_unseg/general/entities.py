"""The built-in entities.

Their weights are trained on the package's own text, and come with the package. They hold no word
list, so building the recognizer means reading the lists.
"""

from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from ..models.entities.features import ROWS, TEMPLATES, with_kinds
from ..models.entities.model import Recognizer, open_transitions
from ..progress import building
from ..storage import Archive, pack_strings
from ..text.lexical.entities import LABELS, count_marks
from ..text.lexical.list_tables import build_lists
from ..text.scan.folding import default_folding
from .build.corpus import TaggedLine, text_checksum
from .build.shipped import chain_arrays, read_chain, read_weights, write_weights
from .caching import cached
from .lists.merged import general_lists
from .lists.names import name_kinds

WEIGHTS = Path(__file__).with_name("entities.gz")
# Tuned on the entity benchmark
_EPOCHS, _RATE = 6, 0.15
_LEAST = 0.05  # smaller weights are not shipped
_RARE = 4  # a word with a lower count is left out, unless it is a name or in CC-CEDICT
_ENDING_COUNT, _ENDING_SHARE = 2, 0.15  # how often an ending is the last word of a longer name


@cache
def default_recognizer() -> Recognizer:
    """The first call on a machine builds it. All callers share it."""
    return cached("entities", "entities", Recognizer.load, build_recognizer, "the entities")


def build_recognizer() -> Recognizer:
    saved = shipped_weights()
    with building("Building the entities"):
        model = untrained_recognizer(saved.strings("endings"))
    weights, transitions = read_chain(saved, *model.weights.shape)
    return replace(model, weights=weights, transitions=transitions)


def untrained_recognizer(endings: list[str]) -> Recognizer:
    found, folding = general_lists(), default_folding()
    counts = np.maximum(found.jieba_counts // 5, found.cutword_counts)  # jieba counted more text
    kinds, is_place = name_kinds(found)
    is_ending = np.fromiter(map(set(endings).__contains__, found.words), np.bool_, len(kinds))
    glosses = with_kinds(found.glosses, kinds, is_place, is_ending)
    kept = np.flatnonzero((glosses > 0) | (counts >= _RARE))
    words, tags = (
        [found.words[n] for n in kept.tolist()],
        (found.jieba_tags[kept], found.cutword_tags[kept]),
    )
    lists = build_lists(folding, words, tags, counts[kept], glosses[kept])
    weights = np.zeros((ROWS, count_marks(len(LABELS))), np.float32)
    return Recognizer(LABELS, weights, open_transitions(len(LABELS)), folding, lists)


def endings_of(lines: list[TaggedLine]) -> list[str]:
    """The words that often end the name of an organisation or a building."""
    keys = default_folding().keys
    counts = Counter(keys([word for line in lines for word in line.words]))
    ends = [
        line.words[end - 1]
        for line in lines
        for start, end, label in line.entities
        if label in ("ORG", "FAC") and end - start > 1
    ]
    found = Counter(keys(ends)).items()
    return sorted(w for w, n in found if n >= max(_ENDING_COUNT, _ENDING_SHARE * counts[w]))


def checksum() -> str:
    """Of what the weights depend on: the text, and the features."""
    return text_checksum(TEMPLATES.parts.tolist())


def shipped_weights() -> Archive:
    return read_weights(WEIGHTS)


def train_default_recognizer(lines: list[TaggedLine]) -> Recognizer:
    from ..models.entities.trainer import batch_of, train_recognizer
    from .build.names import NameVariations

    model, text = untrained_recognizer(endings_of(lines)), NameVariations(lines)
    return train_recognizer(model, (batch_of(model, text) for _ in range(_EPOCHS)), _RATE)


def save_weights(model: Recognizer, lines: list[TaggedLine]) -> None:
    arrays = chain_arrays(model.weights, model.transitions, _LEAST)
    write_weights(WEIGHTS, checksum(), arrays | {"endings": pack_strings(endings_of(lines))})
