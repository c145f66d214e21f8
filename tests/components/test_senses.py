import io
import json
import pickle
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, NotTrainedError, SettingsError, UnsegWarning
from spacy_unseg.storage import pack

TOPICS = {
    "river": "river mud reeds heron boat flood stream willow fishing shore".split(),
    "money": "loan cash credit clerk deposit account interest savings vault cheque".split(),
}


def line(rng, topic):
    # "root" has a symbol's number in spaCy, and not a hash.
    words = [*rng.sample(TOPICS[topic], 6), "the", rng.choice(["bank", "Bank"]), "root"]
    rng.shuffle(words)
    return " ".join(words)


def lines(count, seed=0):
    rng = random.Random(seed)
    return [(topic, line(rng, topic)) for topic in ["money", "money", "river"] * (count // 3)]


TEXTS = [text for _, text in lines(300)]


def train(texts=TEXTS, *, targets=("bank", "root"), seed=0, jobs=1, **settings):
    nlp = spacy.blank("en")
    pipe = nlp.add_pipe("unseg_senses", config={"targets": list(targets), "settings": settings})
    pipe.initialize(nlp=nlp, corpus=texts, seed=seed, jobs=jobs)
    return nlp


def tags(doc):
    return [(token._.sense, token._.sense_probability) for token in doc]


def examples(nlp):
    for topic, text in lines(90, seed=1):
        reference = nlp.make_doc(text)
        next(token for token in reference if token.lower_ == "bank")._.sense = topic
        yield Example(nlp.make_doc(text), reference)


@pytest.fixture(scope="module")
def english():
    return train()


@pytest.fixture(scope="module")
def pipe(english):
    return english.get_pipe("unseg_senses")


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"vectors": False},
        {"model": "nonparametric"},
        {"zipf": 0.01},
        {"consolidate": False, "vectors": False, "senses": 2},
        {"consolidate": False, "vectors": False, "model": "nonparametric"},
    ],
    ids=str,
)
def test_the_senses_of_new_text_are_told_apart(settings):
    nlp = train(**settings)
    scores = nlp.evaluate(examples(nlp))
    assert scores["sense_acc"] > 0.95 and scores["sense_v_measure"] > 0.4


def test_senses_are_described(english, pipe):
    money, river = senses = pipe.senses("Bank")
    assert [sense.label for sense in senses] == ["bank#1", "bank#2"] == list(pipe.labels[:2])
    assert (money.share, river.share) == pytest.approx((2 / 3, 1 / 3))
    for sense, words in ((money, TOPICS["money"]), (river, TOPICS["river"])):
        assert set(sense.words) == set(words)
        assert sense.concepts[0].words[0] in [*words, "root"]
        assert len(sense.examples) == 10
        for quote in sense.examples:
            assert quote.word.lower() == "bank"
            tagged = tags(english(quote.before + quote.word + quote.after))
            assert sense.label in dict(tagged)
    with pytest.raises(InputError, match=r"'loan' is not a target .* bank root"):
        pipe.senses("loan")


def test_tagging_the_training_text_gives_the_shares():
    nlp = train(merge_above=1.0)
    senses = nlp.get_pipe("unseg_senses").senses("root")
    given = [token._.sense for doc in nlp.pipe(TEXTS) for token in doc if token.text == "root"]
    assert len(senses) > 4
    assert [given.count(s.label) / len(given) for s in senses] == [s.share for s in senses]


@pytest.mark.parametrize("text", ["bank", "bank !", "zebra bank 12 quartz", "bank bank"])
def test_without_a_known_context_word_the_commonest_sense_is_given(english, pipe, text):
    assert set(tags(english(text))) - {(None, None)} == {("bank#1", pipe.senses("bank")[0].share)}


def test_whitespace_is_no_part_of_a_context(english):
    assert tags(english("mud \n\n bank"))[-1] == tags(english("mud bank"))[-1]
    assert english("mud bank")[-1]._.sense == "bank#2"


