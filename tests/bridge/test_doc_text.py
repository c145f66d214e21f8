import numpy as np
import pytest
from spacy.tokens import Doc

import spacy_unseg
from spacy_unseg.bridge.docs import CutBatch, read_doc


@pytest.fixture(scope="module")
def general():
    return spacy_unseg.load_general("sentences,tagger,terms")


@pytest.mark.parametrize("is_ours", [True, False])
@pytest.mark.parametrize("space", [0, 1])
def test_components_see_the_spaces_that_from_array_sets(general, is_ours, space):
    doc = general.make_doc("我用 deep learning 做翻译。deep learning很好用。")
    doc = doc if is_ours else doc.copy()
    doc.from_array(["SPACY"], np.full(len(doc), space, np.uint64))
    fresh = Doc(general.vocab, [token.text for token in doc], [bool(space)] * len(doc))
    assert read_doc(doc).forms() == [token.text_with_ws for token in fresh]
    found, expected = (general(d).to_array(["TAG", "SENT_START"]).tolist() for d in (doc, fresh))
    assert found == expected and doc._.keywords == fresh._.keywords


def test_a_batch_has_a_line_end_after_each_text(general):
    batch = CutBatch.of([read_doc(general.make_doc(text)) for text in ("我 来 ", "", "北京")])
    assert batch.joined.forms() == ["我 ", "来 ", "\n", "\n", "北京", "\n"]
    assert batch.offsets.tolist() == [0, 5, 6, 9]
