"""The built-in tagger.

Its weights are trained on the package's own text, and come with the package. They hold no word
list, so building the tagger means reading the lists.
"""

import hashlib
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from ..models.tagger.features import FEATURES, OF_FORMAT_3, ROWS
from ..models.tagger.labels import Label, TaggedWords, joined
from ..models.tagger.model import Tagger
from ..progress import building
from ..storage import Archive
from ..text.lexical.list_tables import build_lists
from ..text.scan.folding import default_folding
from .build.corpus import TaggedLine, own_text
from .build.shipped import chain_arrays, read_chain, read_weights, write_weights
from .caching import cached
from .lists.merged import general_lists
from .lists.names import sure_names

WEIGHTS = Path(__file__).with_name("tagger.gz")
_LEAST = 0.15  # smaller weights are not shipped
_TAUGHT = 3  # occurrences in the text, after which a corpus does not settle a word's tag

_POS = {
    "NOUN": "n vn t s f q",
    "PROPN": "nr ns nt nz",
    "VERB": "v i l",
    "ADJ": "a b z",
    "ADV": "d ad",
    "PRON": "r",
    "NUM": "m",
    "ADP": "p",
    "CCONJ": "c",
    "PART": "u y k",
    "INTJ": "e o",
}
_BY_TAG = {tag: Label(tag, pos) for pos, tags in _POS.items() for tag in tags.split()} | {
    "vx": Label("v", "AUX"),
    "nx": Label("eng", "X"),
    "": Label("x", "PUNCT"),
}
_SCONJ, _DET = Label("c", "SCONJ"), Label("r", "DET")
LABELS = (*_BY_TAG.values(), _SCONJ, _DET)
_SUBORDINATING = frozenset(
    "如果 如 若 若是 倘若 假如 要是 万一 一旦 只要 只有 除非 因为 因 由于 既然 虽然 虽 虽说 "
    "尽管 即使 即便 就算 哪怕 纵然 无论 不论 不管 以便 以免 免得".split()
)
_POINTING = frozenset("这那哪每各该本此某其另任所全整呢嗰")


@cache
def default_tagger() -> Tagger:
    """The first call on a machine builds it. All callers share it."""
    return cached("tagger", "tagger", Tagger.load, build_tagger, "the tagger")


@cache
def tagger_of_format_3() -> Tagger:
    """The built-in tagger of release 0.3.0, which its saved terms use and do not hold."""
    tagger = _with_weights(default_tagger(), read_weights(WEIGHTS.with_name("tagger-0.3.0.gz")))
    return replace(tagger, features=OF_FORMAT_3, names=tagger.names[:0])


def build_tagger() -> Tagger:
    with building("Building the tagger"):
        return with_words(_with_weights(untrained_tagger(), shipped_weights()), own_sentences())


def with_words(tagger: Tagger, sentences: list[TaggedWords]) -> Tagger:
    """With the words that the text has taught, and the listed names that it does not contradict."""
    (words, labels), lists = joined(sentences), general_lists()
    keys, (is_listed, of_person) = tagger.keys(words), sure_names(lists)
    distinct, counts = np.unique(keys, return_counts=True)
    is_name = np.array([label.pos == "PROPN" for label in labels])
    is_person = np.array([label.tag == "nr" for label in labels])
    rows = np.flatnonzero(is_listed)
    spelled = tagger.keys([lists.words[row] for row in rows.tolist()])
    names = np.column_stack([spelled, of_person[rows] & ~np.isin(spelled, keys[~is_person])])
    names = names[np.unique(spelled, return_index=True)[1]]
    names = names[~np.isin(names[:, 0], keys[~is_name])]
    return replace(tagger, taught=distinct[counts >= _TAUGHT], names=names)


def _with_weights(tagger: Tagger, saved: Archive) -> Tagger:
    weights, transitions = read_chain(saved, ROWS, len(LABELS))
    return replace(tagger, weights=weights, transitions=transitions)


def untrained_tagger() -> Tagger:
    found, folding, n = general_lists(), default_folding(), len(LABELS)
    counts = np.maximum(found.jieba_counts // 5, found.cutword_counts)  # jieba counted more text
    tags = found.jieba_tags, found.cutword_tags
    lists = build_lists(folding, found.words, tags, counts, found.glosses)
    weights, transitions = np.zeros((ROWS, n), np.float32), np.zeros((n, n), np.float32)
    return Tagger(LABELS, weights, transitions, folding, lists, np.zeros(0, np.int64))


def own_sentences() -> list[TaggedWords]:
    return [labelled(line) for lines in own_text().values() for line in lines]


def train_general_tagger(lines: list[TaggedLine]) -> Tagger:
    """Train new weights, on some or all of the package's text."""
    from ..models.tagger.trainer import train_tagger
    from .build.joining import joined_copies

    sentences = list(map(labelled, lines))
    copies = map(labelled, joined_copies(lines))
    return with_words(train_tagger(untrained_tagger(), [*sentences, *copies]), sentences)


def labelled(line: TaggedLine) -> TaggedWords:
    """Universal Dependencies tells two kinds of conjunctions apart, and two kinds of pronouns."""
    labels, words = [], default_folding().keys(line.words)
    for word, tag, after in zip(words, line.tags, [*line.tags[1:], ""], strict=True):
        if tag == "c" and word in _SUBORDINATING:
            labels.append(_SCONJ)
        elif tag == "r" and word[0] in _POINTING and after[:1] in ("q", "m", "n"):
            labels.append(_DET)
        else:
            labels.append(_BY_TAG[tag])
    return TaggedWords(line.words, labels)


def checksum() -> str:
    """Of what the weights depend on: the text with its labels, and the features."""
    return hashlib.sha256(repr((own_sentences(), LABELS, FEATURES)).encode()).hexdigest()


def shipped_weights() -> Archive:
    return read_weights(WEIGHTS)


def save_weights(tagger: Tagger) -> None:
    arrays = chain_arrays(tagger.weights, tagger.transitions, _LEAST)
    write_weights(WEIGHTS, checksum(), arrays)
