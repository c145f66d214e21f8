import pickle
import threading
from itertools import count, islice

import pytest
import spacy
from spacy.lang.zh import Chinese

from spacy_unseg.components.language import BatchedChinese
from spacy_unseg.errors import InputError
from spacy_unseg.tokenizers.cutters.cutter import BaseCutter, Cutter


@pytest.fixture
def texts(corpus):
    return [*corpus[:100], "", " 学生 NOUN  喜欢\n", "\0", "\n", *corpus[100:200]]


@pytest.fixture
def own(model_dir):
    return spacy.load(model_dir)


@pytest.fixture
def threads(monkeypatch):
    """Those that have decoded a batch."""
    found, decode_all = set(), BaseCutter.decode_all

    def noted(*arguments):
        found.add(threading.current_thread())
        return decode_all(*arguments)

    monkeypatch.setattr(BaseCutter, "decode_all", noted)
    return found


def forms(docs):
    return [[token.text_with_ws for token in doc] for doc in docs]


@pytest.mark.parametrize("copy", [lambda nlp: nlp, lambda nlp: pickle.loads(pickle.dumps(nlp))])
def test_another_thread_decodes_and_the_docs_are_the_same(own, texts, threads, copy):
    nlp = copy(own)
    assert forms(nlp.pipe(texts)) == forms(map(nlp, texts))
    assert threads and threading.current_thread() not in threads


def test_tuples_and_processes(nlp, texts):
    pairs = list(zip(texts, count()))
    for options in ({}, {"n_process": 2}):
        docs, numbers = zip(*nlp.pipe(pairs, as_tuples=True, **options), strict=True)
        assert forms(docs) == forms(map(nlp, texts)) and numbers == tuple(range(len(texts)))


def test_docs_and_bytes_may_be_among_the_texts(nlp, texts):
    doc = nlp("学生喜欢")
    docs = list(nlp.pipe([doc, *texts, doc.to_bytes()]))
    assert docs[0] is doc and [d.text for d in docs[1:]] == [*texts, doc.text]


@pytest.mark.parametrize(("batch_size", "most"), [(None, 1), (1, 1), (300, 300)])
def test_an_endless_stream_is_read_ahead_only_by_the_batch_size(nlp, batch_size, most):
    numbers = count()
    docs = nlp.pipe((f"学生{n}" for n in numbers), batch_size=batch_size)
    assert next(docs).text == "学生0" and next(numbers) <= most


@pytest.mark.parametrize(
    ("bad", "error", "message"),
    [
        (None, ValueError, "E1041"),
        ("好" * 201, ValueError, "E088"),
        ("好\ud800", InputError, " 1,"),
    ],
)
def test_a_bad_text_fails_in_its_place(own, texts, bad, error, message):
    own.max_length = 200
    docs = own.pipe([*texts, bad, *texts])
    assert [doc.text for doc in islice(docs, len(texts))] == texts
    with pytest.raises(error, match=message):
        next(docs)


def test_a_stream_that_fails_loses_no_text(nlp, texts):
    docs = nlp.pipe((texts[n] for n in count()), batch_size=100)
    assert [doc.text for doc in islice(docs, len(texts))] == texts
    with pytest.raises(IndexError):
        next(docs)


def test_what_the_user_has_replaced_is_called(own, texts):
    tokenizer = own.tokenizer
    own.tokenizer = lambda text: tokenizer("甲")
    assert {doc.text for doc in own.pipe(texts)} == {"甲"}
    own.tokenizer, own.make_doc = tokenizer, lambda text: tokenizer("乙")
    assert {doc.text for doc in own.pipe(texts)} == {"乙"}


def test_a_slow_model_gets_one_text_at_a_time(nlp, texts, threads, monkeypatch):
    monkeypatch.setattr(Cutter, "is_slow", True)
    assert [doc.text for doc in nlp.pipe(texts)] == texts and not threads


def test_only_a_pipeline_that_names_the_callback_changes(nlp, model_dir):
    assert type(nlp) is BatchedChinese and type(spacy.blank("zh")) is Chinese
    assert type(spacy.load(model_dir, config={"nlp.after_creation": None})) is Chinese