def test_absent_and_rare_targets_are_reported_and_skipped():
    with pytest.warns(UnsegWarning) as caught:
        nlp = train([*TEXTS, "a zebra"], targets=["okapi", "zebra", "BANK"])
    absent, rare = (str(warning.message) for warning in caught)
    assert "'okapi'" in absent and "never a token" in absent
    assert "'zebra'" in rare and "min_occurrences" in rare
    assert nlp.get_pipe("unseg_senses").targets == ("bank",)


def test_with_no_target_left_the_component_tags_nothing():
    with pytest.warns(UnsegWarning, match="No senses were learned"):
        nlp = train(["a zebra"], targets=[])
    nlp.from_bytes(nlp.to_bytes())
    assert tags(nlp("zebra")) == [(None, None)]


def test_default_targets_are_content_words():
    nlp = spacy.blank("en")
    pipe = nlp.add_pipe("unseg_senses", config={"top_k": 2})
    pipe.learn([*text.split(), "，", "12", "书", "我们"] for text in TEXTS)
    assert set(pipe.targets) == {"bank", "root"}


@pytest.mark.parametrize("model", ["parametric", "nonparametric"])
@pytest.mark.parametrize("vectors", [False, True])
@pytest.mark.parametrize(
    "texts", [["go"] * 50, ["go " * 500], [f"w{n} go v{n}" for n in range(12)]]
)
def test_contexts_that_say_nothing(texts, model, vectors):
    nlp = train(texts, targets=["go"], model=model, vectors=vectors)
    nlp.from_bytes(nlp.to_bytes())
    assert sum(s.share for s in nlp.get_pipe("unseg_senses").senses("go")) == pytest.approx(1)
    assert 0 < nlp("w1 go")[1]._.sense_probability <= 1


def test_the_seed_decides_the_model_and_jobs_and_other_targets_do_not(pipe):
    def trained(**options):
        return train(**options).get_pipe("unseg_senses")

    assert trained(jobs=3).to_bytes() == pipe.to_bytes() != trained(seed=1).to_bytes()
    assert trained(targets=["root"]).senses("root") == pipe.senses("root")


def test_it_learns_from_examples_and_never_from_the_dummy(pipe):
    nlp = spacy.blank("en")
    fresh = nlp.add_pipe("unseg_senses", config={"targets": ["bank", "root"]})
    with pytest.raises(NotTrainedError, match="initialize"):
        nlp.from_bytes(nlp.to_bytes())("bank")
    with pytest.raises(InputError, match="no text to learn from"):
        nlp.initialize()
    with pytest.raises(InputError, match="lists of words"):
        fresh.learn(TEXTS)
    nlp.initialize(lambda: [Example.from_dict(nlp.make_doc(text), {}) for text in TEXTS])
    assert fresh.to_bytes() == pipe.to_bytes()


