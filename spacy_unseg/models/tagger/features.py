"""The features of a word in its line, as rows of the weights. Saved models rely on this."""

import numpy as np

from ...kernels.jit import kernel
from ...kernels.random import scramble
from . import words as W

ROWS = 1 << 17  # features are hashed, so some share a row. Row 0 stands for no feature.

_OF_SIGNS = ("SHAPE", "WORD")  # a sign has no others: its context must not make it a noun
_OF_WORD = (
    *_OF_SIGNS,
    "FIRST",
    "LAST",
    "FIRST SHAPE",
    "LAST SHAPE",
    "HEAD",
    "TAIL",
    "JIEBA",
    "CUTWORD",
    "GLOSS",
    "JIEBA CUTWORD",
    "JIEBA FREQUENCY",
    "CUTWORD FREQUENCY",
    "CUTWORD GLOSS",
    "JIEBA GLOSS",
    "CUTWORD SHAPE",
    "GUESS SURENESS SHAPE",
    "GUESS SURENESS CUTWORD",
    "FIRST_TAGS SHAPE",
    "LAST_TAGS SHAPE",
    "STEM_TAGS",
    "REST_TAGS",
)
_OF_CONTEXT = (
    "WORD-1",
    "WORD+1",
    "WORD-2",
    "WORD+2",
    "WORD-1 WORD",
    "WORD WORD+1",
    "LAST-1",
    "FIRST+1",
    "CUTWORD-1 SHAPE-1",
    "CUTWORD+1 SHAPE+1",
    "CUTWORD WORD-1",
    "CUTWORD WORD+1",
    "WORD CUTWORD-1",
    "WORD CUTWORD+1",
    "CUTWORD-1 CUTWORD CUTWORD+1",
    "CUTWORD CUTWORD+1 CUTWORD+2",
)
OF_WORD = len(_OF_WORD)  # the first so many features do not depend on the context


def _parse(templates: tuple[str, ...]) -> np.ndarray:
    """int64 (templates, 3, 2): the offset and column of each part. A column of -1 is no part."""
    parsed = np.full((len(templates), 3, 2), -1, np.int64)
    for row, template in zip(parsed, templates, strict=True):
        for part, name in zip(row, template.split(), strict=False):
            column = name.rstrip("+-12")
            part[:] = int(name[len(column) :] or 0), getattr(W, column)
    return parsed


TEMPLATES = _parse(_OF_WORD + _OF_CONTEXT)
_SIGN_FEATURES = len(_OF_SIGNS)


@kernel
def features_of(line: np.ndarray, templates: np.ndarray) -> np.ndarray:
    """int32 (words, templates), for the described words of one line."""
    features = np.empty((len(line), len(templates)), np.int32)
    for i in range(len(line)):
        used = _SIGN_FEATURES if line[i, W.SHAPE] == W.SIGNS else len(templates)
        for template in range(used):
            key = template + 1
            for part in range(3):
                at, column = i + templates[template, part, 0], templates[template, part, 1]
                if column >= 0:
                    key = key * 0x2545F4914F6CDD1D + (
                        line[at, column] if 0 <= at < len(line) else -1
                    )
            features[i, template] = 1 + ((scramble(key) & 0xFFFFFFFF) * (ROWS - 1) >> 32)
        for template in range(used, len(templates)):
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
