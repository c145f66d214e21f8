"""The trained model with DP-4's counts, under which it cuts a new document before ranking it."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from ....kernels.jit import kernel
from ....kernels.packed import Packed, specialize, unpack
from ....kernels.random import new_state
from ....kernels.table import from_rows, to_rows
from ....storage import Archive
from ....text.scan.characters import CODE_POINTS
from ..keywords.ranking import NOTHING_BORROWED, Borrowed
from ..model import Analysis, TermModel, load_keys
from ..phrases.keys import NO_DOMAIN
from ..phrases.statistics import Statistics, likeliest_domain
from ..phrases.text import (
    MARKS,
    NO_TEXT,
    STARTS_WORD,
    Documents,
    MarkedText,
    fold_scripts,
    split_words,
)
from ..settings import Alphas
from .counts import Counts
from .neighbours import Index, Pool, borrow, build_index, find_similar, local_counts, make_pool
from .sampler import Pass, resample


class _Sampler(NamedTuple):
    """What `_recut` reads. Truth values are ints, as `Packed` needs them."""

    scripts: np.ndarray
    traits: np.ndarray
    statistics: Statistics
    documents: Index
    pool: Pool
    counts: Counts
    random: np.ndarray
    alphas: Alphas
    neighbours: int
    sweeps: int
    coin: int
    trust: float


@dataclass(frozen=True, eq=False)
class DP4Model(TermModel):
    counts: Counts
    kept: Documents  # to serve as similar documents

    @classmethod
    def extending(cls, model: TermModel, counts: Counts, kept: Documents) -> "DP4Model":
        shared = {field.name: getattr(model, field.name) for field in fields(TermModel)}
        return cls(**shared, counts=counts, kept=kept)

    def analyse(
        self, text: MarkedText, domain: int, top_k: int, borrowed: Borrowed = NOTHING_BORROWED
    ) -> Analysis:
        """The text is cut anew, in place, and borrows from its similar documents."""
        domain, borrowed = self._recut(*text, domain)
        return super().analyse(text, domain, top_k, borrowed)

    @cached_property
    def _recut(self) -> Callable[..., tuple[int, Borrowed]]:
        settings, traits = self.settings, self.traits
        sampler = Packed(
            _Sampler(
                traits.folding.table,
                traits.table,
                self.statistics,
                build_index(self.kept, self.counts, traits.table),
                make_pool(self.kept, traits.table, settings.max_words),
                self.counts,
                new_state(0),
                settings.alphas,
                settings.neighbours,
                settings.sweeps,
                int(settings.coin),
                float(settings.trust),
            )
        )
        return partial(specialize(_recut, sampler, *NO_TEXT, 0), sampler)

    def state(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        meta, arrays = super().state()
        return meta, arrays | {
            **_table_state("word", self.counts.words),
            **_table_state("pair", self.counts.pairs),
            "totals": self.counts.totals,
            "codes": self.kept.text.codes,
            "marks": self.kept.text.marks.astype(np.uint8),  # without their tags
            "document_offsets": self.kept.offsets,
            "document_domains": self.kept.domains,
        }

    @classmethod
    def load(cls, saved: Archive) -> "DP4Model":
        model = TermModel.load(saved)
        counts = Counts(
            _load_table(saved, "word", 2),
            _load_table(saved, "pair", 1),
            saved.array("totals", np.int64, (3,), least=0, below=2**48),
        )
        return cls.extending(model, counts, _load_documents(saved, len(model.domains)))


@kernel
def _recut(
    model: Packed, codes: np.ndarray, marks: np.ndarray, domain: int
) -> tuple[int, Borrowed]:
    """Cut a document under the fixed counts. Return its domain, and what it borrows."""
    sampler, text = unpack(model), MarkedText(codes, marks)
    fold_scripts(codes, sampler.scripts)
    words, counts = split_words(text, sampler.traits), sampler.counts
    if domain == NO_DOMAIN:
        domain = likeliest_domain(words, sampler.statistics)
    similar = find_similar(text, words, domain, sampler.documents, counts, sampler.neighbours)
    if sampler.sweeps > 0:
        how = Pass(domain, sampler.alphas, sampler.trust, False, True, sampler.coin != 0)
        local = local_counts(words, similar, sampler.pool)
        resample(text, words, counts, local, how, sampler.random)
    return domain, borrow(similar, sampler.pool)


def _table_state(name: str, table: np.ndarray) -> dict[str, np.ndarray]:
    rows = to_rows(table)
    rows = rows[np.argsort(rows[:, 0])]
    return {f"{name}_keys": rows[:, 0], f"{name}_counts": rows[:, 1:].astype(np.int32)}


def _load_table(saved: Archive, name: str, columns: int) -> np.ndarray:
    keys = load_keys(saved, f"{name}_keys")
    values = saved.array(f"{name}_counts", np.int32, (len(keys), columns), least=0)
    return from_rows(np.column_stack([keys, values]), spare=len(keys) // 2)


def _load_documents(saved: Archive, domains: int) -> Documents:
    codes = saved.array("codes", np.int32, least=0, below=CODE_POINTS)
    marks = saved.array("marks", np.uint8, codes.shape, below=MARKS).astype(np.uint16)
    offsets = saved.offsets("document_offsets", len(codes), least=1)
    saved.check(np.all(marks[offsets[:-1]] & STARTS_WORD), "marks")
    of = saved.array("document_domains", np.int32, (len(offsets) - 1,), least=0, below=domains)
    return Documents(MarkedText(codes, marks), offsets, of)
