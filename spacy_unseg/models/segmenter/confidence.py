"""How much a string looks like a word, from its corpus's n-grams. A ranking aid, from 0 to 1."""

import numpy as np

from ...kernels.jit import inline, loop
from ...kernels.ragged import Ragged
from .ngrams import EMPTY, UNSEEN, NGrams, extend

_EVEN_COHESION = 4.0  # nats of mutual information at which a string is as likely a word as not
_EVEN_SHARE = 0.4  # or this share of the most that it can have, which is less for a common string


def confidences(words: Ragged, counts: np.ndarray, grams: NGrams) -> np.ndarray:
    """Freedom × cohesion × independence, of words that were cut out `counts` times.

    Freedom is 1 − exp(−h) for the lesser branching entropy h: 0 for a string that always
    has the same neighbour. Cohesion is a logistic curve over the mutual information at
    the string's weakest gap. Independence is the root of the share of the string's
    occurrences in which it is this word, and not a piece of another.
    """
    numbers, apart = np.empty(len(counts), np.int64), np.zeros(len(counts))
    _look_up(words, grams.numbers, grams.counts, numbers, apart)
    seen = grams.counts[numbers]
    freedom = (1 - np.exp(-np.minimum(grams.left, grams.right)[numbers])).clip(0)
    even = np.minimum(_EVEN_COHESION, _EVEN_SHARE * np.log(grams.counts[EMPTY] / seen))
    cohesion = 1 / (1 + np.exp(even) * apart / seen / grams.counts[EMPTY])
    independence = np.sqrt((counts / seen).clip(max=1))
    return np.where(numbers > EMPTY, freedom * cohesion * independence, 0).astype(np.float32)


@loop
def _look_up(
    words: Ragged, index: np.ndarray, counts: np.ndarray, numbers: np.ndarray, apart: np.ndarray
) -> None:
    """Each word's n-gram, and the highest product of the counts of its two parts."""
    for word in range(len(numbers)):
        start, end = words.offsets[word], words.offsets[word + 1]
        numbers[word] = _number(index, words.values, start, end)
        for gap in range(start + 1, end if numbers[word] != UNSEEN else start):
            head = counts[_number(index, words.values, start, gap)]
            tail = counts[_number(index, words.values, gap, end)]
            apart[word] = max(apart[word], float(head) * tail)


@inline
def _number(index: np.ndarray, symbols: np.ndarray, start: int, end: int) -> int:
    gram = EMPTY
    for i in range(start, end):
        gram = extend(index, gram, symbols[i])
    return gram
