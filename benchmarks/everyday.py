"""What a reader sees and F1 hides: function words, common words, idioms and today's words."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import spacy_unseg
from spacy_unseg.files import ReadOptions, read_documents
from spacy_unseg.text.scan.rules import default_rules

from ._common import TEST_SETS, Cut, base, gold, jieba_dictionary, print_table, spans, trained
from ._peers import peer, simplified

TESTS = [name for name in TEST_SETS if name != "classical"]
FUNCTION_WORDS, COMMON_WORDS = 100, 1000
REVIEW_WORDS = ("难吃", "好喝", "送餐")
PEERS = ("jieba", "wapic")


def run(data: Path) -> None:
    kinds = _kinds()
    print_table(["Whole, %", *(f"{k} ({len(kinds[k]):,})" for k in kinds)], _rows(data, kinds))
    disputed = _mostly_apart(data)
    agreed = {kind: words - disputed for kind, words in kinds.items()}
    whole, every = count_whole(data, lambda _: base("general"))
    shares = [100 * sum(whole[w] for w in ws) / sum(every[w] for w in ws) for ws in agreed.values()]
    print_table(["Without the disputed strings", *agreed], [["general, no corpus", *shares]])
    print_table(["Reviews in which it is whole, %", *REVIEW_WORDS], _reviews(data))


def _kinds() -> dict[str, set[str]]:
    """By the counts and tags of jieba's dictionary. A rule's marks are no part of its word."""
    entries = list(map(str.split, jieba_dictionary().read_text("utf-8").splitlines()))
    entries.sort(key=lambda entry: -int(entry[1]))
    closed = [word for word, _, tag in entries if tag in ("c", "p", "d") and len(word) == 2]
    functions = {"以上", "以下", *closed[:FUNCTION_WORDS]}
    common = set([word for word, _, _ in entries if len(word) > 1][:COMMON_WORDS])
    in_rules = set(re.sub(r"#.*|[|^:~+]", "", default_rules()).split())
    return {
        "Function words in a rule": functions & in_rules,
        "Function words in none": functions - in_rules,
        "Other common words in none": common - functions - in_rules,
        "Idioms": {word for word, _, tag in entries if tag == "i" and len(word) == 4},
    }


def _mostly_apart(data: Path) -> set[str]:
    """The strings that the tests have more often as two words than as one."""
    lines = [list(map(simplified, words)) for name in TESTS for words in gold(data, name)]
    pairs = Counter(first + second for words in lines for first, second in pairwise(words))
    return set(pairs - Counter(word for words in lines for word in words))


def _rows(data: Path, kinds: dict[str, set[str]]) -> Iterator[list[object]]:
    systems: dict[str, Callable[[str], Cut]] = {"general, no corpus": lambda _: base("general")}
    for option in ("--base general", "--lexicon general", "Raw text"):
        systems[option] = lambda name, option=option: trained(data, name, option).tokenizer.cut
    systems |= {system: lambda _, system=system: peer(system) for system in PEERS}
    for system, cut_for in systems.items():
        whole, every = count_whole(data, cut_for)
        totals = [sum(every[word] for word in words) for words in kinds.values()]
        hits = [sum(whole[word] for word in words) for words in kinds.values()]
        yield [system, *(100 * hit / total for hit, total in zip(hits, totals, strict=True))]
    yield ["(Occurrences)", *(f"{total:,}" for total in totals)]


def count_whole(data: Path, cut_for: Callable[[str], Cut]) -> tuple[Counter[str], Counter[str]]:
    """How often each gold word of all the tests is a token, and how often it occurs."""
    whole: Counter[str] = Counter()
    every: Counter[str] = Counter()
    for name in TESTS:
        cut = cut_for(name)
        for words in gold(data, name):
            text = "".join(words)
            tokens, plain = set(spans(cut(text))), simplified(text)
            every.update(plain[start:end] for start, end in spans(words))
            whole.update(plain[start:end] for start, end in tokens.intersection(spans(words)))
    return whole, every


def _reviews(data: Path) -> Iterator[list[object]]:
    """A word inside a longer one, as 送餐 in 送餐员, counts as a miss."""
    found = read_documents(data / "corpora" / "waimai_10k.csv", ReadOptions(text_field="review"))
    reviews = ["".join(document.text.split()) for document in found]
    having = {word: [text for text in reviews if word in text] for word in REVIEW_WORDS}
    systems = {
        "general, no corpus": base("general"),
        "--base general": spacy_unseg.train(reviews, base="general").tokenizer.cut,
    }
    for system, cut in (systems | {name: peer(name) for name in PEERS}).items():
        shares = (sum(w in cut(text) for text in texts) / len(texts) for w, texts in having.items())
        yield [system, *(100 * share for share in shares)]
    yield ["(Reviews that have it)", *(f"{len(texts):,}" for texts in having.values())]