@Language.component("join_first_two", retokenizes=True)
def join_first_two(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    return doc


def test_it_learns_the_tokens_that_earlier_components_make():
    nlp = spacy.blank("en")
    nlp.add_pipe("join_first_two")
    pipe = nlp.add_pipe("unseg_senses", config={"targets": ["hot dog"]})
    pipe.initialize(nlp=nlp, corpus=[f"hot dog {text}" for text in TEXTS])
    assert nlp("hot dog loan")[0]._.sense == "hot dog#1"


@pytest.mark.parametrize("config", [{"targets": [" "]}, {"top_k": 0}, {"settings": {"sense": 2}}])
def test_bad_settings_name_their_block(config):
    with pytest.raises(SettingsError, match=r"In \[components.unseg_senses"):
        spacy.blank("en").add_pipe("unseg_senses", config=config)


def test_tags_are_the_same_by_every_route(english, pipe, tmp_path):
    texts, before = [text for _, text in lines(12, seed=2)], pipe.to_bytes()
    expected = [tags(english(text)) for text in texts]
    english.to_disk(tmp_path)
    stored = DocBin(docs=english.pipe(texts), store_user_data=True).to_bytes()
    with ThreadPoolExecutor(3) as pool:
        threaded = list(pool.map(english, texts))
    for docs in (
        spacy.load(tmp_path).pipe(texts),
        pickle.loads(pickle.dumps(english)).pipe(texts),
        english.pipe(texts, n_process=2, batch_size=3),
        DocBin(store_user_data=True).from_bytes(stored).get_docs(spacy.blank("en").vocab),
        threaded,
    ):
        assert list(map(tags, docs)) == expected
    fresh = spacy.load(tmp_path)
    for _ in range(2):
        strings = len(fresh.vocab.strings)
        with fresh.memory_zone():
            assert [tags(fresh(text)) for text in texts] == expected
        assert len(fresh.vocab.strings) == strings
    assert pipe.to_bytes() == before == fresh.get_pipe("unseg_senses").to_bytes()
    assert fresh.config["components"]["unseg_senses"]["settings"] == asdict(pipe.settings)


def test_any_text_survives(english):
    rng, pieces = random.Random(0), ["bank", "root", "mud", " ", " ", "\n", "。", "😀", "\0", "İ"]
    for _ in range(200):
        text = "".join(rng.choices(pieces, k=rng.randrange(80)))
        doc = english(text)
        assert doc.text == text
        assert [t._.sense is not None for t in doc] == [t.text in ("bank", "root") for t in doc]


def test_damaged_bytes_are_refused(pipe):
    data, rng = pipe.to_bytes(), random.Random(0)
    for place in rng.sample(range(len(data)), 30):
        flipped = data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]
        for damaged in (data[:place], flipped):
            with pytest.raises(ModelError):
                type(pipe)().from_bytes(damaged)


def test_wrong_parts_under_a_right_checksum_are_refused_or_harmless(english, pipe):
    arrays = dict(np.load(io.BytesIO(pipe.to_bytes().partition(b"\n")[2])))
    meta = json.loads(arrays.pop("meta").tobytes())

    def load(meta, arrays):
        return type(pipe)().from_bytes(pack("senses", meta, arrays))

    for name, array in arrays.items():
        for wrong in (array.astype(np.uint16), array[:-1], array[None]):
            with pytest.raises(ModelError):
                load(meta, arrays | {name: wrong})
        limits = np.finfo(array.dtype) if array.dtype.kind == "f" else np.iinfo(array.dtype)
        for value in (limits.min, 0, limits.max):
            try:
                loaded = load(meta, arrays | {name: np.full_like(array, value)})
            except ModelError:
                continue
            assert 0 < loaded(Doc(english.vocab, ["mud", "bank"]))[1]._.sense_probability <= 1
    first, second = meta["senses"][0]
    changes = [{"share": 2.0}, {"label": 1}, {"concepts": [1]}, {"examples": [{"word": ""}]}]
    for senses in (None, [], [first], [1, 2], *([first | change, second] for change in changes)):
        with pytest.raises(ModelError):
            load(meta | {"senses": [senses, meta["senses"][1]]}, arrays)


def test_the_config_trains_behind_the_chinese_tokenizer(corpus):
    config = Path(__file__).parents[2] / "configs" / "senses.cfg"
    nlp = spacy_unseg.train(corpus, config=config, targets=["苹果"])
    doc = nlp("学生购买新鲜的苹果。")
    assert [(t.text, t._.sense[:3]) for t in doc if t._.sense] == [("苹果", "苹果#")]


def one_topic(word, count=150):
    rng = random.Random(1)
    return [line(rng, "river").replace("bank", word).replace("Bank", word) for _ in range(count)]


def chosen(texts, top_k, **settings):
    pipe = spacy.blank("en").add_pipe("unseg_senses", config={"top_k": top_k, "settings": settings})
    pipe.learn(text.split() for text in texts)
    return pipe


def test_a_word_of_low_clarity_has_one_sense_unless_it_is_named():
    texts = [text.replace("root", "") for text in TEXTS + one_topic("egret")]
    named = train(texts, targets=["bank", "egret"]).get_pipe("unseg_senses")
    assert 1 > named.clarity("bank") > 0.4 > named.settings.min_clarity > named.clarity("egret")
    assert len(named.senses("egret")) > 1
    assert {sense.clarity for sense in named.senses("egret")} == {named.clarity("egret")}
    assert type(named)().from_bytes(named.to_bytes()).senses("egret") == named.senses("egret")

    pipe = chosen(texts, 50)
    assert pipe.targets[0] == "bank"
    assert [len(pipe.senses(word)) for word in ("bank", "egret")] == [2, 1]


