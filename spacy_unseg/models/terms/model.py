"""The trained model: it folds in a new document without changing."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...kernels.packed import Packed, specialize, unpack
from ...kernels.random import new_state
from ...kernels.table import from_rows, to_rows
from ...storage import Archive, pack, pack_strings
from ...text.characters import CODE_POINTS
from .counts import NO_DOMAIN, Alphas, Counts, prefetch_document
from .keywords import Passage, Query, find_keywords
from .neighbours import Index, Pool, Similar, build_index, digest, find_similar, local_counts
from .phrases import MAX_LENGTH, find_runs
from .sampler import Pass, resample
from .settings import TermSettings
from .statistics import WIDTH, Statistics, index_keys, likeliest_domain
from .terms import Term, find_terms, index_phrases, index_terms
from .text import MARKS, STARTS_WORD, Documents, MarkedText, fold_scripts, split_words
from .traits import Traits

_NONE_SIMILAR = Similar(np.zeros(0, np.int64), np.zeros(0))


class Reading(NamedTuple):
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
    pool: Pool
    alphas: Alphas
    max_words: int
    bare: int
    short_text: int


class _Sampler(NamedTuple):
    """What `_recut` reads, besides the _Ranker."""

    documents: Index
    counts: Counts
    random: np.ndarray
    neighbours: int
    sweeps: int
    coin: int
    trust: float


@dataclass(frozen=True, eq=False)
class TermModel:
    settings: TermSettings
    domains: list[str | None]  # their names, or just None for a corpus without labels
    terms: Sequence[Sequence[Term]]
    compounds: np.ndarray  # int64: the keys of the phrases that are better one word
    traits: Traits
    statistics: Statistics
    counts: Counts  # empty unless the settings need bigrams
    kept: Documents  # to serve as similar documents

    def read(self, text: MarkedText, domain: int | None, top_k: int) -> Reading:
        """Cut one document, in place, and find its keywords and its domain's terms."""
        number, similar = NO_DOMAIN if domain is None else domain, tuple(_NONE_SIMILAR)
        if self.settings.needs_bigrams:
            number, *similar = self._recut(*text, number)  # type: ignore[assignment]
        return Reading(*self._rank(*text, number, min(top_k, len(text.codes)), *similar))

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
    def _ranker(self) -> Packed:
        settings, traits = self.settings, self.traits
        none = np.zeros(0, np.int64)
        has_pool = len(self.kept.domains) > 0
        return Packed(
            _Ranker(
                traits.folding.table,
                traits.table,
                index_terms(self.terms, traits.folding),
                index_phrases(self.compounds),
                self.statistics,
                digest(self.kept, traits.table, settings.max_words)
                if has_pool
                else Pool(*[none] * 4),
                settings.alphas,
                settings.max_words,
                int(settings.ranking == "ratio"),
                settings.short_text,
            )
        )

    @cached_property
    def _rank(self) -> Callable[..., tuple[Any, ...]]:
        code = specialize(_rank, self._ranker, *self.kept.text, 0, 0, *_NONE_SIMILAR)
        return partial(code, self._ranker)

    @cached_property
    def _recut(self) -> Callable[..., tuple[Any, ...]]:
        settings, index = self.settings, build_index(self.kept, self.counts, self.traits.table)
        options = settings.neighbours, settings.sweeps, int(settings.coin), float(settings.trust)
        parts = self._ranker, Packed(_Sampler(index, self.counts, new_state(0), *options))
        return partial(specialize(_recut, *parts, *self.kept.text, 0), *parts)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        terms = [term for listed in self.terms for term in listed]
        phrases = to_rows(self.statistics.table)
        arrays = {
            **_table_state("word", self.counts.words),
            **_table_state("pair", self.counts.pairs),
            "totals": self.counts.totals,
            **self.traits.state(),
            "compounds": self.compounds,
            "phrase_keys": phrases[np.argsort(phrases[:, 1]), 0],
            "phrase_counts": self.statistics.rows[1:],
            "share_offsets": self.statistics.offsets[1:],
            "shares": self.statistics.shares,
            "sizes": self.statistics.sizes,
            "codes": self.kept.text.codes,
            "marks": self.kept.text.marks,
            "document_offsets": self.kept.offsets,
            "document_domains": self.kept.domains,
            "terms": pack_strings([term.text for term in terms]),
            "term_scores": np.array([term.score for term in terms], np.float64),
            "term_counts": np.array([term[2:] for term in terms], np.int32).reshape(-1, 2),
            "term_offsets": np.cumsum([0, *map(len, self.terms)], dtype=np.int64),
        }
        return {"settings": asdict(self.settings), "domains": self.domains}, arrays

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (pack("terms", *self.state()),)

    @classmethod
    def load(cls, saved: Archive) -> "TermModel":
        domains = saved.value("domains", list)
        named = set(map(type, domains)) == {str} and len(set(domains)) == len(domains)
        saved.check(named or domains == [None], "domains")
        counts = Counts(
            _load_table(saved, "word", 2),
            _load_table(saved, "pair", 1),
            saved.array("totals", np.int64, (3,), least=0, below=2**48),
        )
        settings = saved.settings("settings", TermSettings)
        return cls(
            settings if saved.version > 1 else replace(settings, short_text=0),
            domains,
            _load_terms(saved, len(domains)),
            _load_keys(saved, "compounds") if saved.version > 1 else np.zeros(0, np.int64),
            Traits.load(saved),
            _load_statistics(saved, len(domains)),
            counts,
            _load_documents(saved, len(domains)),
        )


