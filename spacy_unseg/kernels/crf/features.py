"""The features of a word in its line, as rows of the weights. Saved models rely on the hash.

A model describes each word by a row of int64 columns. A template names up to three columns of
the word and its neighbours, as in "WORD-1 WORD", and its feature is the hash of their values.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..jit import kernel
from ..random import scramble


class Templates(NamedTuple):
    parts: np.ndarray  # int64 (templates, 3, 2): an offset and a column. Column -1 is no part.
    rows: int  # of the weights. Some features share a row, and row 0 stands for no feature.
    gate: int  # a word that has 0 in this column gets only the first `ungated` features
    ungated: int

    @classmethod
    def of(cls, names: Sequence[str], columns: Mapping[str, int], rows: int) -> "Templates":
        """`columns` has the number of each column's name. Every word gets every feature."""
        parts = np.full((len(names), 3, 2), -1, np.int64)
        for template, name in zip(parts, names, strict=True):
            for part, (column, offset) in enumerate(re.findall(r"(\w+)([+-]\d+)?", name)):
                template[part] = int(offset or 0), columns[column]
        return cls(parts, rows, 0, len(names))


@kernel
def features_of(line: np.ndarray, templates: Templates) -> np.ndarray:
    """int32 (words, templates), for the described words of one line."""
    parts, rows, gate, ungated = templates
    features = np.empty((len(line), len(parts)), np.int32)
    for i in range(len(line)):
        used = len(parts) if line[i, gate] else ungated
        for template in range(used):
            key = template + 1
            for part in range(3):
                at, column = i + parts[template, part, 0], parts[template, part, 1]
                if column >= 0:
                    key = key * 0x2545F4914F6CDD1D + (
                        line[at, column] if 0 <= at < len(line) else -1
                    )
            features[i, template] = 1 + ((scramble(key) & 0xFFFFFFFF) * (rows - 1) >> 32)
        for template in range(used, len(parts)):
            features[i, template] = 0
    return features


@kernel
def scores_of(weights: np.ndarray, features: np.ndarray) -> np.ndarray:
    """float32 (words, labels): the sum of the features' weights."""
    scores = np.empty((len(features), weights.shape[1]), np.float32)
    for i in range(len(features)):
        for label in range(weights.shape[1]):
            scores[i, label] = 0
        for template in range(features.shape[1]):
            row = np.uint32(features[i, template])
            if row:
                for label in range(weights.shape[1]):
                    scores[i, label] += weights[row, label]
    return scores
