import pytest

from spacy_unseg import jieba as ours
from spacy_unseg.general import BUILT_IN
from spacy_unseg.jieba import model


@pytest.fixture(scope="session")
def general():
    return model.Model(BUILT_IN)


@pytest.fixture
def jieba(general, monkeypatch):
    """Our module, with no trace of other tests."""
    monkeypatch.setattr(model, "_chosen", general)
    forget()
    yield ours
    forget()


def forget():
    ours.dt.__init__()
    ours.analyse.default_tfidf.stop_words.clear()
    ours.analyse.default_textrank.stop_words.clear()
