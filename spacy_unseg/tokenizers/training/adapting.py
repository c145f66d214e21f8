"""Giving a trained character model the statistics of a new corpus. Its weights stay as they are.

The corpus's clues replace the base's for the same strings. And the words that the joint
segmenter is sure of join the word list, if the base's own text never had them.
"""

from dataclasses import replace
from itertools import compress

import numpy as np

from ...models.characters.listing import length_of, match_list
from ...models.characters.strings import has_clues, merge_clues
from ...text.batches import as_lines
from ...text.lexical.word_list import WordList
from ...text.scan.characters import CODE_POINTS
from ..cutters.characters import CharacterCutter
from ..cutters.lexicon import Lexicon
from .evidence import (
    ENOUGH_FOR_CLUES,
    corpus_segmenter,
    field_listing,
    plain_ngrams,
    string_clues,
    warn_if_classical,
    with_corpus_lexicon,
)
from .inputs import TrainingInputs

# Tuned on development text
_LEAST_CONFIDENCE, _LEAST_COUNT, _LONGEST = 0.3, 3, 5  # of a word that joins the list


def adapt(base: CharacterCutter, corpus: list[str], inputs: TrainingInputs) -> CharacterCutter:
    """`inputs` has the base's splitter, or one with other rules. The corpus may be empty."""
    inputs = replace(inputs, characters=base.model.settings)
    strings, words, splitter = base.model.inventory.strings, inputs.word_list, inputs.splitter
    if corpus:
        warn_if_classical(corpus)
        segmenter, grams = corpus_segmenter(corpus, inputs)
        words += _new_words(segmenter.lexicon, base)
        if sum(map(len, corpus)) >= ENOUGH_FOR_CLUES:
            clues = string_clues(corpus, plain_ngrams(corpus, inputs), segmenter, inputs)
            strings = merge_clues(strings, clues)
        splitter = segmenter.splitter
    listing = base.model.listing.extend(field_listing(words, splitter))
    same_rules = splitter.rules == base.splitter.rules
    cutter = replace(
        base,
        settings=inputs.segmenter,
        splitter=splitter,
        model=base.model.with_evidence(strings, listing),
        binding=base.binding if same_rules else splitter.scanner.rules.binding,
    )
    return with_corpus_lexicon(cutter, corpus, segmenter, grams, inputs) if corpus else cutter


def _new_words(lexicon: Lexicon, base: CharacterCutter) -> WordList:
    """Sure words that the base has not met, and whose cut under its list leaves a lone unit."""
    sure = (lexicon.confidences > _LEAST_CONFIDENCE) & (lexicon.counts >= _LEAST_COUNT)
    words = [
        word
        for word in lexicon.take(np.flatnonzero(sure).tolist())
        if 1 < len(word.text) <= _LONGEST
    ]
    texts = [word.text for word in words]
    met = has_clues(base.model.inventory.strings, base.splitter.spell(texts))
    symbols, starts, _ = base.splitter(as_lines(texts))
    lengths = length_of.py_func(match_list(base.model.index, symbols))  # type: ignore[attr-defined]
    is_lone = (lengths == 1) & (symbols > 0)
    owners = np.searchsorted(np.cumsum([len(text) + 1 for text in texts]), starts[:-1], "right")
    wanted = np.bincount(owners, is_lone, len(words)).astype(bool) & ~met
    wanted[owners[symbols >= CODE_POINTS]] = False  # Latin words join as the standard says
    return WordList.of((word.text, word.count) for word in compress(words, wanted))
