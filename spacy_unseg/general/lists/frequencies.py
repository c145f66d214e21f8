"""Frequencies for a user dictionary of jieba, which reads them as counts in its own dictionary."""

import re
from collections.abc import Mapping

from .files import JIEBA, read_package_file

_JOINABLE = re.compile("[\u4e00-\u9fd5a-zA-Z0-9+#&._%-]+")  # jieba cuts at any other character


def jieba_frequencies(counts: Mapping[str, int]) -> dict[str, int]:
    """A frequency for each word that jieba can keep whole, in the order of `counts`.

    A word that jieba has keeps its frequency, so that its rivals fare as before. A new word gets
    its count. Either is raised as far as it takes to beat the word's likeliest split.
    """
    entries = map(str.split, read_package_file(JIEBA).decode().splitlines())
    known = {word: int(frequency) for word, frequency, *_ in entries}
    total = sum(known.values())
    words = list(filter(_JOINABLE.fullmatch, counts))
    for word in sorted(words, key=len):  # a longer word may split into the shorter ones
        least = int(_likeliest_split(word, known, total) * total) + 1
        known[word] = max(known.get(word) or counts[word], least)
    return {word: known[word] for word in words}


def _likeliest_split(word: str, known: Mapping[str, int], total: int) -> float:
    """Its probability under jieba's unigram model, in which an unknown character counts once."""
    best = [1.0]
    for end in range(1, len(word) + 1):
        starts = range(end == len(word), end)
        paths = (best[at] * known.get(word[at:end], at == end - 1) / total for at in starts)
        best.append(max(paths, default=0.0))
    return best[-1]
