import io
import json
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy import displacy
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, NotTrainedError, SettingsError
from spacy_unseg.files import Document
from spacy_unseg.storage import pack

pytestmark = pytest.mark.filterwarnings("ignore:The corpus has only")

PIPE = "unseg_terms"
FIELDS = {"化工": ["活性染料", "催化剂", "废水"], "医学": ["抗高血压药", "糖尿病", "疫苗"]}
TEXT = "废水催化剂\n工人检查废水催化剂，律师讨论废水催化剂和活性染料。"
OTHER = "医生介绍抗高血压药，学生寻找疫苗。"


@pytest.fixture(scope="module")
def documents(gold):
    """The shared corpus, in which each domain has things of its own."""
    rng, documents = random.Random(0), []
    for words in gold[:800]:
        domain = rng.choice(list(FIELDS))
        documents.append(Document("".join(words[:-2]) + rng.choice(FIELDS[domain]) + "。", domain))
    return documents


@pytest.fixture(scope="module")
def trained(documents):
    return spacy_unseg.train(documents, components="terms")


@pytest.fixture
def copy(trained):
    """A pipeline like `trained` that a test may change."""

    def copy(**config):
        nlp = spacy.blank("zh", config={"nlp": {"tokenizer": trained.tokenizer.config}})
        nlp.tokenizer.from_bytes(trained.tokenizer.to_bytes())
        nlp.add_pipe(PIPE, config=config).from_bytes(trained.get_pipe(PIPE).to_bytes())
        return nlp

    return copy


def results(doc):
    spans = [[(s.start, s.end, s.label_) for s in doc.spans[key]] for key in ("keywords", "terms")]
    return doc._.keywords, doc._.domain, spans


def by_slashes(documents=(), segmented=None, **config):
    """A pipeline whose tokens are what stands between slashes."""
    nlp = spacy.blank("xx")
    nlp.tokenizer = lambda text: Doc(nlp.vocab, text.split("/"), [False] * len(text.split("/")))
    nlp.add_pipe(PIPE, config=config).initialize(corpus=documents, segmented=segmented)
    return nlp


def test_terms(trained):
    pipe = trained.get_pipe(PIPE)
    for domain, terms in FIELDS.items():
        assert set(dict(pipe.top_terms(domain, 4))) > set(terms)
    scores = [score for _, score in pipe.top_terms("医学")]
    assert scores == sorted(scores, reverse=True) and pipe.top_terms("医学", 0) == []


def test_keywords_domain_and_spans(trained):
    before = trained.get_pipe(PIPE).to_bytes()
    doc, other = trained(TEXT), trained(OTHER)
    assert (doc._.domain, other._.domain) == ("化工", "医学")
    assert doc._.keywords[0][0] == "废水催化剂" and "废水催化剂" not in dict(other._.keywords)
    assert [span.text for span in doc.spans["keywords"]].count("废水催化剂") == 3
    assert {span.text for span in doc.spans["keywords"]} == set(dict(doc._.keywords))
    assert {"活性染料", "废水"} <= {span.text for span in doc.spans["terms"]}
    assert "TERM" in displacy.render(doc, style="span", options={"spans_key": "terms"})
    assert trained.get_pipe(PIPE).to_bytes() == before


def test_the_users_domain_is_kept_or_refused(trained):
    doc = trained.make_doc(TEXT)
    doc._.domain = "医学"
    assert trained(doc)._.domain == "医学"
    assert "废水" not in [span.text for span in doc.spans["terms"]]
    doc._.domain = "法律"
    for call in (lambda: trained(doc), lambda: trained.get_pipe(PIPE).top_terms("法律")):
        with pytest.raises(InputError, match=r"'法律'.*(化工, 医学|医学, 化工)"):
            call()
    with pytest.raises(InputError, match="Name a domain"):
        trained.get_pipe(PIPE).top_terms()


@pytest.mark.parametrize(
    ("text", "expected"), [("", []), (" \n", []), ("的", []), ("2024", []), ("疫苗", ["疫苗"])]
)
def test_tiny_documents(text, expected, trained):
    assert list(dict(trained(text)._.keywords)) == expected


