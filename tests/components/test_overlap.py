import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from typer.testing import CliRunner

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, NotTrainedError, SettingsError, UnsegWarning
from spacy_unseg.tokenizers.cutters.origin import Origin

WORDS = "各国 国有 企业 分歧 如今 走访 代表 部门 ５日 日报 第三 三方 方面".split()
CORPUS = [
    *["如今各国代表来了", "如今有分歧", "代表有分歧", "走访各部门", "走访国有企业"] * 9,
    *["1日来了", "8日报到", "6日走访", "报分歧", "三方代表", "第，"] * 9,
]


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    path = tmp_path_factory.mktemp("overlap") / "words.txt"
    path.write_text("\n".join(WORDS), encoding="utf-8")
    return path


def behind(tokenizer, lexicon, protected=None, **settings):
    """A trained pipeline. Its tokenizer, if none is given, cuts characters."""
    nlp = spacy.blank("zh")
    if tokenizer:
        nlp.tokenizer = tokenizer
    component = nlp.add_pipe("unseg_overlap", config={"model": settings})
    component.initialize(corpus=CORPUS, lexicon=lexicon, protected=protected)
    return nlp


@pytest.fixture(scope="module")
def trained(lexicon):
    return behind(None, lexicon)


@pytest.fixture
def tokenizer(nlp):
    """A copy, whose dictionary a test may change."""
    return pickle.loads(pickle.dumps(nlp.tokenizer))


def run(nlp, cut):
    words = cut.split("/")
    return nlp(Doc(nlp.vocab, words, [False] * len(words)))


def after(nlp, cut):
    return "/".join(token.text for token in run(nlp, cut))


def shown(doc):
    return [(span.text, span.label_, span._.overlap) for span in doc.spans["overlaps"]]


def test_it_follows_the_context(trained):
    assert after(trained, "如今/各/国有/分歧") == "如今/各国/有/分歧"
    assert after(trained, "走访/各国/有/企业") == "走访/各/国有/企业"
    assert after(trained, "7/日报/分歧") == "7日/报/分歧"


def test_spans_show_each_string(trained):
    doc = run(trained, "Hi/如今/各/国有/分歧/，/走访/各/国有/企业/，/各/国/有")
    changed, kept, neither = (span._.overlap for span in doc.spans["overlaps"])
    assert [span.label_ for span in doc.spans["overlaps"]] == ["CHANGED", "KEPT", "KEPT"]
    assert [(span.start, span.end) for span in doc.spans["overlaps"]] == [(2, 4), (7, 9), (11, 14)]
    assert (changed.changed, kept.changed, neither.changed) == (True, False, False)
    assert changed.candidates == (["各国", "有"], ["各", "国有"])
    assert changed.votes[0] > changed.votes[1] and kept.votes[0] < kept.votes[1]
    expected = trained.get_pipe("unseg_overlap").learned.ambiguities(doc.text)
    assert [kept, neither] == expected[1:]
    assert doc[0:1]._.overlap is None


