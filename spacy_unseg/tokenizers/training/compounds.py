"""Repeated words with a dot or hyphen inside, such as 列夫·托尔斯泰 and β-内酰胺.

Models never look across a sign. So each sign's occurrences are grouped by the characters beside
it, and a group's word reaches as far as most of them agree, to where the model cuts.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from ...text.batches import batches
from ...text.lexical.stop_words import stop_words

_HAN = "[\u3400-\u9fff]"
_ATOM = "[0-9A-Za-zΑ-ωＡ-Ｚａ-ｚ０-９]"
_SIGN = re.compile(
    rf"[·•・‧](?:(?<={_HAN}.)(?={_HAN}))|[-－](?:(?<={_ATOM}.)(?={_HAN})|(?<={_HAN}.)(?={_ATOM}))"
)
_CLAUSE = re.compile(r"\w*")
_REACH = 12  # characters read on each side
_LONGEST_SIDE = 6
_LEAST_CONTEXTS, _MOST_CONTEXTS = 3, 30
_AGREEMENT = 0.75
_MOST_WORDS = 20_000


def find_compounds(texts: Iterable[str], word_starts: Callable[[str], np.ndarray]) -> list[str]:
    found: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
    for batch in batches(texts):
        for sign in _SIGN.finditer(batch):
            at = sign.start()
            contexts = found[batch[at - 1 : at + 2]]
            if len(contexts) < _MOST_CONTEXTS:
                before = _clause(batch[max(at - _REACH, 0) : at][::-1])[::-1]
                contexts[before, _clause(batch[at + 1 : at + 1 + _REACH])] = None

    def words(text: str) -> list[str]:
        return [text[start:end] for start, end in pairwise(word_starts(text).tolist())]

    compounds: list[str] = []
    for key, contexts in found.items():
        if len(contexts) >= _LEAST_CONTEXTS and len(compounds) < _MOST_WORDS:
            left = _shared([words(before)[::-1] for before, _ in contexts], -1)
            right = _shared([words(after) for _, after in contexts], 1)
            if left and right and not (left.isdigit() and right.isdigit()):
                compounds.append(left + key[1] + right)
    return compounds


def _clause(text: str) -> str:
    return _CLAUSE.match(text)[0]  # type: ignore[index]


def _shared(sides: list[list[str]], direction: int) -> str:
    """The longest run of whole words that most sides have. Their words lead away from the sign."""
    votes: Counter[str] = Counter()
    for words in sides:
        for n, word in enumerate(words, 1):
            run = "".join(words[:n][::direction])
            if n > 1 and (word in stop_words() or len(run) > _LONGEST_SIDE):
                break
            votes[run] += 1
    texts = ["".join(words[::direction]) for words in sides]
    has = str.startswith if direction > 0 else str.endswith
    agreed = (
        run
        for run, cuts in votes.items()
        if 2 * cuts >= len(sides)
        and sum(has(text, run) for text in texts) > _AGREEMENT * len(sides)
    )
    return max(agreed, key=len, default="")
