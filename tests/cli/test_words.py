import re
from dataclasses import replace

import jieba
import pytest
import spacy

from spacy_unseg.files import read_word_list
from spacy_unseg.tokenizers.cutters.lexicon import Lexicon


def test_the_lexicon_is_listed_commonest_first(run, model_dir, nlp):
    header, *rows = (line.split("\t") for line in run("words", model_dir).stdout.splitlines())
    assert header == ["word", "count", "confidence"]
    assert [row[0] for row in rows] == nlp.tokenizer.lexicon.words
    counts = [int(row[1]) for row in rows]
    assert counts == sorted(counts, reverse=True)
    assert all(0 <= float(row[2]) <= 1 for row in rows)


def test_jieba_and_our_own_reader_take_the_output(run, model_dir, tmp_path):
    run("words", model_dir, "--format", "jieba", "-o", tmp_path / "dict.txt")
    run("words", model_dir, "-o", tmp_path / "words.tsv")
    tokenizer = jieba.Tokenizer(tmp_path / "dict.txt")
    tokenizer.tmp_dir = tmp_path
    assert tokenizer.lcut("阿斯塔菲耶娃修理钢琴", HMM=False) == ["阿斯塔菲耶娃", "修理", "钢琴"]
    ours, theirs = (dict(read_word_list(tmp_path / name)) for name in ("words.tsv", "dict.txt"))
    assert list(ours) == list(theirs)


def test_jieba_keeps_the_words_whole_and_cuts_others_as_before(run, model_dir, tmp_path):
    counts = {"国人": 900, "中国": 2, "大的": 2, "很大的": 2, "鼹魑": 7, "马克·鼹": 3}
    nlp = spacy.load(model_dir)
    nlp.tokenizer._learned = replace(nlp.tokenizer.learned, lexicon=Lexicon.of_counts(counts))
    for word, tag in {"国人": "PER", "大的": "My_Size2", "鼹魑": "怪物"}.items():
        nlp.tokenizer.add_words([word], tag=tag)
    nlp.to_disk(model := tmp_path / "model")
    result = run("words", model, "--tags", "all", "--format", "jieba", "-o", tmp_path / "dict.txt")
    assert "Left out 1 that jieba always cuts" in result.stderr and counts.pop("马克·鼹")
    tokenizer = jieba.Tokenizer()
    tokenizer.tmp_dir = tmp_path
    assert tokenizer.lcut("很大的") != ["很大的"]
    tokenizer.load_userdict(str(tmp_path / "dict.txt"))
    assert [tokenizer.lcut(word, HMM=False) for word in counts] == [[word] for word in counts]
    assert tokenizer.lcut("我是中国人") == ["我", "是", "中国", "人"]
    tags = tokenizer.user_word_tag_tab
    assert [tags.get(word) for word in ("国人", "大的", "鼹魑")] == ["nr", "mysize", None]


@pytest.mark.parametrize("format", ["plain", "jieba", "csv"])
def test_new_words_are_no_phrases(run, model_dir, tmp_path, format):
    words = ["番茄牛腩", "鼹魑", "图书管理员"]
    counts = dict.fromkeys([*words, "想试试", "有点酸", "一根葱", "队伍长", "广告上"], 5)
    nlp = spacy.load(model_dir)
    nlp.tokenizer._learned = replace(nlp.tokenizer.learned, lexicon=Lexicon.of_counts(counts))
    nlp.to_disk(model := tmp_path / "model")
    (known := tmp_path / "known.txt").write_text("学生", encoding="utf-8")
    output = run("words", model, "--exclude", known, "--format", format).stdout
    assert re.findall("[一-鿿]+", output) == words
    assert format != "plain" or output == "".join(f"{word}\n" for word in words)


def test_exclude_leaves_the_new_words(run, model_dir, gold, tmp_path):
    new = {"巧克力", "图书管理员"}
    known = {word for words in gold for word in words} - new
    (tmp_path / "known.txt").write_text("\n".join(sorted(known)), encoding="utf-8")
    lines = run("words", model_dir, "--exclude", tmp_path / "known.txt", "--top", 2).stdout
    assert {line.split("\t")[0] for line in lines.splitlines()[1:]} == new


def test_a_missing_list_is_named(refuse, model_dir):
    assert "absent.txt" in refuse("words", model_dir, "--exclude", "absent.txt")
