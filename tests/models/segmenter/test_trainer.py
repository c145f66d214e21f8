import random
from itertools import pairwise

import pytest

from spacy_unseg.errors import InputError, SettingsError, UnsegWarning
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.settings import from_config
from spacy_unseg.text.lexical.word_list import WordList
from spacy_unseg.text.scan.rules import default_rules
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.tokenizers.training.choice import train_cutter
from spacy_unseg.tokenizers.training.inputs import TrainingInputs

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")
SPLITTER = Splitter(default_rules())


def train(lines, word_list=(), **settings):
    inputs = TrainingInputs(
        SPLITTER, SegmenterSettings(**settings), word_list=WordList.of(word_list)
    )
    return train_cutter(lines, [], None, None, inputs)


def cut(trained, text):
    return [text[a:b] for a, b in pairwise(trained.word_starts(text))]


@pytest.mark.parametrize(
    ("settings", "floor"),
    [
        ({"sweeps": 0}, 0.9),
        ({"hmm": False}, 0.9),
        ({}, 0.9),
        ({"start": "random", "sweeps": 100, "hmm": False}, 0.6),
        ({"start": "random", "sweeps": 100}, 0.6),
    ],
)
def test_each_of_the_five_systems_learns_words(corpus, gold, settings, floor):
    trained = train(corpus[:2500], **settings)
    assert score_words([cut(trained, line) for line in corpus[2500:]], gold[2500:]).f1 > floor


def test_sampling_raises_the_likelihood(corpus):
    likelihoods = train(corpus, start="random").summary["likelihoods"]
    assert len(likelihoods) == SegmenterSettings().sweeps + 1
    assert likelihoods[-1] > likelihoods[1] > likelihoods[0]


@pytest.mark.parametrize("word", ["图书管理员", "阿斯塔菲耶娃", "乌鲁木齐", "维生素C"])
def test_long_and_mixed_words_are_learned(nlp, word):
    assert word in nlp.tokenizer.lexicon
    assert word in nlp.tokenizer.cut(f"周末{word}推荐咖啡")


def test_repeated_lines_change_nothing(corpus):
    notice = "欢迎转载，请注明出处"
    once, often = train([*corpus, notice]), train([*corpus, *[notice] * 500, *corpus[:50]])
    assert list(once.lexicon) == list(often.lexicon)


def test_a_long_clause_counts_once_in_different_lines(corpus):
    lexicon = train([f"{line}本文仅代表作者观点" for line in corpus]).lexicon
    assert [word.count for word in lexicon if "仅" in word.text] == [1]


def test_a_suffix_joins_its_stems(corpus):
    rng = random.Random(0)
    stems = "购买 检查 搬运 修理 设计 收藏 观察 推荐".split()
    lines = corpus + [f"{line[:-1]}，联络{rng.choice(stems)}者。" for line in corpus[:600]]
    assert cut(train(lines, affixes=False), "联络收藏者") == ["联络", "收藏", "者"]
    assert cut(train(lines), "联络收藏者") == ["联络", "收藏者"]


def test_a_word_list_adds_words_and_the_corpus_still_counts(corpus):
    listed = [("氢氧化铝粉", 40), ("生喜", 5), ("a b", None), ("，", 9), ("甲" * 30, 1)]
    text = "学生喜欢氢氧化铝粉"
    assert "氢氧化铝粉" not in cut(train(corpus), text)
    assert cut(train(corpus, listed), text) == ["学生", "喜欢", "氢氧化铝粉"]


def test_no_name_is_joined_to_the_verb_after_it(corpus):
    names = "学生 老师 医生 邻居 司机 厨师".split()
    lines = corpus + [f"{names[i % 6]}道：“{line}”" for i, line in enumerate(corpus[:400])]
    assert cut(train(lines), "司机道：")[:2] == ["司机", "道"]


def test_function_words_are_whole_and_listed(corpus):
    trained = train([*corpus, "但是学生为了苹果，三个以下"])
    assert cut(trained, "但是老师為了咖啡") == ["但是", "老师", "為了", "咖啡"]
    assert "但是" in trained.lexicon


def test_classical_text_is_spared_the_modern_function_words():
    lines = [f"{a}之{b}也，所以{b}者{a}矣" for a in "天地君臣父子山水" for b in "仁义礼智信道"]
    assert "所以" not in train(lines).splitter.rules


@pytest.mark.parametrize("word", ["列夫·托尔斯泰", "β-内酰胺"])
def test_a_repeated_word_with_a_sign_inside_is_learned(corpus, word):
    trained = train(corpus + [line.replace("记者", word) for line in corpus if "记者" in line])
    assert cut(trained, f"傍晚{word}喜欢苹果") == ["傍晚", word, "喜欢", "苹果"]
    assert word in trained.lexicon and len(trained.splitter.compounds) == 1


def test_a_full_list_is_trusted_and_other_words_are_still_learned(corpus, gold):
    listed = [(word, 50) for word in set().union(*gold) - {"图书管理员"}]
    trained = train(corpus, [*listed, ("图书", 900), ("管理员", 900), ("情不自禁", 20)])
    assert trained.model.trust and not train(corpus, listed[:5]).model.trust
    assert cut(trained, "图书管理员情不自禁喜欢苹果") == ["图书管理员", "情不自禁", "喜欢", "苹果"]


def test_both_scripts_count_as_one_and_the_lexicon_has_the_corpuss_own(corpus):
    traditional = [line.translate(str.maketrans("学欢苹", "學歡蘋")) for line in corpus]
    trained = train(corpus[:100] + traditional[100:])
    assert cut(trained, "学生喜欢苹果") == ["学生", "喜欢", "苹果"]
    assert "蘋果" in trained.lexicon and "苹果" not in trained.lexicon
    assert "蘋果" not in [word.text for word in trained.lexicon.new_words(["苹果"])]


def test_the_lexicon_has_counts_confidences_and_examples(corpus):
    lexicon = train(corpus, repeat_length=100).lexicon
    (word,) = (word for word in lexicon if word.text == "雨伞")
    assert word.count == sum(line.count("雨伞") for line in set(corpus))
    assert 0.5 < word.confidence <= 1
    assert "雨伞" in word.example != "雨伞"
    assert any(word.example in line for line in corpus)
    assert not any(word.example for word in train(corpus, examples=False).lexicon)


@pytest.mark.parametrize(
    ("lines", "cause"), [([], "empty"), ([""], "empty"), (["only English, 123"], "no Chinese")]
)
def test_a_useless_corpus_is_refused(lines, cause):
    with pytest.raises(InputError, match=cause):
        train(lines)


@pytest.mark.parametrize("text", ["好", "你好", "加油" * 50, "好，好。"])
def test_a_tiny_corpus_trains_with_a_warning(text):
    with pytest.warns(UnsegWarning, match="at least 50,000"):
        trained = train([text])
    assert "".join(cut(trained, "你好世界")) == "你好世界"


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"sweps": 3}, "sweps is unknown. The settings are start, sweeps"),
        ({"sweeps": "many"}, "sweeps must be a whole number"),
        ({"hmm": 1}, "hmm must be true or false"),
        ({"alpha": float("nan")}, "alpha must be a number"),
        ({"offsets": 2}, "offsets must be a list"),
        ({"max_length": 99}, "max_length must be 3 to 16, not 99"),
    ],
)
def test_a_bad_setting_is_named(values, cause):
    with pytest.raises(SettingsError, match=rf"In \[block\], {cause}"):
        from_config(SegmenterSettings, values, "block")
