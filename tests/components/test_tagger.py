import pickle
import random
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_unseg
from spacy_unseg.components.readers import create_tagged_corpus
from spacy_unseg.errors import InputError, ModelError, NotTrainedError
from spacy_unseg.storage import pack

pytestmark = pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")
CONFIG = Path(__file__).parents[2] / "configs" / "tagger.cfg"
OWN = [  # in a tag set that the built-in tagger does not have
    [("他", "PN", "PRON"), ("喜欢", "VV", "VERB"), (word, tag, "NOUN"), ("。", "PU", "PUNCT")]
    for word, tag in [("苹果", "FOOD"), ("米饭", "FOOD"), ("钢琴", "NN"), ("汽车", "NN")]
]


@pytest.fixture
def general():
    return spacy_unseg.load_general("tagger")


@pytest.fixture
def blank():
    """Its tokenizer is not ours."""
    nlp = spacy.blank("xx")
    nlp.add_pipe("unseg_tagger").initialize()
    return nlp


def tags(doc):
    return " ".join(token.tag_ for token in doc)


def write_own(path):
    columns = [list(map(list, zip(*sentence, strict=True))) for sentence in OWN * 10]
    if path.suffix == ".spacy":
        vocab = spacy.Vocab()
        docs = [Doc(vocab, words, [False] * 4, tags=t, pos=p) for words, t, p in columns]
        DocBin(docs=docs).to_disk(path)
    elif path.suffix == ".conllu":
        rows = [
            "".join(f"{i}\t{w}\t_\t{p}\t{t}\t_\t_\t_\t_\t_\n" for i, (w, t, p) in enumerate(s, 1))
            for s in OWN * 10
        ]
        path.write_text("\n".join(rows), encoding="utf-8")
    else:
        lines = [" ".join(f"{word}/{tag}" for word, tag, _ in sentence) for sentence in OWN * 10]
        path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "text", ["如果他们能来上海，我就很高兴。", "如果他們能來上海，我就很高興。"]
)
def test_tags_parts_of_speech_and_lemmas(general, text):
    doc = general(text)
    assert tags(doc) == "c r v v ns x r d d a x"
    assert [t.pos_ for t in doc] == "SCONJ PRON AUX VERB PROPN PUNCT PRON ADV ADV ADJ PUNCT".split()
    assert [token.lemma_ for token in doc] == [token.text for token in doc]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("他是老师", "PRON AUX NOUN"),
        ("我去過，他坐着", "PRON VERB AUX PUNCT PRON VERB AUX"),
        ("他买了书，下雨了", "PRON VERB AUX NOUN PUNCT VERB PART"),
        ("书在桌子上，往下看", "NOUN ADP NOUN ADP PUNCT ADP NOUN VERB"),
        ("iPhone有bug", "PROPN VERB NOUN"),
        ("他被骗，我被他骗", "PRON AUX VERB PUNCT PRON ADP PRON VERB"),
    ],
)
def test_parts_of_speech_are_those_of_universal_dependencies(general, text, expected):
    assert " ".join(token.pos_ for token in general(text)) == expected


def test_the_users_own_parts_of_speech_are_not_refined(blank):
    gold = Doc(blank.vocab, ["桌子", "上"], tags=["n", "f"], pos=["NOUN", "NOUN"])
    pipe = blank.get_pipe("unseg_tagger")
    pipe.initialize(lambda: [Example(gold, gold)])
    pipe.from_bytes(pipe.to_bytes())
    assert blank("桌子 上")[1].pos_ == "NOUN"


def test_only_a_known_finer_tag_is_a_kind_of_its_first_letter(general):
    general.tokenizer.add_words(["阿司匹林"], tag="yw")
    general.tokenizer.add_words(["高兴"], tag="nrfg")
    assert [t.pos_ for t in general("高兴吃阿司匹林")] == ["PROPN", "VERB", "NOUN"]


