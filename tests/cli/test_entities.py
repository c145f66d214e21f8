import json

import pytest
import spacy
from spacy.tokens import DocBin

TEXT = "赵一鸣住在宁波市。\n\n宁波市很大，我爱宁波市。\n"


def rows(result):
    return [line.split("\t") for line in result.stdout.splitlines()]


def test_each_occurrence_has_its_document_and_offsets(run):
    assert rows(run("entities", "general", "--format", "tsv", input=TEXT)) == [
        ["document", "start", "end", "text", "label"],
        ["1", "0", "3", "赵一鸣", "PERSON"],
        ["1", "5", "8", "宁波市", "GPE"],
        ["3", "0", "3", "宁波市", "GPE"],
        ["3", "8", "11", "宁波市", "GPE"],
    ]


@pytest.mark.parametrize("limit", [("--labels", "gpe，ORG"), ("--top", "1")])
def test_a_summary(run, limit):
    found = rows(run("entities", "general", "--summary", *limit, "--format", "tsv", input=TEXT))
    assert found == [["text", "label", "count", "documents"], ["宁波市", "GPE", "3", "2"]]


def test_bad_options_are_named(refuse):
    assert "Choose from DATE" in refuse("entities", "general", "--labels", "PER", input=TEXT)
    assert "--summary" in refuse("entities", "general", "--top", "3", input=TEXT)
    assert "jsonl or docbin" in refuse("segment", "general", "--entities", input=TEXT)


def test_segment_writes_them(run, tmp_path):
    line = run("segment", "general", "--entities", "--format", "jsonl", input=TEXT).stdout
    expected = [["赵一鸣", "PERSON", 0, 3], ["宁波市", "GPE", 5, 8]]
    assert json.loads(line.splitlines()[0])["entities"] == expected
    run("segment", "general", "--entities", "--format", "docbin", "-o", tmp_path / "a", input=TEXT)
    doc = next(DocBin().from_disk(tmp_path / "a").get_docs(spacy.blank("zh").vocab))
    assert [[e.text, e.label_, e.start_char, e.end_char] for e in doc.ents] == expected


@pytest.mark.parametrize("jobs", [1, 2])
def test_commands_take_precise(run, tiny_precise, jobs):
    text = "老师购买新鲜的蔬菜。"
    assert (
        run("segment", "precise", "--jobs", jobs, input=text).stdout == "老师 购买 新鲜的 蔬菜 。\n"
    )
    assert "PRODUCT" in run("entities", "precise", input=text).stdout
