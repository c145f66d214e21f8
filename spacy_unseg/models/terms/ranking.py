"""Ranking the phrases of a domain as terms.

Termhood is the paper's (equation 7). The other factors are ours, tuned on half of the CSL
abstracts and by reading the lists of a novel, statutes, reviews and a textbook.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from ...kernels.table import look_up
from ...text.scan.characters import to_text
from .phrases.candidates import COUNT, DOCUMENTS, LEFT, RIGHT
from .phrases.classes import LISTED_CLASSES, NAME
from .phrases.statistics import Statistics, count_in_domains
from .phrases.text import BREAK, CHINESE
from .phrases.traits import GENERAL_SIZE, VERB_CUE, Traits, general_counts, members, tags_in
from .settings import TermSettings
from .terms import Candidates, Term

_SHORTLIST = 3  # phrases that are considered for each term wanted
_NOMINAL_SHARE = 0.05  # a phrase that occurs less often where nouns do is probably none
_UNLISTED_COUNT, _FULL_CONTRAST = 30, 200  # in general Chinese; the ratio above which all is equal
_MOST_CLUMPING = 2.0
_VOTE_PRIOR, _VOTE_PER_DOCUMENT = 0.3, 0.03  # votes that a phrase gets for merely occurring


def rank_terms(
    found: Candidates,
    votes: np.ndarray,
    statistics: Statistics,
    traits: Traits,
    settings: TermSettings,
) -> list[Term]:
    """`votes` says how often, and how high, each phrase is among a document's keywords."""
    rows, is_paper = found.census.rows, settings.ranking == "ratio"
    scores = _termhood(found, statistics, settings)
    if not is_paper:
        scores *= votes + _VOTE_PRIOR + _VOTE_PER_DOCUMENT * rows[:, DOCUMENTS]
        scores *= _evidence(found) * _nounhood(found, traits)
        scores *= _form(found, traits)
    ranked = np.flatnonzero((scores > 0) & (np.diff(found.places)[:, 0] > 1))
    ranked = ranked[np.argsort(-scores[ranked], kind="stable")][: _SHORTLIST * settings.max_terms]
    texts = (to_text(found.spelling[start:end]) for start, end in found.places[ranked].tolist())
    terms = list(map(Term, texts, scores[ranked].tolist(), *rows[ranked, :2].T.tolist()))
    if not is_paper:
        is_phrase = (found.firsts.end - found.firsts.first)[ranked] > 1
        phrases = {term.text for term, flag in zip(terms, is_phrase, strict=True) if flag}
        terms = list(_without_repeats(_without_tails(terms, found), phrases))
    return terms[: settings.max_terms]


def _termhood(found: Candidates, statistics: Statistics, settings: TermSettings) -> np.ndarray:
    """Equation 7, or by default its log, scaled to about 1 for a phrase that occurs nowhere else.

    A term must then stand out among the domains too, or a background would bring out what they
    have in common. What is no term scores 0 or less.
    """
    census, sizes = found.census, statistics.sizes
    count = census.rows[:, COUNT].astype(np.float64)
    known = look_up(statistics.table, census.keys, 1)

    def ratio(counts: np.ndarray, total: int) -> np.ndarray:
        p1 = np.maximum(counts, count) / total
        return (count + settings.alpha2 * p1) / (census.words + settings.alpha2) / p1

    in_corpus = statistics.rows[known, COUNT]
    if settings.ranking == "ratio":
        return ratio(in_corpus, sizes[-1])
    termhood = np.ones(len(count))
    for counts, total in (
        (in_corpus, sizes[-1]),
        (count_in_domains(statistics, known), sizes[:-1].sum()),
    ):
        if total > census.words:
            contrast = np.log(ratio(counts, total)) / np.log(total / census.words)
            termhood = np.minimum(termhood, contrast)
    return termhood


def _evidence(found: Candidates) -> np.ndarray:
    """High for a phrase that occurs often, freely, and in bursts."""
    rows = found.census.rows
    count, documents = rows[:, COUNT], rows[:, DOCUMENTS]
    free = rows[:, [LEFT, RIGHT]].min(axis=1)
    bursts = np.sqrt(count / documents) * found.clumping.clip(max=_MOST_CLUMPING)
    return np.log(free) * np.log1p(documents) * (free / count) * bursts


def _form(found: Candidates, traits: Traits) -> np.ndarray:
    """High for a phrase that looks like a term, and is rare in general Chinese.

    Most short words are everyday ones, so a short word must be rare there to make up for it.
    """
    if not len(traits.general):
        return found.shapes
    contrast = _general_contrast(found, traits)
    is_word = found.firsts.end - found.firsts.first == 1
    is_word &= found.passage.words.kinds[found.firsts.first] == CHINESE
    shapes = np.maximum(found.shapes, is_word * contrast**3)
    return shapes * found.fitness * contrast


def _nounhood(found: Candidates, traits: Traits) -> np.ndarray:
    """From 0 to 1, by the words that come before the phrase."""
    nominal, verbal = found.cues[:, 0] + 1, found.cues[:, 1]
    is_name = LISTED_CLASSES[tags_in(look_up(traits.table, found.census.keys, 1))] == NAME
    enough = np.minimum(nominal / (_NOMINAL_SHARE * found.census.rows[:, COUNT]), 1)
    return np.where(is_name, 1, enough) * nominal / (nominal + verbal)


def _general_contrast(found: Candidates, traits: Traits) -> np.ndarray:
    """From nearly 0 for a word that is no commoner than in general Chinese, to 1."""
    census = found.census
    general = general_counts(look_up(traits.table, census.keys, 1)) + _UNLISTED_COUNT
    ratio = census.rows[:, COUNT] / census.words / (general / GENERAL_SIZE)
    return np.log(ratio.clip(1.01, _FULL_CONTRAST)) / np.log(_FULL_CONTRAST)


def _without_tails(terms: list[Term], found: Candidates) -> Iterator[Term]:
    """Drop the likes of 宝玉道: a commoner term, and a character that often begins a predicate."""
    words = found.passage.words
    begins = np.roll((words.kinds == BREAK) | members(words.traits, VERB_CUE), 1)
    lone = words.starts[:-1][begins & (np.diff(words.starts) == 1)]
    predicates = Counter(to_text(found.spelling[lone]))
    counts = {term.text: term.occurrences for term in terms}
    for term in terms:
        text, count = term.text, term.occurrences
        if counts.get(text[:-1], 0) <= count or 2 * predicates[text[-1]] < count:
            yield term


def _without_repeats(terms: Iterable[Term], phrases: set[str]) -> Iterator[Term]:
    """Of two nested terms, drop the worse if the longer has half the shorter's occurrences.

    The longer must be one of the `phrases`, as what is inside a single word is never counted.
    """
    kept: dict[str, int] = {}
    inside: dict[str, int] = {}  # the most occurrences of any kept term that holds this string
    for term in terms:
        text, count = term.text.lower(), term.occurrences
        length = len(text) if term.text in phrases else 0
        parts = [text[i:j] for i in range(length) for j in range(i + 2, length + 1)]
        if 2 * inside.get(text, 0) >= count or any(
            2 * count >= kept[p] for p in parts if p in kept
        ):
            continue
        kept[text] = count
        inside.update({part: max(count, inside.get(part, 0)) for part in parts})
        yield term
