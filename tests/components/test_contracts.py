"""What spaCy expects of every part, and what all parts promise alike."""

import io
import pickle
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.cli import app
from spacy.tokens import Doc
from spacy.training import Example
from typer.testing import CliRunner

import spacy_unseg
from spacy_unseg.files import Document

pytestmark = pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")
PIPES = ["unseg_overlap", "unseg_terms", "unseg_senses"]
TEXT = "学生购买苹果。"


@pytest.fixture
def copy(full_nlp):
    return pickle.loads(pickle.dumps(full_nlp))


def parts(nlp):
    return [part.to_bytes() for part in (nlp.tokenizer, *(pipe for _, pipe in nlp.pipeline))]


def test_tokens_are_scored(nlp):
    reference = Doc(nlp.vocab, ["学生", "喜", "欢", "苹果"], [False] * 4)
    scores = nlp.evaluate([Example(nlp.make_doc(reference.text), reference)])
    assert (scores["token_p"], scores["token_r"]) == pytest.approx((2 / 3, 1 / 2))


def test_initializing_again_keeps_every_part(copy, full_nlp):
    copy.config["initialize"].update(tokenizer={}, components={})
    copy.initialize()
    assert parts(copy) == parts(full_nlp)


@pytest.mark.parametrize("name", [None, *PIPES])
def test_every_part_reads_a_corpus_with_its_options(name, copy, corpus, tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_bytes("\n".join(corpus[:200]).encode("hz") + b"\n\xff\n")
    part = copy.get_pipe(name) if name else copy.tokenizer
    part.initialize(nlp=copy, corpus=path, encoding="hz", skip_bad=True)
    from_file = part.to_bytes()
    part.initialize(nlp=copy, corpus=corpus[:200])
    assert part.to_bytes() == from_file


@pytest.mark.parametrize("name", PIPES[:2])
def test_a_sourced_component_consults_the_docs_own_tokenizer(name, copy, nlp):
    other = pickle.loads(pickle.dumps(nlp))
    pipe = other.add_pipe(name, source=copy)
    assert pipe._tokenizer(other(TEXT)) is other.tokenizer
    assert pipe._tokenizer(copy(TEXT)) is copy.tokenizer
    assert pipe._tokenizer(spacy.blank("zh")(TEXT)) is None


def test_a_sourced_component_obeys_the_new_dictionary(copy, nlp):
    copy.get_pipe("unseg_terms").retokenize = True
    other = pickle.loads(pickle.dumps(nlp))
    other.add_pipe("unseg_terms", source=copy)
    copy.tokenizer.add_words(["生购"])
    other.tokenizer.add_words(["买苹"])
    assert [token.text for token in other(TEXT)] == ["学生", "购", "买苹", "果", "。"]


def test_a_pickled_doc_leaves_its_tokenizer_behind(nlp):
    assert b"JointTokenizer" not in pickle.dumps(nlp(TEXT))


def test_terms_learn_from_the_cuts_that_reach_them(copy, corpus):
    @spacy.Language.component("test_see_texts", retokenizes=True)
    def see(doc):
        seen.append(doc.text)
        return doc

    seen = []
    copy.add_pipe("test_see_texts", before="unseg_terms")
    copy.get_pipe("unseg_terms").initialize(corpus=corpus[:20])
    assert seen == corpus[:20]


def test_one_models_guess_does_not_bind_the_next(copy, corpus):
    second = copy.add_pipe("unseg_terms", "second")
    second.initialize(corpus=[Document(text, "甲") for text in corpus[:50]])
    assert copy(TEXT)._.domain == "甲"


def test_keywords_do_not_weigh_in_the_score_of_training():
    nlp = spacy.blank("zh")
    for name in ("textcat", "unseg_terms"):
        nlp.add_pipe(name)
    assert nlp.config["training"]["score_weights"]["cats_score"] == 1.0


def test_spacy_accepts_the_textcat_config():
    config = Path(__file__).parents[2] / "configs" / "textcat.cfg"
    args = ["debug", "config", str(config), "--paths.train", "a", "--paths.dev", "b"]
    result = CliRunner().invoke(app, args)
    assert result.exit_code == 0, result.output


def unpacked(data):
    """A model's arrays, with those of any model inside it."""
    if not data.startswith(b"spacy-unseg "):
        return data
    arrays = np.load(io.BytesIO(data.partition(b"\n")[2]))
    return b"".join(unpacked(array.tobytes()) for array in arrays.values())


@pytest.mark.parametrize("ours", [True, False])
def test_one_switch_keeps_running_text_out(ours, corpus, tmp_path):
    def quoted(**options):
        if not ours:
            options["config"] = {"nlp": {"tokenizer": {"@tokenizers": "spacy.zh.ChineseTokenizer"}}}
        components = "overlap,terms" if ours else "terms"
        nlp = spacy_unseg.train(texts, components=components, targets=["苹果", "果"], **options)
        nlp.to_disk(tmp_path)
        saved = b"".join(unpacked(p.read_bytes()) for p in tmp_path.rglob("*") if p.is_file())
        pieces = {text[i : i + 9] for text in texts[:40] for i in range(len(text) - 8)}
        return [p for p in pieces for form in ("utf-8", "utf-32-le") if p.encode(form) in saved]

    texts = corpus[:600]
    assert quoted()
    assert not quoted(keep_text=False)
