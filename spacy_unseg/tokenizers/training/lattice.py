"""Giving a lattice what a corpus, a word list and segmented sentences say."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...models.lattice.labels import Labelled
from ...models.lattice.trainer import Part, Schedule, train_lattice
from ...models.lattice.vocabulary import Vocabulary
from ...text.batches import as_lines
from ...text.scan.rules import for_numbers
from ...text.scan.units import CUT, FREE
from ...text.splitter import Splitter
from ..cutters.lattice import LatticeCutter
from .evidence import ENOUGH_FOR_CLUES, corpus_segmenter, warn_if_classical, with_corpus_lexicon
from .inputs import TrainingInputs
from .labelling import Sentences, check_texts, label_units, uncontradicted
from .repeated_strings import repeated_strings

_PARTS = 8  # of the user's segmented text
_LEAST_LINES, _MOST_EPOCHS = 1200, 12  # a short text is gone through more often


def train_further(
    base: LatticeCutter, corpus: list[str], sentences: Sentences, inputs: TrainingInputs
) -> LatticeCutter:
    """Adapt to `corpus`, and learn the standard of `sentences`. Either may be empty."""
    check_texts(sentences, corpus, warn=False)
    warn_if_classical(corpus)
    cutter = replace(base, settings=inputs.segmenter, splitter=inputs.splitter)
    if inputs.splitter.rules != base.splitter.rules:
        cutter = replace(cutter, rules=for_numbers(inputs.splitter.rules), advisory=())
    if inputs.word_list:
        words, counts = inputs.splitter.spell(inputs.word_list.words), inputs.word_list.counts
        cutter = replace(cutter, model=cutter.model.with_field_words(words, counts))
    if sentences:
        epochs = int(np.clip(_LEAST_LINES // len(sentences), Schedule.epochs, _MOST_EPOCHS))
        cutter = replace(cutter, advisory=_contradicted(cutter, sentences))
        cutter = learn_standard(cutter, in_parts(sentences), Schedule(epochs), inputs.seed)
    labelled = ["".join(words) for words in sentences]
    if labelled:
        cutter = replace(cutter, summary=cutter.summary | {"segmented": sum(map(len, labelled))})
    if not (texts := corpus or labelled):
        return cutter
    segmenter, grams = corpus_segmenter(texts, inputs)
    if sum(map(len, corpus)) >= ENOUGH_FOR_CLUES:
        cutter = replace(cutter, model=cutter.model.with_corpus(repeated_strings(segmenter, grams)))
    return with_corpus_lexicon(
        replace(cutter, splitter=segmenter.splitter), texts, segmenter, grams, inputs
    )


def in_parts(sentences: Sentences) -> list[Sentences]:
    bounds = np.unique(np.linspace(0, len(sentences), _PARTS + 1).astype(int)).tolist()
    return [sentences[start:end] for start, end in pairwise(bounds)]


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


def with_rules(reader: Splitter, sentences: Sentences) -> Labelled:
    """The gaps as the decoder will see them, except where the labels contradict a rule."""
    units, labels = label_units(reader, sentences)
    gaps = reader(as_lines(map("".join, sentences))).gaps
    gaps[(gaps >= CUT) & (gaps != labels)] = FREE
    return Labelled(units._replace(gaps=gaps), labels)


def _contradicted(cutter: LatticeCutter, sentences: Sentences) -> tuple[int, ...]:
    """The lines of the rules that no longer bind."""
    reader, labels = cutter.reader, label_units(cutter.reader, sentences).labels
    ranks, binding = (
        reader.read(as_lines(map("".join, sentences))).ranks,
        reader.scanner.rules.binding,
    )
    holds = binding & uncontradicted(ranks, labels == CUT, len(binding))
    return tuple(np.flatnonzero(~holds[: cutter.rules.count("\n") + 2]).tolist())
