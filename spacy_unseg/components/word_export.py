"""The learned words for other tools: without phrases, and in the form that jieba reads."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..general import NAME
from ..general.base import load_base
from ..general.tagger import default_tagger
from ..models.tagger.labels import nearest_tag
from ..text.lexical.stop_words import stop_words
from ..tokenizers.cutters.lexicon import LearnedWord

_FUNCTION_TAGS = frozenset("c d p u y".split())


def without_phrases(tokenizer: Any, words: Sequence[LearnedWord]) -> list[LearnedWord]:
    """Leave out what grammar puts together, such as 想问问. Compounds such as 麻辣香锅 stay.

    A pipeline from raw text takes every string for one word, so the general base cuts for it.
    """
    cutter = load_base(NAME) if tokenizer.lexicon.is_token.all() else tokenizer.learned
    lines = cutter.cut_lines([word.text for word in words], tokenizer.dictionary).split("\n")
    cuts = {
        word: parts for word, line in zip(words, lines, strict=False) if (parts := line.split())[1:]
    }
    if not cuts:
        return list(words)
    tagger = default_tagger()
    ids = tagger.tag_words([part for parts in cuts.values() for part in (*parts, "\n")])
    tags = (tagger.tags[i] for i in ids.tolist())
    phrases = {
        word
        for word, parts in cuts.items()
        if _is_phrase(parts, list(islice(tags, len(parts) + 1))[:-1])
    }
    return [word for word in words if word not in phrases]


def _is_phrase(parts: list[str], tags: list[str]) -> bool:
    has_function_word = parts[0] in stop_words() or not _FUNCTION_TAGS.isdisjoint(tags)  # 有点腻
    is_quantity_or_place = "q" in tags[:-1] or tags[0] == "m" or tags[-1] == "f"  # 一颗星, 网站上
    ends_in_predicate = len(parts[-1]) == 1 and tags[-1] in ("v", "a")  # 时间长
    has_only_verbs = len(parts[0]) == 1 and set(tags) == {"v"}  # 想问问
    return has_function_word or is_quantity_or_place or ends_in_predicate or has_only_verbs


def jieba_tag(tag: str) -> str:
    """jieba takes only a to z for a tag, and anything else for a part of the word."""
    if re.fullmatch("[a-z]+", tag):
        return tag
    return nearest_tag(tag, default_tagger().tags) or re.sub("[^a-z]", "", tag.lower())
