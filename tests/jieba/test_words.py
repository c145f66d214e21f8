import io

import pytest

import spacy_unseg
from spacy_unseg.errors import InputError, ModelError, NotTextError

TEXT = "这家店的麻辣烫特别好吃，送餐速度很快，就是米饭有点硬。"


@pytest.mark.parametrize("text", ["", " ", "\0学生\0", "a\u200b b\n\n", "👩🏽‍🍳 做饭", TEXT])
def test_nothing_of_the_text_is_lost(text, jieba):
    assert "".join(jieba.cut(text)) == "".join(p.word for p in jieba.posseg.cut(text)) == text
    assert all(text[a:b] == word for word, a, b in jieba.tokenize(text, "search"))
    assert set("".join(jieba.cut(text, cut_all=True))) == set(text)


def test_bad_input(jieba):
    with pytest.raises(NotTextError, match="fillna"):
        jieba.lcut(float("nan"))
    with pytest.raises(InputError, match="freq"):
        jieba.add_word("湿疹", "n")
    for function in (jieba.load_userdict, jieba.set_dictionary, jieba.analyse.set_stop_words):
        with pytest.raises(FileNotFoundError):
            function("nowhere.txt")


def test_a_users_word_is_preferred_and_not_forced(jieba):
    jieba.add_word("华为")
    jieba.add_word("预制菜包", 7, "food")
    assert jieba.lcut("中华为此感到骄傲")[:2] == ["中华", "为此"]
    assert jieba.posseg.pair("预制菜包", "food") in jieba.posseg.lcut("学生喜欢预制菜包")
    assert jieba.get_FREQ("预制菜包") == 7
    assert "预制菜包" not in jieba.Tokenizer().lcut("学生喜欢预制菜包")


def test_cut_all_gives_the_words_that_the_cut_crosses(jieba):
    jieba.add_word("鼹鼹")
    found = jieba.lcut("研究生命的鼹鼹，Python3", cut_all=True)
    assert found == ["研究", "研究生", "生命", "的", "鼹鼹", "，", "Python3"]


def test_search_finds_a_users_word_inside_another(jieba):
    jieba.add_word("斯塔菲")
    assert "斯塔菲" in jieba.lcut_for_search("作家阿斯塔菲耶夫")


@pytest.mark.parametrize("word", ["巧克力", "但是", "中华人民共和国", "2024年", "鼹鼹鼹"])
def test_any_word_can_be_deleted_and_added_again(word, jieba):
    text = f"学生，{word}。"
    jieba.add_word(word)
    jieba.del_word(word)
    for found in (jieba.lcut(text), jieba.lcut(text, True), jieba.lcut_for_search(text)):
        assert word not in found
    assert "".join(jieba.cut(text)) == text and jieba.get_FREQ(word) == 0
    jieba.add_word(word)
    assert word in jieba.lcut(text) and jieba.get_FREQ(word) > 0


def test_deleting_leaves_other_words_alone_and_reaches_into_parts(jieba):
    for word in ("消费者", "消费", "的", "iPhone"):
        jieba.del_word(word)
    assert "/".join(jieba.cut("消费者，志愿者的iPhone")) == "消/费/者/，/志愿者/的/iPhone"


def test_suggest_freq(jieba):
    assert jieba.suggest_freq(("中", "将")) == 0 and "中将" in jieba.lcut("他是一位中将")
    jieba.suggest_freq(("中", "将"), True)
    assert "中将" not in jieba.lcut("他是一位中将") and "其中" in jieba.lcut("其中将军最多")
    assert jieba.suggest_freq("很快", True) == jieba.get_FREQ("很快")
    assert "很快" in jieba.lcut(TEXT)


@pytest.mark.parametrize("form", ["path", "string", "binary", "text", "lines"])
def test_a_user_dictionary_in_any_form(form, jieba, tmp_path):
    text = "送餐速度 5 n\n这家店\n米饭 0\n好吃 0\n就是 0\n"
    (path := tmp_path / "words.txt").write_text(text, encoding="utf-8-sig")
    forms = {"path": path, "string": str(path), "lines": text.splitlines()}
    forms |= {"binary": io.BytesIO(text.encode("utf-16")), "text": io.StringIO(text)}
    jieba.load_userdict(forms[form])
    found = set(jieba.cut(TEXT))
    assert {"送餐速度", "这家店", "米", "饭"} <= found and "好吃" not in found


def test_a_main_dictionary_adds_what_the_model_does_not_know(jieba, tmp_path):
    (path := tmp_path / "dict.txt").write_text("送餐速度 5 n\n这家 99 r\n", encoding="utf-8")
    before = jieba.lcut(TEXT)
    jieba.set_dictionary(path)
    assert jieba.lcut(TEXT) == jieba.Tokenizer(path).lcut(TEXT)
    assert set(jieba.cut(TEXT)) - set(before) == {"送餐速度"}


def test_use_takes_a_pipeline_whole_and_keeps_the_users_words(jieba, tmp_path):
    (tmp_path / "tagged.txt").write_text("学生/NN 喜欢/VV 苹果/NN\n" * 5, encoding="utf-8")
    nlp = spacy_unseg.train(None, base="general", tagged=tmp_path / "tagged.txt")
    nlp.tokenizer.add_words(["这家店"])
    nlp.tokenizer.grain = "fine"
    nlp.to_disk(tmp_path / "model")
    jieba.add_word("送餐速度")
    jieba.use(tmp_path / "model")
    with pytest.raises(ModelError, match="no pipeline"):
        jieba.use("nowhere")
    assert {"这家店", "送餐速度", "图书"} <= set(jieba.cut(TEXT + "图书馆"))
    assert [p.flag for p in jieba.posseg.cut("学生喜欢苹果")] == ["NN", "VV", "NN"]
    assert "麻辣烫" in jieba.analyse.extract_tags(TEXT)


def test_keywords(jieba, tmp_path):
    analyse = jieba.analyse
    assert analyse.extract_tags(TEXT, 2) == analyse.extract_tags(TEXT, None)[:2]
    assert analyse.textrank(TEXT, withWeight=True)[0][1] == 1
    words, weights = zip(*analyse.extract_tags(TEXT, withWeight=True), strict=True)
    assert list(weights) == sorted(weights, reverse=True) and len(set(words)) == len(words) > 4
    assert analyse.extract_tags(TEXT, allowPOS=["a"]) == ["好吃"]
    jieba.add_word("米饭", tag="food")
    found = analyse.extract_tags(TEXT, allowPOS=["food", "nrt"], withFlag=True)
    assert found == [jieba.posseg.pair("米饭", "food")]
    (tmp_path / "stop.txt").write_text("麻辣烫\n好吃\n", encoding="utf-8")
    analyse.set_stop_words(tmp_path / "stop.txt")
    assert {"麻辣烫", "好吃"}.isdisjoint(analyse.extract_tags(TEXT) + analyse.textrank(TEXT))
    assert "麻辣烫" in analyse.TFIDF().extract_tags(TEXT)


def test_keywords_of_a_pipeline_are_its_own(jieba, full_nlp, corpus, tmp_path):
    full_nlp.to_disk(tmp_path)
    jieba.use(tmp_path)
    expected = [word for word, _ in full_nlp(corpus[0])._.keywords]
    assert jieba.analyse.extract_tags(corpus[0])[:3] == expected[:3]
