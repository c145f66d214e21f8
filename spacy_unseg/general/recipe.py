"""How the built-in bases are made.

The weights of `general` are trained on the package's own text, and come with the package. They
hold no word list, so building that base means reading the lists and adding up each word's weights.
`news` is `general`, trained further on the People's Daily.
"""

import gzip
import hashlib
from collections import Counter
from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np

from ..models.lattice.labels import count_labels, with_labels
from ..models.lattice.model import LatticeModel, load_weights, weight_arrays
from ..models.segmenter.settings import SegmenterSettings
from ..storage import Archive, pack
from ..text.rules import for_numbers
from ..text.splitter import default_splitter
from ..tokenizers.inputs import TrainingInputs
from ..tokenizers.labelling import label_units
from ..tokenizers.lattice import LatticeCutter
from ..tokenizers.lexicon import Lexicon
from . import NAME, NEWS, sources
from .corpus import own_text

WEIGHTS = Path(__file__).with_name("weights.gz")
Sentences = list[list[str]]


def build_general() -> LatticeCutter:
    texts, base = own_sentences(), untrained_base()
    labelled = [label_units(base.splitter, sentences) for sentences in texts]
    vocabulary, counts = count_labels(base.model.vocabulary, labelled)
    model = replace(
        base.model,
        vocabulary=with_labels(vocabulary, reduce(np.add, counts)),
        weights=load_weights(shipped_weights()),
    )
    words = Counter(word for sentences in texts for words in sentences for word in words)
    lexicon = Lexicon.of_counts(words)
    size = sum(len(word) * count for word, count in words.items())
    summary = base.summary | {"words": len(lexicon), "segmented": size, "own_text": size}
    return replace(base, model=model, lexicon=lexicon, summary=summary)


def build_news(general: LatticeCutter) -> LatticeCutter:
    from ..tokenizers.lattice_training import train_further

    cutter = train_further(general, [], sources.news(), TrainingInputs(general.splitter))
    summary = cutter.summary | {"base": NEWS, "characters": 0}
    return replace(cutter, lexicon=cutter.lexicon.without_examples(), summary=summary)


def untrained_base() -> LatticeCutter:
    """A unigram model of the word lists."""
    splitter = default_splitter()
    summary = {"base": NAME, "word_lists": NAME, "characters": 0, "likelihoods": []}
    model, rules = LatticeModel.of_lists(sources.vocabulary()), for_numbers(splitter.rules)
    return LatticeCutter(SegmenterSettings(), splitter, Lexicon.empty(), summary, model, rules)


def own_sentences() -> list[Sentences]:
    """The words of the package's text, file by file."""
    return [[line.words for line in lines] for lines in own_text().values()]


def text_checksum() -> str:
    """Of the words alone, as the weights depend on no tag."""
    return hashlib.sha256(repr(own_sentences()).encode()).hexdigest()


def shipped_weights() -> Archive:
    return Archive("weights", gzip.decompress(WEIGHTS.read_bytes()), WEIGHTS)


def save_weights(weights: np.ndarray) -> None:
    data = pack("weights", {"text": text_checksum()}, weight_arrays(weights))
    WEIGHTS.write_bytes(gzip.compress(data, mtime=0))
