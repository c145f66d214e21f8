import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import spacy
from thinc.api import Linear

import spacy_unseg
from spacy_unseg.components.tokenizer import JointTokenizer
from spacy_unseg.errors import InputError, ModelError, SettingsError, UnsegWarning
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.storage import pack

PAPER = dict.fromkeys(("autonomy", "cohesion", "boundaries", "rules"), False)
ELSEWHERE = set("律师 顾客 搬运 观察 推荐 钢琴 雨伞 蔬菜 巧克力 码头 古老 黎明".split())


def write(path, sentences):
    path.write_text("".join(" ".join(words) + "\n" for words in sentences), encoding="utf-8")
    return path


def train(corpus, segmented, characters=None, model=None, **options):
    block = {"characters": characters or {}} | ({"model": model} if model else {})
    config = {"nlp": {"tokenizer": block}}
    return spacy_unseg.train(corpus, segmented=segmented, config=config, **options)


def f1(nlp, sentences):
    return score_words((nlp.tokenizer.cut("".join(words)) for words in sentences), sentences).f1


@pytest.fixture(scope="module")
def segmented(gold, tmp_path_factory):
    """Sentences that lack some of the corpus's words."""
    sentences = [words for words in gold if ELSEWHERE.isdisjoint(words)][:200]
    return write(tmp_path_factory.mktemp("segmented") / "sentences.txt", sentences)


@pytest.fixture(scope="module")
def adapted(corpus, segmented):
    return train(corpus[:1500], segmented)


def test_raw_text_teaches_the_words_that_the_sentences_lack(adapted, segmented, gold):
    alone = train(None, segmented, PAPER)
    assert f1(alone, gold[-300:]) < f1(adapted, gold[-300:]) > 0.99
    assert all(word in adapted.tokenizer.lexicon for word in ELSEWHERE)


def test_a_word_list_teaches_them_too(segmented, gold, tmp_path):
    listed = write(tmp_path / "words.txt", [[word] for word in sorted(set().union(*gold))])
    scores = [f1(train(None, segmented, lexicon=given), gold[-300:]) for given in (None, listed)]
    assert scores[0] < scores[1]


def test_the_users_standard_overrules_the_rules(gold, corpus, tmp_path):
    joined = [" ".join(words).replace(" 个", "个").replace(" 的", "的").split() for words in gold]
    assert f1(train(corpus[:300], write(tmp_path / "s.txt", joined[:300])), joined[-200:]) == 1


def test_a_sign_joins_a_word_only_where_the_sentences_show_it(gold, tmp_path, adapted):
    sentences = [["安娜·李", *words] for words in gold[:100]]
    nlp = train(None, write(tmp_path / "s.txt", sentences))
    assert nlp.tokenizer.cut("安娜·李喜欢咖啡。")[0] == "安娜·李"
    assert "·" in adapted.tokenizer.cut("安娜·李喜欢咖啡。")
    assert "安娜·李" in nlp.tokenizer.lexicon


def test_a_full_stop_is_part_of_a_number_only_in_a_list(gold, tmp_path):
    numbered = [[f"{i}.", *words] for i, words in enumerate(gold[:100])]
    nlp = train(None, write(tmp_path / "s.txt", numbered))
    assert nlp.tokenizer.cut("2.10.4.") == ["2.10.4", "."]
    assert nlp.tokenizer.cut("学生购买2.10.4.老师")[2:4] == ["2.10.4", "."]
    assert nlp.tokenizer.cut("3.学生购买苹果")[0] == "3."


@pytest.mark.parametrize(
    "words",
    [
        ["老师", "推荐", "https://example.org/a?b=1", "的", "咖啡"],
        ["学生", "喜欢", "👩🏽‍🍳", "🎉", "🎉"],
        ["司机", "（", "62.5%", "）", "——", "Wi-Fi", "……"],
        ["医生", "购买", "维生素C", "。"],
    ],
)
def test_atoms_and_signs(adapted, words):
    assert adapted.tokenizer.cut("".join(words)) == words


def test_the_user_dictionary_restricts_the_lattice(adapted):
    tokenizer = pickle.loads(pickle.dumps(adapted.tokenizer))
    tokenizer.add_words(["师喜", "Type C接口", "[捂嘴]", ["咖", "啡"]])
    words = ["老", "师喜", "欢", "咖", "啡", "Type C接口", "[捂嘴]"]
    assert [token.text for token in tokenizer("".join(words))] == words
    assert adapted.tokenizer.cut("老师喜欢咖啡") == ["老师", "喜欢", "咖啡"]


def test_any_text_survives(adapted):
    rng = random.Random(0)
    pieces = [*"学生喜欢魑𩽾的。，·a1５%. \n\t\0\u200d\u0301🎉", "http://a.b", "  "]
    for length in [*range(200), 3000]:
        text = "".join(rng.choices(pieces, k=length))
        doc = adapted(text)
        assert doc.text == text
        assert adapted.tokenizer.cut(text) == [t.text for t in doc if not t.is_space]


def test_the_lexicon_is_the_corpus_as_it_is_cut(adapted, corpus):
    tokenizer = adapted.tokenizer
    counts = Counter(word for line in corpus[:1500] for word in tokenizer.cut(line))
    assert {word.text: word.count for word in tokenizer.lexicon} == {
        word: count for word, count in counts.items() if word.isalpha()
    }
    assert tokenizer.summary["words"] == len(tokenizer.lexicon)
    assert tokenizer.summary["characters"] == sum(map(len, corpus[:1500]))


