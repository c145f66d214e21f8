"""What raw text and word lists tell the character model. None of it needs labels."""

import warnings
from collections.abc import Sequence

import numpy as np

from ..errors import UnsegWarning
from ..kernels.table import to_rows
from ..models.characters.listing import SCALE, Listing, usable
from ..models.characters.strings import LONGEST, Repeats, gather_clues
from ..models.segmenter.corpus import alphabet_of, encode, to_shards
from ..models.segmenter.ngrams import NGrams, count_ngrams
from ..models.segmenter.nvbe import autonomy
from ..text.batches import as_lines
from ..text.parts_of_speech import NOUN
from ..text.splitter import Splitter
from .inputs import ListedWord, TrainingInputs
from .unsupervised import WordCutter, train_unsupervised

_FIELD_COUNT = 30.0  # per SCALE words, for a field's word that occurs once


def raw_model(corpus: list[str], inputs: TrainingInputs) -> tuple[WordCutter, NGrams]:
    """The unsupervised tokenizer, which here may have any amount of text."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The corpus has only", UnsegWarning)
        return train_unsupervised(corpus, inputs)


def plain_ngrams(corpus: list[str], inputs: TrainingInputs, longest: int = LONGEST) -> NGrams:
    """The corpus's n-grams, with no rule applied."""
    encoded = encode(corpus, inputs.splitter.with_rules(""), inputs.segmenter.repeat_length)
    shards = inputs.workers.hold(to_shards(encoded, alphabet_of(encoded), inputs.workers.jobs))
    return count_ngrams(shards, longest)


def string_clues(
    corpus: list[str], grams: NGrams, raw: WordCutter | None, inputs: TrainingInputs
) -> np.ndarray:
    """`gather_clues` for a corpus. The `raw` tokenizer is needed for `boundaries` only."""
    symbols, guesses = np.zeros(0, np.int32), np.zeros(1, np.uint8)
    if raw and inputs.characters.boundaries:
        symbols, starts, _ = inputs.splitter(text := as_lines(corpus))
        guesses = np.isin(starts, raw.word_starts(text)).astype(np.uint8)
    edges = to_rows(grams.numbers)
    lasts = np.zeros(len(grams.counts), np.int64)
    lasts[edges[:, 1]] = edges[:, 0] & 0xFFFFFFFF
    repeats = Repeats(
        lengths=grams.lengths,
        prefixes=grams.prefixes,
        suffixes=grams.suffixes,
        lasts=lasts,
        counts=grams.counts,
        left=grams.left,
        right=grams.right,
        autonomy=autonomy(grams).scores,
    )
    return gather_clues(repeats, symbols, guesses, inputs.characters)


def whole_listing(word_list: Sequence[ListedWord], splitter: Splitter) -> Listing:
    """A list that stands for the whole language."""
    words, counts, tags = _listing(word_list, splitter)
    return Listing(words, counts * np.float32(SCALE / max(counts.sum(), 1)), tags)


def field_listing(word_list: Sequence[ListedWord], splitter: Splitter) -> Listing:
    """A field's words, to go beside a general list. They count as nouns, and as fairly rare."""
    words, counts, tags = _listing(word_list, splitter)
    return Listing(words, _FIELD_COUNT * np.sqrt(counts), np.where(tags, tags, np.uint8(NOUN)))


def _listing(word_list: Sequence[ListedWord], splitter: Splitter) -> Listing:
    kept = [word for word in word_list if word.count != 0]
    counts = np.array([word.count or 1 for word in kept], np.float32)
    tags = np.array([word.tag for word in kept], np.uint8)
    return usable(Listing(splitter.spell([word.text.strip() for word in kept]), counts, tags))