def test_text_without_parts_of_speech_gives_no_score_for_them(general, tmp_path):
    scores = general.evaluate(list(create_tagged_corpus(write_own(tmp_path / "own.txt"))(general)))
    (path := tmp_path / "signs.txt").write_text("我/r 来/v 。\n", encoding="utf-8")
    signs = general.evaluate(list(create_tagged_corpus(path)(general)))
    assert scores["pos_acc"] is signs["pos_acc"] is None and signs["tag_acc"] == 1


def test_initializing_for_another_component_keeps_the_labels(general, tmp_path):
    examples = list(create_tagged_corpus(write_own(tmp_path / "own.txt"))(general))
    general.add_pipe("tagger", name="other")
    optimizer = general.initialize(lambda: examples)
    assert tags(general("他喜欢北京")) == "r v ns"
    general.update(examples, sgd=optimizer)
    assert "FOOD" in general.get_pipe("unseg_tagger").labels


def test_a_sourced_tagger_keeps_its_licence(general, tmp_path):
    nlp = spacy.blank("zh")
    nlp.add_pipe("unseg_tagger", source=general)
    nlp.to_disk(tmp_path)
    meta = spacy.load(tmp_path).meta
    assert meta["license"] == "CC BY-SA 4.0" and "OpenCC" in str(meta["sources"])


def test_noun_chunks_come_with_the_tagger_and_to_no_other_pipeline(general, tmp_path):
    text = "昨天我的朋友在北京买了三本很好的历史书，学生们喜欢它。"
    general.to_disk(tmp_path)
    sourced = spacy_unseg.load_general()
    with pytest.raises(NotImplementedError):
        list(sourced(text).noun_chunks)
    sourced.add_pipe("unseg_tagger", source=general)
    for nlp in (general, spacy.load(tmp_path), pickle.loads(pickle.dumps(general)), sourced):
        doc = nlp(text)
        for copy in (doc, Doc(nlp.vocab).from_bytes(doc.to_bytes())):
            chunks = [chunk.text for chunk in copy.noun_chunks]
            assert chunks == ["我的朋友", "北京", "三本很好的历史书", "学生们", "它"]
    assert [(chunk.text, chunk.label_) for chunk in doc[-3:].noun_chunks] == [("它", "NP")]
    assert list(general("").noun_chunks) == []
    with pytest.raises(ValueError, match="unseg_tagger"):
        list(general.make_doc(text).noun_chunks)


def test_whitespace_signs_and_long_lines(general):
    assert len(general("")) == 0
    assert [t.pos_ for t in general("\n我\t😀。")] == ["SPACE", "PRON", "SPACE", "SYM", "PUNCT"]
    assert tags(general("我喜欢北京" * 1000)) == " ".join(["r v ns"] * 1000)


def test_behind_another_tokenizer_it_keeps_what_is_set(blank):
    doc = blank.make_doc("我 喜欢 北京 烤鸭")
    doc[0].tag_, doc[1].pos_, doc[1].lemma_, doc[3].tag_ = "ME", "X", "爱", "nz"
    found = [(token.tag_, token.pos_, token.lemma_) for token in blank(doc)]
    assert found[:2] == [("ME", "PRON", "我"), ("v", "X", "爱")]
    assert found[2:] == [("ns", "PROPN", "北京"), ("nz", "PROPN", "烤鸭")]


def test_a_dictionarys_tags_hold_also_after_saving(tmp_path):
    path = tmp_path / "user.txt"
    path.write_text("高兴 5 nr\n湿疹 9 DISEASE\n青山 2 LOC\n", encoding="utf-8")
    nlp = spacy_unseg.train(None, base="general", user_dict=path, components="tagger")
    nlp.to_disk(tmp_path / "model")
    for copy in (nlp, spacy.load(tmp_path / "model"), pickle.loads(pickle.dumps(nlp))):
        doc = copy("高興在青山治湿疹")
        assert tags(doc) == "nr p LOC v DISEASE"
        assert [token.pos_ for token in doc] == ["PROPN", "ADP", "PROPN", "VERB", "NOUN"]


