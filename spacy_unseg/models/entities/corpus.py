"""What all the occurrences of a name in a corpus say of it.

One sentence may not show that 宝玉 is a person, but many others do. A string that is often found as
an entity gets a bonus for its commonest label, in every context. One that seldom is gets a penalty.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...kernels.jit import kernel
from ...kernels.table import find, from_rows
from ...text.lexical.descriptions import Lists, Words, extend_hash
from ...text.lexical.entities import NUMBERS
from .features import LONGEST_RUN
from .model import BONUS_STEP, Recognizer

# Tuned on the entity benchmark, and by reading the names of a novel and of reviews
_EVEN = 0.3  # the share of a string's occurrences at which it has neither bonus nor penalty
_GAIN = 3.0  # nats, for all of two occurrences. It grows with the log of their number,
_MOST = 20  # up to so many.


def read_corpus(model: Recognizer, texts: Sequence[Words]) -> Recognizer:
    if not texts:
        return model
    model = replace(model, corpus=model.corpus[:0])
    found = [model.find(words) for words in texts]
    keys = np.concatenate([_keys_of(model.lists, *pair) for pair in zip(texts, found, strict=True)])
    labels = np.concatenate(found)[:, 2]
    is_name = (keys != 0) & ~np.isin(np.array(model.labels)[labels], NUMBERS)
    names, numbers = np.unique(keys[is_name], return_inverse=True)
    votes = np.zeros((len(names), len(model.labels)))
    np.add.at(votes, (numbers, labels[is_name]), 1)
    table = from_rows(np.stack([names, np.arange(1, len(names) + 1)], axis=1))
    counts = np.zeros(len(names) + 1, np.int64)
    for words, spans in zip(texts, found, strict=True):
        _count_occurrences(model.lists, words, spans, table, counts)
    counts = counts[1:].clip(1)
    bonuses = _GAIN * np.log2(counts.clip(max=_MOST)) * (votes.sum(axis=1) / counts - _EVEN)
    rows = np.stack(
        [names, votes.argmax(axis=1), np.rint(bonuses / BONUS_STEP).astype(int)], axis=1
    )
    return replace(model, corpus=rows[counts > 1])


@kernel
def _keys_of(lists: Lists, words: Words, spans: np.ndarray) -> np.ndarray:
    """0 for an entity of one character, which means something else in most other places."""
    keys = np.zeros(len(spans), np.int64)
    for i in range(len(spans)):
        value = 0
        for word in range(spans[i, 0], spans[i, 1]):
            value = extend_hash(lists, value, words.codes, words.starts[word], words.ends[word])
        if words.ends[spans[i, 1] - 1] - words.starts[spans[i, 0]] > 1:
            keys[i] = value | 1
    return keys


@kernel
def _count_occurrences(
    lists: Lists, words: Words, spans: np.ndarray, table: np.ndarray, counts: np.ndarray
) -> None:
    """Of each string of the table, as whole words, and not as a part of a longer entity."""
    span = 0
    for first in range(len(words.starts)):
        span += span < len(spans) and spans[span, 1] <= first
        is_inside, value = span < len(spans) and spans[span, 0] <= first, 0
        for end in range(first + 1, min(first + LONGEST_RUN, len(words.starts)) + 1):
            value = extend_hash(
                lists, value, words.codes, words.starts[end - 1], words.ends[end - 1]
            )
            is_part = is_inside and end <= spans[span, 1]
            if not is_part or (first == spans[span, 0] and end == spans[span, 1]):
                counts[table[find(table, value | 1), 1]] += 1
