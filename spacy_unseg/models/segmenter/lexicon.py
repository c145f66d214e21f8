"""The learned words as people read them: spelled out, with a count and a confidence."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...kernels.ragged import Ragged, concatenate, gather, select
from ...runtime.workers import Shards
from ...storage import Archive, pack_strings
from ...text.characters import CODE_POINTS
from ...text.units import FREE, JOINED, LETTERS, is_ideograph
from .corpus import Shard
from .keys import word_keys
from .ngrams import EMPTY, UNSEEN, NGrams, extend
from .tally import word_types

_CONTEXT = 8  # ideographs on each side of an example
_WITH_FUNCTION_WORD = 0.75  # the factor on the confidence of such a word as 范围内
_EVEN_COHESION = 4.0  # nats of mutual information at which a string is as likely a word as not


class LearnedWord(NamedTuple):
    text: str
    count: int  # type: ignore[assignment]
    confidence: float  # 0 to 1
    example: str  # the word in a few characters of context, or "" if none were kept


class Lexicon:
    """The words of the training corpus, commonest first. Numbers and Latin words are left out."""

    def __init__(
        self, words: list[str], counts: np.ndarray, confidences: np.ndarray, examples: list[str]
    ) -> None:
        self.words, self.counts, self.confidences = words, counts, confidences
        self.examples = examples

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
        """The words of two characters or more that are not `known`, the likeliest finds first."""
        old = set(known)
        new = [word for word in self if len(word.text) > 1 and word.text not in old]
        return sorted(new, key=lambda word: -(word.confidence**3) * np.log1p(word.count))

    def state(self) -> dict[str, np.ndarray]:
        return {
            "lexicon.words": pack_strings(self.words),
            "lexicon.counts": self.counts,
            "lexicon.confidences": self.confidences,
            "lexicon.examples": pack_strings(self.examples),
        }

    @classmethod
    def load(cls, saved: Archive) -> "Lexicon":
        words = saved.strings("lexicon.words")
        return cls(
            words,
            saved.array("lexicon.counts", np.int64, (len(words),), least=0),
            saved.array("lexicon.confidences", np.float32, (len(words),), least=0),
            saved.strings("lexicon.examples", len(words)),
        )


def collect_lexicon(
    shards: Shards[Shard], grams: NGrams, spellings: dict[int, str], *, examples: bool
) -> Lexicon:
    """The lexicon of the shards as they are now cut. `grams` are the corpus's n-grams."""
    found, contexts, shard_counts, doubtful = zip(*shards.map(_survey), strict=True)
    words = concatenate(found)
    _, first, inverse = np.unique(word_keys(words), return_index=True, return_inverse=True)
    counts = np.bincount(inverse, np.concatenate(shard_counts)).astype(np.int64)
    order = np.lexsort((first, -counts))
    words, counts = select(words, first[order]), counts[order]
    shown = [""] * len(counts)
    if examples:
        shown = _spell(select(concatenate(contexts), first[order]), spellings)
    confidences = _confidences(words, counts, grams)
    confidences[np.concatenate(doubtful)[first[order]]] *= _WITH_FUNCTION_WORD
    return Lexicon(_spell(words, spellings), counts, confidences, shown)


def _survey(shard: Shard) -> tuple[Ragged, Ragged, np.ndarray, np.ndarray]:
    """The shard's words in order of appearance, their first contexts, their counts, and
    whether the rules would rather cut them at an ideograph's side."""
    starts, lengths, counts = word_types(shard)
    spans = _contexts(shard.symbols, starts, starts + lengths)
    order = np.argsort(starts)
    order = order[spans[order, 1] > 0]
    words = gather(shard.symbols, starts[order], lengths[order])
    gaps = gather(shard.gaps, starts[order], lengths[order]).values
    marked = (
        (gaps != FREE) & (words.values < CODE_POINTS) & (np.roll(words.values, 1) < CODE_POINTS)
    )
    marked[words.offsets[:-1]] = False
    doubtful = np.diff(np.append(0, np.cumsum(marked))[words.offsets]) > 0
    return words, gather(shard.symbols, spans[order, 0], spans[order, 1]), counts[order], doubtful


@kernel
def _contexts(symbols: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The start and length of each word with its context; no length for a word not to list."""
    spans = np.zeros((len(starts), 2), np.int64)
    for word in range(len(starts)):
        start, end = starts[word], ends[word]
        chinese, spelled = False, True
        for i in range(start, end):
            chinese |= is_ideograph(symbols[i])
            spelled &= is_ideograph(symbols[i]) or LETTERS <= symbols[i] < JOINED
        if chinese and spelled:
            while starts[word] - start < _CONTEXT and is_ideograph(symbols[start - 1]):
                start -= 1
            while end - ends[word] < _CONTEXT and is_ideograph(symbols[end]):
                end += 1
            spans[word, 0], spans[word, 1] = start, end - start
    return spans


def _spell(words: Ragged, spellings: dict[int, str]) -> list[str]:
    atoms = words.values >= CODE_POINTS
    text = np.where(atoms, 0, words.values).astype("<u4").tobytes().decode("utf-32-le")
    offsets = words.offsets.tolist()
    spelled = [text[start:end] for start, end in pairwise(offsets)]
    for i in np.unique(np.searchsorted(words.offsets, np.flatnonzero(atoms), "right") - 1):
        symbols = words.values[offsets[i] : offsets[i + 1]].tolist()
        spelled[i] = "".join(spellings.get(symbol) or chr(symbol) for symbol in symbols)
    return spelled


@kernel
def _confidences(words: Ragged, counts: np.ndarray, grams: NGrams) -> np.ndarray:
    """Freedom × cohesion × independence.

    Freedom is 1 − exp(−h) for the lesser branching entropy h: 0 for a string that always
    has the same neighbour. Cohesion is a logistic curve over the mutual information at
    the string's weakest gap. Independence is the root of the share of the string's
    occurrences in which it is this word, and not a piece of another.
    """
    confidences = np.zeros(len(words.offsets) - 1, np.float32)
    for word in range(len(confidences)):
        symbols = words.values[words.offsets[word] : words.offsets[word + 1]]
        whole = _number(grams.numbers, symbols)
        if whole == UNSEEN:
            continue
        information = np.inf
        for gap in range(1, len(symbols)):
            head, tail = (
                _number(grams.numbers, symbols[:gap]),
                _number(grams.numbers, symbols[gap:]),
            )
            expected = grams.counts[head] / grams.counts[EMPTY] * grams.counts[tail]
            information = min(information, np.log(grams.counts[whole] / expected))
        freedom = max(1.0 - np.exp(-min(grams.left[whole], grams.right[whole])), 0.0)
        cohesion = 1.0 / (1.0 + np.exp(_EVEN_COHESION - information))
        independence = np.sqrt(min(counts[word] / grams.counts[whole], 1.0))
        confidences[word] = freedom * cohesion * independence
    return confidences


@kernel
def _number(index: np.ndarray, symbols: np.ndarray) -> int:
    gram = EMPTY
    for symbol in symbols:
        gram = extend(index, gram, symbol)
    return gram