def test_self_training_stops_when_it_has_settled(adapted, segmented, corpus):
    *earlier, last = train(corpus[:1500], segmented, {"rounds": 3}).tokenizer.summary["agreements"]
    assert last >= 0.995 > max(earlier, default=0)
    assert adapted.tokenizer.summary["agreements"] == []


def test_self_training_learns_from_the_corpus_within_its_budget(segmented, corpus):
    def letters(**settings):
        nlp = train(corpus[:300], segmented, PAPER | settings)
        return len(nlp.tokenizer.learned.model.inventory.kinds)

    assert letters(rounds=0) <= letters(rounds=3, round_budget=20) < letters(rounds=3)


def test_a_large_corpus_is_sampled(segmented, corpus):
    assert train(corpus, segmented, {"budget": 2000}).tokenizer.summary["characters"] == 2000


def test_settling_clear_gaps_early_changes_nothing(adapted, segmented, corpus):
    exact = train(corpus[:1500], segmented, {"margin": 1000}).tokenizer
    assert list(map(exact.cut, corpus)) == list(map(adapted.tokenizer.cut, corpus))


def test_the_seed_and_each_switch_decide_the_model(segmented, corpus):
    def weights(characters=None, **options):
        nlp = train(corpus[:100], segmented, {"rounds": 0} | (characters or {}), **options)
        return nlp.tokenizer.learned.model.weights.tobytes()

    assert weights(seed=1) == weights(seed=1)
    others = [weights(), weights(seed=1), *(weights({name: False}) for name in PAPER)]
    others.append(weights(model={"@architectures": "spacy-unseg.MaxEnt.v1", "centre": 1.0}))
    assert len(set(others)) == len(others)


def test_a_saved_pipeline_needs_no_file_and_shows_its_settings(segmented, corpus, tmp_path):
    copy = tmp_path / "copy.txt"
    copy.write_bytes(segmented.read_bytes())
    model = {"@architectures": "spacy-unseg.MaxEnt.v1", "centre": 1.5}
    trained = train(corpus[:200], copy, {"alpha": 0.4}, model)
    trained.to_disk(tmp_path / "out")
    copy.unlink()
    loaded = spacy.load(tmp_path / "out")
    block = loaded.config["nlp"]["tokenizer"]
    assert (block["characters"]["alpha"], block["characters"]["rounds"]) == (0.4, 0)
    assert block["model"] == model | {"centre_pairs": 3.0}
    assert loaded.tokenizer.to_bytes() == trained.tokenizer.to_bytes()
    assert list(map(loaded.tokenizer.cut, corpus)) == list(map(trained.tokenizer.cut, corpus))


def test_the_config_file_holds_the_defaults(adapted):
    config = spacy.util.load_config(Path(__file__).parents[2] / "configs" / "segmented.cfg")
    for block in ("characters", "model"):
        assert config["nlp"]["tokenizer"][block] == adapted.tokenizer.config[block]


def test_threads_processes_and_memory_zones(adapted, corpus):
    def words(docs):
        return [[token.text for token in doc] for doc in docs]

    expected = list(map(adapted.tokenizer.cut, corpus[:100]))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(adapted.tokenizer.cut, corpus[:100])) == expected
    assert words(adapted.pipe(corpus[:100], n_process=2)) == expected
    for _ in range(2):
        with adapted.memory_zone():
            assert words(adapted.pipe(corpus[:100])) == expected


def test_wrong_arrays_under_a_right_checksum_are_refused_or_harmless(adapted, corpus):
    meta, arrays = adapted.tokenizer.learned.state()
    meta["splits"], arrays["user_words"] = [], np.frombuffer(b"[]", np.uint8)
    for name in (name for name in arrays if name.startswith("characters.")):
        array, refused = arrays[name], 0
        for wrong in (array[:-1], array[::-1], array * 0, array * 0 + 99, array.astype(np.float64)):
            try:
                data = pack("tokenizer", meta, arrays | {name: wrong})
                tokenizer = JointTokenizer(adapted.vocab).from_bytes(data)
            except ModelError:
                refused += 1
            else:
                assert tokenizer(corpus[0] + "魑魅").text == corpus[0] + "魑魅"
        assert refused


def test_unusable_text_is_refused(segmented, corpus_file, tmp_path):
    with pytest.raises(InputError, match="is not segmented"):
        train(None, corpus_file)
    with pytest.raises(InputError, match="segmented text has no Chinese"):
        train(None, write(tmp_path / "english.txt", [["only", "English", "here"]]))
    with pytest.raises(InputError, match="corpus has no Chinese"):
        train(["only English here"], segmented)


def test_one_sentence_trains_with_a_warning(tmp_path):
    with pytest.warns(UnsegWarning, match="only 3 words"):
        nlp = train(None, write(tmp_path / "one.txt", [["我们", "喝", "绿茶"]]))
    assert nlp.tokenizer.cut("我们喝绿茶") == ["我们", "喝", "绿茶"]


def test_bad_settings_are_named(segmented):
    with pytest.raises(SettingsError, match=r"nlp.tokenizer.characters\], alpha must be 0 to 1"):
        train(None, segmented, {"alpha": 2})
    with pytest.raises(SettingsError, match="not a linear model"):
        JointTokenizer(spacy.vocab.Vocab(), model=Linear()).initialize(segmented=segmented)
