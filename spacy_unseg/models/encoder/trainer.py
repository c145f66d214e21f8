"""Training the heads on labelled text. The encoder stays as it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Adam, NumpyOps, fix_random_seed
from thinc.types import Ragged

from ...progress import track
from ...text.lexical.entities import Entity, places_in, to_marks
from .encoder import Encoder, open_encoder
from .heads import Heads, output_columns
from .network import create_network, log_softmax, parameters
from .source import Source

_UNLABELLED = -1


@dataclass(frozen=True)
class Schedule:
    """All tuned on development text."""

    width: int = 256
    epochs: int = 6
    batch: int = 24  # pieces
    rate: float = 0.002  # at the start. It falls to 0.
    dropout: float = 0.15
    smoothing: float = 0.02  # the share of each label that goes to all the others


class Line(NamedTuple):
    words: Sequence[str]
    tags: Sequence[str]
    entities: Sequence[Entity]  # by the numbers of the words


class Example(NamedTuple):
    vectors: np.ndarray  # float16 (ids, width)
    targets: np.ndarray  # int32 (ids, 3): the right output of each head


def train_heads(
    source: Source,
    lines: Sequence[Line],
    labels: tuple[str, ...],
    schedule: Schedule = Schedule(),
    seed: int = 0,
) -> Heads:
    """All vectors are held in memory: 3 kB a character for two layers of BERT."""
    tags = tuple(sorted({tag for line in lines for tag in line.tags}))
    examples = _examples(open_encoder(source), lines, tags, labels)
    columns, random = output_columns(tags, labels), np.random.default_rng(seed)
    fix_random_seed(seed)
    inputs = examples[0].vectors.shape[1]
    network = create_network(inputs, schedule.width, columns[-1].stop, schedule.dropout)
    for layer in network.walk():
        layer.ops = NumpyOps(use_blis=False)  # NumPy's products use all cores
    order = np.concatenate([random.permutation(len(examples)) for _ in range(schedule.epochs)])
    optimizer = Adam(L2=0.01, use_averages=False)
    for first in track(range(0, len(order), schedule.batch), "Training the heads"):
        vectors, targets = zip(*(examples[n] for n in order[first:][: schedule.batch]), strict=True)
        lengths: Any = np.array(list(map(len, vectors)), np.int32)
        batch: Any = np.concatenate(vectors, dtype=np.float32)
        batch *= _channel_dropout(inputs, schedule.dropout, random)
        outputs, backprop = network.begin_update(Ragged(batch, lengths))
        gradient: Any = _gradient(
            outputs.data, np.concatenate(targets), columns, schedule.smoothing
        )
        backprop(Ragged(gradient, lengths))
        optimizer.learn_rate = schedule.rate * (1 - first / len(order))
        network.finish_update(optimizer)
    weights = {
        key: np.asarray(layer.get_param(name), np.float16)
        for key, layer, name in parameters(network)
    }
    return Heads(source, tags, labels, weights)


def _channel_dropout(width: int, rate: float, random: np.random.Generator) -> np.ndarray:
    return (random.random(width) >= rate) / np.float32(1 - rate)


def _gradient(
    outputs: np.ndarray, targets: np.ndarray, columns: list[slice], smoothing: float
) -> np.ndarray:
    """Of the mean cross-entropy of each head."""
    gradient, rows = np.zeros_like(outputs), np.flatnonzero(targets[:, 0] != _UNLABELLED)
    for head, part in enumerate(columns):
        chances = np.exp(log_softmax(outputs[rows, part]))
        chances[np.arange(len(rows)), targets[rows, head]] -= 1 - smoothing
        gradient[rows, part] = (chances - smoothing / chances.shape[1]) / len(rows)
    return gradient


def _examples(
    encoder: Encoder, lines: Sequence[Line], tags: tuple[str, ...], labels: tuple[str, ...]
) -> list[Example]:
    pieces, targets = [], []
    for line in lines:
        words = _spaced(line.words)
        tokens = encoder.tokens("".join(words))
        bounds = np.searchsorted(tokens.starts, np.cumsum([0, *map(len, words)]))
        lengths = np.diff(bounds)
        entities = [
            Entity(bounds[start], bounds[end], label) for start, end, label in line.entities
        ]
        of_tokens = np.stack(
            [
                [place for length in lengths.tolist() for place in places_in(length)],
                np.repeat(list(map(tags.index, line.tags)), lengths),
                to_marks(len(tokens.starts), entities, labels),
            ],
            axis=1,
        )
        for piece in tokens.pieces:
            pieces.append(piece)
            targets.append(np.full((len(piece.ids), 3), _UNLABELLED, np.int32))
            targets[-1][piece.kept] = of_tokens[piece.place]
    return [
        Example(rows, targets[number])
        for numbers, vectors in track(encoder.vectors(pieces), "Encoding the text")
        for number, rows in zip(numbers, vectors.astype(np.float16), strict=True)
    ]


def _spaced(words: Sequence[str]) -> list[str]:
    """With a space between two words in Latin letters or digits, as real text has."""
    is_latin = [
        (w[0].isascii() and w[0].isalnum(), w[-1].isascii() and w[-1].isalnum()) for w in words
    ]
    return [
        " " * (n > 0 and is_latin[n - 1][1] and is_latin[n][0]) + word
        for n, word in enumerate(words)
    ]
