import gc

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc, Span, SpanGroup, Token

from spacy_unseg.bridge.recut import Change, recut

WORDS = ["小王", "说", "各", "国", "有", "分歧", "。"]
CHANGE = Change(2, 5, ["各国", "有"])


def make(**annotations):
    spaces = [False, True, False, False, True, False, False]
    return Doc(spacy.blank("zh").vocab, WORDS, spaces, **annotations)


def test_the_text_and_what_is_known_of_the_doc_stay():
    doc = make()
    text, token = doc.text, doc[5]
    doc.cats, doc.user_data["key"], doc._context = {"news": 1.0}, 1, "context"
    doc.user_hooks["similarity"] = max
    doc[5].norm_ = "异议"
    doc.tensor = np.arange(1, 8, dtype="f")[:, None]
    assert recut(doc, [CHANGE]) == [CHANGE]
    assert [t.text for t in doc] == ["小王", "说", "各国", "有", "分歧", "。"]
    assert [t.norm_ for t in doc[2:5]] == ["各国", "有", "异议"]
    assert (doc.text, doc.cats, doc._context) == (text, {"news": 1.0}, "context")
    assert (doc.user_data, doc.user_hooks) == ({"key": 1}, {"similarity": max})
    assert doc.tensor.ravel().tolist() == [1, 2, 0, 0, 6, 7]
    assert not any(map(doc.has_annotation, ["TAG", "DEP", "ENT_IOB", "SENT_START"]))
    gc.collect()
    assert token.text == "分歧"


def test_annotations_elsewhere_stay():
    doc = make(
        tags=list("abcdefg"),
        lemmas=list("ABCDEFG"),
        morphs=["", "", "", "", "", "Number=Sing", ""],
        heads=[1, 1, 3, 4, 1, 4, 1],
        deps=["nsubj", "ROOT", "det", "nsubj", "ccomp", "obj", "punct"],
        ents=["B-PER", "O", "B-X", "I-X", "I-X", "I-X", "O"],
    )
    span = Span(doc, 5, 7, "END", kb_id="Q1", span_id="one")
    doc.spans["mine"] = SpanGroup(doc, name="name", attrs={"a": 1}, spans=[span, doc[1:5]])
    assert recut(doc, [CHANGE]) == [CHANGE]
    assert [t.tag_ + t.lemma_ for t in doc] == ["aA", "bB", "", "", "fF", "gG"]
    assert str(doc[4].morph) == "Number=Sing"
    assert [t.head.i for t in doc] == [1, 1, 3, 1, 3, 1]
    assert [t.dep_ for t in doc] == ["nsubj", "ROOT", "dep", "ccomp", "obj", "punct"]
    assert [(e.text, e.label_) for e in doc.ents] == [("小王", "PER"), ("各国有 分歧", "X")]
    group = doc.spans["mine"]
    assert [s.text for s in group] == ["分歧。", "说 各国有"]
    assert (group.name, group.attrs) == ("name", {"a": 1})
    assert (group[0].label_, group[0].kb_id_, group[0].id_) == ("END", "Q1", "one")


def test_several_changes_and_sentences():
    doc = make(sent_starts=[True, False, True, False, False, True, False])
    recut(doc, [Change(0, 2, ["小", "王", "说"]), CHANGE, Change(5, 7, ["分", "歧。"])])
    assert [[t.text for t in sentence] for sentence in doc.sents] == [
        ["小", "王", "说"],
        ["各国", "有"],
        ["分", "歧。"],
    ]


@pytest.mark.parametrize("kind", ["sentence", "entity start", "entity end", "span"])
def test_no_edge_of_an_annotation_is_removed(kind):
    doc = make()
    if kind == "sentence":
        doc[3].is_sent_start = True
    elif kind == "span":
        doc.spans["mine"] = [doc[0:3]]
    else:
        doc.ents = [Span(doc, 3, 6, "X") if kind == "entity start" else Span(doc, 1, 4, "X")]
    assert recut(doc, [CHANGE]) == []
    assert [t.text for t in doc] == WORDS


def test_only_the_first_piece_begins_a_sentence_and_an_entity():
    doc = make(sent_starts=[True, *[False] * 4, True, False], ents=[*"OOOOO", "B-X", "O"])
    recut(doc, [Change(0, 1, ["小", "王"]), Change(5, 6, ["分", "歧"])])
    assert [sentence.text for sentence in doc.sents] == ["小王说 各国有", "分歧。"]
    assert [[token.text for token in entity] for entity in doc.ents] == [["分", "歧"]]


def test_extension_values_stay_with_their_tokens():
    Token.set_extension("test_note", default=None, force=True)
    doc = make()
    for token in doc:
        token._.test_note = token.text
    recut(doc, [CHANGE])
    assert [token._.test_note for token in doc] == ["小王", "说", None, None, "分歧", "。"]