def tag_of(nlp, word, line="我 想起 了 {} 。"):
    return next(token.tag_ for token in nlp(line.format(word)) if token.text == word)


@pytest.mark.parametrize(
    ("tag", "words"),
    [
        ("nr", "孙权 周瑜 苏轼 司马迁 貝多芬 赵某某"),
        ("ns", "襄阳 里斯本 兰州市"),
        ("n", "氟伐他汀 左氧氟沙星 奥美沙坦"),
    ],
)
def test_listed_names_and_drugs(blank, tag, words):
    assert {word: tag_of(blank, word) for word in words.split()} == dict.fromkeys(
        words.split(), tag
    )


def test_a_compound_gets_the_tag_of_the_whole(general):
    general.tokenizer.grain = "coarse"
    doc = general("他在华东师范大学研究机器翻译，后来去了苏州市第二人民医院。")
    found = {token.text: token.tag_ for token in doc if len(token) > 3}
    assert found == {"华东师范大学": "nt", "机器翻译": "n", "苏州市第二人民医院": "nt"}


def test_a_corpus_keeps_listed_names_and_makes_none_of_wrong_cuts(blank):
    lines = [
        "操曰 ： “ 此 计 甚 妙 。 ”",
        "答曰 ： “ 不知 。 ”",
        "周瑜 入 帐 ， 周瑜笑 ：",
        "周瑜曰 ： “ 可 。 ”",
    ]
    lines += [f"那里 有 一 张 {thing} 。" for thing in "桌子 椅子 袁绍 床".split()]
    blank.get_pipe("unseg_tagger").initialize(corpus=lines * 40)
    assert blank("袁绍 大怒")[0].pos_ == "PROPN" and tag_of(blank, "周瑜", "{} 入 帐") == "nr"
    for word in "操曰", "答曰", "周瑜曰", "周瑜笑":
        assert blank(f"{word} ： “ 善 。 ”")[0].pos_ != "PROPN"


def test_the_users_text_overrules_a_listed_name(blank, tmp_path):
    (path := tmp_path / "own.txt").write_text("我/r 喝/v 杜甫/n 。\n" * 10, encoding="utf-8")
    assert tag_of(blank, "杜甫", "我 喝 {} 。") == "nr"
    blank.get_pipe("unseg_tagger").initialize(tagged=path)
    assert tag_of(blank, "杜甫", "我 喝 {} 。") == "n"


@pytest.mark.parametrize(
    "features", [[["WORD", "NOTHING"], []], [["WORD"]], [[1, 2], []], [[], []]]
)
def test_unknown_features_are_refused(blank, features):
    meta, arrays = (pipe := blank.get_pipe("unseg_tagger")).learned.state()
    with pytest.raises(ModelError, match="features"):
        pipe.from_bytes(pack("tagger", meta | {"features": features}, arrays))


def test_a_hero_is_a_person_every_time(blank):
    rng = random.Random(0)
    people = "王建国 李秀英 张志强 刘晓明 陈国华 赵文杰 青杏".split()
    things = "桌子 杯子 房子 衣服 椅子 石凳".split()
    deeds = ["{} 笑 道 ：", "{} 听 了 ， 便 走 了 。", "只 见 {} 忙 问 ：", "他 对 {} 说 ："]
    lines = [rng.choice(deeds).format(rng.choice(people)) for _ in range(700)]
    lines += [f"那里 有 一 张 {rng.choice(things)} 。" for _ in range(700)]
    text = "我 买 了 一些 青杏 和 石凳"
    assert tags(blank(text)).endswith("n c n")
    blank.get_pipe("unseg_tagger").initialize(corpus=lines)
    for copy in (blank, pickle.loads(pickle.dumps(blank))):
        assert tags(copy(text)).endswith("nr c n")


