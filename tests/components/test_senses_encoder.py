"""`encoder = true`."""

import pickle

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import ModelError, SettingsError, UnsegWarning
from spacy_unseg.models.encoder.encoder import Encoder, open_encoder
from spacy_unseg.models.encoder.source import VARIABLE

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")


@pytest.fixture
def read(tiny_bert, tiny_precise, monkeypatch):
    """The words that the tiny encoder reads for senses."""
    words, in_context = [], Encoder.in_context

    def recorded(encoder, quotes):
        words.extend(word for _, word, _ in quotes)
        return in_context(encoder, quotes)

    monkeypatch.setattr(
        "spacy_unseg.models.encoder.encoder.open_encoder",
        lambda _, folder: open_encoder(tiny_bert[0], folder),
    )
    monkeypatch.setattr(Encoder, "in_context", recorded)
    return words


def train(model_dir, gold, jobs=1, **config):
    nlp = spacy.load(model_dir)
    pipe = nlp.add_pipe("unseg_senses", config={"encoder": True} | config)
    pipe.learn(gold[:500], jobs=jobs)
    return nlp, pipe


def test_the_saved_pipeline_needs_no_encoder(read, model_dir, gold, corpus, tmp_path, monkeypatch):
    nlp, pipe = train(model_dir, gold, targets=["苹果"], settings={"max_encoded": 30})
    assert read == ["苹果"] * 30 and "bert-base-chinese" in str(nlp.meta["sources"])
    assert train(model_dir, gold, 2, targets=["苹果"], settings={"max_encoded": 30})[1].senses(
        "苹果"
    ) == pipe.senses("苹果")
    nlp.to_disk(tmp_path / "saved")
    monkeypatch.delenv(VARIABLE)
    loaded, text = spacy.load(tmp_path / "saved"), "".join(corpus[-100:])
    expected = [(token._.sense, token._.sense_probability) for token in nlp(text)]
    assert len({sense for sense, _ in expected}) > 2
    for copy in (loaded, pickle.loads(pickle.dumps(loaded))):
        assert [(token._.sense, token._.sense_probability) for token in copy(text)] == expected
    other = spacy.blank("zh")
    other.add_pipe("unseg_senses", source=loaded)
    other.to_disk(tmp_path / "sourced")
    assert "bert-base-chinese" in (tmp_path / "sourced" / "meta.json").read_text("utf-8")


@pytest.mark.parametrize(("min_clarity", "count"), [(0, 30), (1, 0)])
def test_it_reads_only_the_chosen_targets_that_have_senses(
    read, model_dir, gold, min_clarity, count
):
    settings = {"max_encoded": 10, "min_clarity": min_clarity}
    _, pipe = train(model_dir, gold, top_k=3, settings=settings)
    assert len(read) == count and set(read) <= set(pipe.targets)


def test_induce_follows_the_component_if_it_can(read, model_dir, gold, monkeypatch):
    _, pipe = train(model_dir, gold, targets=["苹果"])
    plain = pipe.induce("咖啡", gold[:500], encoder=False)
    assert "咖啡" not in read
    assert pipe.induce("咖啡", gold[:500]) != plain and "咖啡" in read
    monkeypatch.delenv(VARIABLE)
    with pytest.warns(UnsegWarning, match="without the encoder.*needs the encoder tiny"):
        assert pipe.induce("咖啡", gold[:500]) == plain
    with pytest.raises(ModelError, match="needs the encoder tiny"):
        pipe.induce("咖啡", gold[:500], encoder=True)


def test_the_tokenizer_names_the_folder(read, tiny_bert, gold, monkeypatch):
    monkeypatch.delenv(VARIABLE)
    tokenizer = {"@tokenizers": "spacy-unseg.JointTokenizer.v1", "encoder": tiny_bert[1]}
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}})
    nlp.add_pipe("unseg_senses", config={"encoder": True, "targets": ["苹果"]}).learn(gold[:500])
    assert set(read) == {"苹果"}


def test_the_sampler_is_refused(model_dir, gold):
    with pytest.raises(SettingsError, match="encoder and the sampler"):
        train(model_dir, gold, settings={"chains": 1})


@pytest.mark.parametrize(
    ("block", "used"),
    [({}, True), ({"encoder": False}, False), ({"settings": {"chains": 1}}, False)],
)
def test_the_teacher_precise_sets_it(read, corpus, block, used):
    config = {"components": {"unseg_senses": block}}
    nlp = spacy_unseg.train(
        corpus[:300], teacher="precise", teacher_budget=1000, targets="苹果", config=config
    )
    assert nlp.config["components"]["unseg_senses"]["encoder"] is used and bool(read) is used


def test_the_real_encoder_parts_a_fruit_from_a_firm(real_encoder):
    fruit = [
        [who, "吃", "了", "一个", how, "的", "苹果"] for who in "我你他她" for how in "甜红大脆"
    ]
    firm = [
        [when, "苹果", "发布", "了", "新", what]
        for when in "今天 昨天 去年 上周".split()
        for what in "手机 电脑 系统 芯片".split()
    ]
    senses = spacy.blank("zh").add_pipe("unseg_senses").induce("苹果", fruit + firm, encoder=True)
    kinds = [{quote.after == "" for quote in sense.examples} for sense in senses]
    assert {True} in kinds and {False} in kinds and {True, False} not in kinds
