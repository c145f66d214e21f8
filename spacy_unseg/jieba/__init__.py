"""jieba's API over this package's tokenizer: `from spacy_unseg import jieba`.

Names and arguments are spelled as in jieba. Only `analyse` imports spaCy, when it is first used.
"""

import logging
import os
import sys

from . import analyse, posseg
from .model import choose
from .tokenizer import Tokenizer, dt

__all__ = [
    "Tokenizer",
    "add_word",
    "analyse",
    "cut",
    "cut_for_search",
    "default_logger",
    "del_word",
    "disable_parallel",
    "dt",
    "enable_paddle",
    "enable_parallel",
    "get_FREQ",
    "initialize",
    "install",
    "lcut",
    "lcut_for_search",
    "load_userdict",
    "posseg",
    "setLogLevel",
    "set_dictionary",
    "suggest_freq",
    "tokenize",
    "use",
]
__version__ = "0.42.1"  # of the API that this follows

default_logger = logging.getLogger(__name__)

cut, lcut, tokenize = dt.cut, dt.lcut, dt.tokenize
cut_for_search, lcut_for_search = dt.cut_for_search, dt.lcut_for_search
add_word, del_word, load_userdict = dt.add_word, dt.del_word, dt.load_userdict
suggest_freq, get_FREQ = dt.suggest_freq, dt.get_FREQ
initialize, set_dictionary = dt.initialize, dt.set_dictionary


def use(model: str | os.PathLike[str]) -> None:
    """Cut with a built-in base or a saved pipeline. The words that you have added stay.

    It holds for this module's functions, and for each Tokenizer that has not been used yet.
    """
    choose(model)
    dt.reopen()


def install() -> None:
    """From now on, `import jieba` gives this module, in other libraries too.

    A library that has imported jieba already keeps it, so call this first.
    """
    modules = {"jieba": sys.modules[__name__], "jieba.posseg": posseg, "jieba.analyse": analyse}
    sys.modules.update(modules)


def setLogLevel(log_level: int | str) -> None:
    default_logger.setLevel(log_level)


def enable_parallel(processnum: int | None = None) -> None:
    """It has no effect."""


def disable_parallel() -> None:
    """It has no effect."""


def enable_paddle() -> None:
    """It has no effect."""
