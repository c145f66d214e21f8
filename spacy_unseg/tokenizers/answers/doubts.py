"""How sure a tokenizer is of its words, and which strings to ask the user about.

A gap's doubt is the probability that the tokenizer is wrong there. A question is a string of one
to three tokens. Its answer fixes an occurrence if both ends are right and a gap inside is wrong.
Questions are ranked by the sum of that probability over the corpus. Of those that are about the
same place, such as 咬不动, 不动 and 咬不, a round has only the best.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, islice, pairwise
from typing import NamedTuple

import numpy as np

from ...errors import InputError, SettingsError
from ...files import Document
from ...files.lists.answers import CHOICES
from ...kernels.ragged import gather
from ...models.lattice.vocabulary import spelling_keys
from ...text.batches import batches
from ...text.scan.characters import SPACE, checked_text, code_points
from ...text.scan.units import CUT
from ...text.user.dictionary import UserDictionary
from ...text.user.matching import MODES, PREFERRED
from ..cutters.cutter import BaseCutter, Cutter
from .conventions import disagreement
from .corrected import apply_corrections

ALTERNATIVES = len(CHOICES) - 1  # the most for one question
_LONGEST, _MOST_TOKENS = 12, 3  # of a question, in characters and in tokens
_CONTEXT = 12  # characters on each side of an example
_MOST_STRINGS = 400_000  # beyond these, the less doubtful half is forgotten
_NEGLIGIBLE = 1e-4
_CANDIDATES = 3  # for each question that is wanted, as some will be about the same place
_INVISIBLE = ("Cc", "Cf", "Mn", "Me")  # categories of Unicode
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # letters and signs that show nothing
# A power of the odds, tuned: a frequent string with a slight doubt is seldom worth a question.
_SHARPNESS = 1.35


class Doubt(NamedTuple):
    """A question for the user."""

    text: str
    words: tuple[str, ...]  # as it is cut now
    alternatives: list[tuple[str, ...]]  # other cuts, the likeliest first
    count: int  # type: ignore[assignment]  # how often it has a boundary at both ends
    example: str
    start: int  # of `text` in `example`

    def row(self) -> list[str | int]:
        """Its cells in the table of doubts, with the answer left empty."""
        choices = [" ".join(words) for words in (self.words, *self.alternatives)]
        choices += [""] * (len(CHOICES) - len(choices))
        before, after = self.example[: self.start], self.example[self.start + len(self.text) :]
        return [self.text, "", *choices, self.count, f"{before}【{self.text}】{after}"]


class _CutText(NamedTuple):
    text: str
    starts: np.ndarray  # of its tokens, then its length
    doubts: np.ndarray  # of the gap before each character, and after the last
    is_space: np.ndarray  # by token


def _cut(cutter: Cutter, text: str, dictionary: UserDictionary) -> _CutText:
    starts = cutter.word_starts(text, dictionary)
    is_cut = np.bincount(starts, minlength=len(text) + 1)
    doubts = np.abs(is_cut - cutter.cut_chances(text, dictionary, PREFERRED))
    if dictionary.has_preferred:  # either cut may have been chosen
        doubts = np.minimum(doubts, np.abs(is_cut - cutter.cut_chances(text, dictionary, MODES)))
    codes, classes = code_points(text), cutter.splitter.scanner.classes
    doubts += (1 - doubts) * _disagreement(text, classes, starts, dictionary)
    if len(dictionary):
        doubts[apply_corrections(text, starts, dictionary, cutter.splitter)[1] >= CUT] = 0
    return _CutText(text, starts, doubts, classes[codes[starts[:-1]]] == SPACE)


def _disagreement(
    text: str, classes: np.ndarray, starts: np.ndarray, dictionary: UserDictionary
) -> np.ndarray:
    """There is none in the words that the user prefers."""
    rates = disagreement(code_points(text), classes, starts)
    if dictionary.has_preferred:
        words = [text[a:b] for a, b in pairwise(starts.tolist())]
        rates[:-1][np.repeat(dictionary.prefers(words), np.diff(starts))] = 0
    return rates


def word_confidences(
    cutter: Cutter, text: str, dictionary: UserDictionary, at_grain: BaseCutter
) -> list[float]:
    """A word is as sure as the least sure gap in it or at its ends.

    The words are those of `at_grain`. A gap that the grain overrules counts as sure.
    """
    if not checked_text(text):
        return []
    _, starts, doubts, is_space = _cut(cutter, text, dictionary)
    if at_grain is not cutter:
        standard, starts = starts, at_grain.word_starts(text, dictionary)
        doubts[np.setxor1d(standard, starts)] = 0
        is_space = is_space[np.searchsorted(standard, starts[:-1], "right") - 1]
    worst = np.maximum(np.maximum.reduceat(doubts[:-1], starts[:-1]), doubts[starts[1:]])
    return (1 - worst[~is_space]).tolist()


def find_doubts(
    cutter: Cutter, texts: Iterable[str | Document], dictionary: UserDictionary, n: int
) -> list[Doubt]:
    """The texts are read once, and memory does not grow with them."""
    if isinstance(texts, str):
        raise InputError(f"Give a list of texts, such as [{texts[:20]!r}], not one string.")
    if not isinstance(n, int | np.integer) or n < 0:
        raise SettingsError(f"The number of doubts must be a whole number from 0, not {n!r}.")
    answered = spelling_keys(
        cutter.splitter.folding.encode(list(map("".join, dictionary.corrections)))
    )
    keys: np.ndarray = np.zeros(0, np.uint64)
    counts: np.ndarray = np.zeros(0)
    gains: np.ndarray = np.zeros(0)
    best: dict[int, Doubt] = {}
    top: np.ndarray = np.zeros(0, np.int64)
    for batch in batches(_lines(texts)):
        cut = _cut(cutter, batch, dictionary)
        spans, gain = _questions(cut)
        found = _keys(cutter, batch, spans)
        gain[np.isin(found, answered)] = 0
        if len(keys) > max(_MOST_STRINGS, 4 * _CANDIDATES * n):
            kept = np.union1d(top, np.argsort(gains)[len(gains) // 2 :])
            keys, counts, gains = keys[kept], counts[kept], gains[kept]
        keys, rows = np.unique(np.append(keys, found), return_inverse=True)
        counts = np.bincount(rows, np.append(counts, np.ones(len(found))))
        gains = np.bincount(rows, np.append(gains, gain))
        top = np.argsort(-gains, kind="stable")[: _CANDIDATES * n]
        top = top[gains[top] > _NEGLIGIBLE]
        # Gains only grow, so a string that is new among the best occurs in this batch.
        best = {
            key: best.get(key) or _describe(cut, spans[found == key]) for key in keys[top].tolist()
        }
    ranked = zip(best.values(), counts[top], strict=True)
    return list(islice(_distinct(doubt._replace(count=int(count)) for doubt, count in ranked), n))


def _distinct(doubts: Iterable[Doubt]) -> Iterator[Doubt]:
    """Those that share no place with an earlier one, as far as the examples show."""
    asked: set[str] = set()
    touched: set[str] = set()  # the strings that overlap an earlier question in its example
    for doubt in doubts:
        first, last = doubt.start, doubt.start + len(doubt.text)
        around = {
            doubt.example[start:end]
            for start in range(last)
            for end in range(max(start, first) + 1, start + _LONGEST + 1)
        }
        if doubt.text not in touched and asked.isdisjoint(around):
            asked.add(doubt.text)
            touched |= around
            yield doubt


def _lines(texts: Iterable[str | Document]) -> Iterator[str]:
    for item in texts:
        yield from checked_text(item.text if isinstance(item, Document) else item).splitlines()


def _questions(cut: _CutText) -> tuple[np.ndarray, np.ndarray]:
    """The start and end of each string that could be asked about, and what its answer gains."""
    inner = cut.doubts**_SHARPNESS
    inner /= inner + (1 - cut.doubts) ** _SHARPNESS
    starts, at_start = cut.starts, inner[cut.starts]
    inner[starts] = 0
    inside = np.maximum.reduceat(inner[:-1], starts[:-1])
    is_hidden = np.logical_or.reduceat(_is_invisible(cut.text), starts[:-1])
    spaces = np.append(0, np.cumsum(cut.is_space | is_hidden))
    spans, gains = [], []
    for size in range(1, _MOST_TOKENS + 1):
        first = np.arange(len(starts) - size)
        lengths = starts[first + size] - starts[first]
        first = first[
            (lengths > 1) & (lengths <= _LONGEST) & (spaces[first + size] == spaces[first])
        ]
        between = [at_start[first + token] for token in range(1, size)]
        wrong = np.min(between, axis=0) if between else inside[first]
        ends = np.maximum(at_start[first], at_start[first + size])
        spans.append(np.stack([starts[first], starts[first + size]], axis=1))
        gains.append(wrong * (1 - ends) * max(size + 1, 3))  # the wrong and the missed words
    return np.concatenate(spans), np.concatenate(gains)


def _is_invisible(text: str) -> np.ndarray:
    """For each character, whether it is a control, a mark or a filler."""
    found = "".join(c for c in set(text) if c in _BLANKS or unicodedata.category(c) in _INVISIBLE)
    return np.isin(code_points(text), code_points(found))


def _keys(cutter: Cutter, text: str, spans: np.ndarray) -> np.ndarray:
    """A hash of each span, equal for all its spellings."""
    folding = cutter.splitter.folding
    places = folding(code_points(text)).places
    starts, ends = (np.searchsorted(places, spans) if len(places) else spans).T
    return spelling_keys(gather(folding.encode([text]).values, starts, ends - starts))


def _describe(cut: _CutText, spans: np.ndarray) -> Doubt:
    """A question from its occurrences in one batch: those that have its commonest cut."""

    def words_at(start: int, end: int) -> tuple[str, ...]:
        bounds = cut.starts[slice(*np.searchsorted(cut.starts, [start, end + 1]))].tolist()
        return tuple(cut.text[a:b] for a, b in pairwise(bounds))

    cuts = [words_at(start, end) for start, end in spans.tolist()]
    words = Counter(cuts).most_common(1)[0][0]
    text, starts = "".join(words), spans[[other == words for other in cuts], 0]
    doubts = cut.doubts[starts[:, None] + np.arange(len(text) + 1)]
    start = int(starts[np.argmin(doubts[:, 0] + doubts[:, -1])])  # where it surely is a string
    before = cut.text[max(start - _CONTEXT, 0) : start].rpartition("\n")[2].lstrip()
    after = cut.text[start + len(text) :][:_CONTEXT].partition("\n")[0].rstrip()
    others = _alternatives(words, doubts.mean(axis=0))
    return Doubt(text, words, others, 0, before + text + after, len(before))


def _alternatives(words: tuple[str, ...], doubts: np.ndarray) -> list[tuple[str, ...]]:
    """The likeliest cuts that differ at a few gaps. One word is always among them."""
    text, cuts = "".join(words), set(np.cumsum(list(map(len, words)))[:-1].tolist())
    odds = doubts / (1 - doubts).clip(0.5)
    gaps = [gap for gap in np.argsort(-doubts)[:4].tolist() if 0 < gap < len(text) and doubts[gap]]
    changes = [set(some) for size in (1, 2, 3) for some in combinations(gaps, size)]
    changes.sort(key=lambda some: -odds[list(some)].prod())
    changes = changes[:ALTERNATIVES]
    if cuts and cuts not in changes:
        changes[ALTERNATIVES - 1 :] = [cuts]
    return [
        tuple(text[a:b] for a, b in pairwise([0, *sorted(cuts ^ some), len(text)]))
        for some in changes
    ]
