"""Training: sweeps of the sampler, between which terms and keywords are found and frozen."""

import warnings
from collections.abc import Iterable

import numpy as np

from ...errors import InputError, UnsegWarning
from ...kernels.jit import loop
from ...kernels.random import new_state
from ...kernels.table import from_rows, new_table, reserve, to_rows
from ...progress import track
from .counts import NO_DOMAIN, Counts, count_document, count_strings
from .keywords import Query, find_keywords
from .model import TermModel
from .neighbours import build_index, digest, find_similar, local_counts
from .phrases import find_runs
from .sampler import Pass, resample
from .settings import TermSettings
from .statistics import Statistics, combine, commonest
from .terms import Term, find_terms, index_terms, rank_terms, survey
from .text import OPEN, Documents, Text, join_documents, part, special_strings, split_words

_FROZEN_KEYWORDS = 5  # of a document, after each sweep
_FROZEN_TERMS = 100  # of a domain


def train_terms(
    documents: Iterable[tuple[Text, str | None]],
    reference: Iterable[Text],
    settings: TermSettings,
    seed: int = 0,
) -> TermModel:
    """Learn from documents with their domains. `reference` joins the corpus-level counts only."""
    trainer = Trainer(documents, reference, settings, seed)
    for sweep in track(range(settings.sweeps), "Terms"):
        if sweep:
            trainer.freeze()
        trainer.sweep(best=sweep == settings.sweeps - 1)
    return trainer.finish()


class Trainer:
    """Holds the corpus, in order of domain, and the counts of its present cuts."""

    def __init__(
        self,
        documents: Iterable[tuple[Text, str | None]],
        reference: Iterable[Text],
        settings: TermSettings,
        seed: int = 0,
    ) -> None:
        self.settings = settings
        self.names, self.corpus, others = _sort(documents)
        self.reference = [*others, *reference]
        self.special = special_strings()
        self.state = new_state(seed)
        self.random = np.random.default_rng(seed)
        self.texts = [part(self.corpus, i, i + 1) for i in range(len(self.corpus.domains))]
        self.domains: list[int] = self.corpus.domains.tolist()

        self.counts = Counts(new_table(0, 2), new_table(0), np.zeros(3, np.int64))
        for text, domain in zip(self.texts, self.domains, strict=True):
            self._count(text, domain)
        for text in self.reference:
            self._count(text, NO_DOMAIN)
        self._censuses = []
        count_strings(self.counts, self.corpus.text)
        if self.reference:
            joined = join_documents(self.reference, [])
            count_strings(self.counts, joined.text)
            found = survey(joined.text, joined.offsets[1:], NO_DOMAIN, settings.max_words)
            self._censuses.append(found.census)

        index, k = build_index(self.corpus, self.counts, self.special), settings.neighbours
        self.similar = [
            find_similar(text, split_words(text, self.special), domain, index, self.counts, k)
            for text, domain in zip(self.texts, self.domains, strict=True)
            if settings.sweeps
        ]

    def sweep(self, *, best: bool = False) -> None:
        """Cut every document anew, in random order. Its neighbours count as they are cut now."""
        settings = self.settings
        pool = digest(self.corpus, self.special, max_words=0)
        for i in self.random.permutation(len(self.texts)).tolist():
            text = self.texts[i]
            words = split_words(text, self.special)
            local = local_counts(words, self.similar[i], pool)
            how = Pass(self.domains[i], settings.alphas, float(settings.trust), True, best)
            self._make_room(text)
            resample(text, words, self.counts, local, how, self.state)

    def freeze(self) -> None:
        """Close the gaps in and around the best terms and each document's best keywords."""
        statistics, terms = self.rank()
        index = index_terms([listed[:_FROZEN_TERMS] for listed in terms])
        settings = self.settings
        pool = digest(self.corpus, self.special, settings.max_words)
        for text, domain, similar in zip(self.texts, self.domains, self.similar, strict=True):
            words = split_words(text, self.special)
            runs = find_runs(text, words, self.special, settings.max_words)
            query = Query(domain, settings.alphas, settings.ranking == "ratio", _FROZEN_KEYWORDS)
            keywords = find_keywords(text, words, runs, similar, pool, statistics, query)
            _close(text.marks, keywords.places)
            _close(text.marks, find_terms(words, runs, index, domain))

    def rank(self) -> tuple[Statistics, list[list[Term]]]:
        """The phrases and the terms under the present cuts."""
        corpus, settings = self.corpus, self.settings
        bounds = np.searchsorted(corpus.domains, np.arange(len(self.names) + 1)).tolist()
        surveys = []
        for domain in range(len(self.names)):
            first, end = bounds[domain], bounds[domain + 1]
            ends = corpus.offsets[first + 1 : end + 1] - corpus.offsets[first]
            surveys.append(survey(part(corpus, first, end), ends, domain, settings.max_words))
        censuses = [*(found.census for found in surveys), *self._censuses]
        statistics = combine(censuses, len(self.names), settings.max_entries)
        return statistics, [rank_terms(found, statistics, settings) for found in surveys]

    def finish(self) -> TermModel:
        """The model, with the commonest counts and a random sample of the documents."""
        settings = self.settings
        statistics, terms = self.rank()
        words, pairs = (_prune(table, settings.max_entries) for table in self.counts[:2])
        counts = Counts(words, pairs, self.counts.totals.copy())
        kept, room = [], settings.max_text if settings.neighbours else 0
        for i in self.random.permutation(len(self.texts)).tolist():
            if len(self.texts[i].codes) <= room:
                kept.append(i)
                room -= len(self.texts[i].codes)
        sample = join_documents([self.texts[i] for i in kept], [self.domains[i] for i in kept])
        return TermModel(settings, self.names, terms, counts, statistics, sample)

    def _count(self, text: Text, domain: int) -> None:
        self._make_room(text)
        count_document(self.counts, domain, split_words(text, self.special))

    def _make_room(self, text: Text) -> None:
        words, pairs, totals = self.counts
        bigrams = 2 * len(text.codes)  # a sentence's last bigram can be made twice
        self.counts = Counts(reserve(words, bigrams), reserve(pairs, 3 * bigrams), totals)


def _sort(
    documents: Iterable[tuple[Text, str | None]],
) -> tuple[list[str | None], Documents, list[Text]]:
    """The names of the domains, their documents, and those that lack a label among them."""
    groups: dict[str | None, list[Text]] = {}
    for text, name in documents:
        groups.setdefault(name, []).append(text)
    if not groups:
        raise InputError("The corpus is empty. Give it some Chinese text to learn from.")
    others = groups.pop(None, []) if len(groups) > 1 else []
    if others:
        warnings.warn(
            f"Documents without a domain ({len(others):,}) serve only as background for the "
            "terms of the others. Give them a domain to get their terms too.",
            UnsegWarning,
            stacklevel=2,
        )
    texts = [text for group in groups.values() for text in group]
    domains = np.repeat(np.arange(len(groups)), list(map(len, groups.values())))
    return list(groups), join_documents(texts, domains), others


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
