import warnings

import pytest

import spacy_unseg
from spacy_unseg.errors import UnsegWarning
from spacy_unseg.files import ReadOptions, read_documents
from spacy_unseg.files.wrapping import check_layout


@pytest.fixture(scope="module")
def paragraphs(corpus):
    return ["".join(corpus[i : i + 5]) for i in range(0, 500, 5)]


def wrapped(paragraphs):
    lines = ["\u3000\u3000" + text for text in paragraphs]
    return [line[i : i + 30] for line in lines for i in range(0, len(line), 30)]


def spaced(paragraphs):
    return list(map(" ".join, paragraphs))


@pytest.mark.parametrize(("spoil", "sign"), [(wrapped, "fixed width"), (spaced, "OCR")])
def test_it_is_noticed_and_undone(spoil, sign, paragraphs, save):
    path = save("a.txt", "\n".join(spoil(paragraphs)))
    with pytest.warns(UnsegWarning) as caught:
        spacy_unseg.train(path)
    assert any(sign in str(w.message) and "--unwrap" in str(w.message) for w in caught)
    assert [text for text, _ in read_documents(path, ReadOptions(unwrap=True))] == paragraphs


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_unwrapped_text_gives_the_clean_model(paragraphs):
    clean = spacy_unseg.train(paragraphs).tokenizer.to_bytes()
    assert spacy_unseg.train(wrapped(paragraphs), unwrap=True).tokenizer.to_bytes() == clean


def test_segmented_text_is_noticed(gold):
    with pytest.warns(UnsegWarning, match="--segmented"):
        check_layout(list(map(" ".join, gold)))


def test_clean_text_is_left_alone(corpus, paragraphs, save):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for texts in (corpus, paragraphs):
            check_layout(texts)
            path = save("a.txt", "\n".join(texts))
            assert [text for text, _ in read_documents(path, ReadOptions(unwrap=True))] == texts
