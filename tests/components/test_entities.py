import pickle
from pathlib import Path

import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import DocBin, Span
from spacy.training import Example

import spacy_unseg
from spacy_unseg.components.entities import score_entities
from spacy_unseg.errors import InputError, ModelError, NotTrainedError

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")
TEXT = "赵一鸣昨天在宁波市加入了恒岳机械有限公司。"
FOUND = [("赵一鸣", "PERSON"), ("昨天", "DATE"), ("宁波市", "GPE"), ("恒岳机械有限公司", "ORG")]


@pytest.fixture
def nlp():
    return spacy_unseg.load_general("entities")


def entities(doc):
    return [(entity.text, entity.label_) for entity in doc.ents]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TEXT, FOUND),
        ("他花了三百元买了五公斤米，涨价8%。", "三百元 MONEY 五公斤 QUANTITY 8% PERCENT"),
        ("晚上八點，我們在中山北路談起黃河。", "晚上八點 TIME 中山北路 FAC 黃河 LOC"),
        ("我用微信读完了《海边的旧事》。", "微信 PRODUCT 海边的旧事 WORK_OF_ART"),
        ("那所大学的医院很大。", ""),
        ("", ""),
        (" \n ", ""),
    ],
)
def test_every_label(nlp, text, expected):
    if isinstance(expected, str):
        expected = list(zip(expected.split()[::2], expected.split()[1::2], strict=True))
    assert entities(nlp(text)) == expected
    assert nlp.pipe_names == ["unseg_tagger", "unseg_entities"]


@pytest.mark.parametrize("segmenter", ["char", "jieba"])
def test_it_works_behind_another_tokenizer(segmenter):
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": segmenter}}})
    pipe = nlp.add_pipe("unseg_entities")
    with pytest.raises(NotTrainedError):
        nlp(TEXT)
    pipe.initialize()
    doc = nlp(TEXT)
    assert [token.text for token in doc] == [token.text for token in nlp.make_doc(TEXT)]
    assert set(entities(doc)) >= set(FOUND[1:])


def test_entities_that_are_set_stay(nlp):
    doc = nlp.make_doc(TEXT)
    own = doc.char_span(0, 5, "OWN", kb_id="Q1")
    doc.set_ents([own], blocked=[doc.char_span(6, 9)], default="unmodified")
    assert entities(nlp(doc)) == [("赵一鸣昨天", "OWN"), FOUND[3]]
    assert doc.ents[0].kb_id_ == "Q1"


@pytest.mark.parametrize(
    ("tag", "label"),
    [
        *(("nr", "PERSON"), ("nrt", "PERSON"), ("PER", "PERSON"), ("ns", "GPE"), ("nt", "ORG")),
        *(("DISEASE", "DISEASE"), ("疾病", "疾病"), ("n", ""), ("NN", ""), ("NOUN", "")),
    ],
)
def test_a_tag_of_the_dictionary_makes_an_entity(nlp, tag, label):
    nlp.tokenizer.add_words(["湿疹"], tag=tag)
    assert entities(nlp("我们都怕湿疹。")) == [("湿疹", label)] * bool(label)


def test_a_tagged_place_does_not_break_an_organisation(nlp):
    nlp.tokenizer.add_words(["宁波市"], tag="ns")
    assert entities(nlp("他在宁波市公安局工作。")) == [("宁波市公安局", "ORG")]


def test_a_name_draws_on_all_its_occurrences(nlp):
    clear = [
        f"{who}、白露、王建国{does}。"
        for who in ("李秀英", "张伟", "记者刘洋")
        for does in ("来了", "说")
    ]
    clear += [
        f"{title}白露{does}" for title in ("教授", "经理", "被告人") for does in ("表示", "说道")
    ]
    text = "白露之后天气转凉。"
    assert ("白露", "PERSON") not in entities(nlp(text))
    nlp.get_pipe("unseg_entities").initialize(corpus=clear)
    assert ("白露", "PERSON") in entities(nlp(text))


def test_it_saves_and_pickles(corpus, tmp_path):
    nlp = spacy_unseg.train(
        [*corpus[:50], TEXT, TEXT + "好"], base="general", components="entities"
    )
    nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert entities(copy(TEXT)) == FOUND
        assert (
            copy.get_pipe("unseg_entities").to_bytes() == (tmp_path / "unseg_entities").read_bytes()
        )
    with pytest.raises(ModelError, match="damaged"):
        nlp.get_pipe("unseg_entities").from_bytes((tmp_path / "unseg_entities").read_bytes()[:-9])


def test_spacy_train_adds_a_label_and_keeps_the_others(corpus, tmp_path):
    blank = spacy.blank("zh")  # so the references have other tokens
    rules = [{"label": "FOOD", "pattern": word} for word in ("苹果", "蔬菜", "咖啡")]
    blank.add_pipe("entity_ruler").add_patterns(rules)
    DocBin(docs=blank.pipe(corpus[:300])).to_disk(path := tmp_path / "food.spacy")
    overrides = {"paths.train": str(path), "paths.dev": str(path), "training.max_steps": 100}
    train(Path(__file__).parents[2] / "configs" / "entities.cfg", tmp_path, overrides=overrides)
    nlp = spacy.load(tmp_path / "model-last")
    assert nlp.meta["performance"]["ents_f"] > 0.95
    assert entities(nlp(TEXT + "他喜欢咖啡。")) == [*FOUND, ("咖啡", "FOOD")]
    assert "FOOD" not in spacy_unseg.load_general("entities").get_pipe("unseg_entities").labels


def test_update_refuses_a_label_that_initialize_has_not_seen(nlp):
    reference = nlp.make_doc(TEXT)
    reference.ents = [Span(reference, 0, 1, "NEW")]
    with pytest.raises(InputError, match=r"'NEW'.*initialize"):
        nlp.get_pipe("unseg_entities").update([Example(nlp.make_doc(TEXT), reference)])


def test_the_score_is_over_the_references_labels(nlp):
    reference = nlp.make_doc(TEXT)
    reference.ents = [reference.char_span(0, 3, "PERSON"), reference.char_span(6, 9, "PERSON")]
    scores = score_entities([Example(nlp(TEXT), reference)])
    assert (scores["ents_p"], scores["ents_r"], [*scores["ents_per_type"]]) == (1, 0.5, ["PERSON"])
