"""`--teacher`. The tiny encoder joins a quality and 的, and takes a thing for a product."""

import pickle

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, SettingsError, UnsegWarning
from spacy_unseg.general.base import load_base
from spacy_unseg.models.encoder.source import VARIABLE
from spacy_unseg.tokenizers.training.choosing import choose_by_doubt, sentences_of

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")
TEXT = "老师购买新鲜的蔬菜。"


def test_the_fast_models_learn_and_then_need_no_encoder(
    tiny_precise, corpus, tmp_path, monkeypatch
):
    nlp = spacy_unseg.train(
        corpus[:1500], teacher="precise", teacher_budget=15_000, components="entities"
    )
    assert 14_000 < nlp.tokenizer.summary["taught"] <= 15_000
    nlp.to_disk(tmp_path)
    monkeypatch.delenv(VARIABLE)
    nlp = spacy.load(tmp_path)
    doc = nlp(TEXT)
    assert (doc[2].text, doc[3].tag_, doc[3].ent_type_) == ("新鲜的", "nz", "PRODUCT")
    assert "新鲜的" in [word.text for word in nlp.tokenizer.lexicon.new_words(["新鲜"])]
    assert "bert-base-chinese" in str(nlp.meta["sources"])
    other = nlp("沈一舟去年在上海花了三百元。")  # it has not forgotten
    assert [entity.label_ for entity in other.ents] == ["PERSON", "DATE", "GPE", "MONEY"]


@pytest.mark.parametrize(
    ("option", "content"),
    [
        ("segmented", "邻居 喜欢 新鲜 的 苹果 。\n顾客 寻找 新鲜 的 咖啡 。"),
        ("lexicon", "新鲜"),
        ("corrections", "string\tanswer\n新鲜的\t新鲜 的"),
    ],
)
def test_the_user_outranks_the_teacher(tiny_precise, corpus, tmp_path, option, content):
    (path := tmp_path / "own.txt").write_text(content, encoding="utf-8")
    tokenizer = spacy_unseg.train(corpus[:600], teacher="precise", **{option: path}).tokenizer
    assert "新鲜" in tokenizer.cut(TEXT)
    assert "昂贵的" in tokenizer.cut("老师购买昂贵的蔬菜。") or option == "segmented"


@pytest.mark.parametrize("is_saved", [True, False])
def test_any_pipeline_teaches_and_its_licence_stays(corpus, tmp_path, is_saved):
    teacher = spacy.blank("zh")  # a word is a character
    teacher.add_pipe("entity_ruler").add_patterns([{"label": "ORG", "pattern": "蔬菜"}])
    teacher.meta.update(name="spelling", license="CC BY-NC 4.0")
    teacher.to_disk(tmp_path / "teacher")
    teacher = tmp_path / "teacher" if is_saved else teacher
    nlp = spacy_unseg.train(corpus[:600], teacher=teacher, components="entities")
    doc = pickle.loads(pickle.dumps(nlp))(TEXT)
    assert len(doc) == len(TEXT) and ("蔬菜", "ORG") in [(e.text, e.label_) for e in doc.ents]
    nlp.to_disk(tmp_path / "taught")
    for meta in (nlp.meta, spacy_unseg.train(corpus[:9], base=tmp_path / "taught").meta):
        assert "CC BY-NC 4.0" in meta["license"] and "CC BY-SA 4.0" in meta["license"]
        assert "zh_spelling" in str(meta["sources"]) and "bert" not in str(meta["sources"])


def test_what_cannot_be_taught_is_refused(tiny_precise, corpus, model_dir):
    with pytest.raises(ModelError, match=r"Cannot load the teacher .*nobody"):
        spacy_unseg.train(corpus[:9], teacher="nobody")
    with pytest.raises(SettingsError, match="teaches the base general"):
        spacy_unseg.train(corpus[:9], base=model_dir, teacher="precise")
    with pytest.raises(InputError, match="no text"):
        spacy_unseg.train(None, teacher="precise")
    with pytest.raises(SettingsError, match="budget of 1"):
        spacy_unseg.train(corpus[:9], teacher="precise", teacher_budget=1)


def test_classical_text_calls_for_a_teacher(tiny_precise, recwarn):
    texts = [f"{name}曰：吾闻之也，仁者不忧矣。" for name in "甲乙丙丁戊己庚辛壬癸子丑"]
    spacy_unseg.train(texts, teacher="precise")
    assert not [warning for warning in recwarn if "classical" in str(warning.message)]
    with pytest.warns(UnsegWarning, match="classical.*--teacher precise"):
        spacy_unseg.train(texts, base="general")


def test_sentences_are_short_distinct_and_chinese():
    long = "这是一个足够长的句子所以它不需要和后面的句子连在一起。"
    found = sentences_of([f"好。{long}{long}\nabc", "长" * 400, long])
    assert found == [f"好。{long}", long, "长" * 300, "长" * 100]


def test_a_frequent_doubt_is_chosen_first_and_not_over_and_over():
    plain = [f"我们有{n}个朋友。" for n in range(40)]
    odd = [f"{n}，{word}。" for word in ("鼹魑鬾魍", "鳎鳐鳓鳢") for n in range(10, 30)]
    chosen = "".join(choose_by_doubt(load_base("general"), plain + odd, 32, seed=0))
    assert len(chosen) <= 32 and "鼹" in chosen and "鳎" in chosen
