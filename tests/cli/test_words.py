import jieba

from spacy_unseg.files import read_word_list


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
    assert list(read_word_list(tmp_path / "words.tsv")) == list(
        read_word_list(tmp_path / "dict.txt")
    )


def test_exclude_leaves_the_new_words(run, model_dir, gold, tmp_path):
    new = {"巧克力", "图书管理员"}
    known = {word for words in gold for word in words} - new
    (tmp_path / "known.txt").write_text("\n".join(sorted(known)), encoding="utf-8")
    lines = run("words", model_dir, "--exclude", tmp_path / "known.txt", "--top", 2).stdout
    assert {line.split("\t")[0] for line in lines.splitlines()[1:]} == new


def test_a_missing_list_is_named(refuse, model_dir):
    assert "absent.txt" in refuse("words", model_dir, "--exclude", "absent.txt")
