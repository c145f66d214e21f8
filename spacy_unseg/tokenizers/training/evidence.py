"""What raw text and word lists tell a supervised model. None of it needs labels."""

import warnings
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...errors import UnsegWarning
from ...models.characters.listing import SCALE, Listing, usable
from ...models.characters.strings import LONGEST, Repeats, gather_clues
from ...models.segmenter.corpus import alphabet_of, encode, to_shards
from ...models.segmenter.ngrams import NGrams, count_ngrams, last_symbols
from ...models.segmenter.nvbe import autonomy
from ...text.batches import as_lines
from ...text.classical import is_classical
from ...text.lexical.parts_of_speech import NOUN
from ...text.lexical.word_list import WordList
from ...text.splitter import Splitter
from ..cutters.cutter import Cutter
from ..cutters.segmenter import SegmenterCutter
from .inputs import TrainingInputs
from .segmenter import train_segmenter_cutter
from .word_counting import count_words, set_confidences

C = TypeVar("C", bound=Cutter)

ENOUGH_FOR_CLUES = 6000  # characters. The entropies of less text mislead more than they help.
_PHRASE_CONFIDENCE = 0.3  # tuned: of a word from raw text that is only shown in the lexicon
_FIELD_COUNT = 30.0  # per SCALE words, for a field's word that occurs once


def corpus_segmenter(
    corpus: list[str], inputs: TrainingInputs, *, lexicon: bool = True
) -> tuple[SegmenterCutter, NGrams]:
    """The joint segmenter, without the word list. Any amount of text will do."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The corpus has only", UnsegWarning)
        return train_segmenter_cutter(
            corpus, replace(inputs, word_list=WordList.of()), lexicon=lexicon
        )


def with_corpus_lexicon(
    cutter: C, corpus: list[str], segmenter: SegmenterCutter, grams: NGrams, inputs: TrainingInputs
) -> C:
    """With the corpus's words as it cuts them, and the phrases that `segmenter` is sure of."""
    tokens = count_words(corpus, cutter, inputs.cuts, inputs.segmenter.repeat_length)
    phrases = segmenter.lexicon.take(
        np.flatnonzero(segmenter.lexicon.confidences > _PHRASE_CONFIDENCE).tolist()
    )
    lexicon = set_confidences(tokens, grams, inputs.splitter, cutter.splitter).with_phrases(phrases)
    summary = cutter.summary | segmenter.summary | {"words": len(lexicon)}
    return replace(cutter, lexicon=lexicon, summary=summary)


def warn_if_classical(corpus: list[str]) -> None:
    if is_classical(corpus):
        warnings.warn(
            "The corpus looks like classical Chinese, which a base of modern text fits badly. "
            "Add --teacher precise. Or, with nothing to download, train without --base.",
            UnsegWarning,
            stacklevel=2,
        )


def plain_ngrams(corpus: list[str], inputs: TrainingInputs, longest: int = LONGEST) -> NGrams:
    """The corpus's n-grams, with no rule applied."""
    encoded = encode(corpus, inputs.splitter.with_rules(""), inputs.segmenter.repeat_length)
    shards = inputs.workers.hold(to_shards(encoded, alphabet_of(encoded), inputs.workers.jobs))
    return count_ngrams(shards, longest)


def string_clues(
    corpus: list[str], grams: NGrams, segmenter: SegmenterCutter | None, inputs: TrainingInputs
) -> np.ndarray:
    """`gather_clues` for a corpus. The `segmenter` is needed for `boundaries` only."""
    symbols, guesses = np.zeros(0, np.int32), np.zeros(1, np.uint8)
    if segmenter and inputs.characters.boundaries:
        symbols, starts, _ = inputs.splitter(as_lines(corpus))
        guesses = np.isin(starts, inputs.cuts.word_starts(segmenter, corpus)).astype(np.uint8)
    repeats = Repeats(
        lengths=grams.lengths,
        prefixes=grams.prefixes,
        suffixes=grams.suffixes,
        lasts=last_symbols(grams),
        counts=grams.counts,
        left=grams.left,
        right=grams.right,
        autonomy=autonomy(grams).scores,
    )
    return gather_clues(repeats, symbols, guesses, inputs.characters)


def whole_listing(word_list: WordList, splitter: Splitter) -> Listing:
    """A list that stands for the whole language."""
    words, counts, tags = _listing(word_list, splitter)
    return Listing(words, counts * np.float32(SCALE / max(counts.sum(), 1)), tags)


def field_listing(word_list: WordList, splitter: Splitter) -> Listing:
    """A field's words, to go beside a general list. They count as nouns, and as fairly rare."""
    words, counts, tags = _listing(word_list, splitter)
    return Listing(words, _FIELD_COUNT * np.sqrt(counts), np.where(tags, tags, np.uint8(NOUN)))


def _listing(word_list: WordList, splitter: Splitter) -> Listing:
    counts = word_list.counts.astype(np.float32)
    return usable(Listing(splitter.spell(word_list.words), counts, word_list.tags))
