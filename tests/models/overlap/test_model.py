import random
from itertools import product

import numpy as np
import pytest

from spacy_unseg.errors import ModelError, SettingsError
from spacy_unseg.kernels.trigrams import log_bigram, log_trigram
from spacy_unseg.models.overlap.model import OverlapModel, train_overlap
from spacy_unseg.models.overlap.settings import OverlapSettings
from spacy_unseg.storage import Archive, pack, pack_strings

PAPER = OverlapSettings(  # the classifiers as Li et al. (2003) define them
    prior_count=0.5, context_weight=1.0, link_weight=0.0, length_weight=0.0, spelling_weight=0.0
)
WORDS = "各国 国有 企业 分歧 如今 走访 昨天 很大 代表 部门".split()
CORPUS = [
    *["如今各国代表来了", "昨天各国都来了", "如今有分歧", "代表有分歧很大"] * 5,
    *["昨天走访各部门", "走访各企业", "国有企业很大", "走访国有企业"] * 5,
    "各国有",
]


@pytest.fixture(scope="module")
def model():
    return train_overlap(CORPUS, WORDS, OverlapSettings())


def test_the_context_decides(model):
    (first,) = model.ambiguities("如今各国有分歧")
    (second,) = model.ambiguities("昨天走访各国有企业")
    assert (first.text, first.start, second.start) == ("各国有", 2, 4)
    assert first.candidates == second.candidates == (["各国", "有"], ["各", "国有"])
    assert (first.winner, second.winner) == first.candidates
    assert first.lead > 0 < second.lead


def test_the_papers_classifiers_follow_equations_3_and_4():
    model = train_overlap(CORPUS, WORDS, PAPER)
    number, trigrams = model.vocabulary.tokens(), model.trigrams
    alone = np.log((model.counts + 0.5) / (model.counts + 0.5).sum())

    def chain(*words):
        a, b, *c = words
        third = log_trigram(trigrams, a, b, c[0]) if c else 0
        return alone[a] + log_bigram(trigrams, a, b) + third

    def score(reading, left, right):
        first, last = reading
        before = chain(*left, first) - alone[first] if left else 0
        after = chain(last, *right) - alone[last] if right else 0
        return alone[first] + alone[last] + before + after

    forward, backward = [number["各国"], number["有"]], [number["各"], number["国有"]]
    outcomes = set()
    for words in product(["昨天", "代表"], ["如今", "走访"], ["企业", "分歧"], ["很大", "部门"]):
        (found,) = model.ambiguities("{}{}各国有{}{}".format(*words))
        context = [number[word] for word in words]
        leads = [
            score(forward, context[2 - i : 2], context[2 : 2 + j])
            - score(backward, context[2 - i : 2], context[2 : 2 + j])
            for i, j in product(range(3), repeat=2)
        ]
        assert found.ballots == [int(lead <= 0) for lead in leads]
        assert found.votes == (found.ballots.count(0), found.ballots.count(1))
        sign = 1 if found.votes[0] > 4 else -1
        assert found.lead == pytest.approx(sign * np.mean(leads), abs=0.002)
        outcomes.add(found.votes)
    assert len(outcomes) > 2


def test_a_suffix_is_recognized_after_a_word_that_never_had_it():
    nouns = ["朋友", "同学", "孩子", "邻居", "同事", "顾客"]
    surnames = ["老" + name for name in "王李张刘陈杨"]
    corpus = [*(noun + "们" for noun in nouns), *surnames, "老人", "人们", "人们"] * 2
    for settings, winner in ((OverlapSettings(), ["老人", "们"]), (PAPER, ["老", "人们"])):
        model = train_overlap(corpus, [*nouns, "老人", "人们"], settings)
        assert model.ambiguities("老人们")[0].winner == winner


def test_ambiguous_strings_are_not_counted(model):
    assert model.summary["ambiguities"] == 1
    assert model.counts[model.vocabulary.tokens()["各国"]] == 10


def test_a_string_of_more_than_62_characters_is_passed_over():
    model = train_overlap(["加油"], ["加油", "油加"], OverlapSettings())
    (found,) = model.ambiguities("加油" * 30 + "加")
    assert found.candidates == (["加油"] * 30 + ["加"], ["加"] + ["油加"] * 30)
    assert model.ambiguities("加油" * 31 + "加") == []


@pytest.mark.parametrize("wrong", [{"margin": -1}, {"prior_count": 0}, {"link_weight": 11}])
def test_settings_are_checked(wrong):
    with pytest.raises(SettingsError, match=next(iter(wrong))):
        OverlapSettings(**wrong)


def load(arrays):
    return OverlapModel.load(Archive("overlap", pack("overlap", {}, arrays)), OverlapSettings())


def test_a_loaded_model_votes_alike(model):
    text = "如今各国有分歧，走访各国有企业"
    assert load(model.state()).ambiguities(text) == model.ambiguities(text)


def test_wrong_arrays_are_refused(model):
    state = model.state()
    faults = [
        ("words", pack_strings(["", *model.vocabulary.words[1:]])),
        ("words", pack_strings(model.vocabulary.words[::-1])),
        ("words", np.frombuffer(b'["\\ud800\\u56fd"]', np.uint8)),
        ("alphabet", np.append(state["alphabet"][1:], np.int32(0xD800))),
        ("alphabet", np.append(state["alphabet"], np.int32(0x4E01))),
        ("alphabet", -state["alphabet"]),
        ("counts", -state["counts"]),
        ("model.bigrams", state["model.bigrams"] + 1000),
        *((name, array.astype(np.float64)) for name, array in state.items()),
        *((name, array[:0]) for name, array in state.items()),
    ]
    for name, array in faults:
        with pytest.raises(ModelError, match="damaged"):
            load(state | {name: array})


def test_any_changed_value_is_refused_or_harmless(model):
    rng = random.Random(0)
    for _ in range(60):
        name, array = rng.choice(list(model.state().items()))
        array = array.copy()
        array.reshape(-1).view(np.uint8)[rng.randrange(array.nbytes)] ^= 1 << rng.randrange(8)
        try:
            loaded = load(model.state() | {name: array})
        except ModelError:
            continue
        assert all(sum(case.votes) == 9 for case in loaded.ambiguities("如今各国有分歧"))
