import pickle
import random
from itertools import accumulate

import pytest
import spacy

import spacy_unseg
from spacy_unseg.errors import SettingsError

GRAINS = ("fine", "standard", "coarse")
TEXT = "消费者关心基础设施"


def cut(tokenizer, grain, text=TEXT):
    return "/".join(tokenizer.cut(text, grain=grain))


@pytest.fixture
def general(copy_of):
    return copy_of("lattice")


@pytest.mark.parametrize(
    "expected",
    [
        "消费/者",
        "副/总统",
        "哺乳/动物",
        "2023/年/5/月",
        "法国/人",
        "乌鲁木齐",
        "李明远/说",
        "画蛇添足",
        "天涯海角",
        "电闪雷鸣",
        "自然/科学",
        "一动不动",
        "干巴巴",
        "未成年",
        "巧克力",
        "GPT-4",
    ],
)
def test_fine(general, expected):
    assert cut(general, "fine", expected.replace("/", "")) == expected


@pytest.mark.parametrize(
    "expected",
    [
        "加强/基础设施/建设",
        "他/在/北京大学/读书",
        "杭州青禾科技有限公司/成立/了",
        "解决/问题",
        "味道/不错",
        "一/家/美国/公司",
    ],
)
def test_coarse(general, expected):
    assert cut(general, "coarse", expected.replace("/", "")) == expected


def test_coarse_joins_nothing_across_a_space(general):
    assert cut(general, "coarse", "基础 设施，北京\n大学") == "基础/设施/，/北京/大学"


def test_coarse_joins_the_terms_of_the_corpus(general, corpus):
    rng = random.Random(0)
    before, after = "出现 留下 引起 没有 伴有 减轻 治疗".split(), "。 ！ 的。 后。 等。".split()
    lines = [f"{line}{rng.choice(before)}色素沉着{rng.choice(after)}" for line in corpus[:600]]
    adapted = spacy_unseg.train(lines, base="general").tokenizer
    assert cut(general, "coarse", "留下色素沉着") == "留下/色素/沉着"
    assert cut(adapted, "coarse", "留下色素沉着") == "留下/色素沉着"


def test_the_grains_nest_and_lose_nothing(tokenizer):
    pieces = "消费者 基础 设施 北京 大学 2023年 副 ABC型 學習".split()
    pieces += "· ， 👍🏽 \u200b 𠮷 ５ \0 e\u0301".split()
    tokenizer.add_words([("20", "23年")])
    tokenizer.add_words(["者基础"], force=False)
    tokenizer.correct([("AB", "C型")])
    rng = random.Random(0)
    for _ in range(300):
        text = "".join(rng.choices(pieces, k=rng.randrange(9)))
        cuts = [tokenizer.cut(text, grain) for grain in GRAINS]
        assert all("".join(words) == text and all(words) for words in cuts)
        fine, standard, coarse = (set(accumulate(map(len, words))) for words in cuts)
        assert fine >= standard >= coarse


@pytest.mark.parametrize("method", ["add_words", "correct"])
def test_the_users_words_and_splits_hold_at_every_grain(general, method):
    assert cut(general, "fine") == "消费/者/关心/基础/设施"
    assert cut(general, "coarse") == "消费者/关心/基础设施"
    getattr(general, method)(["消费者", ("基础", "设施")])
    assert {cut(general, grain) for grain in GRAINS} == {"消费者/关心/基础/设施"}


def test_preferred_words_and_patterns_stay_whole(general):
    general.add_words(["消费者"], force=False)
    general.add_patterns([r"\d+年"])
    assert cut(general, "fine", "2023年的消费者") == "2023年/的/消费者"


def test_a_corrected_word_may_be_part_of_a_compound(general):
    general.correct(["基础"])
    assert cut(general, "coarse") == "消费者/关心/基础设施"


@pytest.mark.parametrize("grain", GRAINS)
def test_docs_and_confidences_follow_the_setting(general, grain):
    text, general.grain = f"{TEXT} \n{TEXT}", grain
    words = general.cut(text, grain)
    assert general.cut(text) == words and len(general.confidences(text)) == len(words)
    for doc in (general(text), *general.pipe([text] * 2)):
        assert [token.text for token in doc if not token.is_space] == words and doc.text == text
    assert cut(general, "standard") == "消费者/关心/基础/设施"


def test_the_grain_is_saved_and_a_config_overrides_it(model_dir, tmp_path):
    nlp = spacy.load(model_dir)
    nlp.tokenizer.grain = "fine"
    nlp.to_disk(tmp_path)
    for other in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert [token.text for token in other("图书管理员")] == ["图书", "管理", "员"]
    nlp = spacy.load(tmp_path, config={"nlp.tokenizer.grain": "coarse"})
    assert nlp.tokenizer.grain == "coarse"
    nlp.tokenizer.grain = "standard"
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path).tokenizer.grain == "standard"


def test_training_takes_the_grain_from_the_config(corpus, tmp_path):
    (config := tmp_path / "fine.cfg").write_text('[nlp]\n[nlp.tokenizer]\ngrain = "fine"\n')
    spacy_unseg.train(corpus, config=config, components="terms").to_disk(tmp_path / "model")
    assert [t.text for t in spacy.load(tmp_path / "model")("图书管理员")] == ["图书", "管理", "员"]


@pytest.mark.parametrize("grain", ["Fine", "", 1, ["fine"]])
def test_an_unknown_grain(general, grain):
    with pytest.raises(SettingsError, match="fine, standard or coarse"):
        general.cut(TEXT, grain)
    with pytest.raises(SettingsError, match="fine, standard or coarse"):
        general.grain = grain
