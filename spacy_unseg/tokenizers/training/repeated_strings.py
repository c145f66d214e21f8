"""What a raw corpus says of its repeated strings, for the lattice. None of it needs labels."""

import numpy as np

from ...kernels.ragged import from_lengths
from ...models.lattice.vocabulary import Vocabulary, find_keys, spelling_keys
from ...models.segmenter.ngrams import NGrams, last_symbols
from ...text.scan.characters import CODE_POINTS
from ..cutters.segmenter import SegmenterCutter

_LONGEST = 6
_LEAST_ENTROPY = 0.05  # nats, on each side
_MOST_STRINGS = 400_000


def repeated_strings(segmenter: SegmenterCutter, grams: NGrams) -> Vocabulary:
    """The strings of ideographs that have more than one neighbour on each side.

    `segmenter` is the joint segmenter as trained on the corpus, and `grams` are its n-grams.
    """
    free = (np.minimum(grams.left, grams.right) > _LEAST_ENTROPY) | (grams.lengths == 1)
    free &= (grams.lengths > 0) & (grams.lengths <= _LONGEST)
    kept = np.flatnonzero(free & ((grams.lengths <= 3) | (grams.counts > 2)))
    kept = kept[np.argsort(-grams.counts[kept], kind="stable")[:_MOST_STRINGS]]
    spelled, gram, lasts = np.zeros((len(kept), _LONGEST), np.int32), kept, last_symbols(grams)
    for place in reversed(range(_LONGEST)):
        spelled[:, place], gram = lasts[gram], grams.prefixes[gram]
    plain = spelled.max(axis=1) < CODE_POINTS
    kept, spelled = kept[plain], spelled[plain]
    words = from_lengths(spelled[spelled > 0], grams.lengths[kept])

    tally, counts = segmenter.model.tally, grams.counts[kept]
    rows = find_keys(spelling_keys(tally.words), spelling_keys(words))
    as_word = (np.append(tally.counts, 0)[rows] / counts).clip(max=1)
    shares = np.log(counts / grams.counts[0])
    columns = np.log(counts), shares, grams.left[kept], grams.right[kept], as_word
    return Vocabulary.of(words, corpus=np.stack(columns, axis=1))
