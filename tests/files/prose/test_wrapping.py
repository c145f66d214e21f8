import json
import warnings

import pytest

import spacy_unseg
from spacy_unseg.errors import UnsegWarning
from spacy_unseg.files import Corpus, ReadOptions, read_documents
from spacy_unseg.files.prose.wrapping import check_layout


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


@pytest.mark.parametrize("name", ["a.jsonl", "a.tsv"])
def test_records_are_never_wrapped_lines(name, paragraphs, save):
    lines = wrapped(paragraphs)
    records = map(json.dumps, lines) if name == "a.jsonl" else ["text", *lines]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_layout([text for text, _ in Corpus(save(name, "\n".join(records)))])


def test_lines_from_a_pipe_or_a_list_are_noticed_too(paragraphs, feed):
    feed("\n".join(wrapped(paragraphs)))
    for corpus in ("-", wrapped(paragraphs)):
        with pytest.warns(UnsegWarning) as caught:
            spacy_unseg.train(corpus)
        assert sum("fixed width" in str(warning.message) for warning in caught) == 1


@pytest.mark.filterwarnings("error")
def test_headlines_in_a_text_file_are_left_alone(paragraphs, save):
    headlines = [text.replace("。", "，")[:30] for text in paragraphs]
    assert len(list(Corpus(save("a.txt", "\n".join(headlines))))) == len(headlines)


def test_segmented_text_is_noticed(gold):
    with pytest.warns(UnsegWarning, match="--segmented"):
        check_layout(list(map(" ".join, gold)))


def test_clean_text_is_left_alone(corpus, paragraphs, save):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for texts in (corpus, paragraphs):
            check_layout(texts)
            path = save("a.txt", "\n".join(texts))
            assert [text for text, _ in Corpus(path)] == texts
            assert [text for text, _ in read_documents(path, ReadOptions(unwrap=True))] == texts
