"""What a reader sees and F1 hides: function words, idioms and names. Also words for a search."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path

import jieba

import spacy_unseg
from spacy_unseg.files import read_documents

from ._common import Sentences, gold, jieba_dictionary, print_table, trained, training_text, word_f1

TESTS = ("pku", "msr", "cityu", "dermatology", "novel", "forum")
FUNCTION_WORDS = 100  # the commonest conjunctions, prepositions and adverbs in jieba's dictionary
NAMES = {"红楼梦.txt": ("宝玉", "黛玉", "袭人", "贾母"), "laws": ("有期徒刑", "以下")}


def run(data: Path) -> None:
    entries = list(map(str.split, jieba_dictionary().read_text("utf-8").splitlines()))
    closed = [(int(n), word) for word, n, tag in entries if tag in "cpd" and len(word) == 2]
    functions = {"以上", "以下", *(word for _, word in sorted(closed)[-FUNCTION_WORDS:])}
    idioms = {word for word, _, tag in entries if tag == "i" and len(word) == 4}
    kinds = {
        "Function words": ("Raw text", functions),
        "Idioms": ("--lexicon general", idioms),
    }
    print_table(
        ["Whole, %", *TESTS],
        (
            [
                f"{kind}, {option}",
                *(
                    _whole(trained(data, s, option).tokenizer.cut, gold(data, s), words)
                    for s in TESTS
                ),
            ]
            for kind, (option, words) in kinds.items()
        ),
    )
    print_table(["Corpus", "Word", "A token, %"], _names(data))
    nlp = spacy_unseg.train(training_text(data, "pku"), lexicon=data / "pku" / "words.txt")
    print(f"\nWith PKU's own word list: {word_f1(nlp.tokenizer.cut, gold(data, 'pku')):.2f}")
    header = ["Test", "Gold words found, %", "jieba", "Tokens, times jieba's"]
    print_table(header, (_search(data, name) for name in ("dermatology", "novel")), digits=2)


def _spans(words: Sequence[str]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate(map(len, words), initial=0)))


def _whole(cut: Callable[[str], list[str]], test: Sentences, wanted: Collection[str]) -> object:
    """Of the gold words that are `wanted`, the share that are tokens."""
    hits = []
    for words in test:
        found = set(_spans(cut("".join(words))))
        hits += [
            span in found for word, span in zip(words, _spans(words), strict=True) if word in wanted
        ]
    return f"{100 * sum(hits) / len(hits):.1f} of {len(hits):,}" if hits else ""


def _names(data: Path) -> Iterator[list[object]]:
    """A name inside a longer one, as 宝玉 in 贾宝玉, counts as a miss."""
    for corpus, names in NAMES.items():
        texts = [document.text for document in read_documents(data / "corpora" / corpus)]
        words = spacy_unseg.train(texts).tokenizer.cut("\n".join(texts))
        for name in names:
            yield [corpus, name, 100 * words.count(name) / len(re.findall(name, "\n".join(texts)))]


def _search(data: Path, name: str) -> list[object]:
    tokenizer = trained(data, name, "--base general").tokenizer
    systems = (
        lambda text: tokenizer.cut_for_search(text, offsets=True),
        lambda text: list(jieba.tokenize(text, mode="search")),
    )
    wanted, hits, tokens = 0, [0, 0], [0, 0]
    for words in gold(data, name):
        spans = {(start, end) for start, end in _spans(words) if end - start > 1}
        wanted += len(spans)
        for number, system in enumerate(systems):
            found = system("".join(words))
            tokens[number] += len(found)
            hits[number] += len(spans & {(start, end) for _, start, end in found})
    return [name, *(100 * count / wanted for count in hits), tokens[0] / tokens[1]]
