"""The trained model: it folds in a new document without changing."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...kernels.random import new_state
from ...kernels.table import from_rows, to_rows
from ...storage import Archive, pack, pack_strings
from ...text.characters import CODE_POINTS
from .counts import NO_DOMAIN, Counts, announce_document
from .keywords import Query, find_keywords
from .neighbours import Index, Pool, build_index, digest, find_similar, local_counts
from .phrases import MAX_LENGTH, find_runs
from .sampler import Pass, resample
from .settings import TermSettings
from .statistics import WIDTH, Statistics, index_keys, likeliest_domain
from .terms import Term, find_terms, index_terms
from .text import CUT, MARKS, Documents, Text, special_strings, split_words

_NO_SAMPLING = -1.0  # in place of `trust`


class Reading(NamedTuple):
    """What the model makes of a document. Places are character offsets."""

    domain: int
    cuts: np.ndarray  # the start of each word, then the document's length
    scores: np.ndarray  # of the keywords, the best first
    places: np.ndarray  # int64 (n, 3): a keyword, its start and its end
    terms: np.ndarray  # int64 (n, 2)


class TermModel:
    """`domains` holds the names, or just None for a corpus without labels."""

    def __init__(
        self,
        settings: TermSettings,
        domains: Sequence[str | None],
        terms: Sequence[Sequence[Term]],
        counts: Counts,
        statistics: Statistics,
        kept: Documents,
    ) -> None:
        self.settings = settings
        self.domains = list(domains)
        self.terms = terms
        self.counts = counts
        self.statistics = statistics
        self.kept = kept
        special = special_strings()
        index = build_index(kept, counts, special)
        self._arrays = (
            (*kept.text, kept.offsets, kept.domains, index.latest, index.earlier),
            tuple(digest(kept, special, settings.max_words)),
            tuple(counts),
            tuple(statistics),
            (special, index_terms(terms), new_state(0)),
        )
        self._options = (
            settings.alphas,
            float(settings.trust) if settings.sweeps else _NO_SAMPLING,
            settings.neighbours,
            settings.max_words,
            settings.ranking == "ratio",
        )

    def read(self, text: Text, domain: int | None, top_k: int) -> Reading:
        """Cut one document, in place, and find its keywords and its domain's terms."""
        number = NO_DOMAIN if domain is None else domain
        top_k = min(top_k, len(text.codes))
        return Reading(*_read(*text, number, top_k, self._options, *self._arrays))

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        terms = [term for listed in self.terms for term in listed]
        phrases = to_rows(self.statistics.table)
        arrays = {
            **_table_state("word", self.counts.words),
            **_table_state("pair", self.counts.pairs),
            "totals": self.counts.totals,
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
        return cls(
            saved.settings("settings", TermSettings),
            domains,
            _load_terms(saved, len(domains)),
            counts,
            _load_statistics(saved, len(domains)),
            _load_documents(saved, len(domains)),
        )


def _unpickle(data: bytes) -> TermModel:
    return TermModel.load(Archive("terms", data))


@kernel
def _read(
    codes: np.ndarray,
    marks: np.ndarray,
    domain: int,
    top_k: int,
    options: tuple[Any, ...],
    filed: tuple[np.ndarray, ...],
    pooled: tuple[np.ndarray, ...],
    counted: tuple[np.ndarray, ...],
    tallied: tuple[np.ndarray, ...],
    others: tuple[np.ndarray, ...],
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """All steps in one call, on plain tuples: on a short text, calls cost more than the work."""
    (alphas, trust, k, max_words, bare), (special, terms, state) = options, others
    index = Index(Documents(Text(filed[0], filed[1]), filed[2], filed[3]), filed[4], filed[5])
    pool, counts, statistics = Pool(*pooled), Counts(*counted), Statistics(*tallied)
    text = Text(codes, marks)
    words = split_words(text, special)
    if domain == NO_DOMAIN:
        domain = likeliest_domain(words, statistics)
    announce_document(counts, domain, words)
    similar = find_similar(text, words, domain, index, counts, k)
    if trust != _NO_SAMPLING:
        how = Pass(domain, alphas, trust, False, True)
        resample(text, words, counts, local_counts(words, similar, pool), how, state)
        words = split_words(text, special)
    runs = find_runs(text, words, special, max_words)
    query = Query(domain, alphas, bare, top_k)
    scores, places = find_keywords(text, words, runs, similar, pool, statistics, query)
    return domain, words.starts[:-1], scores, places, find_terms(words, runs, terms, domain)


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
    saved.check(np.all(marks[offsets[:-1]] & CUT), "marks")
    of = saved.array("document_domains", np.int32, (len(offsets) - 1,), least=0, below=domains)
    return Documents(Text(codes, marks), offsets, of)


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
