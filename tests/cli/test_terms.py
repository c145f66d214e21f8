"""The commands `terms` and `keywords`."""

import json

import pytest

import spacy_unseg
from spacy_unseg.files import Document

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")

TERMS = {"化工": "活性染料", "医学": "抗高血压药"}
LINES = "工人检查活性染料\n\n医生介绍抗高血压药\n"


@pytest.fixture(scope="module")
def model(gold, tmp_path_factory):
    documents = [
        Document("".join(words[:-2]) + term + "。", domain)
        for half, (domain, term) in enumerate(TERMS.items())
        for words in gold[half:600:2]
    ]
    path = tmp_path_factory.mktemp("terms") / "model"
    spacy_unseg.train(documents, components="terms").to_disk(path)
    return path


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_terms(run, model, tmp_path):
    listed = records(run("terms", model, "--top", 1, "--format", "jsonl"))
    assert {row["domain"]: row["term"] for row in listed} == TERMS
    assert listed[0]["count"] == listed[0]["documents"] == 300
    table = run("terms", model, "--domain", "医学", "--top", 2).stdout.splitlines()
    assert len(table) == 3 and table[1].split()[:3] == ["医学", "1", "抗高血压药"]
    run("terms", model, "--format", "tsv", "-o", tmp_path / "terms.tsv")
    rows = (tmp_path / "terms.tsv").read_text(encoding="utf-8").splitlines()
    assert rows[1].split("\t")[:4] == ["化工", "1", "活性染料", str(listed[0]["score"])]


def test_keywords(run, model):
    found = records(run("keywords", model, "--format", "jsonl", input=LINES))
    assert [row["document"] for row in found] == [1, 2, 3] and found[1]["keywords"] == []
    assert (found[0]["domain"], found[2]["domain"]) == ("化工", "医学")
    assert any("抗高血压药" in keyword for keyword, _ in found[2]["keywords"])
    best, score = found[0]["keywords"][0]
    assert best in run("keywords", model, input=LINES).stdout.splitlines()[1]
    rows = run("keywords", model, "--format", "tsv", "--top", 1, input=LINES).stdout.splitlines()
    assert len(rows) == 3 and rows[1].split("\t") == ["1", "化工", "1", best, str(score)]


def test_keywords_of_whole_files(run, model, tmp_path):
    (tmp_path / "医学").mkdir()
    path = tmp_path / "医学" / "notes.txt"
    path.write_text(LINES, encoding="gb18030")
    (row,) = records(run("keywords", model, path, "--per-file", "--format", "jsonl"))
    assert row["document"] == str(path)
    (row,) = records(run("keywords", model, tmp_path, "--format", "jsonl"))
    assert row["domain"] == "医学"


def test_domains_of_the_input(run, refuse, model, tmp_path):
    path = tmp_path / "papers.jsonl"
    path.write_text(json.dumps({"text": "活性染料", "domain": "法律"}), encoding="utf-8")
    message = refuse("keywords", model, path)
    assert "Document 1" in message and "化工, 医学" in message and "--infer-domain" in message
    for option, domain in ((["--infer-domain"], "化工"), (["--domain", "医学"], "医学")):
        (row,) = records(run("keywords", model, path, "--format", "jsonl", *option))
        assert row["domain"] == domain


@pytest.mark.parametrize("command", ["terms", "keywords"])
def test_refusals(command, refuse, model, model_dir):
    assert "化工, 医学" in refuse(command, model, "--domain", "法律", input="")
    assert "--components terms" in refuse(command, model_dir, input="")


def test_keywords_of_the_general_base(run, refuse):
    text = "李明在上海参观博物馆。\n"
    (row,) = records(run("keywords", "general", "--tags", "nr,ns", "--format", "jsonl", input=text))
    assert set(dict(row["keywords"])) == {"李明", "上海"}
    assert "'noun'. The tags are a, ad" in refuse(
        "keywords", "general", "--tags", "noun", input=text
    )
    assert "Terms need a corpus" in refuse("terms", "general")