@pytest.mark.parametrize("name", ["own.txt", "own.conllu", "own.spacy"])
def test_it_learns_the_users_tags(blank, name, tmp_path):
    pipe = blank.get_pipe("unseg_tagger")
    pipe.initialize(tagged=write_own(tmp_path / name))
    assert pipe.labels == ("FOOD", "NN", "PN", "PU", "VV")
    doc = blank("她 喜欢 米饭 ， 讨厌 汽车")
    assert tags(doc) == "PN VV FOOD PU VV NN"
    assert [token.pos_ for token in doc] == ["PRON", "VERB", "NOUN", "PUNCT", "VERB", "NOUN"]


def test_a_few_new_tags_join_the_built_in_ones(tmp_path):
    path = tmp_path / "own.txt"
    path.write_text("他/r 得/v 了/u 湿疹/disease 。\n" * 10, encoding="utf-8")
    nlp = spacy_unseg.train(None, base="general", tagged=path)
    assert tags(nlp("我在北京治湿疹")) == "r p ns v disease"


def test_updates_learn_and_leave_other_pipelines_alone(blank, general, tmp_path):
    path = tmp_path / "own.txt"
    path.write_text("苹果/nz 。\n", encoding="utf-8")
    [reference] = (example.reference for example in create_tagged_corpus(path)(blank))
    examples = [Example(Doc(blank.vocab, ["苹果", "。"], [False] * 2), reference)]
    assert blank.evaluate(examples)["tag_acc"] == 0
    optimizer = blank.resume_training()
    optimizer.learn_rate = 0.1
    losses = [blank.update(examples, sgd=optimizer)["unseg_tagger"] for _ in range(10)]
    assert losses[-1] < losses[0] / 10 and blank.evaluate(examples)["tag_acc"] == 1
    assert tags(general("苹果。")) == "n x"
    with pytest.raises(InputError, match="'PN'"):
        blank.update(list(create_tagged_corpus(write_own(path))(blank)))


def test_extra_scores_are_added_before_decoding(blank):
    tagger, starts = blank.get_pipe("unseg_tagger").learned, np.array([0, 1, 2])
    extra = np.zeros((3, len(tagger.labels)))
    extra[2, tagger.tags.index("nz")] = 30
    ids = tagger.tag_text("吃 苹果", starts, np.array([1, 2, 4]), extra=extra)
    assert [tagger.tags[i] for i in ids] == ["v", "x", "nz"]
    with pytest.raises(ValueError, match="extra scores"):
        tagger.tag_text("吃", starts[:1], starts[1:2], extra=extra)


def test_spacy_train(tmp_path):
    path = str(write_own(tmp_path / "own.conllu"))
    overrides = {"paths.train": path, "paths.dev": path}
    overrides |= {"training.max_steps": 20, "training.eval_frequency": 10}
    train(CONFIG, tmp_path / "out", overrides=overrides)
    nlp = spacy.load(tmp_path / "out" / "model-best")
    assert nlp.meta["performance"]["tag_acc"] == nlp.meta["performance"]["pos_acc"] == 1
    assert tags(nlp("他喜欢米饭。他喜欢汽车。")) == "PN VV FOOD PU PN VV NN PU"


def test_errors_name_the_cause(blank, tmp_path):
    pipe, path = blank.get_pipe("unseg_tagger"), tmp_path / "words.txt"
    path.write_text("我 喜欢 苹果\n", encoding="utf-8")
    with pytest.raises(InputError, match="has words but no tags"):
        pipe.initialize(tagged=path)
    path.write_text("".join(f"词/t{n} 。\n" for n in range(300)), encoding="utf-8")
    with pytest.raises(InputError, match="different tags"):
        pipe.initialize(tagged=path)
    with pytest.raises(ModelError):
        pipe.from_bytes(pipe.to_bytes()[:-9])
    assert tags(blank("苹果")) == "n"
    with pytest.raises(NotTrainedError, match="initialize"):
        spacy.blank("xx").add_pipe("unseg_tagger")(blank.make_doc("苹果"))
