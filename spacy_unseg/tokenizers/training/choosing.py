"""Which sentences of a corpus will teach most, where a teacher can read only some of them.

A gap's doubt is the probability that the student is wrong there. Gaps between the same characters
are one question, which is worth the sum of their doubts. The sentences that answer most for their
length are taken, in rounds, and a question is worth less each time that it has been asked.
"""

import re
from collections.abc import Iterable

import numpy as np

from ...text.batches import as_lines, groups
from ...text.scan.characters import code_points
from ...text.splitter import no_entries
from ...text.user.matching import MODES
from ..cutters.cutter import Cutter
from .labelling import has_chinese

_LONGEST = 300  # characters. A longer sentence is cut after a comma, or else anywhere.
_SENTENCE = re.compile(
    rf"[^\n]{{20,{_LONGEST}}}?[。！？!?]+[”’」』）]*|[^\n]{{1,{_LONGEST}}}(?:$|[，；\s])|.{{1,{_LONGEST}}}",
    re.MULTILINE,
)
_POOL = 30  # times the budget. Of a larger corpus, the choice is made from a uniform sample.
_ROUNDS = 25
# Tuned on the agreement with the teacher on unread text
_POWER = 0.5  # of a doubt. The student is too sure of itself in a new field.
_LEFT = 0.3  # of a question's worth, after each answer
_OVERHEAD = 10  # characters that are added to a sentence's length


def sentences_of(texts: Iterable[str]) -> list[str]:
    """The distinct sentences that have Chinese, in order. A short one goes with the next."""
    found = (sentence.strip() for text in texts for sentence in _SENTENCE.findall(text))
    return list(filter(has_chinese, dict.fromkeys(found)))


def choose_at_random(sentences: list[str], budget: int, seed: int) -> list[str]:
    """Sentences of up to `budget` characters together, in their order."""
    order = np.random.default_rng(seed).permutation(len(sentences))
    return [sentences[n] for n in np.sort(_within(order, _lengths(sentences), budget))]


def choose_by_doubt(student: Cutter, sentences: list[str], budget: int, seed: int) -> list[str]:
    """Sentences of up to `budget` characters together, in their order."""
    sentences = choose_at_random(sentences, _POOL * budget, seed)
    lengths = _lengths(sentences)
    if lengths.sum() <= budget:
        return sentences
    owners, questions, doubts = _doubtful_gaps(student, sentences)
    worth = np.bincount(questions, doubts)
    is_chosen = np.zeros(len(sentences), np.bool_)
    for done in range(1, _ROUNDS + 1):
        values = np.bincount(owners, worth[questions] * doubts, len(sentences))
        order = np.argsort(-values / (lengths + _OVERHEAD), kind="stable")
        room = budget * done // _ROUNDS - lengths[is_chosen].sum()
        taken = _within(order[~is_chosen[order]], lengths, room)
        is_chosen[taken] = True
        np.multiply.at(worth, questions[np.isin(owners, taken)], _LEFT)
    return [sentences[n] for n in np.flatnonzero(is_chosen)]


def _lengths(sentences: list[str]) -> np.ndarray:
    return np.fromiter(map(len, sentences), np.int64, len(sentences))


def _within(order: np.ndarray, lengths: np.ndarray, budget: int) -> np.ndarray:
    order = order[lengths[order] <= budget]
    return order[np.cumsum(lengths[order]) <= budget]


def _doubtful_gaps(student: Cutter, sentences: list[str]) -> tuple[np.ndarray, ...]:
    """The sentence, the question and the doubt of each. A sentence has a question only once."""
    batches = map(as_lines, groups(sentences))
    chances = np.concatenate([student.cut_chances(b, no_entries(), MODES)[:-1] for b in batches])
    doubts = np.minimum(chances, 1 - chances) ** _POWER
    gaps, codes = np.flatnonzero(doubts > 0.01), code_points(as_lines(sentences)).astype(np.int64)
    owners = np.searchsorted(np.cumsum(_lengths(sentences) + 1), gaps, "right")
    questions = np.unique(codes[gaps - 1] << 32 | codes[gaps], return_inverse=True)[1]
    firsts = np.unique(owners << 32 | questions, return_index=True)[1]
    return owners[firsts], questions[firsts], doubts[gaps[firsts]]
