"""Parts of speech: tagged F1 and speed, beside jieba.posseg and thulac."""

from collections.abc import Callable, Iterable
from itertools import accumulate
from pathlib import Path

import jieba.posseg
import thulac
from spacy.language import Language

import spacy_unseg
from spacy_unseg.files import read_documents, read_tagged
from spacy_unseg.files.segmented import Segmented

from ._common import print_table, speeds
from ._peers import simplified

Tag = Callable[[str], Iterable[tuple[str, str]]]

TESTS = ("wiki", "novel")
# The first class that has the tag, or else its first letter. The rest is FUNC.
CLASSES = {
    "NAME": "nr ns nt nz nrt nrfg",
    "NOUN": "vn an nx j n t s f q",
    "ADV": "ad vd d",
    "VERB": "v i l",
    "ADJ": "a b z",
    "PRON": "r",
    "NUM": "m",
    "PUNCT": "w x",
}
_CLASS_OF = {tag: name for name, tags in CLASSES.items() for tag in tags.split()}
_FROM_THULAC = {"np": "nr", "ni": "nt"}


def run(data: Path) -> None:
    tests = {name: read_tagged(data / "tags" / f"{name}.txt") for name in TESTS}
    general, peer = spacy_unseg.load_general("tagger"), thulac.thulac()
    systems: dict[str, Tag] = {
        "No corpus": tagged_by(general),
        "precise": tagged_by(spacy_unseg.load_precise("tagger")),
        "jieba.posseg": lambda text: jieba.posseg.lcut(simplified(text)),
        "thulac": lambda text: [(w, _FROM_THULAC.get(t, t)) for w, t in peer.cut(simplified(text))],
    }
    rows = [
        [name, *(tagged_f1(tag, test) for test in tests.values())] for name, tag in systems.items()
    ]
    adapted = (tagged_f1(tagged_by(adapt(data, name, test)), test) for name, test in tests.items())
    print_table(["Tagged F1", *TESTS], [["--base general", *adapted], *rows])

    calls: dict[str, Callable[[str], object]] = {
        "`nlp(text)`": general,
        "and reading each `text` and `tag_`": systems["No corpus"],
        "jieba.posseg": jieba.posseg.lcut,
        "thulac": peer.cut,
    }
    lines = [["".join(sentence.words) for sentence in test] for test in tests.values()]
    found = [speeds(calls, texts, rounds=4) for texts in lines]
    print_table(
        ["Thousand characters a second", *TESTS],
        ([name, *(1000 * speed[name] for speed in found)] for name in calls),
        digits=0,
    )


def adapt(data: Path, name: str, test: list[Segmented]) -> Language:
    """The corpus is the test's text without its labels, and the field's raw text."""
    texts = ["".join(sentence.words) for sentence in test]
    if (raw := data / name / "raw.txt").exists():
        texts += [document.text for document in read_documents(raw)]
    return spacy_unseg.train(texts, base="general", components="tagger")


def tagged_by(nlp: Language) -> Tag:
    return lambda text: [(token.text, token.tag_) for token in nlp(text)]


def class_of(tag: str) -> str:
    return _CLASS_OF.get(tag) or _CLASS_OF.get(tag[:1], "FUNC")


def tagged_f1(tag: Tag, test: list[Segmented]) -> float:
    """In percent. A word is right if its span and its class are."""
    right = total = 0
    for words, classes, _ in test:
        gold = _spans(zip(words, classes, strict=True))
        found = _spans((word, class_of(name)) for word, name in tag("".join(words)))
        right, total = right + len(gold & found), total + len(gold) + len(found)
    return 200 * right / total


def _spans(tagged: Iterable[tuple[str, str]]) -> set[tuple[int, int, str]]:
    pairs = [(len(word), name) for word, name in tagged if word.strip()]
    ends = accumulate(length for length, _ in pairs)
    return {(end - n, end, name) for end, (n, name) in zip(ends, pairs, strict=True)}
