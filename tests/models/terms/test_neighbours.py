import pytest

from spacy_unseg.models.terms.dp4.neighbours import build_index, find_similar
from spacy_unseg.models.terms.phrases.text import split_words


def test_the_most_similar_of_the_same_domain_but_not_the_document_itself(sampler):
    own = "活性 染料 废水 处理"
    close, far = "活性 染料 废水 颜色", "染料 价格 上涨 原因"
    trained = sampler(
        {"化工": [own, far, "股票 市场", close, own], "环境": ["活性 染料 废水 处置"]}
    )
    text = trained.texts[0]
    index = build_index(trained.corpus, trained.counts, trained.traits)

    def similar(k):
        return find_similar(text, split_words(text, trained.traits), 0, index, trained.counts, k)

    def overlap(other):
        ours, theirs = set(own) - {" "} | {"\n"}, set(other) - {" "} | {"\n"}
        return len(ours & theirs) / len(ours | theirs)

    assert similar(3).documents.tolist() == [3, 1]
    assert similar(3).overlaps.tolist() == pytest.approx([overlap(close), overlap(far)])
    assert similar(1).documents.tolist() == [3]
    assert similar(0).documents.tolist() == []
