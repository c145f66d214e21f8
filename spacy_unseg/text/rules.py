"""Closed-class rules: patterns that say where function words and numbers begin and end.

The syntax is described at the top of the default file, closed_class.txt.
"""

import re
from collections.abc import Iterable
from importlib.resources import files
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..kernels.jit import loop
from ..kernels.ragged import from_lists
from ..kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from .characters import character_classes, code_points
from .units import ADDRESS, APART, BLANK, CUT, FREE, JOIN, LOOSE, NUMBER, YEAR, Units, scan

_MARKS = {"~": FREE, ":": LOOSE, "^": APART, "|": CUT, "+": JOIN}
_UNMARKED = -1
_BUILT_IN = {"number": [NUMBER, YEAR], "year": [YEAR], "address": [ADDRESS]}
_DEFINITION = re.compile(r"(\w+)\s*=\s*(.*)")
_ITEM = re.compile(r"\{(\w+)\}|(\S)")
_MAX_PATTERNS = 500_000
LONGEST_RULE = 16  # units
_GAP_BITS = 3


class Rules(NamedTuple):
    """Patterns in a trie, and for each the marks of its gaps, the outer two included.

    A mark is the rule's line number above the bits of the gap, so the largest wins.
    """

    trie: np.ndarray
    marks: np.ndarray  # pattern i has marks[offsets[i]:offsets[i + 1]]
    offsets: np.ndarray


def default_rules() -> str:
    """The text of the rules that come with the package."""
    return files(__package__).joinpath("closed_class.txt").read_text("utf-8")


def compile_rules(text: str, source: str = "the rules") -> Rules:
    """Expand a rule file's classes and enter its patterns in a trie."""
    classes = dict(_BUILT_IN)
    patterns: dict[tuple[int, ...], list[int]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip()
        try:
            if definition := _DEFINITION.fullmatch(line):
                members, marks = _parse(definition[2], classes)
                if not members or max(marks) != _UNMARKED:
                    raise ValueError("a class is a list of characters and classes, without marks")
                classes[definition[1]] = [symbol for choices in members for symbol in choices]
                continue
            for rule in line.split():
                _enter(patterns, *_parse(rule, classes), number)
        except ValueError as error:
            raise InputError(f"{source}, line {number}: {error}.") from None
    return Rules(build_trie(from_lists(list(patterns))), *from_lists(list(patterns.values())))


def _parse(rule: str, classes: dict[str, list[int]]) -> tuple[list[list[int]], list[int]]:
    """The symbols allowed at each place of a rule, and the marks around the places."""
    places, marks = [], [_UNMARKED]
    for name, character in _ITEM.findall(rule):
        if character in _MARKS:
            marks[-1] = _MARKS[character]
            continue
        if name and name not in classes:
            raise ValueError(f"the class {{{name}}} is not defined above")
        places.append(classes[name] if name else [_symbol(character)])
        marks.append(_UNMARKED)
    return places, marks


def _symbol(character: str) -> int:
    symbol = int(scan(code_points(character), character_classes(), True).symbols[0])
    if symbol == NUMBER or character in "{}":
        raise ValueError(f"{character!r} can't be matched; write a class, such as {{number}}")
    return symbol


def _enter(
    patterns: dict[tuple[int, ...], list[int]],
    places: list[list[int]],
    marks: list[int],
    number: int,
) -> None:
    if not places or max(marks) == _UNMARKED:
        raise ValueError(f"a rule needs a character and one of the marks {' '.join(_MARKS)}")
    if JOIN in (marks[0], marks[-1]):
        raise ValueError("+ must stand between the two things that it joins")
    if len(places) > LONGEST_RULE:
        raise ValueError(f"a rule can be at most {LONGEST_RULE} characters long")
    if len(patterns) + prod(map(len, places)) > _MAX_PATTERNS:
        raise ValueError(f"the rules stand for more than {_MAX_PATTERNS:,} strings")
    ranked = [mark if mark == _UNMARKED else number << _GAP_BITS | mark for mark in marks]
    strings: Iterable[tuple[int, ...]] = product(*places)
    for string in strings:
        earlier = patterns.get(string)
        patterns[string] = list(map(max, earlier, ranked)) if earlier else ranked


@loop
def apply_rules(rules: Rules, units: Units, ranks: np.ndarray) -> None:
    """Mark the gaps of `units`. `ranks` is zeroed scratch space, one int32 a gap."""
    symbols, n = units.symbols, len(units.symbols)
    for start in range(n):
        node = ROOT
        for end in range(start, n):
            node = step(rules.trie, node, symbols[end])
            if node == NOWHERE:
                break
            pattern = entry(rules.trie, node)
            if pattern >= 0:
                shift = rules.offsets[pattern] - start
                for gap in range(start, end + 2):
                    ranks[gap] = max(ranks[gap], rules.marks[shift + gap])
    for gap in range(1, n):
        if ranks[gap] > 0 and symbols[gap - 1] != BLANK and symbols[gap] != BLANK:
            units.gaps[gap] = ranks[gap] & (2**_GAP_BITS - 1)
