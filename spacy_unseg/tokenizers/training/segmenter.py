"""Training the joint segmenter on raw text."""

from dataclasses import replace

from ...models.segmenter.ngrams import NGrams
from ...models.segmenter.trainer import train_segmenter
from ..cutters.lexicon import Lexicon
from ..cutters.segmenter import SegmenterCutter
from .compounds import find_compounds
from .inputs import TrainingInputs
from .word_counting import count_words, set_confidences


def train_segmenter_cutter(
    corpus: list[str], inputs: TrainingInputs, *, lexicon: bool = True
) -> tuple[SegmenterCutter, NGrams]:
    """Train on raw text. The corpus's n-grams come along, for the confidences of other words.

    Without `lexicon`, the corpus is not cut to count its words.
    """
    splitter, settings = inputs.splitter, inputs.segmenter
    model, grams, characters, likelihoods = train_segmenter(
        corpus,
        splitter,
        settings,
        word_list=inputs.word_list,
        seed=inputs.seed,
        workers=inputs.workers,
    )
    summary = {"characters": characters, "words": 0, "likelihoods": likelihoods}
    cutter = SegmenterCutter(settings, splitter, Lexicon.empty(), summary, model)
    if settings.affixes and (compounds := find_compounds(corpus, cutter.word_starts)):
        cutter = replace(cutter, splitter=splitter.with_rules(splitter.rules, compounds))
    if lexicon:
        words = count_words(corpus, cutter, inputs.cuts, settings.repeat_length)
        words = set_confidences(words, grams, splitter, cutter.splitter)
        cutter = replace(cutter, lexicon=words, summary=summary | {"words": len(words)})
    return cutter, grams
