"""The learned words as people read them: spelled out, with a count and a confidence."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...storage import Archive, pack_strings
from ...text.lexical.stop_words import stop_words
from ...text.scan.folding import default_folding

CONTEXT = 8  # characters on each side of an example
LISTABLE = re.compile(
    r"(?!(第|.分之)?[〇○零一二三四五六七八九十百千万萬亿億点點]{2,}[年月日]?$|第.$)"  # no numeral
    r"[^\W\d]+([·•・‧．-][^\W\d]+)*"
)


class LearnedWord(NamedTuple):
    text: str
    count: int  # type: ignore[assignment]
    confidence: float  # 0 to 1
    example: str  # the word in a few characters of context, or "" if none were kept


class Lexicon:
    """The words of the training corpus, commonest first. Numbers and Latin words are left out."""

    def __init__(
        self,
        words: list[str],
        counts: np.ndarray,
        confidences: np.ndarray,
        examples: list[str],
        places: np.ndarray,
        is_token: np.ndarray | None = None,
    ) -> None:
        """`places` says where each word starts in its example.

        `is_token` is false for a phrase: a word from raw text that a base cuts into shorter ones.
        """
        self.is_token = np.ones(len(words), np.bool_) if is_token is None else is_token
        self.words, self.counts, self.confidences = words, counts, confidences
        self.examples, self.places = examples, places

    @classmethod
    def empty(cls) -> "Lexicon":
        return cls([], np.zeros(0, np.int64), np.zeros(0, np.float32), [], np.zeros(0, np.uint8))

    @classmethod
    def of_counts(cls, counts: Mapping[str, int]) -> "Lexicon":
        """The words of segmented text, which are certain."""
        words = [word for word in counts if LISTABLE.fullmatch(word) and not word.isascii()]
        numbers, n = np.array([counts[word] for word in words], np.int64), len(words)
        return cls(
            words, numbers, np.ones(n, np.float32), [""] * n, np.zeros(n, np.uint8)
        ).distinct()

    def __len__(self) -> int:
        return len(self.words)

    def __iter__(self) -> Iterator[LearnedWord]:
        counts, confidences = self.counts.tolist(), self.confidences.tolist()
        return map(LearnedWord, self.words, counts, confidences, self.examples)

    def __contains__(self, word: object) -> bool:
        return word in self._known

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self.words)

    def new_words(self, known: Iterable[str]) -> list[LearnedWord]:
        """The words of two characters or more that are not `known`, the likeliest finds first.

        A known word covers its Traditional and its Simplified spelling.
        """
        keys = default_folding().keys
        old, pairs = set(keys([*known, *stop_words()])), zip(self, keys(self.words), strict=True)
        new = [word for word, key in pairs if len(key) > 1 and key not in old]
        return sorted(new, key=lambda word: -(word.confidence**3) * np.log1p(word.count))

    def take(self, rows: Sequence[int]) -> "Lexicon":
        words, examples = ([column[i] for i in rows] for column in (self.words, self.examples))
        at = np.array(rows, np.int64)
        return Lexicon(
            words,
            self.counts[at],
            self.confidences[at],
            examples,
            self.places[at],
            self.is_token[at],
        )

    def __add__(self, other: "Lexicon") -> "Lexicon":
        """The entries of both, one after the other."""
        return Lexicon(
            self.words + other.words,
            np.append(self.counts, other.counts),
            np.append(self.confidences, other.confidences),
            self.examples + other.examples,
            np.append(self.places, other.places),
            np.append(self.is_token, other.is_token),
        )

    def distinct(self, combine: np.ufunc = np.add) -> "Lexicon":
        """Commonest first, with one entry for all spellings of a word: the first of them."""
        rows: dict[str, int] = {}
        keys = default_folding().keys(self.words)
        firsts = np.fromiter(map(rows.setdefault, keys, range(len(keys))), np.int64, len(keys))
        merged = copy(self)
        merged.counts, merged.confidences = 0 * self.counts, 0 * self.confidences
        combine.at(merged.counts, firsts, self.counts)
        np.maximum.at(merged.confidences, firsts, self.confidences)
        kept = np.unique(firsts)
        return merged.take(kept[np.argsort(-merged.counts[kept], kind="stable")].tolist())

    def with_phrases(self, phrases: "Lexicon") -> "Lexicon":
        """Also the words of another cut of the same corpus."""
        others = copy(phrases)
        others.is_token = ~phrases.is_token
        return (self + others).distinct(np.maximum)

    def without_examples(self) -> "Lexicon":
        bare = copy(self)
        bare.examples, bare.places = [""] * len(self), 0 * self.places
        return bare

    def state(self) -> dict[str, np.ndarray]:
        return {
            "lexicon.words": pack_strings(self.words),
            "lexicon.counts": self.counts,
            "lexicon.confidences": self.confidences,
            "lexicon.examples": pack_strings(self.examples),
            "lexicon.places": self.places,
            "lexicon.is_token": self.is_token,
        }

    @classmethod
    def load(cls, saved: Archive) -> "Lexicon":
        words = saved.strings("lexicon.words")
        examples = saved.strings("lexicon.examples", len(words))
        is_token = None
        if saved.version > 1:
            is_token = saved.array("lexicon.is_token", np.bool_, (len(words),))
            places = saved.array("lexicon.places", np.uint8, (len(words),), below=CONTEXT + 1)
        else:
            places = np.fromiter(map(_place, words, examples), np.uint8, len(words))
        return cls(
            words,
            saved.array("lexicon.counts", np.int64, (len(words),), least=0),
            saved.array("lexicon.confidences", np.float32, (len(words),), least=0),
            examples,
            places,
            is_token,
        )


def _place(word: str, example: str) -> int:
    return (
        CONTEXT if example.startswith(word, CONTEXT) else min(max(example.find(word), 0), CONTEXT)
    )