@pytest.mark.parametrize("retokenize", [False, True])
def test_any_text_survives(retokenize, copy):
    nlp, rng = copy(retokenize=retokenize), random.Random(0)
    pieces = [*"的活性染料三-·，。 \n\u3000\0𠮷😀\u0301", "  ", "活性染料", "DNA", "3.5", "a@b.cn"]
    for _ in range(300):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 30)))
        doc = nlp(text)
        assert doc.text == text
        assert retokenize or [t.text for t in doc] == [t.text for t in nlp.make_doc(text)]
        assert all(word in text and 0 < score < math.inf for word, score in doc._.keywords)
        chinese = [word for word in dict(doc._.keywords) if not word.isascii()]
        assert not any(a in b or b in a for a, b in combinations(chinese, 2) if a.isalpha())


def test_behind_a_tokenizer_of_characters(documents):
    nlp = spacy.blank("zh")
    nlp.add_pipe(PIPE)
    examples = [Example.from_dict(nlp.make_doc(text), {}) for text, _ in documents]
    nlp.initialize(lambda: examples)
    doc = nlp(TEXT)
    assert doc._.domain is None and doc._.keywords[0][0] == "废水催化剂" and len(doc) == len(TEXT)
    assert "抗高血压药" in dict(nlp.get_pipe(PIPE).top_terms())
    assert results(pickle.loads(pickle.dumps(nlp))(TEXT)) == results(doc)
    loaded = spacy.blank("zh")
    loaded.add_pipe(PIPE)
    assert results(loaded.from_bytes(nlp.to_bytes())(TEXT)) == results(doc)
    doc._.domain = "医学"
    with pytest.raises(InputError, match="without domains"):
        nlp(doc)


def test_retokenize_mends_cuts_and_keeps_annotation(tmp_path):
    path = tmp_path / "segmented.txt"
    path.write_text("购买 电脑 桌椅\n" * 50, encoding="utf-8")
    nlp = by_slashes(["天气/晴朗"], path, retokenize=True)
    doc = nlp.make_doc("购买/电/脑桌/椅/，/北京")
    doc.ents = [Span(doc, 5, 6, "GPE")]
    assert [token.text for token in nlp(doc)] == ["购买", "电脑", "桌椅", "，", "北京"]
    assert [entity.text for entity in doc.ents] == ["北京"]

    nlp.get_pipe(PIPE).retokenize = False
    doc = nlp("电/脑桌/椅")
    assert len(doc) == 3 and doc._.keywords and len(doc.spans["keywords"]) > 0


@pytest.mark.parametrize("merge", [True, False])
def test_merge_terms(merge):
    lines = [f"{verb}/活性/染料/{end}" for verb, end in zip("买卖查找", "好坏贵贱", strict=True)]
    nlp = by_slashes(lines, retokenize=True, merge_terms=merge)
    doc = nlp("看/活性/染料")
    assert [token.text for token in doc] == (
        ["看", "活性染料"] if merge else ["看", "活性", "染料"]
    )
    assert [span.text for span in doc.spans["terms"]] == ["活性染料"]


def test_retokenize_keeps_to_the_user_dictionary_and_to_atoms(copy):
    nlp = copy(retokenize=True, merge_terms=False)
    nlp.tokenizer.add_words(["生检查", ["电", "脑"]])
    words = [token.text for token in nlp("学生检查电脑，COVID-19和3.5")]
    assert {"生检查", "电", "脑", "COVID-19", "3.5"} <= set(words)


def test_results_travel(trained, tmp_path):
    texts = [TEXT, OTHER, ""] * 2
    expected = [results(trained(text)) for text in texts]
    trained.to_disk(tmp_path / "model")
    assert "alpha0" in (tmp_path / "model" / "config.cfg").read_text(encoding="utf-8")
    stored = DocBin(store_user_data=True, docs=trained.pipe(texts)).to_bytes()
    with ThreadPoolExecutor(2) as pool:
        threaded = list(pool.map(trained, texts))
    for docs in (
        spacy.load(tmp_path / "model").pipe(texts),
        pickle.loads(pickle.dumps(trained)).pipe(texts),
        DocBin().from_bytes(stored).get_docs(trained.vocab),
        trained.pipe(texts, n_process=2, batch_size=2),
        threaded,
    ):
        assert list(map(results, docs)) == expected


