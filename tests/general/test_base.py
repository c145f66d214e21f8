import json
import shutil

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, SettingsError, UnsegWarning
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.general import base, caching
from spacy_unseg.general.credits import give_credit, tokenizer_credits
from spacy_unseg.general.lists import files, sources
from spacy_unseg.tokenizers.cutters.origin import Origin

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")
NAME = "魑魍鬾"


@pytest.fixture(scope="module")
def field(corpus):
    return [line.replace("记者", NAME) for line in corpus[:1500]]


def test_it_works_without_a_corpus():
    doc = spacy_unseg.load_general()("今天的會議很重要。大家都来了。")
    assert [token.text for token in next(doc.sents)] == [
        "今天",
        "的",
        "會議",
        "很",
        "重要",
        "。",
    ]


def test_names_are_whole_in_the_news():
    tokens = "欧阳/nr 明/nr 李/nr 华/nr 安娜/nr 彼得/nr 来/v".split()
    assert sources._with_whole_names(tokens) == ["欧阳明", "李华", "安娜", "彼得", "来"]


def test_an_adapted_pipeline_stands_alone_and_states_its_terms(field, tmp_path, monkeypatch):
    spacy_unseg.train(field, base="general", components="overlap").to_disk(tmp_path)
    monkeypatch.setattr(files, "package_folder", lambda name: None)
    monkeypatch.setattr(caching, "user_folder", lambda: 1 / 0)
    tokenizer = spacy.load(tmp_path).tokenizer
    assert NAME in tokenizer.cut(f"昨晚{NAME}在北京")
    assert NAME in [word.text for word in tokenizer.lexicon.new_words([])[:60]]
    meta = json.loads((tmp_path / "meta.json").read_text("utf-8"))
    assert {source["license"] for source in meta["sources"]} == {
        "MIT",
        "Apache-2.0",
        "CC BY-SA 4.0",
    }
    assert meta["license"] == "CC BY-SA 4.0" and "research" not in meta["notes"]


@pytest.mark.parametrize("first", [None, "general"])
def test_a_pipeline_is_updated_and_keeps_its_words(first, field, news, tmp_path):
    earlier = spacy_unseg.train(field, base=first)
    earlier.tokenizer.add_words(["在北"])
    earlier.to_disk(tmp_path)
    nlp = spacy_unseg.train(["".join(words) for words in news[-300:]], base=tmp_path)
    assert nlp.tokenizer.cut(f"昨晚{NAME}在北京")[1:3] == [NAME, "在北"]
    assert NAME in nlp.tokenizer.lexicon and "发展" in nlp.tokenizer.lexicon
    assert ("notes" in nlp.meta) == bool(first)


def test_the_users_standard_prevails(gold, tmp_path):
    own = [" ".join(words).replace(" 的", "的").replace("北京", "北 京") for words in gold[:300]]
    (path := tmp_path / "own.txt").write_text("\n".join(own), encoding="utf-8")
    cut = spacy_unseg.train(None, base="general", segmented=path).tokenizer.cut
    assert cut("老师在北京购买便宜的雨伞") == "老师 在 北 京 购买 便宜的 雨伞".split()
    assert cut("国际形势") == ["国际", "形势"]


def test_a_list_and_several_jobs(field, tmp_path):
    (path := tmp_path / "words.txt").write_text("啖饕糗\n", encoding="utf-8")
    cut = spacy_unseg.train(field, base="general", lexicon=path, jobs=2).tokenizer.cut
    assert {NAME, "啖饕糗"} <= set(cut(f"{NAME}喜欢啖饕糗"))


def test_a_bad_fit_is_reported():
    with pytest.warns(UnsegWarning, match="classical"):
        spacy_unseg.train(
            [f"子曰：{c}者，人之本也。" for c in "仁义礼智信孝悌忠恕勇温良恭俭让"], base="general"
        )


def test_what_is_no_base_is_named(tmp_path):
    with pytest.raises(ModelError, match="no pipeline"):
        spacy_unseg.train(["你好"], base=tmp_path)
    spacy.blank("zh").to_disk(tmp_path)
    with pytest.raises(InputError, match="no tokenizer"):
        spacy_unseg.train(["你好"], base=tmp_path)


def test_without_the_extra_the_error_gives_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(caching, "user_folder", lambda: tmp_path)
    monkeypatch.setattr(files, "package_folder", lambda name: None)
    with pytest.raises(SettingsError, match=r'pip install "spacy-unseg\[news\]"'):
        spacy_unseg.train(["你好"], base="news")
    with pytest.raises(InputError, match='pip install "jieba=='):
        spacy_unseg.train(["你好"], lexicon="general")


def test_another_version_of_a_list_is_refused():
    with pytest.raises(InputError, match=r"dict.txt is not the file of jieba==0\.42\.1"):
        files.read_package_file(files.JIEBA._replace(sha256=files.CUTWORD.sha256))


