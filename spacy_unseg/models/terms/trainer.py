"""Training: sweeps of the sampler, between which terms and keywords are found and frozen."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...errors import InputError, UnsegWarning
from ...kernels.jit import loop
from ...kernels.random import new_state
from ...kernels.table import add_rows, from_rows, look_up, new_table, reserve, to_rows
from ...progress import track
from .compounds import find_compounds
from .counts import NO_DOMAIN, Counts, count_document, count_strings
from .keywords import Passage, Query, find_keywords
from .model import TermModel
from .neighbours import build_index, digest, find_similar, local_counts
from .phrases import LEFT, RIGHT, find_runs
from .ranking import rank_terms
from .sampler import Pass, resample
from .settings import TermSettings
from .statistics import Statistics, combine, commonest
from .terms import Candidates, Term, find_terms, index_phrases, index_terms, survey
from .text import (
    LONGEST,
    OPEN,
    STARTS_WORD,
    Documents,
    MarkedText,
    fold_scripts,
    join_documents,
    part,
    split_words,
)
from .traits import Traits

_FROZEN_KEYWORDS = 5  # of a document, after each sweep
_FROZEN_TERMS = 100  # of a domain
_COINED_WORDS, _COINED_FREE = 4, 3  # the most words of a coined run, and its least free occurrences
_VOTING_KEYWORDS, _VOTING_TEXT = 10, 1_000_000  # of each document; characters of each domain
_VOTE = 1000  # tables hold whole numbers


def train_terms(
    documents: Iterable[tuple[MarkedText, str | None]],
    reference: Iterable[MarkedText],
    settings: TermSettings,
    seed: int = 0,
    traits: Traits | None = None,
) -> TermModel:
    """Learn from documents with their domains. `reference` joins the corpus-level counts only."""
    trainer = Trainer(documents, reference, settings, seed, traits)
    for sweep in track(range(settings.sweeps), "Terms"):
        if sweep:
            trainer.freeze()
        trainer.sweep(best=sweep == settings.sweeps - 1)
    return trainer.finish()


class Trainer:
    """Holds the corpus, in order of domain, and the counts of its present cuts."""

    def __init__(
        self,
        documents: Iterable[tuple[MarkedText, str | None]],
        reference: Iterable[MarkedText],
        settings: TermSettings,
        seed: int = 0,
        traits: Traits | None = None,
    ) -> None:
        self.settings, self.given = settings, traits or Traits()
        self.traits = self.given.table
        self.names, self.corpus, others = _sort(documents)
        self.spelling = self.corpus.text.codes.copy()
        self.reference = join_documents([*others, *reference], [])
        for text in (self.corpus.text, self.reference.text):
            fold_scripts(text.codes, self.given.folding.table)
        self.state = new_state(seed)
        self.random = np.random.default_rng(seed)
        self.domains: list[int] = self.corpus.domains.tolist()
        self.counts = Counts(new_table(0, 2), new_table(0), np.zeros(3, np.int64))
        self.texts: list[MarkedText] = []
        self._censuses = []
        if len(self.reference.text.codes):
            ends = self.reference.offsets[1:]
            found = survey(self.reference.text, ends, NO_DOMAIN, self.traits, settings.max_words)
            self._censuses.append(found.census)
        if settings.needs_bigrams:
            self._prepare_sampler()

    def _prepare_sampler(self) -> None:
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
        found = survey(text, self.corpus.offsets[1:], NO_DOMAIN, self.traits, _COINED_WORDS)
        is_free = found.census.rows[:, [LEFT, RIGHT]].min(axis=1) >= _COINED_FREE
        keys = found.census.keys[is_free & (np.diff(found.places)[:, 0] <= LONGEST)]
        _, words, runs = found.passage
        _join(text.marks, find_terms(words, runs, index_phrases(keys), NO_DOMAIN))
        return keys

    def sweep(self, *, best: bool = False) -> None:
        """Cut every document anew, in random order. Its neighbours count as they are cut now."""
        settings = self.settings
        pool = digest(self.corpus, self.traits, max_words=0)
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
        statistics, terms = self.rank(self.survey())
        index = index_terms([listed[:_FROZEN_TERMS] for listed in terms], self.given.folding)
        settings = self.settings
        pool = digest(self.corpus, self.traits, settings.max_words)
        for text, domain, similar in zip(self.texts, self.domains, self.similar, strict=True):
            words = split_words(text, self.traits)
            runs = find_runs(text, words, self.traits, settings.max_words)
            query = Query(domain, settings.alphas, settings.ranking == "ratio", _FROZEN_KEYWORDS, 0)
            keywords = find_keywords(
                Passage(text, words, runs), similar, pool, statistics, self.traits, query
            )
            _close(text.marks, keywords.places)
            _close(text.marks, find_terms(words, runs, index, domain))

    def survey(self) -> list[Candidates]:
        """The phrases of each domain under the present cuts."""
        corpus, surveys = self.corpus, []
        bounds = np.searchsorted(corpus.domains, np.arange(len(self.names) + 1)).tolist()
        for domain, (first, end) in enumerate(pairwise(bounds)):
            ends = corpus.offsets[first + 1 : end + 1] - corpus.offsets[first]
            text = part(corpus, first, end)
            found = survey(text, ends, domain, self.traits, self.settings.max_words)
            surveys.append(found._replace(spelling=self.spelling[corpus.offsets[first] :]))
        return surveys

    def rank(self, surveys: list[Candidates]) -> tuple[Statistics, list[list[Term]]]:
        censuses = [*(found.census for found in surveys), *self._censuses]
        statistics = combine(censuses, len(self.names), self.settings.max_entries)
        plain = replace(self.settings, sweeps=0, neighbours=0)
        none = np.zeros(0, np.int64)
        voter = TermModel(
            plain, self.names, [], none, self.given, statistics, self.counts, join_documents([], [])
        )
        return statistics, [
            rank_terms(found, _votes(found, voter), statistics, self.given, self.settings)
            for found in surveys
        ]

    def finish(self) -> TermModel:
        """The model, with the commonest counts and a random sample of the documents."""
        settings, surveys = self.settings, self.survey()
        statistics, terms = self.rank(surveys)
        compounds = np.unique(np.concatenate([find_compounds(s, self.given) for s in surveys]))
        words, pairs = (_prune(table, settings.max_entries) for table in self.counts[:2])
        counts = Counts(words, pairs, self.counts.totals.copy())
        kept, room = [], settings.max_text if settings.neighbours else 0
        for i in self.random.permutation(len(self.texts)).tolist():
            if len(self.texts[i].codes) <= room:
                kept.append(i)
                room -= len(self.texts[i].codes)
        sample = join_documents([self.texts[i] for i in kept], [self.domains[i] for i in kept])
        return TermModel(
            settings, self.names, terms, compounds, self.given, statistics, counts, sample
        )

    def _count(self, text: MarkedText, domain: int) -> None:
        self._make_room(text)
        count_document(self.counts, domain, split_words(text, self.traits))

    def _make_room(self, text: MarkedText) -> None:
        words, pairs, totals = self.counts
        bigrams = 2 * len(text.codes)  # a sentence's last bigram can be made twice
        self.counts = Counts(reserve(words, bigrams), reserve(pairs, 3 * bigrams), totals)


def _votes(found: Candidates, model: TermModel) -> np.ndarray:
    """For each phrase, a sum over the documents that have it as a keyword: 1 if it is the best."""
    (codes, marks), bounds = found.passage.text, [0, *found.ends.tolist()]
    rows = [np.zeros((0, 2), np.int64)]
    weights = (_VOTE * 3 / (3 + np.arange(_VOTING_KEYWORDS))).astype(np.int64)
    for start, end in list(pairwise(bounds))[:: 1 + len(codes) // _VOTING_TEXT]:
        text = MarkedText(codes[start:end], marks[start:end])
        keys = model.read(text, found.census.domain, _VOTING_KEYWORDS).keys
        rows.append(np.array([keys, weights[: len(keys)]]).T)
    return look_up(from_rows(np.concatenate(rows)), found.census.keys, 1) / _VOTE


def _sort(
    documents: Iterable[tuple[MarkedText, str | None]],
) -> tuple[list[str | None], Documents, list[MarkedText]]:
    """The names of the domains, their documents, and those that lack a label among them."""
    groups: dict[str | None, list[MarkedText]] = {}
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


@loop
def _join(marks: np.ndarray, places: np.ndarray) -> None:
    for row in range(len(places)):
        for gap in range(places[row, 0] + 1, places[row, 1]):
            if marks[gap] & OPEN:
                marks[gap] &= ~STARTS_WORD
