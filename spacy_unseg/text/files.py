"""The reader's import path in 0.1.0. It is `spacy_unseg.files` now."""

from ..files import *  # noqa: F403
from ..files import __all__  # noqa: F401
