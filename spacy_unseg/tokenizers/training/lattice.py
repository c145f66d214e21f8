"""Giving a lattice what a corpus, a word list and segmented sentences say."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...models.lattice.trainer import Part, Schedule, train_lattice
from ...models.lattice.vocabulary import Vocabulary
from ...text.batches import as_lines
from ...text.scan.rules import for_numbers
from ...text.scan.units import CUT
from ..cutters.lattice import LatticeCutter
from .evidence import ENOUGH_FOR_CLUES, corpus_segmenter, warn_if_classical, with_corpus_lexicon
from .inputs import TrainingInputs
from .labelling import Sentences, check_texts, in_parts, label_units, uncontradicted, with_rules
from .repeated_strings import repeated_strings
from .teaching import teach

_LEAST_LINES, _MOST_EPOCHS = 1200, 12  # a short text is gone through more often


def train_further(
    base: LatticeCutter, corpus: list[str], sentences: Sentences, inputs: TrainingInputs
) -> LatticeCutter:
    """Adapt to `corpus`, and learn the standard of `sentences`. Either may be empty."""
    check_texts(sentences, corpus, warn=False)
    if not (inputs.teacher or base.origin.encoder):
        warn_if_classical(corpus)
    cutter = replace(base, settings=inputs.segmenter, splitter=inputs.splitter)
    if inputs.splitter.rules != base.splitter.rules:
        cutter = replace(cutter, rules=for_numbers(inputs.splitter.rules), advisory=())
    if inputs.word_list:
        words, counts = inputs.splitter.spell(inputs.word_list.words), inputs.word_list.counts
        cutter = replace(cutter, model=cutter.model.with_field_words(words, counts))
    if sentences:
        cutter = replace(cutter, advisory=_contradicted(cutter, sentences))
        cutter = _learn_sentences(cutter, sentences, inputs.seed)
    labelled = ["".join(words) for words in sentences]
    if labelled:
        cutter = replace(cutter, summary=cutter.summary | {"segmented": sum(map(len, labelled))})
    if not (texts := corpus or labelled):
        return cutter
    segmenter, grams = corpus_segmenter(texts, inputs)
    if sum(map(len, corpus)) >= ENOUGH_FOR_CLUES:
        cutter = replace(cutter, model=cutter.model.with_corpus(repeated_strings(segmenter, grams)))
    if inputs.teacher:
        cutter = teach(cutter, corpus, inputs.teacher, inputs)
        if sentences:  # again, as the user outranks the teacher
            cutter = _learn_sentences(cutter, sentences, inputs.seed)
    return with_corpus_lexicon(
        replace(cutter, splitter=segmenter.splitter), texts, segmenter, grams, inputs
    )


def _learn_sentences(cutter: LatticeCutter, sentences: Sentences, seed: int) -> LatticeCutter:
    epochs = int(np.clip(_LEAST_LINES // len(sentences), Schedule.epochs, _MOST_EPOCHS))
    return learn_standard(cutter, in_parts(sentences), Schedule(epochs), seed)


def train_weights(
    base: LatticeCutter, texts: Sequence[Sentences], copies: Sequence[Sentences]
) -> LatticeCutter:
    """Train a base on texts of different kinds, each with and without a corpus.

    The corpus is in turn the text itself and all the texts, so that it is both small and large.
    `copies` has more sentences for each text, which are in no corpus.
    """

    def strings_of(*parts: Sentences) -> Vocabulary:
        lines = ["".join(words) for sentences in parts for words in sentences]
        return repeated_strings(*corpus_segmenter(lines, TrainingInputs(base.splitter)))

    of_all = strings_of(*texts)
    parts = [
        Part(with_rules(base.reader, [*text, *more]), [strings_of(text), of_all])
        for text, more in zip(texts, copies, strict=True)
    ]
    return replace(base, model=train_lattice(base.model, parts, Schedule(epochs=6, rate=0.05)))


def learn_standard(
    base: LatticeCutter, texts: Sequence[Sentences], schedule: Schedule, seed: int = 0
) -> LatticeCutter:
    """The weights for a corpus's evidence stay: most text has too few new words to learn them."""
    parts = [Part(with_rules(base.reader, text)) for text in texts]
    return replace(base, model=train_lattice(base.model, parts, schedule, seed))


def _contradicted(cutter: LatticeCutter, sentences: Sentences) -> tuple[int, ...]:
    """The lines of the rules that no longer bind."""
    reader, labels = cutter.reader, label_units(cutter.reader, sentences).labels
    ranks, binding = (
        reader.read(as_lines(map("".join, sentences))).ranks,
        reader.scanner.rules.binding,
    )
    holds = binding & uncontradicted(ranks, labels == CUT, len(binding))
    return tuple(np.flatnonzero(~holds[: cutter.rules.count("\n") + 2]).tolist())
