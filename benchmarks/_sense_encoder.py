"""Senses with the encoder. Each occurrence is encoded once, for all seeds and splits."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from spacy.strings import get_string_id

from spacy_unseg.evaluation.senses import FOLDS, Occurrence, mapped_outcomes
from spacy_unseg.models.encoder.encoder import open_encoder
from spacy_unseg.models.encoder.source import BERT
from spacy_unseg.models.senses.encoded import CONTEXT, Encode, encoded_senses
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.senses.tagger import Tagger
from spacy_unseg.models.senses.trainer import train_senses

from ._common import Sentences
from ._senses import Labels, Row, Rows


class SenseEncoder:
    def __init__(self, test: Rows, news: Sentences) -> None:
        self._test, self._news = test, news
        self._rows = [row for rows in test.values() for row in rows]
        self._vectors: dict[tuple[str, str, str], np.ndarray] = {}

    def clusters(self, seed: int) -> Labels:
        """The clusters of the labelled occurrences, found together with those of the news."""
        labels, settings = {}, SenseSettings()
        for target, rows in self._test.items():
            places = [(row["words"], row["index"]) for row in rows]
            places += [(ws, n) for ws in self._news for n, word in enumerate(ws) if word == target]
            vectors = self._encode(
                [
                    ("".join(words[:n])[-CONTEXT:], target, "".join(words[n + 1 :])[:CONTEXT])
                    for words, n in places
                ]
            )
            rng = np.random.default_rng(seed)
            found = encoded_senses(vectors, settings.senses, settings.merge_above, rng)
            labels[target] = found[: len(rows)].tolist()
        return labels

    def tag(self, seed: int, **settings: Any) -> Labels:
        return self._train_and_tag(self._rows, seed, self._encode, **settings)

    def held_out(self, seed: int, with_encoder: bool) -> float:
        """Each fifth of the sentences is left out of training and of the mapping, and scored."""
        texts = sorted({tuple(row["words"]) for row in self._rows})
        folds = dict(
            zip(texts, np.random.default_rng(seed).permutation(len(texts)) % FOLDS, strict=True)
        )
        outcomes = []
        for fold in range(FOLDS):
            new = {text for text in texts if folds[text] == fold}
            seen = [row for row in self._rows if tuple(row["words"]) not in new]
            labels = self._train_and_tag(seen, seed, self._encode if with_encoder else None)
            for target, rows in self._test.items():
                outcomes += mapped_outcomes(
                    [
                        Occurrence(target, row["sense"], label, [1] * (tuple(row["words"]) in new))
                        for row, label in zip(rows, labels[target], strict=True)
                    ]
                )
        return 100 * float(np.mean(outcomes))

    def _train_and_tag(
        self, seen: Sequence[Row], seed: int, encode: Encode | None, **settings: Any
    ) -> Labels:
        sentences = [row["words"] for row in seen] + self._news
        model = train_senses(
            sentences, SenseSettings(**settings), targets=list(self._test), seed=seed, encode=encode
        )
        tagger = Tagger(model, get_string_id)

        def sense(row: Row) -> int | None:
            tokens = [(get_string_id(word.lower()), n, 0) for n, word in enumerate(row["words"])]
            senses = {place: sense for place, sense, _ in tagger(np.array(tokens, np.uint64))}
            return senses.get(row["index"])

        return {target: list(map(sense, rows)) for target, rows in self._test.items()}

    def _encode(self, quotes: Sequence[tuple[str, str, str]]) -> np.ndarray:
        new = [quote for quote in quotes if quote not in self._vectors]
        self._vectors.update(zip(new, open_encoder(BERT).in_context(new), strict=True))
        return np.array([self._vectors[quote] for quote in quotes])
