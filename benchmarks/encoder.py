"""The encoder beside transformers in float32: its outputs, and its speed on the same layers."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from spacy_unseg.models.encoder.encoder import Encoder
from spacy_unseg.models.encoder.pieces import Piece
from spacy_unseg.models.encoder.source import BERT, WEIGHTS, checked_files

from ._common import gold, print_table, raw, seconds

_SETS, _CHARACTERS = ("pku", "dermatology", "novel", "weibo", "classical"), 1000  # of each
_BATCHES = 4, 16  # pieces in a batch of transformers. The faster size counts.


def run(data: Path) -> None:
    import torch

    text = "\n".join("\n".join(raw(gold(data, name)))[:_CHARACTERS] for name in _SETS)
    characters, peer = len("".join(text.split())), reference()
    exact = Encoder(BERT, rounded=False)
    pieces = exact.tokens(text).pieces
    expected, unrounded = theirs(peer, pieces, _BATCHES[0]), ours(exact, pieces)
    del exact
    print_table(
        ["Products", "Largest difference", "Mean cosine", "Least cosine"],
        [
            ["float32", *agreement(unrounded, expected)],
            ["8-bit integers, as shipped", *agreement(ours(Encoder(BERT), pieces), expected)],
        ],
        digits=5,
    )

    def speeds() -> Iterator[list[object]]:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        for threads in sorted({1, cores or 1}):
            torch.set_num_threads(threads)
            tasks = {"ours": partial(ours, Encoder(BERT, threads=threads), pieces)}
            tasks |= {str(size): partial(theirs, peer, pieces, size) for size in _BATCHES}
            own, *others = (characters / taken for taken in seconds(tasks).values())
            yield [threads, round(own), round(max(others)), own / max(others)]

    print_table(["Threads", "Characters a second", "transformers", "Ratio"], speeds(), digits=2)


def reference() -> Any:
    """The same weights in transformers, without the layers that we do not read."""
    from transformers import BertConfig, BertModel, logging

    logging.set_verbosity_error()  # it would list the weights of those layers
    config = BertConfig.from_pretrained(BERT.name, num_hidden_layers=max(BERT.layers))
    folder = checked_files(BERT)[WEIGHTS].parent
    return BertModel.from_pretrained(folder, config=config, add_pooling_layer=False).eval()


def ours(encoder: Encoder, pieces: Sequence[Piece]) -> np.ndarray:
    """The vectors of all tokens, in order."""
    found: dict[int, np.ndarray] = {}
    for numbers, batch in encoder.vectors(pieces):
        found.update(zip(numbers, batch, strict=True))
    return np.vstack([found[number] for number in range(len(pieces))])


def theirs(model: Any, pieces: Sequence[Piece], size: int) -> np.ndarray:
    """The same from transformers. Its batches are sorted by length, so little is padded."""
    import torch

    order, found = sorted(range(len(pieces)), key=lambda n: len(pieces[n].ids)), {}
    for first in range(0, len(order), size):
        numbers = order[first : first + size]
        rows = [torch.from_numpy(pieces[number].ids).long() for number in numbers]
        ids = torch.nn.utils.rnn.pad_sequence(rows, batch_first=True)
        with torch.inference_mode():
            states = model(ids, attention_mask=ids != 0, output_hidden_states=True).hidden_states
        batch = torch.cat([states[layer] for layer in BERT.layers], dim=2).numpy()
        for number, row, vectors in zip(numbers, rows, batch, strict=True):
            found[number] = vectors[: len(row)]
    return np.vstack([found[number] for number in range(len(pieces))])


def agreement(found: np.ndarray, expected: np.ndarray) -> list[float]:
    lengths = np.linalg.norm(found, axis=1) * np.linalg.norm(expected, axis=1)
    cosines = np.sum(found * expected, axis=1) / lengths
    return [float(np.abs(found - expected).max()), float(cosines.mean()), float(cosines.min())]
