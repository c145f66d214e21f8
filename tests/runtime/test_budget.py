import weakref
from collections import Counter

import pytest

import spacy_unseg
from spacy_unseg.files import Document
from spacy_unseg.models.segmenter import trainer
from spacy_unseg.runtime import budget
from spacy_unseg.runtime.budget import memory_limit, within_budget

TEXTS = [f"{number:03}" + "字" * (number % 2 * 14) for number in range(200)]  # 2,000 characters


def test_within_the_budget_all_is_kept_and_nothing_said(capsys):
    assert within_budget(iter(["", *TEXTS]), 2000) == TEXTS
    assert capsys.readouterr().err == ""


def test_a_sample_fills_the_budget_in_order_and_is_announced(capsys):
    sample = within_budget(iter(TEXTS), 500, advice="Ask for more.")
    assert sum(map(len, sample)) == 500
    whole = [text for text in sample if text in TEXTS]
    assert whole == sorted(whole) and len(whole) >= len(sample) - 1
    assert capsys.readouterr().err == (
        "The corpus has 2,000 characters, so training takes a uniform sample of 500 (25%). "
        "Ask for more.\n"
    )


def test_the_seed_decides_the_sample():
    assert within_budget(TEXTS, 500, 1) == within_budget(TEXTS, 500, 1) != within_budget(TEXTS, 500)


def test_neither_place_nor_length_changes_the_chance():
    documents = [Document(text, str(number)) for number, text in enumerate(TEXTS)]
    drawn = [int(d.domain) for seed in range(300) for d in within_budget(documents, 500, seed)]
    for groups in (Counter(n // 40 for n in drawn), Counter(n % 2 for n in drawn)):
        assert list(groups.values()) == pytest.approx(
            [len(drawn) / len(groups)] * len(groups), 0.06
        )


def test_thinning_on_the_way_does_not_change_the_sample(monkeypatch):
    thinned = [within_budget(TEXTS, 100, seed) for seed in range(50)]
    monkeypatch.setattr(budget, "_SLACK", 1000)
    assert [within_budget(TEXTS, 100, seed) for seed in range(50)] == thinned


def test_a_document_longer_than_the_budget_is_cut():
    assert within_budget([Document("甲乙丙丁", "域")], 3) == [Document("甲乙丙", "域")]


def test_little_more_than_the_budget_is_held():
    class Text(str):
        pass

    alive = weakref.WeakSet()

    def texts():
        for number in range(20_000):
            assert len(alive) < 130
            alive.add(text := Text(f"{number:010}"))
            yield text

    assert len(within_budget(texts(), 1000)) == 100


def test_the_limit_of_a_container_counts(tmp_path, monkeypatch):
    (tmp_path / "none").write_text("max\n")
    (tmp_path / "limit").write_text("1000000\n")
    files = [tmp_path / name for name in ("absent", "none", "limit")]
    monkeypatch.setattr(budget, "_CONTAINER_LIMITS", files)
    assert memory_limit() == 1_000_000


def test_training_samples_the_whole_corpus(corpus, capsys):
    late = [line.replace("学生", "徒弟") for line in corpus]
    config = {"nlp": {"tokenizer": {"segmenter": {"budget": 90_000}}}}
    tokenizer = spacy_unseg.train(corpus + late, config=config).tokenizer
    assert tokenizer.summary["characters"] == 90_000
    assert "学生" in tokenizer.lexicon and "徒弟" in tokenizer.lexicon
    assert "uniform sample of 90,000" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_little_memory_lowers_the_budget(corpus, capsys, monkeypatch):
    monkeypatch.setattr(trainer, "memory_limit", lambda: 10_000_000)
    assert spacy_unseg.train(corpus).tokenizer.summary["characters"] < 30_000
    assert "More may not fit" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_with_a_base_the_advice_names_its_own_budget_and_no_cluster(corpus, capsys):
    config = {"nlp": {"tokenizer": {"characters": {"budget": 2000}}}}
    spacy_unseg.train(corpus, base="general", config=config)
    assert "raise `budget` in [nlp.tokenizer.characters].\n" in capsys.readouterr().err
