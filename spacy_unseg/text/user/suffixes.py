"""What the user's answers say about suffixes: 学员们 as one word also joins 观众 and 们."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ...kernels.jit import inline, loop
from ..scan.characters import HAN, character_classes
from ..scan.folding import Folding
from ..scan.units import CUT, JOIN, LOOSE

# These are seldom words of their own. With any last character, 怡和 would teach 香港/和.
SUFFIXES = "们者性型式状剂症"


def suffix_votes(answers: Iterable[Sequence[str]], folding: Folding) -> Counter[str]:
    """For each suffix, how many more of the answers join it to its stem than cut it off."""
    joins: Counter[str] = Counter()
    for answer in answers:
        *others, last = folding.keys(answer)
        word = last if len(last) > 1 or not others else others[-1] + last
        if len(word) > 2 and word[-1] in SUFFIXES and character_classes()[ord(word[-2])] == HAN:
            joins[word[-1]] += 1 if word == last else -1
    return joins


def suffix_gaps(joins: Counter[str]) -> np.ndarray:
    """int32 (n, 2): a suffix, and the CUT or JOIN that most of the answers have before it."""
    gaps = [(ord(suffix), JOIN if votes > 0 else CUT) for suffix, votes in joins.items() if votes]
    return np.array(gaps, np.int32).reshape(-1, 2)


@loop
def settle_suffixes(
    suffixes: np.ndarray, codes: np.ndarray, classes: np.ndarray, gaps: np.ndarray
) -> None:
    """Settle the open gap before a suffix that ends a word, after two characters or more."""
    for i in range(2, len(codes) if len(suffixes) else 0):
        if gaps[i] < CUT and is_boundary(gaps[i + 1]) and not is_boundary(gaps[i - 1]):
            for row in range(len(suffixes)):
                if codes[i] == suffixes[row, 0] and classes[codes[i - 1]] == HAN:
                    gaps[i] = suffixes[row, 1]


@inline
def is_boundary(gap: int) -> bool:
    return (gap == LOOSE) | (gap == CUT)
