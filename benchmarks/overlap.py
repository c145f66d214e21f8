"""The overlap component: its classifiers beside the paper's, its effect, and its cost."""

import time
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, product
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language

from spacy_unseg.evaluation.ambiguity import score_ambiguities
from spacy_unseg.evaluation.words import align, score_lines
from spacy_unseg.files import read_word_list
from spacy_unseg.models.overlap.model import OverlapModel, train_overlap
from spacy_unseg.models.overlap.settings import OverlapSettings

from ._common import (
    Sentences,
    gold,
    print_table,
    raw,
    spacy_jieba,
    speeds,
    trained,
    training_text,
    words_of,
)

CLASSIFIERS = [f"NBC({left},{right})" for left, right in product(range(3), repeat=2)]
SYSTEMS = ["Forward matching", "Backward matching", *CLASSIFIERS, "Ensemble"]
PAPER = OverlapSettings(  # the classifiers as Li et al. (2003) define them
    prior_count=0.5, context_weight=1.0, link_weight=0.0, length_weight=0.0, spelling_weight=0.0
)
# Li et al. (2003), tables 3 and 4, are over all 2,996 strings, of which 2,866 can be got right.
PUBLISHED = [49.44, 46.31, 88.73, 89.09, 88.95, 88.85, 89.39, 89.39, 88.95, 89.39, 89.35, 89.79]
PUBLISHED_SHARE = 2866 / 2996


class Result(NamedTuple):
    f1: float
    errors: int


def choices(model: OverlapModel, sentences: Sentences) -> Counter[str]:
    """How many "strings" there are, how many are "decidable", and each system's right choices."""
    counts: Counter[str] = Counter()
    for words in sentences:
        truth = _placed(words, 0)
        for case in model.ambiguities("".join(words)):
            right = [_placed(cut, case.start) <= truth for cut in case.candidates]
            picks = [0, 1, *case.ballots, case.candidates.index(case.winner)]
            counts.update(name for name, pick in zip(SYSTEMS, picks, strict=True) if right[pick])
            counts.update(strings=1, decidable=any(right))
    return counts


def _placed(words: list[str], start: int) -> set[tuple[int, str]]:
    return set(zip(accumulate(map(len, words), initial=start), words, strict=False))


def score(nlp: Language, sentences: Sentences) -> Result:
    lines = list(align(map(words_of(nlp), raw(sentences)), sentences))
    return Result(100 * score_lines(lines).f1, score_ambiguities(lines)["overlapping"].errors)


def effect(
    nlp: Language, corpus: list[str], sentences: Sentences, lexicon: Path | None = None
) -> list[object]:
    """Word F1 and the errors at overlapping ambiguities, without the component and with it."""
    before = score(nlp, sentences)
    nlp.add_pipe("unseg_overlap").initialize(corpus=corpus, lexicon=lexicon)
    after = score(nlp, sentences)
    nlp.remove_pipe("unseg_overlap")
    change = f"{after.errors / before.errors - 1:+.1%}"
    gain = f"{after.f1 - before.f1:+.2f}"
    return [before.f1, after.f1, gain, before.errors, after.errors, change]


def _classifiers(data: Path) -> None:
    words = [word for word, _ in read_word_list(data / "pku" / "words.txt")]
    news, test = raw(gold(data, "news")), gold(data, "pku")
    paper, ours = (choices(train_overlap(news, words, s), test) for s in (PAPER, OverlapSettings()))
    n = ours["decidable"]
    print(f"\nThe matchings differ at {ours['strings']:,} places, and one is right at {n:,}.")
    print_table(
        ["Right, %", "Li et al., their data", "Their equations, PKU", "Default, PKU"],
        (
            [name, published / PUBLISHED_SHARE, 100 * paper[name] / n, 100 * ours[name] / n]
            for name, published in zip(SYSTEMS, PUBLISHED, strict=True)
        ),
    )


def _effects(data: Path) -> Iterator[list[object]]:
    words = data / "pku" / "words.txt"
    for name in ("pku", "dermatology", "novel"):
        corpus, test = training_text(data, name), gold(data, name)
        plain = trained(data, name, "Raw text")
        yield [name, "raw text", "learned", *effect(plain, corpus, test)]
        if name == "pku":
            yield [name, "raw text", "PKU's", *effect(plain, corpus, test, words)]
            yield [name, "jieba", "PKU's", *effect(spacy_jieba(), corpus, test, words)]
        adapted = trained(data, name, "--base general")
        yield [name, "the base", "learned", *effect(adapted, corpus, test)]


def _costs(data: Path) -> Iterator[list[object]]:
    corpus, lines = training_text(data, "pku"), raw(gold(data, "pku"))
    pages = ["\n".join(lines[start : start + 20]) for start in range(0, len(lines), 20)]
    for name, option in (("raw text", "Raw text"), ("the base", "--base general")):
        alone = trained(data, "pku", option)
        both = spacy.blank("zh", vocab=alone.vocab)
        both.tokenizer = alone.tokenizer
        start = time.process_time()
        both.add_pipe("unseg_overlap").initialize(corpus=corpus)
        seconds = time.process_time() - start
        megabytes = len(both.get_pipe("unseg_overlap").to_bytes()) / 1e6
        for call, texts in (("A line", lines), ("20 lines", pages)):
            found = speeds({"alone": alone, "both": both}, texts, rounds=5)
            yield [name, call, found["alone"], found["both"], seconds, megabytes]


def run(data: Path) -> None:
    _classifiers(data)
    header = ["Test", "Tokenizer", "Lexicon", "F1", "After", "Change", "Errors", "After", "Change"]
    print_table(header, _effects(data), digits=2)
    header = ["Tokenizer", "A call", "M characters/s", "With the component", "Training, s", "MB"]
    print_table(header, _costs(data), digits=2)
