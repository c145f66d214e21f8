"""The entities of spaCy's zh_core_web_sm, behind its own tokenizer and behind ours."""

import json
from pathlib import Path

import spacy
from spacy.language import Language

import spacy_unseg

from ._common import print_table

_PIPELINE = "zh_core_web_sm"
_SETS = ("wiki", "weibo", "news", "resume")
_LABELS = {"PERSON": "PER", "GPE": "LOC", "LOC": "LOC", "FAC": "LOC", "ORG": "ORG"}


def run(data: Path) -> None:
    if not spacy.util.is_package(_PIPELINE):
        print(f"This needs spaCy's pipeline: python -m spacy download {_PIPELINE}")
        return
    nlp = spacy.load(_PIPELINE, enable=["ner"])
    rows = [_row("Its own tokenizer", nlp, data)]
    rows.append(_row("After `attach`", spacy_unseg.attach(nlp), data))
    print_table([f"Entity F1 of {_PIPELINE}", *_SETS, "mean"], rows)


def _row(name: str, nlp: Language, data: Path) -> list[object]:
    scores = [_f1(nlp, data / "entities" / f"{source}.jsonl") for source in _SETS]
    return [name, *scores, sum(scores) / len(scores)]


def _f1(nlp: Language, path: Path) -> float:
    """Over exact spans, for the labels that the set has."""
    records = list(map(json.loads, path.read_text("utf-8").splitlines()))
    gold = {(n, *entity) for n, record in enumerate(records) for entity in record["entities"]}
    labels = {label for *_, label in gold}
    found = {
        (n, entity.start_char, entity.end_char, _LABELS[entity.label_])
        for n, doc in enumerate(nlp.pipe(record["text"] for record in records))
        for entity in doc.ents
        if _LABELS.get(entity.label_) in labels
    }
    return 200 * len(gold & found) / (len(gold) + len(found))
