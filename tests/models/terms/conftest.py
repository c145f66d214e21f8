import pytest

from spacy_unseg.bridge.terms import read_words
from spacy_unseg.models.terms.settings import TermSettings
from spacy_unseg.models.terms.trainer import Trainer


@pytest.fixture
def marked():
    """A document from words with spaces between them. An underscore is a space of the text."""
    return lambda line: read_words([word.replace("_", " ") for word in line.split()])


@pytest.fixture
def trainer(marked):
    """A trainer from lines, or from lines by domain."""

    def trainer(lines, reference=(), seed=0, **settings):
        groups = lines if isinstance(lines, dict) else {None: lines}
        documents = [(marked(line), name) for name, group in groups.items() for line in group]
        return Trainer(documents, map(marked, reference), TermSettings(**settings), seed)

    return trainer
