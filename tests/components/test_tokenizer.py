import multiprocessing
import pickle
import random
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.strings import hash_string
from spacy.tokens import Doc
from spacy.training import Example

import spacy_unseg
from spacy_unseg.components.tokenizer import NAME, JointTokenizer
from spacy_unseg.errors import InputError, ModelError, NotTrainedError, UnsegWarning
from spacy_unseg.storage import pack
from spacy_unseg.text.scan.characters import code_points
from spacy_unseg.tokenizers.cutters.tokens import string_hash

TRICKY = st.sampled_from([*"学生的 \n\u3000.,:-+#@/%aX1１\u200d\u0301\ufe0f👍🇨", "http://", "www."])
TEXTS = st.lists(TRICKY | st.characters(codec="utf-8"), max_size=30).map("".join)


def words(doc):
    return [token.text for token in doc]


def blank():
    return spacy.blank("zh", config={"nlp": {"tokenizer": {"@tokenizers": NAME}}})


@pytest.fixture
def own(model_dir):
    return spacy.load(model_dir)


@settings(max_examples=500, derandomize=True, deadline=None)
@given(text=TEXTS)
def test_any_text_survives(nlp, text):
    for doc in (nlp(text), nlp(text)):  # made of strings at first, then of their hashes
        assert doc.text == text
        assert [token.text for token in doc if not token.is_space] == nlp.tokenizer.cut(text)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(text=TEXTS)
def test_hashes_are_spacys(text):
    assert string_hash(code_points(text), 0, len(text)) == hash_string(text)


def test_whitespace_is_held_as_spacy_holds_it(nlp):
    text = " one  two \n\nthree "
    expected = [(token.text, token.whitespace_) for token in spacy.blank("en")(text)]
    assert [(token.text, token.whitespace_) for token in nlp(text)] == expected


def test_numbers_dates_and_spacys_own_symbols(nlp):
    expected = "2031年 4月 老师 购买 了 12.5% 的 NOUN 咖啡".split()
    assert words(nlp("".join(expected))) == words(nlp("".join(expected))) == expected


def test_the_same_seed_gives_the_same_bytes(corpus):
    config = {"nlp": {"tokenizer": {"segmenter": {"start": "random", "sweeps": 2}}}}
    first, again, other = (
        spacy_unseg.train(corpus, config=config, seed=seed).tokenizer.to_bytes()
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("way", ["disk", "bytes", "pickle"])
def test_everything_survives_saving(own, corpus, tmp_path, way):
    own.tokenizer.add_words(["生喜", ("电", "脑")])
    if way == "disk":
        own.to_disk(tmp_path)
        loaded = spacy.load(tmp_path)
    else:
        loaded = (
            blank().from_bytes(own.to_bytes())
            if way == "bytes"
            else pickle.loads(pickle.dumps(own))
        )
    assert words(loaded("学生喜欢电脑")) == ["学", "生喜", "欢", "电", "脑"]
    assert [words(loaded(line)) for line in corpus[:50]] == [words(own(s)) for s in corpus[:50]]
    assert loaded.tokenizer.to_bytes() == own.tokenizer.to_bytes()
    assert loaded.tokenizer.vocab is loaded.vocab


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_worker_processes(own, corpus, monkeypatch, method):
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context(method))
    own.tokenizer.add_words(["喜欢电脑"])
    lines = [*corpus[:40], "学生喜欢电脑"]
    found = [words(doc) for doc in own.pipe(lines, n_process=2, batch_size=8)]
    assert found == [words(own(line)) for line in lines]
    assert found[-1] == ["学生", "喜欢电脑"]


def test_threads_share_one_tokenizer_also_while_words_are_added(own, nlp, corpus):
    own.add_pipe("unseg_sentences")

    def work(number):
        text = corpus[number] + corpus[number + 1]
        if number % 10 == 0:
            own.tokenizer.add_words([added := f"学生{number}号"])
            assert own.tokenizer.cut(added) == [added]
        doc = own(text)
        return words(doc), own.tokenizer.cut(text), [sentence.text for sentence in doc.sents]

    with ThreadPoolExecutor(4) as pool:
        for number, found in enumerate(pool.map(work, range(1000))):
            sentences = corpus[number : number + 2]
            alone = nlp.tokenizer.cut("".join(sentences))
            assert found == (alone, alone, sentences)