def test_clarity_tells_clear_words_apart():
    """Both have two topics with no word in common, but those of "pitch" are less even."""
    rng = random.Random(0)
    uneven = [line(rng, topic).lower() for topic in ["money"] * 170 + ["river"] * 30]
    texts = [
        text.replace("root", "") for text in TEXTS + [t.replace("bank", "pitch") for t in uneven]
    ]
    pipe = train(texts, targets=["bank", "pitch"]).get_pipe("unseg_senses")
    assert 1 > pipe.clarity("bank") > pipe.clarity("pitch") + 0.05 > 0.4


def test_default_chinese_targets_are_nouns_and_verbs(gold):
    targets = set(chosen(map(" ".join, gold), 100).targets)
    assert {"苹果", "司机", "购买", "检查"} <= targets
    assert not targets & {"漂亮", "昂贵", "昨晚", "凌晨", "北京", "乌鲁木齐"}


def test_other_scripts_are_not_tagged_as_chinese():
    texts = [text.lower().replace("bank", "은행").replace("root", "") for text in TEXTS]
    assert chosen(texts, 1).targets == ("은행",)


@pytest.mark.parametrize("vectors", [True, False])
def test_single_characters_take_one_place_in_four_while_longer_words_last(vectors):
    rng, singles, longer = (
        random.Random(0),
        "书车茶船",
        ["电脑", "桌子", "杂志", "钢琴", "相机", "地毯"],
    )
    texts = [f"他 的 {word} 在 这里 。" for word in [*singles] * 40 + longer * 20]
    rng.shuffle(texts)
    lengths = [len(word) for word in chosen(texts, 10, vectors=vectors).targets]
    assert lengths == [2, 2, 2, 1, 2, 2, 2, 1, 1, 1]


def test_a_word_next_to_the_target_is_the_most_distinctive():
    texts = [text.lower().replace("root", "") for text in TEXTS]
    texts = [
        f"ferry of the the {text.replace('bank', 'steep bank')}" if topic == "river" else text
        for text, (topic, _) in zip(texts, lines(300), strict=True)
    ]
    _, river = train(texts, targets=["bank"], senses=2).get_pipe("unseg_senses").senses("bank")
    assert river.words[:2] == ("steep", "ferry")


def test_stop_words_are_no_evidence():
    nlp = train()
    pipe = nlp.get_pipe("unseg_senses")
    word = pipe.senses("bank")[0].words[0]
    pipe.add_stop_words([word.upper()])
    fresh = spacy.blank("en").add_pipe(
        "unseg_senses", config={"targets": ["bank"], "stop_words": [word]}
    )
    fresh.learn(nlp.tokenizer.pipe(TEXTS))
    for each in (pipe, fresh, pickle.loads(pickle.dumps(pipe))):
        described = [part.words for s in each.senses("bank") for part in (s, *s.concepts)]
        assert described and not any(word in words for words in described)


def test_inducing_a_new_word_changes_nothing():
    pipe = train().get_pipe("unseg_senses")
    before = pipe.to_bytes()
    docs = [text.lower().replace("bank", "yinhang").split() for _, text in lines(45, seed=3)]
    senses = pipe.induce("yinhang", docs)
    assert [round(sense.share, 1) for sense in senses] == [0.7, 0.3]
    assert pipe.to_bytes() == before
    with pytest.raises(InputError, match="never a token"):
        pipe.induce("bank", docs)


def test_the_default_does_not_import_the_sampler():
    code = f"""
import sys, spacy
pipe = spacy.blank("en").add_pipe("unseg_senses", config={{"targets": ["bank"]}})
pipe.learn(text.split() for text in {TEXTS[:60]!r})
print(*sys.modules)
"""
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "spacy_unseg.models.senses.induction" in modules
    assert "spacy_unseg.models.senses.sampler" not in modules
