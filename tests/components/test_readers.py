import pickle

import pytest
import spacy
from spacy.util import registry

from spacy_unseg.components.readers import create_corpus
from spacy_unseg.errors import NotTrainedError
from spacy_unseg.files import DOMAIN_KEY, Corpus

DOCUMENTS = [("湿疹很痒", "医学"), ("下雨了", None)]


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "notes.csv"
    path.write_text("主诉,科室\n湿疹很痒,医学\n下雨了,\n", encoding="gbk")
    return path


@pytest.fixture
def corpus(path):
    return create_corpus(path, encoding="gbk", text_field="主诉", domain_field="科室")


def test_no_path_is_no_corpus():
    assert create_corpus(None) is None


@pytest.mark.parametrize("wrap", [str, lambda path: [str(path)]])
def test_a_config_makes_a_corpus(path, wrap):
    block = {
        "@readers": "spacy-unseg.Corpus.v1",
        "path": wrap(path),
        "text_field": "主诉",
        "domain_field": "科室",
    }
    corpus = registry.resolve({"corpus": block})["corpus"]
    assert isinstance(corpus, Corpus)
    assert list(corpus) == list(pickle.loads(pickle.dumps(corpus))) == DOCUMENTS


def test_examples_have_the_domain(corpus):
    examples = list(corpus(spacy.blank("zh")))
    assert [
        (e.reference.text, e.reference.user_data.get(DOMAIN_KEY)) for e in examples
    ] == DOCUMENTS
    assert len(examples[0].reference) == 4
    assert examples[0].predicted.user_data[DOMAIN_KEY] == "医学"


def test_examples_for_a_tokenizer_that_is_still_to_learn(corpus):
    def untrained(text):
        raise NotTrainedError

    nlp = spacy.blank("zh")
    nlp.tokenizer = untrained
    assert [example.text for example in corpus(nlp)] == ["湿疹很痒", "下雨了"]


def test_a_document_past_spacys_length_limit(corpus):
    nlp = spacy.blank("zh")
    nlp.max_length = 3
    assert [example.text for example in corpus(nlp)] == ["湿疹很痒", "下雨了"]
