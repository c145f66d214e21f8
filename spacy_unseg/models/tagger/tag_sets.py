"""Giving a trained tagger the labels of the user's tagged text."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from .labels import UNIVERSAL, Label, TaggedWords, joined
from .model import HOLDS, KEY, MOST_LABELS, Tagger


def with_labels(tagger: Tagger, sentences: Sequence[TaggedWords]) -> Tagger:
    """Add the text's labels. If most of its tags are new, they replace the tagger's own.

    A new label starts with the weights of the labels that the tagger now gives its words, and
    takes from them its tag or part of speech, if the text has none.
    """
    words, gold = joined(sentences)
    n, tags = len(tagger.labels), set(tagger.tags)
    confusions: dict[Label, np.ndarray] = defaultdict(lambda: np.zeros(n, np.float32))
    for label, guess in zip(gold, tagger.tag_words(words).tolist(), strict=True):
        if any(label) and guess < n:
            confusions[label][guess] += 1
    is_known = [label.tag in tags for label in gold if label.tag]
    keeps = 2 * sum(is_known) >= len(is_known)
    old = dict(zip(tagger.labels, np.eye(n, dtype=np.float32), strict=True))
    mixes = dict(old) if keeps else {}
    for label in sorted(confusions, key=lambda label: (not all(label), label)):
        if not any(own.agrees(label) for own in mixes):
            nearest = tagger.labels[confusions[label].argmax()]
            pos = label.pos or (label.tag if label.tag in UNIVERSAL else nearest.pos)
            mixes[Label(label.tag or nearest.tag, pos)] = (
                confusions[label] / confusions[label].sum()
            )
    if not any(label.pos == "PUNCT" for label in mixes):
        mixes |= {label: mix for label, mix in old.items() if label.pos == "PUNCT"}
    if len(mixes) > MOST_LABELS:
        raise InputError(
            f"The tagged text makes {len(mixes):,} different tags, and the limit is {MOST_LABELS}. "
            "Check that they are parts of speech."
        )
    mix = np.stack(list(mixes.values()), axis=1)
    keys = tagger.keys(words)
    taught = np.union1d(tagger.taught, keys)
    corpus = tagger.corpus[: None if keeps else 0].copy()
    corpus[np.isin(corpus[:, KEY], taught), HOLDS] = 0
    return replace(
        tagger,
        labels=tuple(mixes),
        weights=tagger.weights @ mix,
        transitions=mix.T @ tagger.transitions @ mix,
        taught=taught,
        corpus=corpus,
        names=tagger.names[~np.isin(tagger.names[:, KEY], keys)],
        refines_pos=tagger.refines_pos and all(label.pos in ("", "PUNCT") for label in confusions),
    )