def test_a_replaced_list_stays_and_a_second_copy_serves(tmp_path, monkeypatch):
    original = files.read_package_file(files.JIEBA)
    (own := tmp_path / "jieba").mkdir()
    (own / "dict.txt").write_bytes(b"mine 3 n")
    monkeypatch.setattr(files, "package_folder", lambda name: own)
    monkeypatch.setenv("SPACY_UNSEG_CACHE", str(tmp_path / "cache"))
    with pytest.raises(InputError, match="8 bytes have been replaced") as raised:
        files.read_package_file(files.JIEBA)
    *_, target, _, requirement, _ = str(raised.value).split('"')
    assert requirement == "jieba==0.42.1" and "reinstall" not in str(raised.value)
    (copy := tmp_path / target / "jieba").mkdir(parents=True)
    (copy / "dict.txt").write_bytes(original)
    assert files.read_package_file(files.JIEBA) == original


def test_the_news_base_follows_its_standard_and_states_its_terms(news, tmp_path, monkeypatch):
    general, load = base.load_base("general"), base.load_base
    monkeypatch.setattr(caching, "user_folder", lambda: tmp_path)
    monkeypatch.setattr(base, "load_base", lambda n: general if n == "general" else load(n))
    monkeypatch.setattr(sources, "news", lambda: news[:1000])
    nlp, test = spacy_unseg.train(None, base="news"), news[1000:1300]
    before, after = (
        score_words((pipeline.tokenizer.cut("".join(words)) for words in test), test).f1
        for pipeline in (spacy_unseg.load_general(), nlp)
    )
    assert after > max(before + 0.003, 0.958)
    assert nlp.meta["license"] == "Research use only" and len(nlp.meta["sources"]) == 6


@pytest.mark.parametrize(
    ("summary", "license"),
    [({}, None), ({"base": "general"}, "Research use only"), ({"lexicon": "general"}, None)],
)
def test_the_terms_of_an_earlier_release_stay(summary, license):
    give_credit(meta := {}, *tokenizer_credits(Origin.of_summary(summary)))
    assert meta.get("license") == license
    assert ("jieba" in str(meta)) == bool(summary)


def test_the_origin_is_inherited_and_saved_and_the_summary_only_reports(corpus, tmp_path):
    general = spacy_unseg.load_general()
    assert general.tokenizer.learned.origin == Origin(
        segmented=True, own_text=True, word_lists=True
    )
    first = spacy_unseg.train(corpus[:100], lexicon="general")
    first.tokenizer.learned.summary.update(segmented=1, base="news")
    first.to_disk(tmp_path)
    second = spacy_unseg.train(corpus[100:200], base=tmp_path)
    assert second.tokenizer.learned.origin == Origin(corpus=True, word_lists=True)
    assert not second.tokenizer.is_supervised and second.meta["license"] == "CC BY-SA 4.0"


def test_a_long_listed_word_comes_out_whole(tmp_path):
    word = "慢性阻塞性肺疾病急性加重期"
    (path := tmp_path / "words.txt").write_text(f"{word}\n肺疾病\n", encoding="utf-8")
    spacy_unseg.train(None, base="general", lexicon=path).to_disk(tmp_path / "model")
    tokenizer = spacy.load(tmp_path / "model").tokenizer
    assert tokenizer.cut(f"他处于{word}。") == ["他", "处于", word, "。"]
    assert len(tokenizer.dictionary) == 1


def test_a_bases_grain_holds_unless_the_config_has_one(tmp_path):
    nlp = spacy_unseg.load_general()
    nlp.tokenizer.grain = "coarse"
    nlp.to_disk(tmp_path)
    assert spacy_unseg.train(None, base=tmp_path).tokenizer.grain == "coarse"
    config = {"nlp": {"tokenizer": {"grain": "standard"}}}
    assert spacy_unseg.train(None, base=tmp_path, config=config).tokenizer.grain == "standard"


def test_the_general_pipelines_config_builds_it_again():
    general, text = spacy_unseg.load_general("tagger"), "他在北京买了充电桩。"
    again = spacy.util.load_model_from_config(general.config, auto_fill=True)
    again.initialize()
    assert again(text).to_json() == general(text).to_json()


def test_the_users_rules_bind(tmp_path):
    (path := tmp_path / "rules.txt").write_text("学|生 |喜+欢+你", encoding="utf-8")
    nlp = spacy_unseg.train(None, base="general", rules=path)
    assert nlp.tokenizer.cut("学生喜欢你") == ["学", "生", "喜欢你"]


def test_a_folder_named_general_goes_first(model_dir, corpus, tmp_path, monkeypatch):
    shutil.copytree(model_dir, tmp_path / "general")
    monkeypatch.chdir(tmp_path)
    assert not spacy_unseg.train(corpus[:99], base="general").tokenizer.is_supervised
    assert spacy_unseg.load_general().tokenizer.is_supervised


def test_a_tiny_corpus_leaves_the_statistics_alone(field):
    pipelines = spacy_unseg.load_general(), spacy_unseg.train(field[:30], base="general")
    before, after = (nlp.tokenizer.learned.model.vocabulary.corpus for nlp in pipelines)
    assert (before == after).all()


def test_a_copied_tokenizer_brings_the_terms_of_use(tmp_path):
    spacy_unseg.load_general().to_disk(tmp_path)
    nlp = spacy.registry.callbacks.get("spacy-unseg.CopyTokenizer.v1")(str(tmp_path))(
        spacy.blank("zh")
    )
    assert "CC-CEDICT" in nlp.meta["notes"]
