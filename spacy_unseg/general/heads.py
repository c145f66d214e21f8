"""The encoder's heads. They are trained on the package's own text, and come with the package."""

from pathlib import Path

from ..models.encoder.heads import Heads
from ..storage import Archive
from .build.corpus import TaggedLine, text_checksum
from .build.shipped import read_weights, write_weights

WEIGHTS = Path(__file__).with_name("heads.gz")


def shipped_weights() -> Archive:
    return read_weights(WEIGHTS)


def default_heads() -> Heads:
    return Heads.load(shipped_weights())


def train_default_heads(lines: list[TaggedLine]) -> Heads:
    """Their tags are those that the tagger gives."""
    from ..models.encoder.source import BERT
    from ..models.encoder.trainer import Line, train_heads
    from ..text.lexical.entities import LABELS
    from .tagger import labelled

    tagged = ([label.tag for label in labelled(line).labels] for line in lines)
    examples = [
        Line(line.words, tags, line.entities) for line, tags in zip(lines, tagged, strict=True)
    ]
    return train_heads(BERT, examples, LABELS)


def save_weights(heads: Heads) -> None:
    meta, arrays = heads.state()
    write_weights(WEIGHTS, text_checksum(), arrays, meta)
