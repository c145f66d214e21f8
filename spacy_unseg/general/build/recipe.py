"""How the built-in bases are made.

The weights of `general` are trained on the package's own text, and come with the package. They
hold no word list, so building that base means reading the lists and adding up each word's weights.
`news` is `general`, trained further on the People's Daily.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ...models.lattice.labels import count_labels, with_labels
from ...models.lattice.model import LatticeModel, load_weights, weight_arrays
from ...models.lattice.vocabulary import Vocabulary
from ...models.segmenter.settings import SegmenterSettings
from ...storage import Archive
from ...text.scan.rules import for_numbers
from ...text.splitter import default_splitter
from ...tokenizers.cutters.lattice import LatticeCutter
from ...tokenizers.cutters.lexicon import Lexicon
from ...tokenizers.cutters.origin import Origin
from ...tokenizers.training.labelling import Sentences, in_parts, label_units
from .. import NAME, NEWS
from ..lists import sources
from ..lists.merged import general_lists
from .corpus import TaggedLine, own_text, text_checksum
from .shipped import read_weights, write_weights

WEIGHTS = Path(__file__).parents[1] / "weights.gz"


def build_general() -> LatticeCutter:
    base, texts = untrained_base(), own_sentences()
    labelled = label_units(base.splitter, list(chain.from_iterable(texts)))
    vocabulary, counts = count_labels(base.model.vocabulary, [labelled])
    base = replace(base, model=replace(base.model, vocabulary=vocabulary))  # frees the first
    model = replace(
        base.model,
        vocabulary=with_labels(vocabulary, *counts),
        weights=load_weights(shipped_weights()),
    )
    return _describing(replace(base, model=model), texts, Origin(own_text=True), own_text=True)


def train_general(texts: Sequence[list[TaggedLine]]) -> LatticeCutter:
    """Train new weights, on some or all of the files of the package's text."""
    from ...tokenizers.training.lattice import train_weights
    from .variations import Variations

    copies = list(map(Variations(general_lists()).of, texts))
    return train_weights(untrained_base(), _words_of(texts), copies)


def build_news(general: LatticeCutter) -> LatticeCutter:
    """The own text is learned from again, so that today's words are not forgotten."""
    from ...models.lattice.trainer import Schedule
    from ...tokenizers.training.lattice import learn_standard
    from .variations import Variations

    news, variations = in_parts(sources.news()), Variations(general_lists())
    texts = list(own_text().values())
    own = _words_of(texts)
    varied = [[*words, *variations.of(text)] for words, text in zip(own, texts, strict=True)]
    cutter = learn_standard(general, [*news, *varied], Schedule(epochs=2, rate=0.015))
    return _describing(cutter, [*news, *own], Origin(news=True), base=NEWS)


def _describing(
    cutter: LatticeCutter, texts: Sequence[Sentences], origin: Origin, **summary: Any
) -> LatticeCutter:
    words = Counter(word for sentences in texts for words in sentences for word in words)
    lexicon, size = Lexicon.of_counts(words), sum(len(word) * n for word, n in words.items())
    summary |= {"words": len(lexicon), "segmented": size}
    origin = cutter.origin | origin | Origin(segmented=True)
    return replace(cutter, lexicon=lexicon, summary=cutter.summary | summary, origin=origin)


def untrained_base(vocabulary: Vocabulary | None = None) -> LatticeCutter:
    """A unigram model of the word lists, or of another `vocabulary`."""
    splitter = default_splitter()
    summary = {"base": NAME, "word_lists": NAME, "characters": 0, "likelihoods": []}
    model = LatticeModel.of_lists(vocabulary or sources.vocabulary())
    rules, origin = for_numbers(splitter.rules), Origin(word_lists=True)
    return LatticeCutter(
        SegmenterSettings(), splitter, Lexicon.empty(), summary, model, rules, origin=origin
    )


def own_sentences() -> list[Sentences]:
    """The words of the package's text, file by file."""
    return _words_of(own_text().values())


def _words_of(texts: Iterable[list[TaggedLine]]) -> list[Sentences]:
    return [[line.words for line in lines] for lines in texts]


def shipped_weights() -> Archive:
    return read_weights(WEIGHTS)


def save_weights(weights: np.ndarray) -> None:
    write_weights(WEIGHTS, text_checksum(), weight_arrays(weights))
