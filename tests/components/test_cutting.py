import spacy_unseg
from spacy_unseg.bridge.docs import read_doc
from spacy_unseg.components import cutting
from spacy_unseg.files import corpus as files


def test_the_corpus_is_read_once_and_cut_once(corpus, tmp_path, monkeypatch):
    calls = []

    def count(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *args: calls.append(name) or real(*args))

    count(files, "_read_sources")
    count(cutting, "cut_without_docs")
    (path := tmp_path / "corpus.txt").write_text("\n".join(corpus), encoding="utf-8")
    spacy_unseg.train(path, components="overlap,terms", targets="苹果")
    assert calls == ["_read_sources", "cut_without_docs"]


def test_cutting_without_docs_gives_the_tokens_of_the_pipeline(news):
    texts = [" ".join(["".join(words)] * 2) for words in news[:1500]]
    nlp = spacy_unseg.train(texts, components="overlap")
    nlp.tokenizer.add_words(["中国"])
    found = [cut.forms() for cut in cutting.cut_texts(nlp, texts, "later")]
    assert found == [read_doc(nlp(text)).forms() for text in texts]
    assert found != [read_doc(nlp.tokenizer(text)).forms() for text in texts]
