"""Training a lattice further on the user's answers, so that it cuts other strings their way too."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ...models.lattice.trainer import Part, Schedule, train_weights_only
from ..cutters.cutter import Cutter
from ..cutters.lattice import LatticeCutter
from .lattice import with_rules

# A few answers, or answers that all go one way, would move the cuts of unrelated words.
_LEAST_NEW = 20
_LEAST_SHARE = 0.15  # of the answers that are one word, and of those that are several
_RATE, _ENOUGH = 0.03, 50  # tuned on development text. Fewer answers have a lower rate.


def learn_answers(
    cutter: Cutter, answers: Sequence[tuple[str, ...]], earlier: Collection[tuple[str, ...]]
) -> Cutter:
    """`answers` are all so far, and `earlier` those that the cutter has been given before."""
    whole = sum(len(answer) == 1 for answer in answers)
    if (
        not isinstance(cutter, LatticeCutter)
        or len(set(answers).difference(earlier)) < _LEAST_NEW
        or min(whole, len(answers) - whole) < _LEAST_SHARE * len(answers)
    ):
        return cutter
    schedule = Schedule(rate=_RATE * min(len(answers) / _ENOUGH, 1))
    part = Part(with_rules(cutter.reader, answers))
    return replace(cutter, model=train_weights_only(cutter.model, part, schedule))
