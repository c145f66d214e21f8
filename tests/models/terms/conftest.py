from functools import partial

import pytest

from spacy_unseg.bridge.terms import read_words
from spacy_unseg.models.terms.dp4.trainer import DP4Trainer
from spacy_unseg.models.terms.phrases.text import fold_scripts
from spacy_unseg.models.terms.settings import TermSettings
from spacy_unseg.models.terms.trainer import Trainer
from spacy_unseg.text.scan.folding import default_folding


@pytest.fixture
def marked():
    """A document from words with spaces between them. An underscore is a space of the text."""

    def marked(line):
        text = read_words([word.replace("_", " ") for word in line.split()])
        fold_scripts(text.codes, default_folding().table)
        return text

    return marked


@pytest.fixture
def trainer(marked):
    """A trainer from lines, or from lines by domain."""

    def trainer(lines, reference=(), **settings):
        groups = lines if isinstance(lines, dict) else {None: lines}
        documents = [(marked(line), name) for name, group in groups.items() for line in group]
        settings = TermSettings(**settings)
        kind = DP4Trainer if settings.uses_dp4 else Trainer
        return kind(documents, map(marked, reference), settings)

    return trainer


@pytest.fixture
def sampler(trainer):
    return partial(trainer, sweeps=3, neighbours=3)