@pytest.mark.filterwarnings("error")
def test_a_doc_is_saved_without_a_warning(nlp):
    doc = nlp("学生喜欢苹果")
    assert Doc(nlp.vocab).from_bytes(doc.to_bytes()).text == doc.text


def test_strings_of_an_ended_memory_zone_are_not_reused(own):
    before = len(own.vocab.strings)
    for _ in range(3):
        with own.memory_zone():
            assert (
                words(own("司机修理Zoned"))
                == words(own("司机修理Zoned"))
                == ["司机", "修理", "Zoned"]
            )
    assert len(own.vocab.strings) == before
    assert own("司机修理Zoned")[-1].lower_ == "zoned"


def test_words_are_added_and_removed_at_once_and_for_one_tokenizer(own, nlp):
    text = "医生检查钢琴"
    own.tokenizer.add_words(["查钢"])
    assert words(own(text)) == ["医生", "检", "查钢", "琴"]
    assert words(nlp(text)) == ["医生", "检查", "钢琴"]
    own.tokenizer.remove_words(["查钢", "未收"])
    assert words(own(text)) == words(nlp(text))


def test_files_are_needed_for_training_only(corpus, tmp_path):
    (tmp_path / "user.txt").write_text("检查钢琴 3 n\n雨伞 => 雨 伞\n", encoding="utf-8")
    (tmp_path / "rules.txt").write_text("医|生\n", encoding="utf-8")
    trained = spacy_unseg.train(
        corpus, user_dict=tmp_path / "user.txt", rules=tmp_path / "rules.txt"
    )
    trained.to_disk(tmp_path / "out")
    (tmp_path / "user.txt").unlink()
    (tmp_path / "rules.txt").unlink()
    assert words(spacy.load(tmp_path / "out")("医生检查钢琴雨伞")) == "医 生 检查钢琴 雨 伞".split()


def test_learns_from_examples_and_keeps_it(corpus):
    nlp = blank()
    docs = [Doc(nlp.vocab, [line], [False]) for line in corpus]
    nlp.initialize(lambda: [Example(doc, doc) for doc in docs])
    learned = nlp.tokenizer.to_bytes()
    nlp.initialize(lambda: [Example(docs[0], docs[0])])
    assert words(nlp("记者寻找杂志")) == ["记者", "寻找", "杂志"]
    assert nlp.tokenizer.to_bytes() == learned


def test_a_word_list_that_can_have_no_effect_is_reported(own, corpus, tmp_path):
    (tmp_path / "words.txt").write_text("\n")
    with pytest.warns(UnsegWarning, match="words.txt is not used"):
        own.tokenizer.initialize(lexicon=tmp_path / "words.txt")
    with pytest.warns(UnsegWarning, match="words.txt.*empty"):
        own.tokenizer.initialize(corpus=corpus, lexicon=tmp_path / "words.txt")


def test_untrained_it_says_what_to_do(tmp_path):
    blank().to_disk(tmp_path)
    with pytest.raises(NotTrainedError, match="spacy unseg train"):
        spacy.load(tmp_path)("你好")
    with pytest.raises(InputError, match=r"Set `corpus` in \[initialize.tokenizer\]"):
        blank().initialize()


def test_truncations_and_byte_flips_are_refused(nlp):
    data, rng = nlp.tokenizer.to_bytes(), random.Random(0)
    for place in [*range(48), *rng.sample(range(len(data)), 200)]:
        flipped = bytearray(data)
        flipped[place] ^= 1 << rng.randrange(8)
        for damaged in (data[:place], bytes(flipped)):
            with pytest.raises(ModelError):
                JointTokenizer(nlp.vocab).from_bytes(damaged)


