"""One tag for each learned word, and the kinds of words that a list can be limited to."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from spacy.language import Language

from ..errors import SettingsError
from ..general.tagger import default_tagger
from ..models.tagger.labels import nearest_tag
from ..models.tagger.model import Tagger
from ..tokenizers.cutters.lexicon import LearnedWord
from .tagger import PartOfSpeechTagger

_KINDS = {"people": ["nr"], "places": ["ns"], "nouns": ["n", "nr", "ns", "nt", "nz"]}


def own_tagger(nlp: Language) -> Tagger | None:
    pipes = (pipe for _, pipe in nlp.pipeline if isinstance(pipe, PartOfSpeechTagger))
    return next((pipe.learned for pipe in pipes), None)


def usual_tags(nlp: Language, words: Sequence[LearnedWord]) -> list[str]:
    """A word's tag in the user dictionary, or else in the corpus, or else in its example."""
    tagger = own_tagger(nlp) or default_tagger()
    tokenizer: Any = nlp.tokenizer
    texts = [word.text for word in words]
    ids = tagger.usual_ids(texts)
    unread = np.flatnonzero(ids < 0)
    ids[unread] = _in_examples(tagger, tokenizer, [words[i] for i in unread.tolist()])
    given = tokenizer.dictionary.tags_of(texts)
    return [tag or tagger.tags[i] for tag, i in zip(given, ids.tolist(), strict=True)]


def _in_examples(tagger: Tagger, tokenizer: Any, words: Sequence[LearnedWord]) -> list[int]:
    """The word stays whole, as the tokenizer would cut a phrase."""
    sides = [" ".join(side.split()) for w in words for side in w.example.partition(w.text)[::2]]
    cutter, dictionary = tokenizer.learned.without_encoder(), tokenizer.dictionary
    lines = cutter.cut_lines(sides, dictionary).split("\n")
    onward = [word.text + after for word, after in zip(words, sides[1::2], strict=True)]
    inner = cutter.cut_lines(onward, dictionary).split("\n")
    contexts = [(a.split(), b.split()) for a, b in zip(lines[::2], lines[1::2], strict=False)]
    whole = _tags_between(tagger, contexts, [[word.text] for word in words])
    parts = _tags_between(tagger, contexts, list(map(_covering, words, inner)))
    return [_of_phrase(tagger, ids[0], own) for ids, own in zip(whole, parts, strict=True)]


def _covering(word: LearnedWord, line: str) -> list[str]:
    """The first words of a cut line, as far as they hold this one."""
    parts = line.split()
    return parts[: 1 + sum(end < len(word.text) for end in accumulate(map(len, parts)))]


def _tags_between(
    tagger: Tagger, contexts: list[tuple[list[str], list[str]]], middles: list[list[str]]
) -> list[list[int]]:
    tokens: list[str] = []
    places = []
    for (before, after), middle in zip(contexts, middles, strict=False):
        places.append(slice(len(tokens) + len(before), len(tokens) + len(before) + len(middle)))
        tokens += [*before, *middle, *after, "\n"]
    ids = tagger.tag_words(tokens).tolist()
    return [ids[place] for place in places]


def _of_phrase(tagger: Tagger, whole: int, parts: list[int]) -> int:
    """A phrase is a name only if it is made of nouns, of which one is a name."""
    kinds = {tagger.pos[part] for part in parts}
    if tagger.pos[whole] != "PROPN" or ("PROPN" in kinds and kinds <= {"PROPN", "NOUN"}):
        return whole
    return next((part for part in reversed(parts) if tagger.pos[part] != "PROPN"), whole)


def tags_by_kind(nlp: Language) -> dict[str, list[str]]:
    """The pipeline's tags for people, places and nouns, with the user's finer tags and synonyms."""
    own, known = _tag_set(nlp)
    found = {
        kind: [tag for tag in known if nearest_tag(tag, own) in tags]
        for kind, tags in _KINDS.items()
    }
    return {kind: tags for kind, tags in found.items() if tags}


def chosen_tags(nlp: Language, names: Sequence[str]) -> set[str]:
    """Each name is a kind or a tag."""
    choices = tags_by_kind(nlp) | {tag: [tag] for tag in _tag_set(nlp)[1]}
    for name in names:
        if name not in choices:
            raise SettingsError(f"No word gets the tag {name!r}. Choose from {', '.join(choices)}.")
    return {tag for name in names for tag in choices[name]}


def _tag_set(nlp: Language) -> tuple[Sequence[str], list[str]]:
    """The tagger's tags, and those together with the user dictionary's."""
    own = (own_tagger(nlp) or default_tagger()).tags
    tokenizer: Any = nlp.tokenizer
    return own, sorted({*own, *(tag for _, tag in tokenizer.dictionary.tags())})
