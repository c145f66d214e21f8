import pytest

from spacy_unseg.errors import UnsegWarning

VERBS = "研究 生产 合成 降解 吸附 检测 回收 销售".split()
ENDS = "成功 困难 顺利 缓慢 迅速 方便 安全 简单".split()


def about(term):
    return [f"{verb} {term} {end} 。" for verb, end in zip(VERBS, ENDS, strict=True)]


def top(trained, domain=0):
    return [term.text for term in trained.train().terms[domain]]


CORPUS = {
    "化工": [*about("活性 染料"), *about("实验 结果"), "孤 例", *["点击 这里 免费 注册"] * 20],
    "医学": [*about("抗 高血压 药"), *about("实验 结果"), *about("1998年"), *about("因此")],
}


def test_terms_come_out_whole_and_without_junk(trainer):
    trained = trainer(CORPUS)
    assert top(trained, 0)[0] == "活性染料" and top(trained, 1)[0] == "抗高血压药"
    junk = {"活性", "染料", "高血压", "高血压药", "孤例", "免费注册", "1998年", "因此"}
    assert not junk & {*top(trained, 0), *top(trained, 1)}
    assert trained.train().terms[0][0][2:] == (8, 8)


def test_a_term_within_another_stays_if_it_also_stands_alone(trainer):
    lines = [*about("活性 染料"), *about("染料"), *about("染料")[::-1]]
    assert {"活性染料", "染料"} <= set(top(trainer(lines)))
    assert len({"活性染料", "染料"} & set(top(trainer(lines[:11])))) == 1


def test_one_domain_is_ranked_against_the_background(trainer):
    lines = [*about("活性 染料"), *about("实验 结果"), *about("实验 结果")[::-1] * 2]
    alone, against = (
        dict(term[:2] for term in trainer(lines, reference).train().terms[0])
        for reference in ([], about("实验 结果") * 20)
    )
    before, after = (found.get("实验结果", 0) / found["活性染料"] for found in (alone, against))
    assert after < before / 3
    with pytest.warns(UnsegWarning, match=r"without a domain \(160\)"):
        trained = trainer({"化工": lines, None: about("实验 结果") * 20})
    assert trained.names == ["化工"] and top(trained)[0] == "活性染料"


def test_a_background_does_not_bring_out_what_domains_share(trainer):
    corpus = {name: [*lines, *about("实验 结果") * 3] for name, lines in CORPUS.items()}
    assert top(trainer(corpus, about("天气") * 50))[0] == "活性染料"


def test_the_bare_ratios_are_the_papers(trainer, marked):
    corpus = {"甲": ["染料 ， 染料 ， 颜色"], "乙": ["颜色 ， 血压"]}
    model = trainer(corpus, ranking="ratio", alpha2=2.0, alpha3=3.0).train()
    p1 = 2 / 10  # each document's end counts as a word
    assert dict(term[:2] for term in model.terms[0]) == pytest.approx(
        {"染料": (2 + 2 * p1) / (6 + 2) / p1, "颜色": (1 + 2 * p1) / (6 + 2) / p1}
    )
    # The new document joins the counts.
    model = trainer(corpus, ranking="ratio", alpha2=2.0, alpha3=3.0).train()
    p1 = 3 / 12
    p3 = (3 + 2 * p1) / (8 + 2)
    assert model.analyse(marked("染料"), 0, 5).scores == pytest.approx(
        [(1 + 3 * p3) / (2 + 3) / p1]
    )


def test_similar_documents_raise_a_keyword(trainer, marked):
    corpus = {"甲": ["染料 ， 废水 ， 染料", "染料 ， 染料"], "乙": ["颜色 ， 血压 ， 颜色"] * 2}

    def best(neighbours):
        model = trainer(corpus, ranking="ratio", neighbours=neighbours).train()
        return model.analyse(marked("染料 ， 颜色"), 0, 1).scores[0]

    assert best(1) > best(0)


def test_the_size_of_the_model_is_bounded(trainer):
    settings = {"max_entries": 12, "max_text": 40, "max_terms": 1, "sweeps": 1, "neighbours": 3}
    _, arrays = trainer(CORPUS, **settings).train().state()
    for name in ("word_keys", "pair_keys", "phrase_keys", "shares"):
        assert 0 < len(arrays[name]) <= 12
    assert 0 < len(arrays["codes"]) <= 40 and len(arrays["term_scores"]) <= 2
