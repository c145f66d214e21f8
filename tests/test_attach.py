import pickle

import pytest
import spacy
from spacy.training import Example

import spacy_unseg
from spacy_unseg.errors import ModelError, SettingsError

TEXT = "学生喜欢图书馆的苹果"


@pytest.fixture
def other():
    """A pipeline with spaCy's own tokenizer, and a trained component."""
    nlp = spacy.blank("zh")
    nlp.add_pipe("tagger")
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc("学生"), {"tags": ["A", "B"]})])
    return nlp


def test_the_result_runs_saves_and_loads(other, tmp_path):
    assert spacy_unseg.attach(other) is other
    other.tokenizer.add_words(["喜欢图书馆"])
    other.to_disk(tmp_path)
    expected = [(token.text, token.tag_) for token in other(TEXT)]
    assert [word for word, tag in expected if tag] == ["学生", "喜欢图书馆", "的", "苹果"]
    for nlp in (spacy.load(tmp_path), pickle.loads(pickle.dumps(other))):
        assert [(token.text, token.tag_) for token in nlp(TEXT)] == expected
    assert "CC-CEDICT" in str(spacy.load(tmp_path).meta["sources"])


def test_a_pipeline_brings_its_dictionary_and_its_grain(other, model_dir, tmp_path):
    nlp = spacy.load(model_dir)
    nlp.tokenizer.add_words(["学生喜欢"])
    nlp.tokenizer.grain = "coarse"
    nlp.to_disk(tmp_path / "ours")
    spacy_unseg.attach(other, model=tmp_path / "ours").to_disk(tmp_path / "other")
    again = spacy.load(tmp_path / "other")
    assert again.tokenizer.grain == "coarse" and again(TEXT)[0].text == "学生喜欢"
    assert again.tokenizer.settings == nlp.tokenizer.settings


def test_a_wrong_argument_changes_nothing(other):
    with pytest.raises(ModelError, match="no pipeline"):
        spacy_unseg.attach(other, "nowhere")
    with pytest.raises(SettingsError, match=r"spacy\.load"):
        spacy_unseg.attach("zh_core_web_sm")
    assert len(other(TEXT)) == len(TEXT)
