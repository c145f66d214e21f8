import io
import json

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.vocab import Vocab

import spacy_unseg
from spacy_unseg.bulk import annotate_stream
from spacy_unseg.errors import SettingsError
from spacy_unseg.files import read_tagged

TEXT = "他在北京买了 3本书。\n"
WORDS = "他 在 北京 买 了 3 本 书 。".split()
TAGS = "r p ns v u m q n x".split()
POS = "PRON ADP PROPN VERB AUX NUM NOUN NOUN PUNCT".split()


@pytest.fixture(scope="module")
def tagged_model(corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tagged")
    nlp = spacy_unseg.train(corpus, components="tagger")
    nlp.tokenizer.add_words(["邻居"], tag="PER")
    nlp.tokenizer.add_words(["钢琴"], tag="乐器")
    nlp.to_disk(folder)
    return folder


def listed(result):
    header, *rows = (line.split("\t") for line in result.stdout.lstrip("\ufeff").splitlines())
    assert header == ["word", "count", "confidence", "tag"]
    return {row[0]: row[3] for row in rows}


def test_text_and_jsonl(run):
    pairs = " ".join(map("{}/{}".format, WORDS, TAGS))
    assert run("segment", "general", "--tags", input=f"\n{TEXT}").stdout == f"\n{pairs}\n"
    record = json.loads(run("segment", "general", "--tags", "--format", "jsonl", input=TEXT).stdout)
    assert (record["words"], record["tags"], record["pos"]) == (WORDS, TAGS, POS)


@pytest.mark.parametrize(("format", "suffix"), [("conllu", ".conllu"), ("docbin", ".spacy")])
def test_conllu_and_docbin_read_back(run, tmp_path, format, suffix):
    out = tmp_path / f"out{suffix}"
    run("segment", "general", "--tags", "--format", format, "-o", out, input=TEXT)
    assert read_tagged(out) == [(WORDS, TAGS, POS)]


def test_other_processes_tag_too_and_a_second_run_knows_the_option(run, refuse, tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-8")
    args = "segment", "general", tmp_path / "a.txt", "--output-dir", tmp_path / "out"
    run(*args, "--tags", "--jobs", 2)
    assert read_tagged(tmp_path / "out" / "a.txt") == [(WORDS, TAGS, ())]
    assert "--overwrite" in refuse(*args)


def test_columns_are_kept(run, tmp_path):
    (tmp_path / "a.csv").write_text("id,text\n7,他在北京\n", encoding="utf-8")
    found = run("segment", "general", tmp_path / "a.csv", "--tags", "--keep-columns").stdout
    assert found.splitlines()[1] == "7,他在北京,他/r 在/p 北京/ns"


def test_a_pipelines_own_tags_come_unasked_but_not_in_text(run, tagged_model, tmp_path):
    assert run("segment", tagged_model, input="邻居喜欢钢琴").stdout == "邻居 喜欢 钢琴\n"
    out = tmp_path / "out.spacy"
    run("segment", tagged_model, "--format", "docbin", "-o", out, input="邻居喜欢钢琴")
    [doc] = DocBin().from_disk(out).get_docs(Vocab())
    assert [token.tag_ for token in doc] == ["PER", "v", "乐器"]


def test_tokens_that_come_after_the_tagger_are_tagged(tagged_model):
    @spacy.Language.component("test_split_first", retokenizes=True)
    def split_first(doc):
        with doc.retokenize() as retokenizer:
            retokenizer.split(doc[0], list(doc[0].text), [(doc[0], 0)] * 2, {"TAG": ["", ""]})
        return doc

    nlp, stream = spacy.load(tagged_model), io.BytesIO()
    nlp.add_pipe("test_split_first")
    annotate_stream(nlp, ["购买汽车"], stream, tags=True)
    assert stream.getvalue().decode() == "购/v 买/v 汽车/n\n"


def test_a_stream_needs_a_tagger(nlp):
    with pytest.raises(SettingsError, match="no tagger"):
        annotate_stream(nlp, [TEXT], io.BytesIO(), tags=True)


def test_words_for_a_search_have_no_tags(refuse):
    assert "overlap" in refuse("segment", "general", "--tags", "--search", input=TEXT)


def test_words_show_their_tags_and_are_limited_to_kinds(run, tagged_model):
    tags = listed(run("words", tagged_model))
    assert [tags[word] for word in ("喜欢", "汽车", "钢琴")] == ["v", "n", "乐器"]
    people = listed(run("words", tagged_model, "--tags", "people"))
    assert people == {"邻居": "PER", "阿斯塔菲耶娃": "nr"}
    assert set(listed(run("words", tagged_model, "--tags", "places，乐器"))) == {
        *"北京 乌鲁木齐 钢琴".split()
    }
    nouns = run("words", tagged_model, "--tags", "nouns", "--top", 3, "--format", "jieba").stdout
    assert [line.split()[2] in ("n", "ns", "PER") for line in nouns.splitlines()] == [True] * 3


def test_words_of_a_pipeline_without_a_tagger(run, refuse, model_dir):
    assert listed(run("words", model_dir, "--tags", "all"))["喜欢"] == "v"
    assert set(listed(run("words", model_dir, "--tags", "places"))) == {"北京", "乌鲁木齐"}
    assert "people, places, nouns, a" in refuse("words", model_dir, "--tags", "person")
