"""The base `precise`. The tiny encoder joins a quality and 的, which `general` never does."""

import json
import pickle

import pytest
import spacy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import spacy_unseg
from spacy_unseg.errors import ModelError
from spacy_unseg.models.encoder.encoder import Encoder
from spacy_unseg.models.encoder.source import VARIABLE

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")
TEXT = "老师购买新鲜的蔬菜。"
WORDS = ["老师", "购买", "新鲜的", "蔬菜", "。"]


@pytest.fixture
def precise(tiny_precise):
    return spacy_unseg.load_precise("sentences,entities,terms")


@pytest.fixture
def encoded(monkeypatch, tiny_heads):
    """The lengths of the pieces that the encoder reads from now on."""
    tiny_heads._kept.clear()
    lengths, vectors = [], Encoder.vectors

    def counting(self, pieces):
        lengths.extend(len(piece.ids) - 2 for piece in pieces)
        return vectors(self, pieces)

    monkeypatch.setattr(Encoder, "vectors", counting)
    return lengths


def test_one_reading_serves_the_words_the_tags_and_the_entities(precise, encoded):
    doc, plain = precise(TEXT), spacy_unseg.load_general("entities")(TEXT)
    assert [token.text for token in doc] == WORDS != [token.text for token in plain]
    assert (doc[3].tag_, doc[3].ent_type_, plain[4].tag_, plain.ents) == ("nz", "PRODUCT", "n", ())
    assert encoded == [len(TEXT)]


def test_a_text_longer_than_what_is_kept_is_still_read_once(precise, encoded, corpus, monkeypatch):
    monkeypatch.setattr("spacy_unseg.models.encoder.heads._KEPT", 10)
    precise(text := "\n".join(corpus[:20]))
    assert len(encoded) == 20 and sum(encoded) <= len(text)
    precise(TEXT)
    assert len(precise.tokenizer.learned.heads._kept) == 1


def test_only_sentences_in_doubt_are_read_for_words(precise, encoded, monkeypatch):
    monkeypatch.setattr("spacy_unseg.tokenizers.cutters.precise._DOUBT", 2.0)
    precise.tokenizer.cut("我们的朋友。\n鼹魑鬾魍鳎\n学而时习之")
    assert encoded == [5, 5]


def test_no_character_is_lost_and_a_batch_changes_nothing(precise):
    parts = ["新鲜的", "老师", "·", "约翰", "\u200b", " ", "\n", "\0", "a1", "😀", "。", "工" * 99]

    @given(
        st.lists(st.lists(st.sampled_from(parts) | st.text(max_size=2)).map("".join), max_size=3)
    )
    @settings(deadline=None, max_examples=60, suppress_health_check=list(HealthCheck))
    def check(texts):
        for text, doc in zip(texts, precise.tokenizer.pipe(texts), strict=True):
            assert doc.text == text and [t.text for t in doc] == [t.text for t in precise(text)]
            assert len(precise.tokenizer.confidences(text)) == len(precise.tokenizer.cut(text))

    check()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda t: t.add_words(["买新"]), "买新"),
        (lambda t: t.add_words([("新鲜", "的")]), "新鲜"),
        (lambda t: t.add_words(["新鲜"], force=False), "新鲜"),
        (lambda t: t.add_patterns(["的蔬."]), "的蔬菜"),
        (lambda t: t.correct([("新鲜", "的")]), "新鲜"),
    ],
)
def test_the_user_outranks_the_encoder(precise, change, expected):
    change(precise.tokenizer)
    assert expected in precise.tokenizer.cut(TEXT)


def test_grains_search_and_confidences_follow_the_encoder(precise):
    tokenizer = precise.tokenizer
    assert "新鲜的" in tokenizer.cut(TEXT, "coarse") and "新鲜的" in tokenizer.cut_for_search(TEXT)
    assert "".join(tokenizer.cut(TEXT, "fine")) == TEXT
    assert min(tokenizer.confidences(TEXT)) > 0.5


def test_a_saved_pipeline_names_the_encoder_and_holds_the_heads(
    tiny_precise, tiny_bert, corpus, encoded, tmp_path, monkeypatch
):
    nlp = spacy_unseg.train(corpus[:300], base="precise", components="entities,terms")
    assert encoded == []  # the fast model reads the corpus
    nlp.to_disk(tmp_path)
    monkeypatch.delattr("spacy_unseg.general.heads.default_heads")
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert copy.tokenizer.cut(TEXT) == WORDS
        assert copy.tokenizer.learned.heads.source == tiny_bert[0]
    assert "bert-base-chinese" in json.dumps(spacy.load(tmp_path).meta["sources"])
    monkeypatch.delenv(VARIABLE)
    with pytest.raises(ModelError, match="needs the encoder tiny"):
        spacy.load(tmp_path)(TEXT)
    nlp = spacy.load(tmp_path, config={"nlp": {"tokenizer": {"encoder": tiny_bert[1]}}})
    assert nlp.tokenizer.cut(TEXT) == WORDS


def test_a_setting_names_the_encoders_folder(tiny_precise, tiny_bert, monkeypatch, tmp_path):
    monkeypatch.setenv(VARIABLE, str(tmp_path))
    with pytest.raises(ModelError, match="Cannot read"):
        spacy_unseg.load_precise()
    assert spacy_unseg.load_precise(encoder=tiny_bert[1]).tokenizer.cut(TEXT) == WORDS


def test_the_real_encoder_reads_literary_chinese(real_encoder):
    text = "其人家贫而好学，日有所得则喜。"
    assert spacy_unseg.load_precise().tokenizer.cut(text)[:5] == [*"其人家贫而"]
    assert spacy_unseg.load_general().tokenizer.cut(text)[:5] != [*"其人家贫而"]
