"""A tokenized corpus as numbers, and the occurrences of its words."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np

from ...kernels.ragged import from_lengths
from ...text.lexical.stop_words import stop_words
from ...text.scan.folding import default_folding
from .settings import REACH

EDGE, UNKNOWN = 0, 1
"""The numbers of a document's start or end, and of any word outside the vocabulary."""

MARK, FUNCTION, CONTENT = range(3)
"""The kinds of word. Punctuation, numbers, EDGE and UNKNOWN are marks."""

FIRST_IDEOGRAPH = "\u2e80"
_MAX_WORDS = 50_000
_EXAMPLE_CHARACTERS = 40


def normalize(form: str) -> str:
    """The word under which a token is counted."""
    return form.strip().lower()


def kind_of(word: str) -> int:
    if word in stop_words():
        return FUNCTION
    return CONTENT if word[:1].isalpha() else MARK


def among(words: Sequence[str], others: Sequence[str]) -> np.ndarray:
    """bool: which words are among the others, in either script."""
    if not others:
        return np.zeros(len(words), np.bool_)
    keys = default_folding().keys
    wanted = set(keys(list(map(normalize, others))))
    return np.fromiter(map(wanted.__contains__, keys(words)), np.bool_, len(words))


class TokenCorpus:
    """Documents of tokens, each token with the space that follows it.

    words: EDGE and UNKNOWN (both empty), the commonest words in order, then the rest of `keep`.
    text: The number of each token's word, with an EDGE before and after each document.
    """

    def __init__(
        self,
        documents: Iterable[Iterable[str]],
        keep: Sequence[str] = (),
        stop_words: Sequence[str] = (),
        vocabulary: Sequence[str] = (),
    ) -> None:
        """An earlier `vocabulary`, with its EDGE and UNKNOWN, replaces the commonest words."""
        self._forms, self._tokens = _number_forms(documents)
        words: dict[str, int] = defaultdict(count().__next__)
        word_of_form = np.array([words[normalize(form)] for form in self._forms], np.int32)
        text, names = word_of_form[self._tokens], list(words)
        order = (1 + np.argsort(-np.bincount(text)[1:], kind="stable")).tolist()
        commonest = vocabulary[2:] or [names[word] for word in order[:_MAX_WORDS]]
        self.words = ["", "", *dict.fromkeys([*commonest, *(w for w in keep if w in words)])]
        known = {word: n for n, word in enumerate(self.words)} | {"": EDGE}
        self.text = np.array([known.get(name, UNKNOWN) for name in names], np.int32)[text]
        self.counts = np.bincount(self.text, minlength=len(self.words))
        self.kinds = np.array([kind_of(word) for word in self.words], np.uint8)
        self.kinds[among(self.words, stop_words) & (self.kinds == CONTENT)] = FUNCTION
        self.size = len(self.text) - int(self.counts[EDGE])
        self.places = from_lengths(np.argsort(self.text, kind="stable"), self.counts)

    def sample(self, word: int, most: int, rng: np.random.Generator) -> np.ndarray:
        """The places of up to `most` occurrences. Of those with equal contexts only one is kept."""
        places = self.places.values[self.places.offsets[word] : self.places.offsets[word + 1]]
        if len(places) > most:
            places = rng.choice(places, most, replace=False)
        contexts = self.windows(places).view(f"V{self.text.itemsize * (2 * REACH + 1)}").ravel()
        return np.sort(places[np.unique(contexts, return_index=True)[1]])

    def windows(self, places: np.ndarray) -> np.ndarray:
        """The words around each place, (places, 2 · REACH + 1), with EDGE outside its document."""
        windows = self.text.take(places[:, None] + np.arange(-REACH, REACH + 1), mode="clip")
        for side in (windows[:, REACH:], windows[:, REACH::-1]):
            side[np.logical_or.accumulate(side == EDGE, axis=1)] = EDGE
        return windows

    def quote(self, place: int) -> tuple[str, str, str]:
        """The text before a token, the token, and the text after it."""
        inside = np.flatnonzero(self.windows(np.array([place]))[0] != EDGE) + place - REACH
        before, after = (
            "".join(map(self._forms.__getitem__, self._tokens[start:end].tolist()))
            for start, end in ((inside[0], place), (place, inside[-1] + 1))
        )
        token = self._forms[self._tokens[place]].strip()
        after = after.lstrip()[len(token) :]
        return before[-_EXAMPLE_CHARACTERS:].lstrip(), token, after[:_EXAMPLE_CHARACTERS].rstrip()


def _number_forms(documents: Iterable[Iterable[str]]) -> tuple[list[str], np.ndarray]:
    """The distinct tokens, and the corpus as their numbers. Whitespace joins the token before."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    tokens = array("i", [numbers[""]])
    for document in documents:
        last, forms = "", list(document)
        if all(map(str.strip, forms)):
            tokens.extend(map(numbers.__getitem__, forms))
        else:
            for form in forms:
                if form.strip():
                    tokens.append(numbers[last := form])
                elif last and form:
                    tokens[-1] = numbers[last.rstrip() + " "]
        tokens.append(EDGE)
    return list(numbers), np.frombuffer(tokens, np.intc)
