import io
import json
import pickle

import pytest
import spacy
from spacy.tokens import DocBin

import spacy_unseg
from spacy_unseg.bulk import Format, annotate_stream
from spacy_unseg.bulk.annotator import Annotator, render_batch
from spacy_unseg.files import Document, ReadOptions

TEXTS = ["学生喜欢新鲜的苹果， 医生购买苹果。", "", "司机在码头搬运钢琴。"]


@pytest.fixture(scope="module")
def full(corpus):
    documents = [Document(text, "食品" if "苹果" in text else "其他") for text in corpus]
    return spacy_unseg.train(documents, components="overlap,terms", targets="苹果")


def output(nlp, format, jobs):
    stream = io.BytesIO()
    annotate_stream(nlp, TEXTS, stream, format=format, jobs=jobs)
    return stream.getvalue()


@pytest.mark.parametrize("jobs", [1, 2])
def test_jsonl_has_what_the_components_found(full, jobs):
    records = [json.loads(line) for line in output(full, "jsonl", jobs).splitlines()]
    for record, doc in zip(records, full.pipe(TEXTS), strict=True):
        assert record["text"] == doc.text and record["domain"] == doc._.domain
        assert record["keywords"] == [list(keyword) for keyword in doc._.keywords]
        terms = [span.text for span in doc.spans["terms"]]
        assert [term for term, _, _ in record["terms"]] == terms
        assert [doc.text[start:end] for _, start, end in record["terms"]] == terms
    senses = dict(zip(records[0]["words"], records[0]["senses"], strict=True))
    assert senses["苹果"].startswith("苹果#") and senses["学生"] is None
    assert records[0]["keywords"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_docbin_has_what_the_components_found(full, jobs):
    def results(doc):
        spans = {key: [(s.text, s.label_) for s in group] for key, group in doc.spans.items()}
        return [(t.text_with_ws, t._.sense) for t in doc], doc._.keywords, doc._.domain, spans

    docs = DocBin().from_bytes(output(full, "docbin", jobs)).get_docs(spacy.blank("zh").vocab)
    assert list(map(results, docs)) == list(map(results, full.pipe(TEXTS)))


def test_a_docbin_keeps_the_attributes_that_other_components_set(model_dir):
    nlp = spacy.load(model_dir)
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "FRUIT", "pattern": "苹果"}])
    first, *_ = DocBin().from_bytes(output(nlp, "docbin", 1)).get_docs(nlp.vocab)
    assert [entity.label_ for entity in first.ents] == ["FRUIT"] * 2


def test_the_pipeline_that_a_worker_builds_gives_the_same(full):
    sent = pickle.loads(pickle.dumps(Annotator(full, Format.jsonl, ReadOptions())))
    piece = render_batch((1, [Document(text) for text in TEXTS]), sent)
    assert piece.encode() == output(full, "jsonl", 1)
