"""The forms in which other tools write word lists. A file's form is told from all its lines.

One line cannot tell: 华为 Mate 60 is an entry, and 毛囊炎 n 60 a word with a tag and a count.
"""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple


class Entry(NamedTuple):
    word: str
    count: int | None = None  # type: ignore[assignment]
    tag: str = ""


# The shape of the part-of-speech tags of ICTCLAS, jieba and their kin, and the universal ones.
TAG = re.compile(
    r"[a-z]|[abdmnqrstuvwyz][a-z]|[A-Z]g|n[rst][a-z]|nrfg|eng"
    r"|PER|LOC|ORG|TIME|NOUN|PROPN|VERB|ADJ|ADV|NN|NR|NT|VV|VA|JJ|AD"
)
_WORD = r"(?P<word>\S*[^\0-\x7f\s]\S*)"
_COUNT = r"(?P<count>\d{1,18})"
_NAME = r"[A-Za-z][A-Za-z_-]*"
_SYLLABLE = r"[a-zü:āáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜ]+[0-5]?"
APOSTROPHES = r"(?:[a-z]+)?(?:'[a-z]+)+"  # pinyin, as Sogou writes it
_PINYIN_FIRST = "pinyin, then the word"
_DOUBTFUL = 0.2  # the share of lines in a form from which its absence is worth a warning


class Form(NamedTuple):
    """`applies` picks the lines that are asked. Those in the form match `pattern`."""

    name: str
    pattern: re.Pattern[str]
    applies: Callable[[str], object]

    def read(self, line: str) -> Entry | None:
        found = self.pattern.fullmatch(line)
        if found is None:
            return None
        if "parts" in found.groupdict():
            parts = [re.sub(f"/{_NAME}$", "", part) for part in line.split()]
            if len(parts) == 1:
                return Entry(parts[0], None, line.rpartition("/")[2])
            return Entry(f"{''.join(parts)} => {' '.join(parts)}")
        count = found["count"] or found.groupdict().get("later")
        tag = re.search(_NAME, found.groupdict().get("tags") or "")
        return Entry(found["word"], int(count) if count else None, tag[0] if tag else "")


def _form(name: str, pattern: str, applies: str) -> Form:
    return Form(name, re.compile(pattern), re.compile(applies).search)


_WITH_LETTERS = r"\s.*[A-Za-z]"
_FORMS = (
    _form(
        _PINYIN_FIRST,
        rf"(?:{APOSTROPHES}|[a-z]{{1,6}}(?=\s+\S(?!\S)))\s+{_WORD}(?:\s+{_COUNT})?",
        r"\s",
    ),
    _form(
        "the word, then its pinyin",
        rf"(?=\S+\s+(?:'|{_SYLLABLE}[ ']+{_SYLLABLE})|\S\s+(?:[a-z]+[0-5]|\S*[^\0-\x7f]))"
        rf"{_WORD}\s+'?{_SYLLABLE}(?:[ ']+{_SYLLABLE})*(?:\s+{_COUNT})?",
        _WITH_LETTERS,
    ),
    _form(
        "a word, then tags and counts",
        rf"{_WORD}(?P<tags>\s+{_COUNT}\s+{_NAME}"
        rf"|\s+{_NAME}\s+(?P<later>\d{{1,18}})(?:\s+{_NAME}\s+\d+)*"
        rf"|(?<![!-~])\s+[A-Za-z][A-Za-z_-]+|\s+[a-z])",
        _WITH_LETTERS,
    ),
    _form("word/tag", rf"(?P<parts>(?:\S+\s+)*?\S*[^\0-\x7f]/{_NAME}(?:\s+\S+/{_NAME})*)", ""),
)


def detect_form(
    lines: list[str], read_plainly: Callable[[str], Entry]
) -> tuple[Form | None, str | None]:
    """The form of a file's lines if it has one of these, and a line about which doubt remains."""
    doubtful = None
    for form in _FORMS:
        asked = list(filter(form.applies, lines))
        fitting = list(filter(form.pattern.fullmatch, asked))
        changed = [line for line in fitting if not _agree(form.read(line), read_plainly(line))]
        # One bare syllable is pinyin only among others: "u 盘" alone is an entry.
        if not changed or (form.name == _PINYIN_FIRST and "'" not in "".join(fitting)):
            continue
        if 2 * len(fitting) > len(asked) and not _are_product_names(fitting):
            return form, changed[0] if len(fitting) < 3 else None
        if len(changed) >= _DOUBTFUL * len(asked) or form.name == "word/tag":
            doubtful = doubtful or changed[0]
    return None, doubtful


def _agree(entry: Entry | None, other: Entry) -> bool:
    return entry is not None and (entry.word, entry.count) == (other.word, other.count)


def _are_product_names(lines: list[str]) -> bool:
    """Whether the would-be tags are mostly such as Pro and Mate, and not one tag for many words."""
    tags = Counter(tag for line in lines for tag in re.findall(rf"(?<=\s){_NAME}(?!\S)", line))
    names = [
        count
        for tag, count in tags.items()
        if not (tag.islower() or tag.isupper() or TAG.fullmatch(tag))
    ]
    return 2 * sum(names) > tags.total() and sum(names) < 3 * len(names)
