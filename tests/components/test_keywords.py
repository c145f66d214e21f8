"""Keywords with general Chinese: with no corpus, by tags, and on headlines."""

import pickle

import pytest
import spacy
from spacy.tokens import Doc, Span

import spacy_unseg
from spacy_unseg import storage
from spacy_unseg.errors import InputError, NotTrainedError, SettingsError, UnsegWarning
from spacy_unseg.general import tagger
from spacy_unseg.report.data import collect

PIPE = "unseg_terms"
NEWS = "李明在上海参观博物馆。李明说，上海的博物馆收藏青铜器，也修复青铜器。"


@pytest.fixture(scope="module")
def general():
    return spacy_unseg.load_general(components="terms")


@pytest.fixture
def pipe(general):
    yield general.get_pipe(PIPE)
    general.get_pipe(PIPE).tags = ()


def keywords(doc):
    return list(dict(doc._.keywords))


def tagged(nlp, line):
    words, tags = zip(*(item.split("/") for item in line.split()), strict=True)
    return Doc(nlp.vocab, list(words), [False] * len(words), tags=list(tags))


def test_keywords_need_no_corpus_but_terms_do(general, pipe, tmp_path):
    doc = general(NEWS)
    assert set(keywords(doc)[:4]) == {"李明", "上海", "博物馆", "青铜器"}
    assert not doc.has_annotation("TAG") and not doc.spans["terms"] and doc._.domain is None
    assert general("")._.keywords == []
    with pytest.raises(NotTrainedError, match="Terms need a corpus"):
        pipe.top_terms()
    general.to_disk(tmp_path)
    for nlp in (
        spacy.load(tmp_path),
        pickle.loads(pickle.dumps(general)),
        spacy_unseg.train(None, base="general", components="terms"),
    ):
        assert nlp(NEWS)._.keywords == doc._.keywords
        with pytest.raises(NotTrainedError, match="Terms need a corpus"):
            nlp.get_pipe(PIPE).terms()


@pytest.mark.parametrize("components", ["terms", "tagger,terms"])
def test_a_saved_pipeline_needs_no_installed_tagger(components, tmp_path, monkeypatch):
    nlp, sourced = spacy_unseg.load_general(components), spacy_unseg.load_general()
    sourced.add_pipe(PIPE, source=nlp)
    nlp.to_disk(tmp_path / "own")
    sourced.to_disk(tmp_path / "sourced")
    expected = nlp(NEWS)._.keywords
    monkeypatch.setattr(tagger, "default_tagger", None)
    for name in ("own", "sourced"):
        copy = spacy.load(tmp_path / name)
        copy.select_pipes(enable=[PIPE])
        assert copy(NEWS)._.keywords == expected
    sizes = [(tmp_path / name / PIPE).stat().st_size for name in ("own", "sourced")]
    assert (sizes[0] < sizes[1]) == ("tagger" in components)


def test_terms_of_format_3_keep_the_tagger_and_ranking_of_their_release(general, pipe, monkeypatch):
    """The weights of that release are never trained again."""
    with monkeypatch.context() as patch:
        patch.setattr(storage, "FORMAT_VERSION", 3)
        data = storage.pack("terms", *pipe.learned.state())
    nlp = spacy_unseg.load_general()
    old = nlp.add_pipe(PIPE).from_bytes(data)
    assert old._tagger.find(nlp) is tagger.tagger_of_format_3()
    assert round(float(abs(old._tagger.find(nlp).weights).sum(dtype=float))) == 110842
    expected = nlp(NEWS)._.keywords
    assert "慢" not in keywords(nlp("太慢了")) and keywords(general("太慢了")) == ["慢"]
    assert old.from_bytes(old.to_bytes())._tagger.in_file and nlp(NEWS)._.keywords == expected


def test_the_report_shows_keywords_without_terms(general):
    data = collect(general, sample=[NEWS])
    assert "terms" not in data and "青铜器" in data["sample"][0]["keywords"]


def test_the_user_dictionarys_tags_hold():
    nlp = spacy_unseg.load_general(components="terms")
    nlp.tokenizer.add_words(["青铜器"], tag="relic")
    nlp.get_pipe(PIPE).tags = ["relic"]
    assert keywords(nlp(NEWS)) == ["青铜器"]


def test_an_empty_corpus_is_still_an_error(pipe):
    with pytest.raises(InputError, match="empty"):
        pipe.initialize(corpus=[" "])


def test_no_corpus_behind_a_tokenizer_of_characters(general):
    nlp = spacy.blank("zh")
    nlp.add_pipe(PIPE).initialize(background="general")
    assert keywords(nlp(NEWS)) == keywords(general(NEWS))


@pytest.mark.parametrize(
    ("tags", "expected"),
    [("nr", {"李明"}), (["nr", "ns"], {"李明", "上海"}), ("n，nz", {"博物馆", "青铜器"})],
)
def test_limits_by_tag(tags, expected, general, pipe):
    pipe.tags = tags
    assert set(keywords(general(NEWS))) == expected


