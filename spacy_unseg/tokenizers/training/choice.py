"""Which kind of tokenizer the user's resources call for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from thinc.api import Model

from ...errors import SettingsError
from ...files.prose.wrapping import check_layout
from ...models.segmenter.trainer import affordable
from ...text.classical import is_classical
from ...text.scan.rules import default_rules, without_words
from ..cutters.characters import CharacterCutter
from ..cutters.cutter import Cutter
from ..cutters.lattice import LatticeCutter
from ..cutters.origin import Origin
from ..cutters.segmenter import SegmenterCutter
from .adapting import adapt
from .characters import train_supervised
from .inputs import TrainingInputs
from .lattice import train_further
from .segmenter import train_segmenter_cutter


def train_cutter(
    texts: Iterable[str],
    sentences: Sequence[Sequence[str]],
    base: Cutter | None,
    maxent: Model,
    inputs: TrainingInputs,
) -> Cutter:
    """Learn from raw `texts`, and from segmented `sentences` and a `base` if there are any."""
    if base and base.heads:
        from ..cutters.precise import PreciseCutter

        fast: Any = train_cutter(texts, sentences, base.without_encoder(), maxent, inputs)  # type: ignore[arg-type]
        return PreciseCutter.of(fast, base.heads)
    if inputs.teacher and not isinstance(base, LatticeCutter):
        raise SettingsError(
            "A teacher teaches the base general or news, or a pipeline that was trained from one. "
            "Give such a base."
        )
    characters = base if isinstance(base, CharacterCutter) else None
    if characters:  # its weights need the features that they were trained with
        own = characters.model.settings
        features = {
            name: getattr(own, name) for name in ("autonomy", "cohesion", "boundaries", "rules")
        }
        segmenter = replace(inputs.segmenter, atoms=inputs.splitter.atoms)
        inputs = replace(
            inputs, segmenter=segmenter, characters=replace(inputs.characters, **features)
        )
    elif isinstance(base, SegmenterCutter):
        inputs = replace(inputs, word_list=inputs.word_list + base.as_word_list())

    if sentences or (base and base.is_supervised):
        advice = "To use more, raise `budget` in [nlp.tokenizer.characters]."
        corpus = affordable(texts, inputs.characters.budget, inputs.seed, advice)
    elif inputs.workers.remote:
        corpus = list(texts)
    else:
        advice = "To use more, raise `budget` in [nlp.tokenizer.segmenter], or give --scheduler."
        corpus = affordable(texts, inputs.segmenter.budget, inputs.seed, advice)

    check_layout(corpus)
    cutter: Cutter
    if isinstance(base, LatticeCutter):
        cutter = train_further(base, corpus, sentences, inputs)
    elif sentences:
        cutter = train_supervised(corpus, sentences, maxent, inputs, characters)
    elif characters:
        cutter = adapt(characters, corpus, inputs)
    else:
        if inputs.splitter.rules == default_rules() and is_classical(corpus):
            inputs = replace(
                inputs, splitter=inputs.splitter.with_rules(without_words(default_rules()))
            )
        cutter = train_segmenter_cutter(corpus, inputs)[0]
    if base and cutter.lexicon is not base.lexicon:
        cutter = _with_earlier_words(cutter, base)
    if not inputs.segmenter.examples:
        cutter = replace(cutter, lexicon=cutter.lexicon.without_examples())
    origin = Origin(corpus=bool(corpus or sentences), segmented=bool(sentences))
    return replace(cutter, origin=base.origin | origin if base else origin)


def _with_earlier_words(cutter: Cutter, base: Cutter) -> Cutter:
    """The general base had no corpus, so it has no earlier field."""
    lexicon, summary, splitter = cutter.lexicon, base.summary | cutter.summary, cutter.splitter
    if base.origin.corpus:
        lexicon = (lexicon + base.lexicon).distinct(np.add)
        compounds = list(dict.fromkeys([*base.splitter.compounds, *splitter.compounds]))
        if compounds != splitter.compounds:
            splitter = splitter.with_rules(splitter.rules, compounds)
    return replace(
        cutter, splitter=splitter, lexicon=lexicon, summary=summary | {"words": len(lexicon)}
    )
