"""Retrieval with BM25: our terms beside jieba's search mode and plain characters and pairs."""

import json
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import jieba
import numpy as np
from scipy.sparse import csr_array

import spacy_unseg

from ._common import print_table
from ._peers import simplified

SETS = ("captions", "questions")
K1, B, TOP = 1.2, 0.75, 10
_HAN = "[\u3400-\u9fff]"
_UNIT, _PAIR = re.compile(rf"{_HAN}|(?:(?!{_HAN})[^\W_])+"), re.compile(f"(?=({_HAN}{{2}}))")

Terms = Callable[[str], list[str]]


def run(data: Path) -> None:
    tokenizer: Any = spacy_unseg.load_general().tokenizer
    with_characters = partial(tokenizer.cut_for_search, characters=True)
    systems: dict[str, tuple[Terms, Terms]] = {  # for the passages, and for the queries
        "`cut_for_search(characters=True)`": (with_characters, with_characters),
        "`cut_for_search`": (tokenizer.cut_for_search, tokenizer.cut_for_search),
        "`cut`": (tokenizer.cut, tokenizer.cut),
        "jieba's search mode": (jieba.lcut_for_search, jieba.lcut_for_search),
        "The same, with `jieba.lcut` for queries": (jieba.lcut_for_search, jieba.lcut),
        "jieba's search mode, and each ideograph": (_jieba_and_characters, _jieba_and_characters),
        "Character pairs": (_pairs, _pairs),
        "Characters and their pairs": (_characters_and_pairs, _characters_and_pairs),
    }
    sets = [_read(data / "retrieval", name) for name in SETS]
    header = ["Terms", *(f"{name}: {what}" for name in SETS for what in ("nDCG@10", "postings"))]
    rows = (
        [name, *(cell for found in sets for cell in _score(*terms, *found))]
        for name, terms in systems.items()
    )
    print_table(header, rows)


def _jieba_and_characters(text: str) -> list[str]:
    words = (word for word in jieba.cut_for_search(text) if not re.fullmatch(_HAN, word))
    return [*words, *re.findall(_HAN, text)]


def _pairs(text: str) -> list[str]:
    """Overlapping pairs. An ideograph without a neighbour and a Latin word are terms too."""
    runs = re.findall(rf"{_HAN}+|(?:(?!{_HAN})[^\W_])+", text)
    return [term for run in runs for term in _PAIR.findall(run) or [run]]


def _characters_and_pairs(text: str) -> list[str]:
    return _UNIT.findall(text) + _PAIR.findall(text)


def _read(folder: Path, name: str) -> tuple[list[str], list[str], list[dict[int, int]]]:
    """The passages and the queries in Simplified characters, and each query's graded answers."""
    passages, queries = (
        list(map(json.loads, (folder / f"{name}.{part}.jsonl").read_bytes().splitlines()))
        for part in ("passages", "queries")
    )
    rows = {passage["id"]: row for row, passage in enumerate(passages)}
    return (
        [simplified(passage["text"]) for passage in passages],
        [simplified(query["query"]) for query in queries],
        [{rows[key]: gain for key, gain in query["relevant"].items()} for query in queries],
    )


def _score(
    index_terms: Terms,
    query_terms: Terms,
    passages: list[str],
    queries: list[str],
    answers: list[dict[int, int]],
) -> tuple[float, str]:
    """nDCG@10 with linear gains, and the number of postings: pairs of a term and a passage."""
    columns: dict[str, int] = {}
    cells = [_count(passages, index_terms, columns), _count(queries, query_terms, columns)]
    (rows, terms, counts), asked = cells
    lengths, holders = np.bincount(rows, counts, len(passages)), np.bincount(terms)
    rarity = np.log1p((len(passages) - holders + 0.5) / (holders + 0.5))
    saturation = counts + K1 * (1 - B + B * lengths[rows] / lengths.mean())
    weights = rarity[terms] * counts * (K1 + 1) / saturation
    index = csr_array((weights, (terms, rows)), (len(columns), len(passages)))
    scores = (csr_array((asked[2], asked[:2]), (len(queries), len(columns))) @ index).toarray()
    discounts, results = 1 / np.log2(np.arange(TOP) + 2), []
    for row, gains in zip(scores, answers, strict=True):
        top = np.argsort(-row, kind="stable")[:TOP]
        found = [gains.get(passage, 0) * (row[passage] > 0) for passage in top.tolist()]
        best = sorted(gains.values(), reverse=True)[:TOP]
        results.append(discounts @ found / (discounts[: len(best)] @ best))
    return 100 * float(np.mean(results)), f"{len(rows):,}"


def _count(texts: list[str], terms: Terms, columns: dict[str, int]) -> tuple[np.ndarray, ...]:
    """The row, column and count of each term of each text, in lower case and without signs."""
    cells = [
        (row, columns.setdefault(term, len(columns)), count)
        for row, text in enumerate(texts)
        for term, count in Counter(map(str.lower, terms(text))).items()
        if any(map(str.isalnum, term))
    ]
    return tuple(np.array(cells).T)
