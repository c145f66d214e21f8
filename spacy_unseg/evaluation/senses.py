"""The measures of SemEval-2010 task 14 (Manandhar et al. 2010), for induced senses."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from math import comb, log
from random import Random
from typing import NamedTuple

FOLDS = 5


class Occurrence(NamedTuple):
    target: str
    gold: Hashable
    predicted: Hashable | None  # None where no sense was given, which is never right
    scored_in: Collection[int] | None = None  # of the splits 1 to 5; by default, a random one


class SenseScores(NamedTuple):
    """`senses` is the mean number that the occurrences of a target got. The rest are 0 to 1."""

    accuracy: float
    v_measure: float
    paired_f: float
    senses: float


def score_senses(occurrences: Iterable[Occurrence]) -> SenseScores | None:
    """Each target is scored by itself and weighs as its occurrences do. None if there are none."""
    targets = defaultdict(list)
    for occurrence in occurrences:
        targets[occurrence.target].append(occurrence)
    if not targets:
        return None
    right = scored = total = senses = 0
    v_sum = f_sum = 0.0
    for group in targets.values():
        outcomes = mapped_outcomes(group)
        right, scored = right + sum(outcomes), scored + len(outcomes)
        gold, predicted = [o.gold for o in group], [o.predicted for o in group]
        v_sum += len(group) * v_measure(gold, predicted)
        f_sum += len(group) * paired_f(gold, predicted)
        total += len(group)
        senses += len(set(predicted) - {None})
    return SenseScores(right / max(scored, 1), v_sum / total, f_sum / total, senses / len(targets))


def mapped_outcomes(occurrences: Sequence[Occurrence]) -> list[bool]:
    """Whether each scored occurrence of one target is right, split after split.

    A sense stands for its commonest gold sense among the occurrences that the split does not
    score. One that has none there stands for the commonest of all.
    """
    turns = [n % FOLDS + 1 for n in range(len(occurrences))]
    Random(0).shuffle(turns)
    outcomes = []
    for split in range(1, FOLDS + 1):
        scored, overall = [], Counter[Hashable]()
        votes: dict[Hashable, Counter[Hashable]] = defaultdict(Counter)
        for turn, (_, gold, predicted, scored_in) in zip(turns, occurrences, strict=True):
            if split in ((turn,) if scored_in is None else scored_in):
                scored.append((gold, predicted))
            else:
                votes[predicted][gold] += 1
                overall[gold] += 1
        for gold, predicted in scored:
            commonest = [sense for sense, _ in (votes[predicted] or overall).most_common(1)]
            outcomes.append(predicted is not None and commonest == [gold])
    return outcomes


def v_measure(gold: Sequence[Hashable], predicted: Sequence[Hashable]) -> float:
    """The harmonic mean of homogeneity and completeness (Rosenberg and Hirschberg 2007)."""
    apart = _entropy(gold) + _entropy(predicted)
    together = _entropy(list(zip(gold, predicted, strict=True)))
    return max(2 * (apart - together) / apart, 0.0) if apart else 1.0


def paired_f(gold: Sequence[Hashable], predicted: Sequence[Hashable]) -> float:
    """The F1 of the pairs of occurrences that share a sense (Artiles et al. 2009)."""
    apart = _pairs(gold) + _pairs(predicted)
    return 2 * _pairs(zip(gold, predicted, strict=True)) / apart if apart else 1.0


def _entropy(labels: Sequence[Hashable]) -> float:
    return -sum(n / len(labels) * log(n / len(labels)) for n in Counter(labels).values())


def _pairs(labels: Iterable[Hashable]) -> int:
    return sum(comb(n, 2) for n in Counter(labels).values())
