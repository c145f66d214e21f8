"""Text to units with marked gaps: all that is known before a model is asked."""

from functools import cache

import numpy as np

from ..kernels.jit import kernel
from .characters import character_classes, code_points
from .rules import Rules, apply_rules, compile_rules, default_rules
from .units import Units, scan


class Splitter:
    """Finds the units of a text and applies closed-class rules to their gaps.

    `rules` is the text of a rule file, and `source` its name in errors.
    """

    def __init__(self, rules: str = "", *, atoms: bool = True, source: str = "the rules") -> None:
        self.rules = rules
        self.atoms = atoms
        self.classes = character_classes()
        self.compiled = compile_rules(rules, source)

    def __call__(self, text: str) -> Units:
        return self.split(code_points(text))

    def split(self, codes: np.ndarray) -> Units:
        """The units of a text that is given as code points."""
        return split_units(codes, self.classes, self.atoms, self.compiled)


@cache
def default_splitter() -> Splitter:
    """For a component behind a tokenizer that has no rules to share."""
    return Splitter(default_rules())


@kernel
def split_units(codes: np.ndarray, classes: np.ndarray, atoms: bool, rules: Rules) -> Units:
    """`Splitter.split`, for other kernels to call."""
    units = scan(codes, classes, atoms)
    apply_rules(rules, units, np.zeros(len(units.gaps), np.int32))
    return units
