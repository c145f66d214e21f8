import json
from pathlib import Path

import pytest
from spacy.language import Language

import spacy_unseg
from spacy_unseg.errors import InputError, SettingsError
from spacy_unseg.files import Document
from spacy_unseg.pipeline import config as pipeline

pytestmark = pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")


@Language.factory("unseg_probe")
class Probe:
    """A component that keeps what `initialize` is given."""

    def __init__(self, nlp, name):
        self.given = None

    def __call__(self, doc):
        return doc

    def initialize(self, get_examples, *, nlp=None, corpus=None, lexicon=None, seed=None):
        self.given = {"corpus": list(corpus), "lexicon": lexicon, "seed": seed}


@pytest.fixture
def probe(monkeypatch):
    monkeypatch.setattr(pipeline, "COMPONENTS", ("probe",))


def test_texts_and_their_file_give_the_same_model(corpus, tmp_path):
    path = tmp_path / "5$ 100%.txt"
    path.write_text("\n".join(corpus[:300]), encoding="utf-8")
    from_file, from_texts = spacy_unseg.train(str(path)), spacy_unseg.train(iter(corpus[:300]))
    assert list(map(from_file.tokenizer.cut, corpus)) == list(map(from_texts.tokenizer.cut, corpus))
    assert from_file.config["paths"]["corpus"] == str(path)
    assert from_texts.config["paths"]["corpus"] is None
    assert from_texts.config["initialize"] == from_file.config["initialize"]


def test_the_config_holds_every_setting(corpus):
    nlp = spacy_unseg.train(
        corpus[:50], config={"nlp": {"tokenizer": {"segmenter": {"sweeps": 0}}}}
    )
    settings = nlp.config["nlp"]["tokenizer"]["segmenter"]
    assert settings["sweeps"] == 0
    assert {"start", "hmm"} <= set(settings)


def test_a_component_reads_a_one_shot_corpus_too(probe, corpus):
    documents = [Document(f"{text}\n{text}", "甲") for text in corpus[:50]]
    nlp = spacy_unseg.train(iter(documents), components="probe", seed=5, jobs=1)
    assert nlp.get_pipe("unseg_probe").given == {"corpus": documents, "lexicon": None, "seed": 5}


def test_behind_another_tokenizer_a_component_gets_the_lexicon(probe, corpus_file):
    config = {"nlp": {"tokenizer": {"@tokenizers": "spacy.zh.ChineseTokenizer"}}}
    nlp = spacy_unseg.train(corpus_file, components=["probe"], lexicon=corpus_file, config=config)
    assert nlp.get_pipe("unseg_probe").given["lexicon"] == str(corpus_file)
    with pytest.raises(SettingsError, match="can use `user_dict`"):
        spacy_unseg.train(corpus_file, components="probe", user_dict=corpus_file, config=config)


def test_components_take_their_order_and_targets_imply_senses():
    config = {"nlp": {"pipeline": ["mine"]}, "components": {"mine": {"factory": "unseg_terms"}}}
    pipeline._add_components(
        config, ["terms", "overlap"], pipeline.distinct_names("苹果，小米, 苹果")
    )
    assert config["nlp"]["pipeline"] == ["unseg_overlap", "mine", "unseg_senses"]
    assert config["components"]["unseg_senses"]["targets"] == ["苹果", "小米"]


def test_standard_input_among_files_keeps_the_reading_options(probe, corpus, tmp_path, monkeypatch):
    records, lines = tmp_path / "a.jsonl", tmp_path / "b.txt"
    records.write_text(json.dumps({"body": corpus[0]}))
    lines.write_text(json.dumps({"body": corpus[1]}))
    with lines.open(encoding="utf-8") as stream:
        monkeypatch.setattr("sys.stdin", stream)
        nlp = spacy_unseg.train([records, Path("-")], text_field="body", components="probe")
    assert [text for text, _ in nlp.get_pipe("unseg_probe").given["corpus"]] == corpus[:2]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([], "empty"),
        (["", " "], "empty"),
        (["no such thing"], "Chinese"),
        (["茶", None], "Item 2 .* NoneType"),
        (None, "corpus"),
        ("${HOME}.txt", "as a variable"),
        ([__file__], "Path"),
    ],
)
def test_bad_corpus(texts, message):
    with pytest.raises(InputError, match=message):
        spacy_unseg.train(texts)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sweeps = 3", "not valid"),
        ("[nlp]\npipeline = 3", "not valid"),
        ("[nlp]\nbatch_size = ${absent.size}", "absent"),
        ('[nlp]\n[nlp.tokenizer]\n@tokenizers = "absent.v1"', "absent.v1"),
        ("[nlp]\n[nlp.tokenizer]\n[nlp.tokenizer.segmenter]\nswoops = 1", "swoops"),
        ("[initialize]\n[initialize.tokenizer]\nlexcon = 1", "lexcon"),
        ('[nlp]\npipeline = ["ner"]\n[components]\n[components.ner]\nfactory = "ner"', "labels"),
    ],
)
def test_bad_config(corpus_file, tmp_path, text, message):
    path = tmp_path / "bad.cfg"
    path.write_text(text)
    with pytest.raises(SettingsError, match=message):
        spacy_unseg.train(corpus_file, config=path)


def test_missing_config(corpus_file, tmp_path):
    with pytest.raises(SettingsError, match="Cannot read the config"):
        spacy_unseg.train(corpus_file, config=tmp_path / "absent.cfg")
