"""Reading what `initialize` is given by name: a base, a word list and rules.

Reading a base must not import spaCy, as `spacy_unseg.jieba` does without it.
"""

import warnings
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError, ModelError, UnsegError, UnsegWarning
from ..files import ReadOptions, read_lines, read_word_list
from ..general import built_in_base, is_general
from ..models.segmenter.settings import SegmenterSettings
from ..storage import Archive, read_file
from ..text.lexical.word_list import WordList

if TYPE_CHECKING:
    from ..text.splitter import Splitter
    from ..text.user.dictionary import UserDictionary
    from ..tokenizers.cutters.cutter import Cutter


def read_base(base: str | Path) -> tuple["Cutter", "UserDictionary | None", str | None]:
    """A built-in base, or a pipeline folder's or package's tokenizer, dictionary and grain."""
    from ..general.base import load_base
    from ..general.lists.files import package_folder
    from ..tokenizers.cutters.loading import load_tokenizer, saved_grain

    if name := built_in_base(base):
        return load_base(name), None, None
    folder = Path(base)
    if not folder.exists() and str(base).isidentifier() and (package := package_folder(str(base))):
        folder = next(package.glob("*/config.cfg"), folder / "-").parent
    file, cutter = folder / "tokenizer", None
    if not (folder / "config.cfg").exists():
        raise ModelError(
            f"The base {base} is no pipeline. Name a folder, a package, general or news."
        )
    if file.is_file() and (data := read_file(file)).startswith(b"spacy-unseg "):
        cutter, dictionary = load_tokenizer(saved := Archive("tokenizer", data, file))
    if cutter is None:
        raise InputError(f"The base {base} has no tokenizer that `spacy unseg train` made.")
    return cutter, dictionary, saved_grain(saved)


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
