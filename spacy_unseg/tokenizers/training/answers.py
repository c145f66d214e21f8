"""Training a lattice further on the user's answers, so that it cuts other strings their way too."""

from collections.abc import Sequence
from dataclasses import replace

from ...models.lattice.trainer import Part, Schedule, train_weights_only
from ...text.user.corrections import Answer, Corrections
from ..cutters.cutter import Cutter
from ..cutters.lattice import LatticeCutter
from .labelling import with_rules

# A few answers, or answers that all go one way, would move the cuts of unrelated words.
_LEAST_NEW = 20
_LEAST_SHARE = 0.15  # of the answers that are one word, and of those that are several
_RATE, _ENOUGH = 0.03, 50  # tuned on development text. Fewer answers have a lower rate.
_REPLAYED = 1000  # earlier answers in a round, so that its cost does not grow with every round


def learn_answers(cutter: Cutter, corrections: Corrections, new: Sequence[Answer]) -> Cutter:
    """`new` are those of the corrections that the cutter has not been given before."""
    if not isinstance(cutter, LatticeCutter) or len(new) < _LEAST_NEW:
        return cutter
    answers = list(dict.fromkeys([*corrections.latest(len(new) + _REPLAYED), *new]))
    whole = sum(len(answer) == 1 for answer in answers)
    if min(whole, len(answers) - whole) < _LEAST_SHARE * len(answers):
        return cutter
    schedule = Schedule(rate=_RATE * min(len(answers) / _ENOUGH, 1))
    part = Part(with_rules(cutter.reader, answers))
    return replace(cutter, model=train_weights_only(cutter.model, part, schedule))
