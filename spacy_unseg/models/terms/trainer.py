"""Training: counting the phrases of each domain as the tokenizer cut it, and ranking them."""

import warnings
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from ...errors import InputError, UnsegWarning
from ...kernels.table import from_rows, look_up
from .compounds import find_compounds
from .model import TermModel
from .phrases.keys import NO_DOMAIN
from .phrases.statistics import Statistics, combine
from .phrases.text import (
    Documents,
    MarkedText,
    fold_scripts,
    hide_placeholders,
    join_documents,
    part,
)
from .phrases.traits import Traits
from .ranking import rank_terms
from .settings import TermSettings
from .terms import Candidates, Term, collect_candidates

_VOTING_KEYWORDS, _VOTING_TEXT = 10, 1_000_000  # of each document; characters of each domain
_NO_KEYS = np.zeros(0, np.int64)
_VOTE = 1000  # tables hold whole numbers


class Trainer:
    """Holds the corpus, in order of domain, as it is cut. `reference` serves only as background."""

    def __init__(
        self,
        documents: Iterable[tuple[MarkedText, str | None]],
        reference: Iterable[MarkedText],
        settings: TermSettings,
        traits: Traits | None = None,
    ) -> None:
        self.settings, self.given = settings, traits or Traits()
        self.traits = self.given.table
        self.names, self.corpus, others = _sort(documents)
        self.spelling = self.corpus.text.codes.copy()
        self.reference = join_documents([*others, *reference], [])
        for text in (self.corpus.text, self.reference.text):
            fold_scripts(text.codes, self.given.folding.table)
            hide_placeholders(text)
        self._censuses = []
        if len(self.reference.text.codes):
            ends = self.reference.offsets[1:]
            found = collect_candidates(
                self.reference.text, ends, NO_DOMAIN, self.traits, settings.max_words
            )
            self._censuses.append(found.census)

    def candidates(self) -> list[Candidates]:
        """The phrases of each domain as it is cut now."""
        corpus, domains = self.corpus, []
        bounds = np.searchsorted(corpus.domains, np.arange(len(self.names) + 1)).tolist()
        for domain, (first, end) in enumerate(pairwise(bounds)):
            ends = corpus.offsets[first + 1 : end + 1] - corpus.offsets[first]
            text = part(corpus, first, end)
            found = collect_candidates(text, ends, domain, self.traits, self.settings.max_words)
            domains.append(found._replace(spelling=self.spelling[corpus.offsets[first] :]))
        return domains

    def rank(self, domains: list[Candidates]) -> tuple[Statistics, list[list[Term]]]:
        censuses = [*(found.census for found in domains), *self._censuses]
        statistics = combine(censuses, len(self.names), self.settings.max_entries)
        voter = TermModel(self.settings, self.names, [], _NO_KEYS, self.given, statistics)
        return statistics, [
            rank_terms(found, _votes(found, voter), statistics, self.given, self.settings)
            for found in domains
        ]

    def train(self) -> TermModel:
        domains = self.candidates()
        statistics, terms = self.rank(domains)
        compounds = np.unique(np.concatenate([find_compounds(d, self.given) for d in domains]))
        return TermModel(self.settings, self.names, terms, compounds, self.given, statistics)


def _votes(found: Candidates, model: TermModel) -> np.ndarray:
    """For each phrase, a sum over the documents that have it as a keyword: 1 if it is the best."""
    (codes, marks), bounds = found.passage.text, [0, *found.ends.tolist()]
    rows = [np.zeros((0, 2), np.int64)]
    weights = (_VOTE * 3 / (3 + np.arange(_VOTING_KEYWORDS))).astype(np.int64)
    for start, end in list(pairwise(bounds))[:: 1 + len(codes) // _VOTING_TEXT]:
        text = MarkedText(codes[start:end], marks[start:end])
        keys = model.analyse(text, found.census.domain, _VOTING_KEYWORDS).keys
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
