"""How often a user's standard differs from ours at a gap of which the model is sure.

A model knows only its own standard. It is certain of 博物馆, 2009年 and mg / d, but others cut
these otherwise. The rates are rounded from development text in four standards.
"""

import numpy as np

from ...text.scan.characters import DIGIT, HAN, LETTER, SPACE

_AT_SIGN = 0.3  # a cut between a sign and a digit or a letter
_IN_MIXED_WORD = 0.2  # between an ideograph and another character
_IN_LONG_WORD, _IN_SHORT_WORD = 0.06, 0.015  # between ideographs; a short word has two
_BETWEEN_WORDS = 0.007

_PUNCTUATION = np.array(list(map(ord, '，。、；：！？“”‘’（）《》【】「」…,;!?()"')))


def disagreement(codes: np.ndarray, classes: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """The rate for the gap before each character, and after the last."""
    kinds = np.where(np.isin(codes, _PUNCTUATION), SPACE, classes[codes])
    left, right = np.append(SPACE, kinds), np.append(kinds, SPACE)
    is_cut = np.bincount(starts, minlength=len(left)) > 0
    lengths = np.append(np.repeat(np.diff(starts), np.diff(starts)), 0)
    atoms = np.isin(left, (DIGIT, LETTER)).astype(int) + np.isin(right, (DIGIT, LETTER))
    ideographs = (left == HAN).astype(int) + (right == HAN)
    rates = [
        ((left == SPACE) | (right == SPACE), 0),
        (is_cut & (atoms == 1) & (ideographs == 0), _AT_SIGN),
        (is_cut, _BETWEEN_WORDS),
        (ideographs == 2, np.where(lengths > 2, _IN_LONG_WORD, _IN_SHORT_WORD)),
        (ideographs == 1, _IN_MIXED_WORD),
    ]
    return np.select(*zip(*rates, strict=True))