def test_the_limit_reads_the_tags_that_a_doc_has(general, pipe):
    pipe.tags = ["nr"]
    assert keywords(general(tagged(general, "苹果/nr 喜欢/v 李明/n"))) == ["苹果"]
    pipe.tags = ["NR"]
    with pytest.warns(UnsegWarning, match="No word gets the tag 'NR'"):
        assert keywords(general(tagged(general, "苹果/NR 喜欢/VV 李明/NN"))) == ["苹果"]
    with pytest.raises(SettingsError, match="tags must be a list"):
        pipe.tags = [1]


def test_a_pipeline_of_raw_text_takes_a_limit_too():
    nlp = spacy.blank("xx")
    nlp.add_pipe(PIPE, config={"tags": ["ns"]}).initialize(corpus=["天气 晴朗"])
    assert keywords(nlp("我们 在 上海 参观 博物馆")) == ["上海"]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("铅有毒。油漆里有铅，旧水管里也有铅。", "铅"),
        ("我家的猫不爱喝水，医生说猫要多吃罐头。", "猫"),
    ],
)
def test_a_repeated_noun_of_one_character(text, word, general):
    assert word in keywords(general(text))
    assert word not in keywords(general(text.replace(word, "它", text.count(word) - 1)))


def test_a_repeated_compound_is_one_keyword_however_it_is_cut(general):
    line = "小区/n 装/v 了/u {0} ，/x {0} 总/d 被/p 占/v ，/x 物业/n 不/d 管/v {1} 。/x"
    cuts = "充电桩/n", "充电/v 桩/n"
    for doc in (tagged(general, line.format(a, b)) for a in cuts for b in cuts):
        found = keywords(general(doc))
        assert found[0] == "充电桩" and not {"充电", "桩"} & set(found)


@pytest.mark.parametrize(
    ("line", "expected", "junk"),
    [
        ("多/m 地/n 发放/v 二/m 胎/n 补贴/n", "二胎补贴", "胎补贴"),
        ("三/m 年级/n 下册/n 的/u 课文/n", "三年级下册", "年级下册"),
        ("我/r 想/v 告诉/v 你/r 真相/n", "真相", "想告诉"),
        ("一个/m 多/m 小时/n 没/d 电/n 的/u 冰箱/n", "冰箱", "多小时"),
        ("门票/n 仅/d 剩/v 三/m 张/q", "门票", "仅剩"),
        ("什么样/r 的/u 才/d 保值/v", "保值", "什么样"),
    ],
)
def test_headlines_give_no_fragments_or_predicates(line, expected, junk, general):
    found = keywords(general(tagged(general, line)))
    assert expected in found and junk not in found


@pytest.mark.parametrize(
    ("text", "whole", "parts"),
    [
        ("话剧《我们在山的那边》很感人，《我们在山的那边》还会加演。", "我们在山的那边", "山"),
        ("他从湖南师范大学毕业，湖南师范大学的老师很想他。", "湖南师范大学", "湖南 师范大学"),
        ("空调又坏了[叹气][叹气]\n[语音]\n空调该换了[Smile]", "空调", "叹气 语音 Smile"),
        ("请看[安装说明](a.md)，安装说明很短。", "安装说明", "安装"),
        ("外卖3点20送，外卖太慢了", "慢", "3点20送 3点20"),
    ],
)
def test_names_are_whole_and_placeholders_and_amounts_are_left_out(text, whole, parts, general):
    found = keywords(general(text))
    assert whole in found and not set(parts.split()) & set(found)


def test_an_entity_is_one_keyword(general):
    doc = tagged(general, "人/n 和/c 自然/n 书店/n 开业/v")
    doc.ents = [Span(doc, 0, 4, "ORG")]
    assert keywords(general(doc))[0] == "人和自然书店"
    assert doc.spans["keywords"][0].text == "人和自然书店"


def test_a_long_texts_headline_counts_for_more(general):
    body = "周明远说，机器很旧。周明远修了机器，周明远也换了电缆。车间停产，工人在家等。" * 24
    headline, sentence = (general(f"电缆{end}\n{body}")._.keywords for end in ("", "。"))
    assert dict(headline)["电缆"] > 3 * dict(sentence)["电缆"]


def test_terms_are_no_predicates_or_single_characters():
    things = "猫 狗 充电桩 猫 充电桩 猫 充电桩 猫".split()
    people = "老师 学生 医生 律师 工人 司机 厨师 记者".split()
    lines = [
        f"{a}想告诉{b}，{b}的{c}在{a}那里。"
        for a, b, c in zip(people, people[::-1], things, strict=True)
    ]
    nlp = spacy_unseg.load_general(components="terms")
    nlp.get_pipe(PIPE).initialize(corpus=lines)
    terms = dict(nlp.get_pipe(PIPE).top_terms())
    assert "充电桩" in terms and not {"猫", "想告诉"} & set(terms)
