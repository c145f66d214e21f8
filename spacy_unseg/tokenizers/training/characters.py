"""Training the character model on segmented sentences."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from thinc.api import Model

from ...kernels.ragged import Ragged
from ...models.characters.listing import Listing, index_listing, match_list
from ...models.characters.strings import LONGEST, merge_clues
from ...models.characters.text import UnitText
from ...models.characters.trainer import TrainingData, train_characters
from ...models.segmenter.keys import word_keys
from ...runtime.budget import within_budget
from ...text.batches import as_lines
from ...text.lexical.word_list import WordList
from ..cutters.characters import CharacterCutter, reader_of
from ..cutters.lexicon import Lexicon
from .evidence import corpus_segmenter, field_listing, plain_ngrams, string_clues, whole_listing
from .inputs import TrainingInputs
from .labelling import check_texts, gold_cuts, has_chinese, uncontradicted
from .word_counting import count_words, set_confidences

_SUSPICIOUS_COVER = 0.95
# Tuned on development text: the share of words that a thinned list lacks, of those this rare.
_THINNED, _THINNED_BELOW = 0.15, 100


def train_supervised(
    corpus: list[str],
    sentences: Sequence[Sequence[str]],
    maxent: Model,
    inputs: TrainingInputs,
    base: CharacterCutter | None = None,
) -> CharacterCutter:
    """Learn the standard of `sentences` and the words of `corpus`, which may be empty.

    The evidence from raw text is drawn from both together, so that it means the same in the
    sentences as in the corpus. With a `base`, training goes on from its weights and its words.
    """
    settings, labelled = inputs.characters, ["".join(words) for words in sentences]
    check_texts(sentences, corpus, warn=base is None)
    inputs = replace(inputs, word_list=_fair_list(inputs.word_list, sentences))
    lines = labelled + corpus
    segmenter = corpus_segmenter(lines, inputs, lexicon=False)[0] if settings.boundaries else None
    grams = plain_ngrams(lines, inputs, max(inputs.segmenter.max_length, LONGEST))
    strings, listing = (
        string_clues(lines, grams, segmenter, inputs),
        whole_listing(inputs.word_list, inputs.splitter),
    )
    if base:
        strings = merge_clues(base.model.inventory.strings, strings)
        listing = base.model.listing.extend(field_listing(inputs.word_list, inputs.splitter))

    known = set(labelled)
    unlabelled = (text for text in dict.fromkeys(corpus) if settings.rounds and text not in known)
    practice = within_budget(unlabelled, settings.round_budget, inputs.seed, advice=None)
    index = index_listing(listing)
    advisory = ~inputs.splitter.scanner.rules.binding
    reader = reader_of(inputs.splitter, settings.rules, index).replace(binding=advisory)
    scanned = reader.read(as_lines(labelled + practice))
    symbols, starts, gaps = scanned.units
    gold = gold_cuts(sentences, scanned.places[starts] if len(scanned.places) else starts)
    thinned = match_list(index_listing(_thinned(listing, symbols, gold, inputs.seed)), symbols)
    text = UnitText(symbols, gaps, scanned.marks, match_list(index, symbols))
    data = TrainingData(text, gold, strings, listing, thinned)
    model, agreements = train_characters(
        data, maxent, settings, inputs.seed, base.model if base else None
    )

    binding = uncontradicted(scanned.ranks, gold, len(advisory))
    if base and base.splitter.rules == inputs.splitter.rules:
        binding &= base.binding
    cutter = CharacterCutter(inputs.segmenter, inputs.splitter, Lexicon.empty(), {}, model, binding)
    lexicon = count_words(corpus or labelled, cutter, inputs.cuts)
    summary = {
        "characters": sum(map(len, corpus or labelled)),
        "words": len(lexicon),
        "likelihoods": segmenter.summary["likelihoods"] if segmenter else [],
        "segmented": sum(map(len, labelled)),
        "agreements": agreements,
    }
    lexicon = set_confidences(lexicon, grams, inputs.splitter.with_rules(""), inputs.splitter)
    return replace(cutter, lexicon=lexicon, summary=summary)


def _fair_list(word_list: WordList, sentences: Sequence[Sequence[str]]) -> WordList:
    """The list, without the sentences' rarest words if it seems to be made from them.

    Such a list never fails in training, so the model would learn to trust it too far.
    """
    counts = Counter(word for words in sentences for word in words)
    once = {word for word, count in counts.items() if count == 1 and has_chinese(word)}
    if len(once.intersection(word_list.words)) < _SUSPICIOUS_COVER * len(once):
        return word_list
    return word_list.take(np.flatnonzero([word not in once for word in word_list.words]))


def _thinned(listing: Listing, symbols: np.ndarray, gold: np.ndarray, seed: int) -> Listing:
    """The list without some of the sentences' words.

    A general list has nearly all the words of general text, and far from all of a field's. So the
    model must see words that are missing from it, or it would never trust the corpus's clues.
    """
    starts = np.flatnonzero(gold).astype(np.int64)
    keys, counts = np.unique(
        word_keys(Ragged(symbols, starts))[np.diff(starts) > 1], return_counts=True
    )
    lots = np.random.default_rng(seed % 2**64).random(len(keys))
    missing = keys[(lots < _THINNED) & (counts < _THINNED_BELOW)]
    return listing.take(np.flatnonzero(~np.isin(word_keys(listing.words), missing)))