def test_memory_zone(copy):
    nlp = copy()
    expected, strings = results(nlp(TEXT)), len(nlp.vocab.strings)
    for _ in range(2):
        with nlp.memory_zone():
            assert nlp("鼹鼠饕餮")._.keywords and results(nlp(TEXT)) == expected
    assert len(nlp.vocab.strings) == strings


def test_the_same_seed_gives_the_same_model(trained, documents, copy):
    pipe = copy().get_pipe(PIPE)
    assert pipe.to_bytes() == trained.get_pipe(PIPE).to_bytes()
    pipe.initialize(corpus=documents, seed=0)
    pipe.initialize(list)  # as `spacy train` does to a sourced component
    assert pipe.to_bytes() == trained.get_pipe(PIPE).to_bytes()


def test_the_config_takes_a_background(documents, tmp_path):
    paths = {}
    for name, domain in (("corpus", "化工"), ("background", "医学")):
        paths[name] = str(tmp_path / f"{name}.txt")
        texts = [text for text, label in documents if label == domain]
        Path(paths[name]).write_text("\n".join(texts), encoding="utf-8")
    config = spacy.util.load_config(Path(__file__).parents[2] / "configs" / "terms.cfg")
    config["paths"].update(paths)
    pipe = spacy_unseg.train(None, config=config).get_pipe(PIPE)
    assert set(dict(pipe.top_terms(n=3))) == set(FIELDS["化工"])


def test_scorer(copy):
    nlp = copy(scorer={"@scorers": "spacy-unseg.KeywordScorer.v1", "k": 1})
    examples = [Example(nlp.make_doc(TEXT), nlp.make_doc(TEXT)) for _ in range(3)]
    assert nlp.evaluate(examples[2:])["keywords_f"] is None
    examples[0].reference._.keywords = ["废水催化剂", "印染"]
    examples[1].reference.spans["keywords"] = [examples[1].reference[-2:-1]]
    scores = nlp.evaluate(examples)
    assert [scores[f"keywords_{name}"] for name in "prf"] == pytest.approx([1 / 2, 1 / 3, 2 / 5])


def test_clear_errors():
    nlp = spacy.blank("xx")
    for config in ({"top_k": -1}, {"dp4": {"ranking": "best"}}, {"dp4": {"alpha0": 0}}):
        with pytest.raises(SettingsError, match=r"components\.unseg_terms"):
            nlp.add_pipe(PIPE, config=config)
    pipe = nlp.add_pipe(PIPE)
    assert not pipe.from_bytes(pipe.to_bytes()).is_trained
    with pytest.raises(NotTrainedError, match="--components terms"):
        nlp("疫苗")
    with pytest.raises(InputError, match="no text"):
        nlp.initialize()
    with pytest.raises(InputError, match="empty"):
        pipe.initialize(corpus=[" "])
    with pytest.raises(InputError, match="A domain is a string"):
        pipe.initialize(corpus=[Document("疫苗", 3)])


def test_a_damaged_file_is_refused(copy):
    pipe, rng = copy().get_pipe(PIPE), random.Random(0)
    data = pipe.to_bytes()
    for _ in range(20):
        place = rng.randrange(len(data))
        for bad in (data[:place], data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :]):
            with pytest.raises(ModelError):
                pipe.from_bytes(bad)
    assert pipe.to_bytes() == data


def test_wrong_arrays_are_refused_or_harmless(copy, documents):
    nlp = copy(dp4={"sweeps": 1, "neighbours": 3})
    pipe = nlp.get_pipe(PIPE)
    pipe.initialize(corpus=documents)
    arrays = dict(np.load(io.BytesIO(pipe.to_bytes().partition(b"\n")[2])))
    meta = json.loads(arrays.pop("meta").tobytes())
    for name, array in arrays.items():
        is_free = name in ("scripts", "compounds") or len(array) == 0  # of any length
        for wrong in (array.astype(np.float32), *([] if is_free else [array[:-1]])):
            with pytest.raises(ModelError):
                pipe.from_bytes(pack("terms", meta, arrays | {name: wrong}))
        raw = array.view(np.uint8)
        for wrong in (array[::-1].copy(), raw * 0, ~raw, raw | 127):
            try:
                pipe.from_bytes(pack("terms", meta, arrays | {name: wrong.view(array.dtype)}))
            except ModelError:
                continue
            assert all(math.isfinite(score) for _, score in nlp(TEXT)._.keywords)
    for domains in ([], ["化工"], ["化工", None], ["化工", "化工"], [[], []]):
        with pytest.raises(ModelError):
            pipe.from_bytes(pack("terms", meta | {"domains": domains}, arrays))


