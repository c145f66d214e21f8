"""A pipeline saved in any released format still opens and gives the same results.

The fixtures were trained on the first lines of the `corpus` fixture, and the word list of
the lattice and its tagger is that corpus's words. Since format 4 the lattice has heads, on a tiny
encoder with random weights. Never save them anew: for a new format, add a folder.
"""

import json
from pathlib import Path

import pytest
import spacy

FIXTURES = Path(__file__).parent / "fixtures"


def results(nlp, text):
    doc = nlp(text)
    found = {"words": [token.text for token in doc], "lexicon": nlp.tokenizer.lexicon.words[:10]}
    if nlp.has_pipe("unseg_tagger"):
        found["tags"] = [token.tag_ for token in doc]
    if nlp.has_pipe("unseg_entities"):
        found["entities"] = [[entity.text, entity.label_] for entity in doc.ents]
    if nlp.has_pipe("unseg_terms"):
        found |= {
            "domain": doc._.domain,
            "keywords": [keyword for keyword, _ in doc._.keywords],
            "terms": [term for term, _ in nlp.get_pipe("unseg_terms").top_terms(doc._.domain, 3)],
            "overlaps": [span.text for span in doc.spans["overlaps"]],
            "senses": [token._.sense for token in doc if token._.sense],
        }
    return found


@pytest.mark.parametrize(
    "saved", sorted(FIXTURES.glob("*/*/meta.json")), ids=lambda path: "/".join(path.parts[-3:-1])
)
@pytest.mark.filterwarnings("ignore:.*W095")  # saved with another version of spaCy
def test_a_saved_pipeline_opens_whole(saved, tmp_path, monkeypatch):
    folder, name = saved.parents[1], saved.parent.name
    monkeypatch.setenv("SPACY_UNSEG_ENCODER", str(folder / "encoder"))
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    nlp = spacy.load(folder / name)
    assert name == "lattice" or nlp.tokenizer.is_supervised == (name == "segmented")
    assert results(nlp, expected["text"]) == expected[name]
    nlp.to_disk(tmp_path)
    assert results(spacy.load(tmp_path), expected["text"]) == expected[name]