def test_a_string_inside_tokens_is_shown_by_those_tokens(tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("丙丁\n丁甲\n甲丙丁\n如今", encoding="utf-8")
    ((text, label, found),) = shown(run(behind(None, path), "丁/甲丙丁/甲"))
    assert (text, label, found.text, found.start) == ("甲丙丁甲", "KEPT", "丙丁甲", 2)


def test_unclear_evidence_changes_nothing(trained, lexicon):
    cut = "如今/各/国有/分歧"
    lead = shown(run(trained, cut))[0][2].lead
    assert after(behind(None, lexicon, margin=lead + 0.01), cut) == cut
    assert after(behind(None, lexicon, margin=lead - 0.01), cut) != cut


def test_a_supervised_tokenizer_has_its_own_margin(tokenizer, lexicon):
    nlp, cut = behind(tokenizer, lexicon, supervised_margin=100), "如今/各/国有/分歧"
    assert after(nlp, cut) != cut
    tokenizer._learned = replace(tokenizer.learned, origin=Origin(segmented=True))
    assert after(nlp, cut) == cut


@pytest.mark.parametrize(
    "cut",
    [
        "如今/各国有/分歧",  # a word that only the tokenizer knows
        "如今/各/国有分歧",
        "如今/各/ /国有/分歧",
        "1/7/日报/分歧",  # a number
    ],
)
def test_what_is_not_cut_through(trained, cut):
    assert after(trained, cut) == cut


def test_a_rule_is_respected(trained):
    doc = run(trained, "第三/方/代表")
    (span,) = doc.spans["overlaps"]
    assert span._.overlap.winner == ["第", "三方"] and span._.overlap.lead > 1
    assert [token.text for token in span] == ["第三", "方"]


@pytest.mark.parametrize("entry", ["国有", "各", ("各", "国有")])
def test_the_user_dictionary_is_respected(tokenizer, lexicon, entry):
    nlp, cut = behind(tokenizer, lexicon), "如今/各/国有/分歧"
    tokenizer.add_words([entry])
    assert after(nlp, cut) == cut
    assert not shown(run(nlp, cut))[0][2].changed
    tokenizer.remove_words([entry])
    assert after(nlp, cut) != cut


def test_protected_words_are_respected_and_saved(lexicon, tmp_path):
    path, cut = tmp_path / "dict.txt", "如今/各/国有/分歧"
    path.write_text("国有 100 n\n", encoding="utf-8")
    behind(None, lexicon, protected=path).to_disk(tmp_path / "out")
    path.unlink()
    assert after(spacy.load(tmp_path / "out"), cut) == cut


@pytest.mark.parametrize("text", ["", " ", "No Chinese, 42.", "\n\n"])
def test_text_without_chinese_passes_through(trained, text):
    doc = trained(text)
    assert (doc.text, shown(doc)) == (text, [])


def test_the_text_survives(trained):
    rng = random.Random(0)
    pieces = [*WORDS, *"各有报7 \n，😀", "\U00020000", "ab", "各/国有", "各国/有", "7/日报"]
    changes = 0
    for _ in range(300):
        words = "/".join(rng.choices(pieces, k=rng.randint(1, 25))).split("/")
        doc = Doc(trained.vocab, words, [rng.random() < 0.1 for _ in words])
        text = doc.text
        assert trained(doc) is doc and doc.text == text
        for span in doc.spans["overlaps"]:
            found = span._.overlap
            assert text[found.start :].startswith(found.text) and found.text in span.text
            assert {"".join(words) for words in found.candidates} == {found.text}
            assert not found.changed or [token.text for token in span] == found.winner
            changes += found.changed
    assert changes > 30


def test_tokens_of_the_lexicon_give_what_their_text_gives(lexicon):
    nlp, rng = behind(None, lexicon, margin=1000), random.Random(0)
    model = nlp.get_pipe("unseg_overlap").learned
    pieces = [word for word in WORDS if word != "５日"] + list("各国有第三方面日报，")
    for _ in range(300):
        doc = run(nlp, "/".join(rng.choices(pieces, k=20)))
        assert [found for _, _, found in shown(doc)] == model.ambiguities(doc.text)


def test_it_declares_what_it_does(trained):
    assert trained.get_pipe_meta("unseg_overlap").retokenizes
    assert trained.config["components"]["unseg_overlap"]["model"]["margin"] == 1.0


def test_errors_say_what_to_do(lexicon, tmp_path):
    nlp = spacy.blank("zh")
    component = nlp.add_pipe("unseg_overlap")
    with pytest.raises(NotTrainedError, match="--components overlap"):
        nlp("各国有")
    with pytest.raises(InputError, match=r"`lexicon` in \[initialize.components.unseg_overlap\]"):
        component.initialize(corpus=CORPUS)
    with pytest.raises(InputError, match="Set `corpus`"):
        component.initialize(lexicon=lexicon)
    (tmp_path / "latin.txt").write_text("one\ntwo\n国\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"latin\.txt has no word"):
        component.initialize(corpus=CORPUS, lexicon=tmp_path / "latin.txt")
    with pytest.raises(SettingsError, match=r"components.other.model.*margin"):
        nlp.add_pipe("unseg_overlap", "other", config={"model": {"margin": -1}})
    assert not component.from_bytes(component.to_bytes()).is_trained
    with pytest.warns(UnsegWarning, match="Traditional"):
        component.initialize(corpus=["各國企業"], lexicon=lexicon)


def test_examples_teach_only_their_text(trained, lexicon):
    nlp = spacy.blank("zh")
    component = nlp.add_pipe("unseg_overlap")
    nlp.config["initialize"]["components"]["unseg_overlap"] = {"lexicon": str(lexicon)}
    nlp.initialize(lambda: [Example(nlp.make_doc(text), nlp.make_doc(text)) for text in CORPUS])
    component.initialize()
    assert component.to_bytes() == trained.get_pipe("unseg_overlap").to_bytes()


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_the_learned_lexicon_is_the_default(corpus, tmp_path):
    path, out = tmp_path / "corpus.txt", tmp_path / "out"
    path.write_text("\n".join(corpus[:300]), encoding="utf-8")
    config = Path(__file__).parents[2] / "configs" / "overlap.cfg"
    args = ["assemble", config, out, "--paths.corpus", path]
    assert CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False).exit_code == 0
    nlp = spacy_unseg.train(path, components="overlap")
    component = nlp.get_pipe("unseg_overlap")
    assert "钢琴" in component.learned.vocabulary.words
    assert spacy.load(out).get_pipe("unseg_overlap").to_bytes() == component.to_bytes()


def test_saving(trained, tmp_path):
    cut = "如今/各/国有/分歧"
    trained.to_disk(tmp_path)
    fresh = spacy.blank("zh")
    fresh.add_pipe("unseg_overlap")
    copies = [spacy.load(tmp_path), fresh.from_bytes(trained.to_bytes())]
    for copy in [*copies, pickle.loads(pickle.dumps(trained))]:
        assert shown(run(copy, cut)) == shown(run(trained, cut))
        assert copy.get_pipe("unseg_overlap").nlp is copy
    stricter = {"components.unseg_overlap.model.margin": 100}
    assert after(spacy.load(tmp_path, config=stricter), cut) == cut


def test_damage_is_refused(trained):
    component, rng = trained.get_pipe("unseg_overlap"), random.Random(0)
    data = component.to_bytes()
    for _ in range(20):
        at = rng.randrange(len(data))
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 64]) + data[at + 1 :]):
            with pytest.raises(ModelError):
                component.from_bytes(damaged)
    assert component.to_bytes() == data


def test_results_travel(trained):
    words = ["如今", "各", "国有", "分歧"]
    expected = shown(run(trained, "/".join(words)))

    def docs():
        return [Doc(trained.vocab, words, [False] * 4) for _ in range(8)]

    stored = DocBin(docs=trained.pipe(docs()), store_user_data=True).to_bytes()
    with ThreadPoolExecutor(4) as threads:
        for results in (
            DocBin().from_bytes(stored).get_docs(spacy.blank("zh").vocab),
            trained.pipe(docs(), n_process=2, batch_size=2),
            threads.map(trained, docs()),
        ):
            assert list(map(shown, results)) == [expected] * 8
    joined = Doc.from_docs(list(trained.pipe(docs())))
    assert [span._.overlap.votes for span in joined.spans["overlaps"]] == [expected[0][2].votes] * 8


def test_memory_zones_leave_nothing_behind(lexicon):
    nlp = behind(None, lexicon)
    size = len(nlp.vocab.strings)
    for _ in range(3):
        with nlp.memory_zone():
            assert shown(run(nlp, "如今/各/国有/分歧"))[0][:2] == ("各国有", "CHANGED")
    assert len(nlp.vocab.strings) == size
