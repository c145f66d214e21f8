from spacy_unseg.text.lexical.stop_words import stop_words


def test_both_scripts_and_english_but_no_comments():
    words = stop_words()
    assert {"的", "这个", "這個", "the"} <= words
    assert not {"#", "Pronouns", "医生", ""} & words
    assert all(word == word.lower() for word in words)
