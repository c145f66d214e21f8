"""The entities of spaCy's zh_core_web_sm, behind its own tokenizer and behind ours."""

from pathlib import Path

import spacy
from spacy.language import Language

import spacy_unseg

from ._common import print_table
from .entities import TESTS, entity_f1, found_by, read_test

_PIPELINE = "zh_core_web_sm"


def run(data: Path) -> None:
    if not spacy.util.is_package(_PIPELINE):
        print(f"This needs spaCy's pipeline: python -m spacy download {_PIPELINE}")
        return
    nlp = spacy.load(_PIPELINE, enable=["ner"])
    rows = [_row("Its own tokenizer", nlp, data)]
    rows.append(_row("After `attach`", spacy_unseg.attach(nlp), data))
    print_table([f"Entity F1 of {_PIPELINE}", *TESTS, "mean"], rows)


def _row(name: str, nlp: Language, data: Path) -> list[object]:
    scores = [entity_f1(found_by(nlp), read_test(data, source))[""] for source in TESTS]
    return [name, *scores, sum(scores) / len(scores)]
