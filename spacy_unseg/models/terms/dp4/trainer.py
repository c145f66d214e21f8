"""Training with sweeps of the sampler, between which terms and keywords are found and frozen."""

from collections.abc import Iterable

import numpy as np

from ....kernels.jit import loop
from ....kernels.random import new_state
from ....kernels.table import add_rows, from_rows, new_table, reserve, to_rows
from ....progress import track
from ..keywords.ranking import Passage, Query, find_keywords
from ..phrases.candidates import LEFT, RIGHT, find_runs
from ..phrases.keys import NO_DOMAIN
from ..phrases.statistics import commonest
from ..phrases.text import LONGEST, OPEN, STARTS_WORD, MarkedText, join_documents, part, split_words
from ..phrases.traits import Traits
from ..settings import TermSettings
from ..terms import collect_candidates, find_terms, index_phrases, index_terms
from ..trainer import Trainer
from .counts import Counts, count_document, count_strings
from .model import DP4Model
from .neighbours import borrow, build_index, find_similar, local_counts, make_pool
from .sampler import Pass, resample

_FROZEN_KEYWORDS = 5  # of a document, after each sweep
_FROZEN_TERMS = 100  # of a domain
_COINED_WORDS, _COINED_FREE = 4, 3  # the most words of a coined run, and its least free occurrences


class DP4Trainer(Trainer):
    """Also holds the counts of the words as cut. `reference` joins those of the corpus level."""

    def __init__(
        self,
        documents: Iterable[tuple[MarkedText, str | None]],
        reference: Iterable[MarkedText],
        settings: TermSettings,
        traits: Traits | None = None,
        seed: int = 0,
    ) -> None:
        super().__init__(documents, reference, settings, traits)
        self.state, self.random = new_state(seed), np.random.default_rng(seed)
        self.domains: list[int] = self.corpus.domains.tolist()
        self.counts = Counts(new_table(0, 2), new_table(0), np.zeros(3, np.int64))
        self._prepare()

    def train(self) -> DP4Model:
        """The model, with the commonest counts and a random sample of the documents."""
        settings = self.settings
        for sweep in track(range(settings.sweeps), "Terms"):
            if sweep:
                self.freeze()
            self.sweep(best=sweep == settings.sweeps - 1)
        words, pairs = (_prune(table, settings.max_entries) for table in self.counts[:2])
        kept, room = [], settings.max_text if settings.neighbours else 0
        for i in self.random.permutation(len(self.texts)).tolist():
            if len(self.texts[i].codes) <= room:
                kept.append(i)
                room -= len(self.texts[i].codes)
        sample = join_documents([self.texts[i] for i in kept], [self.domains[i] for i in kept])
        counts = Counts(words, pairs, self.counts.totals.copy())
        return DP4Model.extending(super().train(), counts, sample)

    def _prepare(self) -> None:
        """Count the words and bigrams, and find each document's similar ones."""
        self.texts = [part(self.corpus, i, i + 1) for i in range(len(self.domains))]
        coined = self._coin() if self.settings.coin else np.zeros(0, np.int64)
        for text, domain in zip(self.texts, self.domains, strict=True):
            self._count(text, domain)
        for i in range(len(self.reference.offsets) - 1):
            self._count(part(self.reference, i, i + 1), NO_DOMAIN)
        offered = add_rows(self.counts.words, np.column_stack([coined, 0 * coined, 0 * coined]))
        self.counts = self.counts._replace(words=offered)
        count_strings(self.counts, self.corpus.text)
        count_strings(self.counts, self.reference.text)

        index, k = build_index(self.corpus, self.counts, self.traits), self.settings.neighbours
        self.similar = [
            find_similar(text, split_words(text, self.traits), domain, index, self.counts, k)
            for text, domain in zip(self.texts, self.domains, strict=True)
            if self.settings.sweeps > 0
        ]

    def _coin(self) -> np.ndarray:
        """Join the runs of words that recur between different neighbours, and return their keys.

        The sampler starts from these long words, and keeps or cuts each under its own counts.
        """
        text = self.corpus.text
        found = collect_candidates(
            text, self.corpus.offsets[1:], NO_DOMAIN, self.traits, _COINED_WORDS
        )
        is_free = found.census.rows[:, [LEFT, RIGHT]].min(axis=1) >= _COINED_FREE
        keys = found.census.keys[is_free & (np.diff(found.places)[:, 0] <= LONGEST)]
        _, words, runs = found.passage
        _join(text.marks, find_terms(words, runs, index_phrases(keys), NO_DOMAIN))
        return keys

    def sweep(self, *, best: bool = False) -> None:
        """Cut every document anew, in random order. Its neighbours count as they are cut now."""
        settings = self.settings
        pool = make_pool(self.corpus, self.traits, max_words=0)
        for i in self.random.permutation(len(self.texts)).tolist():
            text = self.texts[i]
            words = split_words(text, self.traits)
            local = local_counts(words, self.similar[i], pool)
            how = Pass(
                self.domains[i], settings.alphas, float(settings.trust), True, best, settings.coin
            )
            self._make_room(text)
            resample(text, words, self.counts, local, how, self.state)

    def freeze(self) -> None:
        """Close the gaps in and around the best terms and each document's best keywords."""
        statistics, terms = self.rank(self.candidates())
        index = index_terms([listed[:_FROZEN_TERMS] for listed in terms], self.given.folding)
        settings = self.settings
        pool = make_pool(self.corpus, self.traits, settings.max_words)
        for text, domain, similar in zip(self.texts, self.domains, self.similar, strict=True):
            words = split_words(text, self.traits)
            runs = find_runs(text, words, self.traits, settings.max_words)
            query = Query(
                domain, settings.alphas, settings.ranking == "ratio", _FROZEN_KEYWORDS, 0, True
            )
            keywords = find_keywords(
                Passage(text, words, runs), borrow(similar, pool), statistics, self.traits, query
            )
            _close(text.marks, keywords.places)
            _close(text.marks, find_terms(words, runs, index, domain))

    def _count(self, text: MarkedText, domain: int) -> None:
        self._make_room(text)
        count_document(self.counts, domain, split_words(text, self.traits))

    def _make_room(self, text: MarkedText) -> None:
        words, pairs, totals = self.counts
        bigrams = 2 * len(text.codes)  # a sentence's last bigram can be made twice
        self.counts = Counts(reserve(words, bigrams), reserve(pairs, 3 * bigrams), totals)


def _prune(table: np.ndarray, most: int) -> np.ndarray:
    rows = to_rows(table)
    rows = rows[commonest(rows[:, 1], most)]
    return from_rows(rows, spare=len(rows) // 2)


@loop
def _close(marks: np.ndarray, places: np.ndarray) -> None:
    """The last two columns of `places` are starts and ends."""
    for row in range(len(places)):
        for gap in range(places[row, -2], places[row, -1] + 1):
            marks[gap] &= ~OPEN


@loop
def _join(marks: np.ndarray, places: np.ndarray) -> None:
    for row in range(len(places)):
        for gap in range(places[row, 0] + 1, places[row, 1]):
            if marks[gap] & OPEN:
                marks[gap] &= ~STARTS_WORD
