"""The trained model: it folds in a new document without changing."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...kernels.packed import Packed, specialize, unpack
from ...kernels.table import to_rows
from ...storage import Archive, pack_strings
from .keywords.eligible import eligible_runs
from .keywords.ranking import NOTHING_BORROWED, Borrowed, Passage, Query, find_keywords
from .phrases.candidates import MAX_LENGTH, find_runs
from .phrases.keys import NO_DOMAIN
from .phrases.statistics import WIDTH, Statistics, index_keys, likeliest_domain, no_corpus
from .phrases.text import NO_TEXT, MarkedText, fold_scripts, hide_placeholders, split_words
from .phrases.traits import Traits
from .settings import Alphas, TermSettings
from .terms import Term, find_terms, index_phrases, index_terms


class Analysis(NamedTuple):
    """What the model makes of a document. Places are character offsets."""

    domain: int
    cuts: np.ndarray  # the start of each word, then the document's length
    keys: np.ndarray  # of the keywords, the best first
    scores: np.ndarray
    places: np.ndarray  # int64 (n, 3): a keyword, its start and its end
    terms: np.ndarray  # int64 (n, 2)
    compounds: np.ndarray  # int64 (n, 2)


class _Ranker(NamedTuple):
    """What `_rank` reads. Truth values are ints, as `Packed` needs them."""

    scripts: np.ndarray
    traits: np.ndarray
    terms: np.ndarray
    compounds: np.ndarray
    statistics: Statistics
    alphas: Alphas
    max_words: int
    bare: int
    short_text: int
    is_plain: int


@dataclass(frozen=True, eq=False)
class TermModel:
    settings: TermSettings
    domains: list[str | None]  # their names, or just None for a corpus without labels
    terms: Sequence[Sequence[Term]]
    compounds: np.ndarray  # int64: the keys of the phrases that are better one word
    traits: Traits
    statistics: Statistics

    @classmethod
    def without_corpus(cls, settings: TermSettings, traits: Traits) -> "TermModel":
        """It gives keywords from a document and the general dictionary alone, and no terms."""
        settings = replace(settings, sweeps=0, neighbours=0, ranking="evidence")
        return cls(settings, [None], [[]], np.zeros(0, np.int64), traits, no_corpus())

    @property
    def has_corpus(self) -> bool:
        return bool(self.statistics.sizes[-1])

    def analyse(
        self, text: MarkedText, domain: int, top_k: int, borrowed: Borrowed = NOTHING_BORROWED
    ) -> Analysis:
        """Find a document's keywords and its domain's terms. NO_DOMAIN means the likeliest."""
        return Analysis(*self._rank(*text, domain, min(top_k, len(text.codes)), *borrowed))

    def with_stop_words(self, words: Sequence[str], cut: Callable[[str], list[str]]) -> "TermModel":
        """A model with these as the user's stop words. `cut` gives the words of a term."""
        keys = self.traits.folding.keys
        stopped = {key.lower() for key in keys(words)}

        def is_kept(term: Term) -> bool:
            [key] = keys([term.text.lower()])
            if not any(word in key for word in stopped):
                return True
            return stopped.isdisjoint([key, *map(str.lower, keys(cut(term.text)))])

        terms = [list(filter(is_kept, listed)) for listed in self.terms]
        return replace(self, terms=terms, traits=replace(self.traits, stop_words=tuple(words)))

    @cached_property
    def _rank(self) -> Callable[..., tuple[Any, ...]]:
        settings, traits = self.settings, self.traits
        ranker = Packed(
            _Ranker(
                traits.folding.table,
                traits.table,
                index_terms(self.terms, traits.folding),
                index_phrases(self.compounds),
                self.statistics,
                settings.alphas,
                settings.max_words,
                int(settings.ranking == "ratio"),
                settings.short_text,
                int(traits.is_plain or settings.ranking == "ratio"),
            )
        )
        return partial(specialize(_rank, ranker, *NO_TEXT, 0, 0, *NOTHING_BORROWED), ranker)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        terms = [term for listed in self.terms for term in listed]
        phrases = to_rows(self.statistics.table)
        arrays = {
            **self.traits.state(),
            "compounds": self.compounds,
            "phrase_keys": phrases[np.argsort(phrases[:, 1]), 0],
            "phrase_counts": self.statistics.rows[1:],
            "share_offsets": self.statistics.offsets[1:],
            "shares": self.statistics.shares,
            "sizes": self.statistics.sizes,
            "terms": pack_strings([term.text for term in terms]),
            "term_scores": np.array([term.score for term in terms], np.float64),
            "term_counts": np.array([term[2:] for term in terms], np.int32).reshape(-1, 2),
            "term_offsets": np.cumsum([0, *map(len, self.terms)], dtype=np.int64),
        }
        meta = {"settings": asdict(self.settings), "domains": self.domains}
        return meta | {"uses_tags": self.traits.uses_tags, "is_plain": self.traits.is_plain}, arrays

    @classmethod
    def load(cls, saved: Archive) -> "TermModel":
        domains = saved.value("domains", list)
        named = set(map(type, domains)) == {str} and len(set(domains)) == len(domains)
        saved.check(named or domains == [None], "domains")
        settings = saved.settings("settings", TermSettings)
        return TermModel(
            settings if saved.version > 1 else replace(settings, short_text=0),
            domains,
            _load_terms(saved, len(domains)),
            load_keys(saved, "compounds") if saved.version > 1 else np.zeros(0, np.int64),
            Traits.load(saved),
            _load_statistics(saved, len(domains)),
        )


