"""Reading what `initialize` is given by name: a word list and rules."""

import warnings
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..errors import UnsegError, UnsegWarning
from ..files import ReadOptions, read_lines, read_word_list
from ..general import is_general
from ..models.segmenter.settings import SegmenterSettings
from ..text.lexical.word_list import WordList

if TYPE_CHECKING:
    from ..text.splitter import Splitter
    from ..tokenizers.cutters.cutter import Cutter


def read_lexicon(path: str | Path, options: ReadOptions) -> WordList:
    """The words of a file, or for "general" those of the built-in list."""
    from ..general.lists.sources import dictionary

    if is_general(path):
        return dictionary()
    return WordList.of(read_word_list(path, options))


def too_long_to_list(word_list: WordList, splitter: "Splitter") -> list[str]:
    """The words that a supervised model has no room for. They can be preferred words."""
    from ..models.lattice.vocabulary import LONGEST

    words = [word for word in word_list.words if len(word) > LONGEST]
    return list(compress(words, np.diff(splitter.spell(words).offsets) > LONGEST))


def read_words_to_exclude(path: str | Path, options: ReadOptions) -> list[str]:
    """The words of a file, or for "general" those of all three built-in lists."""
    from ..general.lists.merged import general_lists

    if is_general(path):
        return general_lists().words
    return [word for word, _ in read_word_list(path, options)]


def read_splitter(
    rules: str | Path | None,
    settings: SegmenterSettings,
    options: ReadOptions,
    base: "Cutter | None",
) -> "Splitter":
    """A splitter with the rules of a file, the "default" ones (a base's own), or none."""
    from ..text.scan.rules import default_rules
    from ..text.splitter import Splitter

    if rules == "default":
        text = base.splitter.rules if base else default_rules()
    else:
        text = "\n".join(line.text for line in read_lines(rules, options)) if rules else ""
    if base and base.is_supervised:  # its weights know the units and the characters as it saw them
        like = base.splitter
        if text == like.rules:
            return like
        return Splitter(text, atoms=like.atoms, folding=like.folding, source=str(rules))
    return Splitter(text, atoms=settings.atoms, source=str(rules))


def general_dictionary(tokenizer: object, *, required: bool) -> WordList:
    """The word list `general`, if it is `required` or the tokenizer was made with it."""
    from ..bridge.docs import cutter_of
    from ..general.lists.sources import dictionary

    cutter = cutter_of(tokenizer)
    if not (required or (cutter and (cutter.origin.word_lists or cutter.origin.jieba_list))):
        return WordList.of()
    try:
        return dictionary()
    except UnsegError as error:
        if required:
            raise
        warnings.warn(f"Terms are ranked without general Chinese. {error}", UnsegWarning, 2)
        return WordList.of()