def test_wrong_arrays_under_a_right_checksum_are_refused_or_harmless(nlp, corpus):
    meta, arrays = nlp.tokenizer.learned.state()
    meta["splits"], arrays["user_words"] = [], np.frombuffer(b"[]", np.uint8)
    refused = 0
    for name, array in arrays.items():
        for wrong in (array[:-1], array[::-1], array * 0, array * 0 + 99, array.astype(np.float64)):
            try:
                data = pack("tokenizer", meta, arrays | {name: wrong})
                tokenizer = JointTokenizer(nlp.vocab).from_bytes(data)
            except ModelError:
                refused += 1
            else:
                assert tokenizer(corpus[0] + "魑魅").text == corpus[0] + "魑魅"
    assert refused >= 2 * len(arrays)


def test_a_batch_gives_what_single_texts_give(own, corpus):
    rng = random.Random(0)
    pieces = [*"学生的 \n\u200b\u0301a1．", "  ", "", "喜欢"]
    texts = ["".join(rng.choices(pieces, k=rng.randrange(6))) for _ in range(3000)]
    for change in (lambda: None, lambda: own.tokenizer.add_patterns([r"^a\s*1|生$"])):
        change()
        for batched, text in zip(own.tokenizer.pipe(texts, 50), texts, strict=True):
            assert (batched.text, words(batched)) == (text, words(own(text)))


def test_a_preferred_word_yields_to_its_context(own):
    own.tokenizer.add_words(["生喜", "魑魅魍魉", "苹果咖啡"], force=False)
    own.tokenizer.from_bytes(own.tokenizer.to_bytes())
    assert words(own("学生喜欢魑魅魍魉")) == ["学生", "喜欢", "魑魅魍魉"]
    assert words(own("生喜，苹果咖啡")) == ["生喜", "，", "苹果咖啡"]
    with pytest.raises(InputError, match="always forced"):
        own.tokenizer.add_words([("苹", "果")], force=False)


def test_case_is_ignored_for_the_entries_that_ask(own):
    own.tokenizer.add_words(["Type C口"], ignore_case=True)
    own.tokenizer.add_words(["USB 3口"])
    own.tokenizer.from_bytes(own.tokenizer.to_bytes())
    assert own.tokenizer.cut("TYPE c口，usb 3口")[:3] == ["TYPE c口", "，", "usb"]


def test_removing_a_learned_word_says_how_to_split_it(own):
    with pytest.warns(UnsegWarning, match=r"correct\(\[\('苹', '果'\)\]\)"):
        own.tokenizer.remove_words(["苹果"])


def test_patterns(own, corpus):
    own.tokenizer.add_words(["生喜"])
    own.tokenizer.add_patterns([r"#[^#\s]{1,30}#", re.compile(r"[a-z]\d{3} ?", re.I), "q*"])
    expected = ["#学生\u200b喜欢#", "AB", "C123", "45", "苹果"]
    assert pickle.loads(pickle.dumps(own)).tokenizer.cut("".join(expected)) == expected
    own.tokenizer.remove_patterns([r"#[^#\s]{1,30}#"])
    assert own.tokenizer.cut("#苹果#") == ["#", "苹果", "#"]
    for bad in (["("], "a+", [3]):
        with pytest.raises(InputError, match="pattern"):
            own.tokenizer.add_patterns(bad)
    config = {"initialize": {"tokenizer": {"patterns": ["《.*?》"]}}}
    assert spacy_unseg.train(corpus, config=config).tokenizer.cut("《苹果》") == ["《苹果》"]


def test_an_invisible_character_is_inside_a_word_or_a_token_of_its_own(nlp):
    assert words(nlp("学\u200b生\u200b喜欢co\u00adop")) == [
        "学\u200b生",
        "\u200b",
        "喜欢",
        "co\u00adop",
    ]


def test_radicals_are_read_as_ideographs(nlp):
    assert words(nlp("⼯⼈喜欢汽⻋")) == ["⼯⼈", "喜欢", "汽⻋"]


@pytest.mark.parametrize("value", [None, float("nan"), b"text"])
def test_what_is_no_string_is_named(nlp, value):
    for call in (nlp.tokenizer.cut, nlp.tokenizer, lambda text: list(nlp.tokenizer.pipe([text]))):
        with pytest.raises(TypeError, match="must be a string"):
            call(value)