def _unpickle(data: bytes) -> bytes:
    """Pickles of release 0.1.0 name this function. The component loads the bytes."""
    return data


@kernel
def _rank(
    model: Packed,
    codes: np.ndarray,
    marks: np.ndarray,
    domain: int,
    top_k: int,
    keys: np.ndarray,
    weights: np.ndarray,
    length: float,
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The fields of an Analysis, in one call: on a short text, calls cost more than the work."""
    ranker, text = unpack(model), MarkedText(codes, marks)
    fold_scripts(codes, ranker.scripts)
    is_plain = ranker.is_plain != 0
    if not is_plain:
        hide_placeholders(text)
    words = split_words(text, ranker.traits)
    if domain == NO_DOMAIN:
        domain = likeliest_domain(words, ranker.statistics)
    runs = find_runs(text, words, ranker.traits, ranker.max_words)
    query = Query(domain, ranker.alphas, ranker.bare != 0, top_k, ranker.short_text, is_plain)
    passage = Passage(text, words, eligible_runs(text, words, runs, is_plain))
    borrowed = Borrowed(keys, weights, length)
    found = find_keywords(passage, borrowed, ranker.statistics, ranker.traits, query)
    terms = find_terms(words, runs, ranker.terms, domain)
    compounds = find_terms(words, runs, ranker.compounds, NO_DOMAIN)
    return domain, words.starts[:-1], found.keys, found.scores, found.places, terms, compounds


def load_keys(saved: Archive, name: str) -> np.ndarray:
    keys = saved.array(name, np.int64)
    saved.check(keys.all() and np.diff(np.sort(keys)).all(), name)
    return keys


def _load_statistics(saved: Archive, domains: int) -> Statistics:
    keys = load_keys(saved, "phrase_keys")
    rows = saved.array("phrase_counts", np.int32, (len(keys), WIDTH), least=1)
    shares = saved.array("shares", np.int32, (None, 2), least=0)
    saved.check(np.all(shares[:, 0] < domains), "shares")
    offsets = saved.offsets("share_offsets", len(shares))
    saved.check(len(offsets) == len(keys) + 1, "share_offsets")
    return Statistics(
        index_keys(keys),
        np.concatenate([np.zeros((1, WIDTH), np.int32), rows]),
        np.append(0, offsets),
        shares,
        saved.array("sizes", np.int64, (domains + 1,), least=int(domains > 1), below=2**48),
    )


def _load_terms(saved: Archive, domains: int) -> list[list[Term]]:
    texts = saved.strings("terms")
    saved.check(all(0 < len(text) <= MAX_LENGTH for text in texts), "terms")
    saved.check(not any("\ud800" <= char <= "\udfff" for char in "".join(texts)), "terms")
    scores = saved.array("term_scores", np.float64, (len(texts),)).tolist()
    counts = saved.array("term_counts", np.int32, (len(texts), 2), least=1).T.tolist()
    offsets = saved.offsets("term_offsets", len(texts))
    saved.check(len(offsets) == domains + 1, "term_offsets")
    terms = list(map(Term, texts, scores, *counts))
    return [terms[offsets[domain] : offsets[domain + 1]] for domain in range(domains)]
