"""Word counts, and the words that set each domain apart."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError, SettingsError

EXAMPLES = 3  # for each word in each domain
_PRIOR = 500  # words that the prior is worth


class Example(NamedTuple):
    """The text on both sides of a word."""

    before: str
    after: str


class CountedWord(NamedTuple):
    word: str
    count: int  # type: ignore[assignment]
    documents: int


class DistinctiveWord(NamedTuple):
    domain: str | None
    word: str
    count: int  # type: ignore[assignment]
    documents: int
    share: float  # of the domain's documents that have the word
    score: float
    example: str


@dataclass
class Tally:
    """The words of some documents."""

    size: int = 0  # the number of documents
    counts: Counter[str] = field(default_factory=Counter)
    documents: Counter[str] = field(default_factory=Counter)
    examples: dict[str, list[Example]] = field(default_factory=dict)

    def add(self, later: "Tally") -> None:
        self.size += later.size
        self.counts.update(later.counts)
        self.documents.update(later.documents)
        for word, examples in later.examples.items():
            both = dict.fromkeys([*self.examples.get(word, ()), *examples])
            self.examples[word] = list(both)[:EXAMPLES]

    def remove(self, words: Iterable[str]) -> None:
        for word in words:
            del self.counts[word], self.documents[word], self.examples[word]


@dataclass
class WordCounts:
    """What `count_words` found in each domain. Documents without one have the domain None."""

    tallies: dict[str | None, Tally]

    @property
    def domains(self) -> list[str | None]:
        return sorted(self.tallies, key=lambda domain: (domain is None, domain))

    @cached_property
    def total(self) -> Tally:
        total = Tally()
        for domain in self.domains:
            total.add(self.tallies[domain])
        return total

    def commonest(self, n: int | None = None) -> list[CountedWord]:
        """The words of all the documents, the commonest first."""
        total = self.total
        words = (
            CountedWord(word, count, total.documents[word]) for word, count in total.counts.items()
        )
        return sorted(words, key=lambda word: (-word.count, -word.documents))[:n]

    def distinctive(self, domain: str | None, n: int | None = None) -> list[DistinctiveWord]:
        """The words that are commoner in a domain than in the others, the surest first."""
        if len(self.tallies) < 2:
            raise InputError("To compare domains, the documents must have two or more.")
        if domain not in self.tallies:
            raise SettingsError(f"There is no domain {domain!r} among {self.domains[:20]}.")
        tally = self.tallies[domain]
        scores = sorted(_log_odds(tally.documents, self.total.documents), key=lambda pair: -pair[1])
        return [
            DistinctiveWord(
                domain,
                word,
                tally.counts[word],
                tally.documents[word],
                tally.documents[word] / tally.size,
                score,
                word.join(tally.examples[word][0]),
            )
            for word, score in scores[:n]
            if score > 0
        ]


def _log_odds(own: Counter[str], everywhere: Counter[str]) -> Iterator[tuple[str, float]]:
    """Each word's z-score of its log odds ratio (Monroe, Colaresi and Quinn 2008).

        z = [log (y + a) / (n + A - y - a) - log (y' + a) / (n' + A - y' - a)]
            / sqrt(1 / (y + a) + 1 / (y' + a))

    y is the word's count and n that of all words, in the domain and with a prime in the rest. The
    prior A is divided among the words as in the whole corpus, and a is the word's part. Unlike in
    the paper, a word counts once in a document, so that one long rant decides nothing.
    """
    size, whole = own.total(), everywhere.total()
    for word, count in own.items() if len(everywhere) > 1 else ():
        prior = _PRIOR * everywhere[word] / whole
        here, there = count + prior, everywhere[word] - count + prior
        odds = here / (size + _PRIOR - here), there / (whole - size + _PRIOR - there)
        yield word, math.log(odds[0] / odds[1]) / math.sqrt(1 / here + 1 / there)
