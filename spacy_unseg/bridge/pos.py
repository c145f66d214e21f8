"""Parts of speech that Universal Dependencies gives by a word or its place, and not by its tag."""

from collections.abc import Sequence

import numpy as np
from spacy.parts_of_speech import IDS
from spacy.strings import get_string_id

from ..kernels.jit import inline
from ..models.tagger.labels import Label

ALWAYS, AFTER_PHRASE, BEFORE_VERB, HAS_CAPITAL = range(4)
_LABEL, _WORD, _CONDITION, _POS = range(4)
_ANY = 0

# A label, its words (or none, for all), a condition and a part of speech. The first to fit holds.
_RULES = [
    (Label("v", "VERB"), "是 为 為 爲 系 係 就是 还是 還是 只是 真是 正是", ALWAYS, "AUX"),
    (Label("u", "PART"), "了 着 著 过 過 咗 紧 緊", ALWAYS, "AUX"),
    (Label("p", "ADP"), "被", BEFORE_VERB, "AUX"),
    (Label("f", "NOUN"), "", AFTER_PHRASE, "ADP"),
    (Label("eng", "X"), "", HAS_CAPITAL, "PROPN"),
    (Label("eng", "X"), "", ALWAYS, "NOUN"),
]
_PHRASE_ENDS = tuple(int(IDS[pos]) for pos in "NOUN PROPN PRON NUM VERB ADJ AUX X".split())
_VERB = int(IDS["VERB"])


def pos_rules(labels: Sequence[Label]) -> np.ndarray:
    """uint64 (rules, 4): a tag id, a word's hash or 0, a condition and a part of speech."""
    rows = [
        (labels.index(label), get_string_id(word), condition, int(IDS[pos]))
        for label, words, condition, pos in _RULES
        if label in labels
        for word in words.split(" ")
    ]
    return np.array(rows, np.uint64).reshape(-1, 4)


@inline
def refined(
    rules: np.ndarray, label: int, word: int, around: tuple[int, int, int], has_capital: bool
) -> int:
    """A word's part of speech. `around` has those of the labels before, at and after it."""
    before, own, after = around
    for rule in rules:
        if rule[_LABEL] == label and (rule[_WORD] == _ANY or rule[_WORD] == word):
            condition = rule[_CONDITION]
            if (
                condition == ALWAYS
                or (condition == AFTER_PHRASE and before in _PHRASE_ENDS)
                or (condition == BEFORE_VERB and after == _VERB)
                or (condition == HAS_CAPITAL and has_capital)
            ):
                return np.int64(rule[_POS])  # type: ignore[return-value]
    return own
