"""Changes to a dictionary that is in use."""

import random

import pytest

import spacy_unseg
from spacy_unseg.text.scan.folding import Folding
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.text.user import corrections, entries
from spacy_unseg.text.user.dictionary import UserDictionary


@pytest.fixture
def tokenizer():
    return spacy_unseg.load_general().tokenizer


@pytest.mark.parametrize("letters", ["甲乙丙们", "餅饼乾干", "甲aA乙"])
def test_changes_in_place_agree_with_a_new_dictionary(letters, tokenizer):
    rng, splitter, changed = random.Random(0), Splitter(), UserDictionary()
    for _ in range(400):
        word = "".join(rng.choices(letters, k=rng.randint(2, 3)))
        parts, action = (word[:1], word[1:]), rng.randrange(8)
        if action < 2:
            changed.remove([word])
        elif action < 4:
            changed.correct([rng.choice([word, (word[:-1], word[-1])])])
        elif action == 4:
            changed.add([parts])
        else:
            options = {"force": action == 5, "ignore_case": rng.random() < 0.3}
            changed.add([word], tag=rng.choice([None, "n", "v"]), **options)
        new, text = UserDictionary().update(changed), "".join(rng.choices(letters, k=40))
        assert splitter(text, changed).gaps.tolist() == splitter(text, new).gaps.tolist()
        assert tokenizer.learned.cut(text, changed) == tokenizer.learned.cut(text, new)
        assert changed.prefers([word]) == new.prefers([word])
        assert changed.tags_of([word]) == new.tags_of([word])


CHANGES = {
    "tagged": lambda tokenizer, word: tokenizer.add_words([word], tag="n"),
    "preferred": lambda tokenizer, word: tokenizer.add_words([word], force=False),
    "corrected": lambda tokenizer, word: tokenizer.correct([word]),
    "replaced": lambda tokenizer, word: [tokenizer.add_words([word], force=f) for f in (0, 1)],
    "taken back": lambda tokenizer, word: [
        tokenizer.add_words([word, word[::-1]]),
        tokenizer.remove_words([word[::-1]]),
    ],
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_ten_times_the_calls_are_about_ten_times_the_work(change, tokenizer, monkeypatch):
    """Work is the strings that are checked, folded or written to a trie."""
    work = []

    def count(owner, name):
        function = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a: work.append(len(a[-1])) or function(*a))

    count(Folding, "keys"), count(entries, "_paths"), count(corrections, "_checked")
    totals = []
    for n in range(1, 1001):
        change(tokenizer, word := f"鼹{chr(0x5000 + n)}者")
        tokenizer.cut(word)
        totals.append(sum(work))
    assert totals[999] < 15 * totals[99]