def test_the_default_merges_only_pairs_that_belong_together():
    verbs, ends = "买卖查找看用", "好坏贵贱多少"
    lines = [f"{verb}/色素/沉着/{end}" for verb, end in zip(verbs, ends, strict=True)]
    for phrase in ("皮肤/疾病", "皮肤", "疾病") * 2:
        lines += [f"{verb}/{phrase}/{end}" for verb, end in zip(verbs, ends, strict=True)]
    doc = by_slashes(lines, retokenize=True)("色素/沉着/和/皮肤/疾病")
    assert [token.text for token in doc] == ["色素沉着", "和", "皮肤", "疾病"]
    with pytest.raises(SettingsError, match="merge_terms"):
        by_slashes(lines, merge_terms="all")


def test_the_default_stores_no_documents(trained):
    arrays = np.load(io.BytesIO(trained.get_pipe(PIPE).to_bytes().partition(b"\n")[2]))
    assert "phrase_keys" in arrays and not {"codes", "pair_keys"} & set(arrays)


def test_stop_words_at_training_and_afterwards(documents, copy, tmp_path):
    path = tmp_path / "stop.txt"
    path.write_text("# ours\n催化劑\ndna\n", encoding="utf-8")
    later = copy()
    assert "催化剂" in dict(later.get_pipe(PIPE).top_terms("化工"))
    later.get_pipe(PIPE).add_stop_words(["催化劑", "dna"])
    for nlp in (
        spacy_unseg.train(documents, components="terms", stop_words=path),
        copy(stop_words=["催化劑", "dna"]),
        later,
        copy().from_bytes(later.to_bytes()),
    ):
        assert "催化剂" not in "/".join(dict(nlp.get_pipe(PIPE).top_terms("化工")))
        keywords = "/".join(dict(nlp("工人检查催化剂，DNA，活性染料。")._.keywords))
        assert "活性染料" in keywords and "催化剂" not in keywords and "DNA" not in keywords
    with pytest.raises(SettingsError, match="list of words"):
        later.get_pipe(PIPE).add_stop_words("催化剂")


def test_both_scripts_are_one_term_in_the_corpus_spelling():
    lines = [f"{verb}/電腦/{end}" for verb, end in zip("買賣", "好壞", strict=True)]
    nlp = by_slashes([*lines, "查/电脑/贵", "找/电脑/贱"])
    assert [term[::2] for term in nlp.get_pipe(PIPE).terms()] == [("電腦", 4)]
    doc = nlp("修/电脑")
    assert [span.text for span in doc.spans["terms"]] == ["电脑"]


def test_a_short_text_gets_few_keywords_and_no_chance_phrase():
    nlp = by_slashes(["天气/晴朗"])
    assert set(dict(nlp("送餐/倒/，/煎饼")._.keywords)) == {"送餐", "煎饼"}
    assert len(nlp("苹果/，/香蕉/，/葡萄/，/西瓜")._.keywords) == 3
    assert list(dict(nlp("佢哋/唔係/學生/嘅")._.keywords)) == ["學生"]


def test_general_chinese_as_the_background():
    verbs, ends = "买卖查找看用", "好坏贵贱多少"
    lines = [
        f"{verb}/的/{word}/，/{end}"
        for word in ("问题", "问题", "鞍点")
        for verb, end in zip(verbs, ends, strict=True)
    ]
    nlp = by_slashes(lines)
    pipe = nlp.get_pipe(PIPE)
    before = dict(pipe.top_terms())
    pipe.initialize(corpus=lines, background="general")
    after = dict(pipe.top_terms())
    assert after["问题"] / after["鞍点"] < before["问题"] / before["鞍点"] / 2
    loaded = by_slashes(["天气/晴朗"]).get_pipe(PIPE).from_bytes(pipe.to_bytes())
    doc = loaded(nlp.make_doc("漂亮/，/上海"))
    assert doc._.keywords[0][0] == "上海"
