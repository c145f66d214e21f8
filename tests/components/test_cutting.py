from collections import Counter

import pytest

import spacy_unseg
from spacy_unseg.bridge.docs import read_doc
from spacy_unseg.components import cutting
from spacy_unseg.components.sharing import sharing
from spacy_unseg.files import corpus as files
from spacy_unseg.models.segmenter import trainer
from spacy_unseg.models.tagger.model import Tagger
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.tokenizers.cutters.cutter import Cutter
from spacy_unseg.tokenizers.training import evidence

MARKER = "司机在码头搬运钢琴，律师在山顶修理雨伞，厨师也来了。"


@pytest.fixture
def passes(monkeypatch):
    """Counts the reads and n-gram counts, and how often MARKER is scanned, and decoded by what."""
    counts = Counter()

    def count(owner, name, what):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: counts.update(what(*args)) or real(*args))

    count(files, "_read_sources", lambda *_: ["read"])
    count(Splitter, "read", lambda _, text, *__: ["scan"] * text.count(MARKER))
    count(Cutter, "decode", lambda cutter, text, *_: [type(cutter).__name__] * text.count(MARKER))
    count(Tagger, "tag_text", lambda _, text, *__: ["tag"] * text.count(MARKER))
    for module in (trainer, evidence):
        count(module, "count_ngrams", lambda *_: ["n-grams"])
    return counts


@pytest.mark.filterwarnings("ignore:The corpus has only", "ignore:The segmented text has only")
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        # The second scan is that of the terms, which keep the repeats that the segmenter drops.
        ({"components": "overlap,terms", "targets": "苹果"}, {"scan": 1}),
        ({"components": "terms", "base": "general"}, {"scan": 1, "LatticeCutter": 1, "tag": 1}),
        ({"components": "tagger,terms", "base": "general"}, {"scan": 1, "LatticeCutter": 1}),
        # The character model needs n-grams without rules, and the units between the first cuts.
        ({"targets": "苹果", "segmented": ""}, {"scan": 3, "n-grams": 2, "CharacterCutter": 1}),
    ],
)
def test_the_corpus_is_read_once_and_each_model_cuts_it_once(
    corpus, gold, tmp_path, passes, options, expected
):
    (path := tmp_path / "corpus.txt").write_text("\n".join([*corpus[:500], MARKER]), "utf-8")
    if "segmented" in options:
        options = options | {"segmented": tmp_path / "segmented.txt"}
        options["segmented"].write_text("\n".join(map(" ".join, gold[:20])), "utf-8")
    spacy_unseg.train(path, **options)
    assert passes == {"read": 1, "n-grams": 1, "SegmenterCutter": 1} | expected


@pytest.mark.filterwarnings("ignore:The corpus has only")
def test_the_cuts_kept_from_training_are_those_of_the_tokenizer(corpus, nlp, passes):
    texts = [*corpus[:300], " 学生  喜欢 \n\n 苹果 ", " ", "\t钢琴\n", MARKER, corpus[0]]
    tokenizer = type(nlp.tokenizer)(nlp.vocab)

    def agree(texts):
        found = [cut.forms() for cut in cutting.cut_without_docs(tokenizer, texts)]
        decoded = passes["SegmenterCutter"]
        assert found == [read_doc(tokenizer(text)).forms() for text in texts]
        passes.clear()
        return decoded

    with sharing():
        tokenizer.initialize(corpus=texts)
        passes.clear()
        assert agree(texts[::-1]) == 0
        assert agree([MARKER, "没有读过的句子"]) == 1
        tokenizer.add_words(["机在码"])
        assert agree(texts) == 1


def test_cutting_without_docs_gives_the_tokens_of_the_pipeline(news):
    texts = [" ".join(["".join(words)] * 2) for words in news[:1500]]
    nlp = spacy_unseg.train(texts, components="overlap")
    nlp.tokenizer.add_words(["中国"])
    found = [cut.forms() for cut in cutting.cut_texts(nlp, texts, "later")]
    assert found == [read_doc(nlp(text)).forms() for text in texts]
    assert found != [read_doc(nlp.tokenizer(text)).forms() for text in texts]
