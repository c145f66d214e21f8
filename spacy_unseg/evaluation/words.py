"""Word precision, recall and F1 over exact character spans, and where the errors lie."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, zip_longest

from ..errors import InputError

Span = tuple[int, int]


def ratio(part: int, whole: int) -> float:
    """`part / whole`, or 0 where there is nothing to count."""
    return part / whole if whole else 0.0


@dataclass(frozen=True)
class Scores:
    """Counts of words, and the measures that follow from them, from 0 to 1."""

    correct: int
    predicted: int
    gold: int

    @property
    def precision(self) -> float:
        return ratio(self.correct, self.predicted)

    @property
    def recall(self) -> float:
        return ratio(self.correct, self.gold)

    @property
    def f1(self) -> float:
        return ratio(2 * self.correct, self.predicted + self.gold)


@dataclass(frozen=True)
class Line:
    """A text without its whitespace, and the spans of its words in two segmentations."""

    text: str
    predicted: frozenset[Span]
    gold: frozenset[Span]

    @property
    def correct(self) -> frozenset[Span]:
        return self.predicted & self.gold


def align(predicted: Iterable[Sequence[str]], gold: Iterable[Sequence[str]]) -> Iterator[Line]:
    """Pair up two segmentations of the same lines. Whitespace is ignored.

    Raises InputError where they differ in their characters or their number of lines.
    """
    for number, (guess, truth) in enumerate(zip_longest(predicted, gold), start=1):
        if guess is None or truth is None:
            shorter = "prediction" if guess is None else "gold text"
            raise InputError(
                f"The {shorter} ends after {number - 1} sentences, before the other. "
                "Both must hold the same sentences in the same order."
            )
        guess_text, guess_spans = _locate(guess)
        text, spans = _locate(truth)
        if guess_text != text:
            at = next(i for i, (a, b) in enumerate(zip_longest(guess_text, text)) if a != b)
            around = slice(max(at - 5, 0), at + 5)
            raise InputError(
                f"Sentence {number} differs at character {at + 1}: the prediction has "
                f"{guess_text[around]!r} and the gold text {text[around]!r}. "
                "Both must hold the same characters; only the spaces may differ."
            )
        yield Line(text, guess_spans, spans)


def _locate(words: Sequence[str]) -> tuple[str, frozenset[Span]]:
    words = [bare for word in words if (bare := "".join(word.split()))]
    return "".join(words), frozenset(pairwise(accumulate(map(len, words), initial=0)))


def score_words(predicted: Iterable[Sequence[str]], gold: Iterable[Sequence[str]]) -> Scores:
    """Score lines of predicted words against the gold words of the same lines.

    >>> score_words([["研究", "生", "院"]], [["研究", "生院"]])
    Scores(correct=1, predicted=3, gold=2)
    """
    return score_lines(align(predicted, gold))


def score_lines(lines: Iterable[Line]) -> Scores:
    """Sum the counts of all lines."""
    correct = predicted = gold = 0
    for line in lines:
        correct += len(line.correct)
        predicted += len(line.predicted)
        gold += len(line.gold)
    return Scores(correct, predicted, gold)


def score_by_length(lines: Sequence[Line], longest: int = 5) -> dict[int, Scores]:
    """Scores for each word length that occurs; `longest` stands for longer words too."""

    def count(groups: Iterable[frozenset[Span]]) -> Counter[int]:
        return Counter(min(end - start, longest) for spans in groups for start, end in spans)

    correct = count(line.correct for line in lines)
    predicted = count(line.predicted for line in lines)
    gold = count(line.gold for line in lines)
    return {n: Scores(correct[n], predicted[n], gold[n]) for n in sorted(predicted | gold)}


def score_by_vocabulary(lines: Sequence[Line], known: Container[str]) -> tuple[Scores, Scores]:
    """Scores for the words in `known` (IV), and for the others (OOV)."""

    def count(line_spans: Iterable[tuple[str, frozenset[Span]]]) -> Counter[bool]:
        return Counter(text[a:b] in known for text, spans in line_spans for a, b in spans)

    correct = count((line.text, line.correct) for line in lines)
    predicted = count((line.text, line.predicted) for line in lines)
    gold = count((line.text, line.gold) for line in lines)
    inside, outside = (Scores(correct[k], predicted[k], gold[k]) for k in (True, False))
    return inside, outside


def count_errors(lines: Iterable[Line]) -> Counter[tuple[str, str]]:
    """Count (gold, predicted) readings of each wrong stretch between two agreed boundaries."""
    errors: Counter[tuple[str, str]] = Counter()
    for line in lines:
        gold = _wrong_stretches(line, line.gold, line.predicted)
        predicted = _wrong_stretches(line, line.predicted, line.gold)
        errors.update(zip(gold, predicted, strict=True))
    return errors


def _wrong_stretches(line: Line, spans: frozenset[Span], other: frozenset[Span]) -> Iterator[str]:
    agreed_ends = {end for _, end in other}
    words = []
    for start, end in sorted(spans - other):
        words.append(line.text[start:end])
        if end in agreed_ends:
            yield " ".join(words)
            words = []
