"""The classes between which the lattice scores a transition.

A word's broad class is its part of speech and whether it has one unit. Its class is the same,
unless it is among the commonest words, which each have their own.
"""

import numpy as np

from ...text.lexical.glosses import Gloss
from .vocabulary import Vocabulary, find_keys

LONGER = 32  # added to the tag of a listed word of several units
DOUBLE_SURNAME = LONGER + 31
# Unlisted words. SPELLED also stands for a string of the vocabulary that no list has.
SPELLED, DERIVED, PERSON, FOREIGNER, NUMBER, DATE, DOUBLED, MIXED = range(64, 72)
BY_TYPE = 72  # plus the type of a single letter
BROAD_CLASSES = 80
CLASSES = 512


def classify(vocabulary: Vocabulary, common: np.ndarray) -> np.ndarray:
    """int16 (n, 2): each word's class and broad class. `common` is from `commonest`."""
    longer = np.diff(vocabulary.words.offsets) > 1
    broad = vocabulary.best_tags().astype(np.int16) + LONGER * longer
    broad[longer & (vocabulary.glosses & Gloss.SURNAME > 0)] = DOUBLE_SURNAME
    broad[~vocabulary.is_listed()] = SPELLED
    places = find_keys(common, vocabulary.keys())
    own = (places >= 0) & (broad != SPELLED)
    return np.stack([np.where(own, BROAD_CLASSES + places, broad), broad], axis=1).astype(np.int16)


def commonest(vocabulary: Vocabulary) -> tuple[np.ndarray, np.ndarray]:
    """The keys of the words that get a class of their own, and the broad class of every class."""
    words = vocabulary.take(
        np.argsort(vocabulary.costs(), kind="stable")[: CLASSES - BROAD_CLASSES]
    )
    broad = np.resize(
        np.append(np.arange(BROAD_CLASSES), classify(words, words.keys())[:, 1]), CLASSES
    )
    return words.keys(), broad.astype(np.int16)