def _unpickle(data: bytes) -> TermModel:
    return TermModel.load(Archive("terms", data))


@kernel
def _rank(
    model: Packed,
    codes: np.ndarray,
    marks: np.ndarray,
    domain: int,
    top_k: int,
    similar: np.ndarray,
    overlaps: np.ndarray,
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The fields of a Reading, in one call: on a short text, calls cost more than the work."""
    ranker, text = unpack(model), MarkedText(codes, marks)
    fold_scripts(codes, ranker.scripts)
    words = split_words(text, ranker.traits)
    if domain == NO_DOMAIN:
        domain = likeliest_domain(words, ranker.statistics)
    runs = find_runs(text, words, ranker.traits, ranker.max_words)
    query = Query(domain, ranker.alphas, ranker.bare != 0, top_k, ranker.short_text)
    passage, others = Passage(text, words, runs), Similar(similar, overlaps)
    found = find_keywords(passage, others, ranker.pool, ranker.statistics, ranker.traits, query)
    terms = find_terms(words, runs, ranker.terms, domain)
    compounds = find_terms(words, runs, ranker.compounds, NO_DOMAIN)
    return domain, words.starts[:-1], found.keys, found.scores, found.places, terms, compounds


@kernel
def _recut(
    model: Packed, sampling: Packed, codes: np.ndarray, marks: np.ndarray, domain: int
) -> tuple[int, np.ndarray, np.ndarray]:
    """Cut a document under DP-4's counts. Return its domain, and the fields of its Similar."""
    ranker, sampler, text = unpack(model), unpack(sampling), MarkedText(codes, marks)
    fold_scripts(codes, ranker.scripts)
    words, counts = split_words(text, ranker.traits), sampler.counts
    if domain == NO_DOMAIN:
        domain = likeliest_domain(words, ranker.statistics)
    prefetch_document(counts, domain, words)
    similar = find_similar(text, words, domain, sampler.documents, counts, sampler.neighbours)
    if sampler.sweeps > 0:
        how = Pass(domain, ranker.alphas, sampler.trust, False, True, sampler.coin != 0)
        local = local_counts(words, similar, ranker.pool)
        resample(text, words, counts, local, how, sampler.random)
    return domain, similar.documents, similar.overlaps


def _table_state(name: str, table: np.ndarray) -> dict[str, np.ndarray]:
    rows = to_rows(table)
    rows = rows[np.argsort(rows[:, 0])]
    return {f"{name}_keys": rows[:, 0], f"{name}_counts": rows[:, 1:].astype(np.int32)}


def _load_keys(saved: Archive, name: str) -> np.ndarray:
    keys = saved.array(name, np.int64)
    saved.check(keys.all() and np.diff(np.sort(keys)).all(), name)
    return keys


def _load_table(saved: Archive, name: str, columns: int) -> np.ndarray:
    keys = _load_keys(saved, f"{name}_keys")
    values = saved.array(f"{name}_counts", np.int32, (len(keys), columns), least=0)
    return from_rows(np.column_stack([keys, values]), spare=len(keys) // 2)


def _load_statistics(saved: Archive, domains: int) -> Statistics:
    keys = _load_keys(saved, "phrase_keys")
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
        saved.array("sizes", np.int64, (domains + 1,), least=1, below=2**48),
    )


def _load_documents(saved: Archive, domains: int) -> Documents:
    codes = saved.array("codes", np.int32, least=0, below=CODE_POINTS)
    marks = saved.array("marks", np.uint8, codes.shape, below=MARKS)
    offsets = saved.offsets("document_offsets", len(codes), least=1)
    saved.check(np.all(marks[offsets[:-1]] & STARTS_WORD), "marks")
    of = saved.array("document_domains", np.int32, (len(offsets) - 1,), least=0, below=domains)
    return Documents(MarkedText(codes, marks), offsets, of)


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
