"""What must hold for any text, with every component in the pipeline."""

import math

import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin

PIECES = st.sampled_from("学生 喜欢 苹果 司机 购买 的 生喜 维生素C 3.5% ， 。 👍🏿 a@b.cn".split())
TEXTS = st.lists(PIECES | st.sampled_from(" \n\u3000") | st.characters(codec="utf-8"), max_size=25)


def results(doc):
    return {
        "words": [token.text_with_ws for token in doc],
        "senses": [token._.sense for token in doc],
        "keywords": doc._.keywords,
        "domain": doc._.domain,
        "spans": {key: [span.text for span in spans] for key, spans in doc.spans.items()},
    }


@settings(max_examples=200, derandomize=True, deadline=None)
@given(text=TEXTS.map("".join))
def test_the_text_survives_and_scores_are_finite(full_nlp, text):
    doc = full_nlp(text)
    assert doc.text == text
    assert all(keyword in text and math.isfinite(score) for keyword, score in doc._.keywords)


def test_results_survive_saving_processes_and_a_docbin(full_nlp, corpus, tmp_path):
    texts = ["", "苹果", *corpus[:30]]
    full_nlp.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    packed = DocBin(store_user_data=True, docs=nlp.pipe(texts, n_process=2, batch_size=4))
    docs = DocBin(store_user_data=True).from_bytes(packed.to_bytes()).get_docs(nlp.vocab)
    assert list(map(results, docs)) == [results(full_nlp(text)) for text in texts]


def test_a_component_past_its_budget_takes_a_sample_and_says_so(model_dir, corpus, capsys):
    nlp = spacy.load(model_dir)
    for name, block in (("overlap", "model"), ("terms", "dp4"), ("senses", "settings")):
        config = {block: {"budget": 5000}} | ({"top_k": 1} if name == "senses" else {})
        nlp.add_pipe(f"unseg_{name}", config=config).initialize(nlp=nlp, corpus=corpus)
        notice = capsys.readouterr().err
        assert "uniform sample of 5,000" in notice and f"unseg_{name}" in notice
    terms = nlp.get_pipe("unseg_terms").terms()
    assert 0 < max(term.occurrences for term in terms) < 100
