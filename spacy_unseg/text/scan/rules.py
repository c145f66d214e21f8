"""Closed-class rules: patterns that say where function words and numbers begin and end.

The syntax is described at the top of the default file, closed_class.txt.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib.resources import files
from itertools import chain, product
from math import prod
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...kernels.jit import kernel, loop
from ...kernels.ragged import from_lists
from ...kernels.trie import NOWHERE, ROOT, build_trie, entry, step
from .characters import character_classes, code_points
from .folding import Folding
from .known import LONGEST_RUN, REACH, KnownWords, gives_way
from .units import (
    ADDRESS,
    APART,
    BLANK,
    CUT,
    FREE,
    JOIN,
    LOOSE,
    NOTHING_FORCED,
    NUMBER,
    SHORT,
    YEAR,
    Units,
    scan,
)

_MARKS = {"~": FREE, ":": LOOSE, "^": APART, "|": CUT, "+": JOIN}
_UNMARKED = -1
_BUILT_IN = {
    "number": [NUMBER, SHORT, YEAR],
    "short": [SHORT],
    "year": [YEAR],
    "address": [ADDRESS],
}
_DEFINITION = re.compile(r"(\w+)\s*=\s*(.*)")
_ITEM = re.compile(r"\{(\w+)\}|(\S)")
_MAX_PATTERNS = 500_000
LONGEST_RULE = 16  # units
GAP_BITS = 3
GAP_MASK = 2**GAP_BITS - 1

Patterns = dict[tuple[int, ...], list[int]]


class Rules(NamedTuple):
    """Patterns in a trie, and for each the ranks of its gaps, the outer two included.

    A rank is the rule's line number above the bits of the gap, so the largest wins.
    """

    trie: np.ndarray
    ranks: np.ndarray  # pattern i has ranks[offsets[i]:offsets[i + 1]]
    offsets: np.ndarray
    is_word: np.ndarray  # bool, by pattern: of two such that overlap, only the first holds
    binding: np.ndarray  # bool, by line: whether the model must obey it, or only sees it


def default_rules() -> str:
    """The text of the rules that come with the package."""
    return files(__package__).joinpath("closed_class.txt").read_text("utf-8")


def without_words(rules: str) -> str:
    """The default rules without the lines that list whole words, which are modern ones."""
    return re.sub(r"(?m)^\w\w+( \w\w+)*$", "", rules)


def for_numbers(rules: str) -> str:
    """Of the default rules, the classes and the section on numbers. Other rules stay whole."""
    before, heading, numbers = rules.partition("# Numbers, ordinals and dates")
    if rules != default_rules():
        return rules
    return "\n".join([*filter(_DEFINITION.fullmatch, before.split("\n")), heading + numbers])


def compile_rules(
    text: str, folding: Folding, source: str = "the rules", compounds: Sequence[str] = ()
) -> Rules:
    """Expand a rule file's classes and enter its patterns in a trie.

    `compounds` are learned words with a sign inside. They follow as one more line.
    """
    classes, lines = dict(_BUILT_IN), text.split("\n")
    patterns: Patterns = {}
    words: Patterns = {}
    symbol = cache(lambda character: _symbol(character, folding))
    for number, line in enumerate(lines, 1):
        line = line.partition("#")[0].strip()
        try:
            if definition := _DEFINITION.fullmatch(line):
                members, marks = _parse(definition[2], classes, symbol)
                if not members or max(marks) != _UNMARKED:
                    raise ValueError("a class is a list of characters and classes, without marks")
                classes[definition[1]] = list(dict.fromkeys(chain.from_iterable(members)))
                continue
            for rule in line.split():
                places, marks = _parse(rule, classes, symbol)
                if len(places) > 1 and max(marks) == _UNMARKED:
                    _enter(words, places, _whole(places), number)
                else:
                    _enter(patterns, places, marks, number)
        except ValueError as error:
            raise InputError(f"{source}, line {number}: {error}.") from None
    for compound in compounds:
        places = [classes["number"] if s == NUMBER else [s] for s in _symbols(compound, folding)]
        if 1 < len(places) <= LONGEST_RULE and len(patterns) < _MAX_PATTERNS // 2:
            _enter(words, places, _whole(places), len(lines) + 1)
    for string, ranks in words.items():
        patterns[string] = list(map(max, patterns.get(string, ranks), ranks))
    return Rules(
        build_trie(from_lists(list(patterns))),
        *from_lists(list(patterns.values())),
        np.fromiter(map(words.__contains__, patterns), np.bool_, len(patterns)),
        np.ones(len(lines) + 2, np.bool_),
    )


def _whole(places: list[list[int]]) -> list[int]:
    return [CUT, *[JOIN] * (len(places) - 1), CUT]


def _parse(
    rule: str, classes: dict[str, list[int]], symbol: Callable[[str], int]
) -> tuple[list[list[int]], list[int]]:
    """The symbols allowed at each place of a rule, and the marks around the places."""
    places, marks = [], [_UNMARKED]
    for name, character in _ITEM.findall(rule):
        if character in _MARKS:
            marks[-1] = _MARKS[character]
            continue
        if name and name not in classes:
            raise ValueError(f"the class {{{name}}} is not defined above")
        places.append(classes[name] if name else [symbol(character)])
        marks.append(_UNMARKED)
    return places, marks


def _symbols(text: str, folding: Folding) -> list[int]:
    codes = folding(code_points(text)).codes
    return scan(codes, character_classes(), 1, NOTHING_FORCED).symbols.tolist()


def _symbol(character: str, folding: Folding) -> int:
    symbol = _symbols(character, folding)[0]
    if symbol == NUMBER or character in "{}":
        raise ValueError(f"{character!r} can't be matched; write a class, such as {{number}}")
    return symbol


def _enter(
    patterns: Patterns,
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
    ranked = [mark if mark == _UNMARKED else number << GAP_BITS | mark for mark in marks]
    strings: Iterable[tuple[int, ...]] = product(*places)
    for string in strings:
        earlier = patterns.get(string)
        patterns[string] = list(map(max, earlier, ranked)) if earlier else ranked


@kernel
def rank_gaps(rules: Rules, known: KnownWords, units: Units) -> np.ndarray:
    """int32: the rank of each gap, or 0 where no rule marks it."""
    ranks = np.zeros(len(units.gaps), np.int32)
    _match(rules, units, ranks)
    if len(known.costs):
        _give_way(known, units.symbols, ranks, np.empty((2, LONGEST_RUN + 2 * REACH + 1)))
    return ranks


@loop
def _match(rules: Rules, units: Units, ranks: np.ndarray) -> None:
    symbols, n = units.symbols, len(units.symbols)
    word_start = word_end = 0
    for start in range(n):
        node = ROOT
        for last in range(start, n):
            short = symbols[last] == NUMBER and units.starts[last + 1] - units.starts[last] <= 2
            node = step(rules.trie, node, SHORT if short else symbols[last])
            if node == NOWHERE:
                break
            pattern = entry(rules.trie, node)
            if pattern < 0 or (rules.is_word[pattern] and word_start < start < word_end):
                continue
            if rules.is_word[pattern]:
                word_start, word_end = start, last + 1
            shift = rules.offsets[pattern] - start
            for gap in range(start, last + 2):
                ranks[gap] = max(ranks[gap], rules.ranks[shift + gap])
    ranks[0] = ranks[n] = 0
    for i in range(n):
        if symbols[i] == BLANK:
            ranks[i] = ranks[i + 1] = 0


@loop
def _give_way(known: KnownWords, symbols: np.ndarray, ranks: np.ndarray, paths: np.ndarray) -> None:
    """Take the marks off each short joined run that a neighbouring word reaches into."""
    start = 0
    while start < len(symbols):
        end = start + 1
        while ranks[end] & GAP_MASK == JOIN:
            end += 1
        if 1 < end - start <= LONGEST_RUN and gives_way(known, symbols, start, end, paths):
            for gap in range(start, end + 1):
                ranks[gap] = 0
        start = end
