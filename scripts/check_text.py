"""List what to settle in the package's own text.

    python scripts/check_text.py [--top N] [--encoder] [--against FILE...]

It prints bad tags, strings that are cut, tagged or marked in two ways, and the lines on which
models trained on the rest disagree most. With --encoder these include the heads, which takes about
twenty minutes. With --against, it prints instead the runs of 14 characters that the text shares
with those files.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from pathlib import Path

from spacy_unseg.evaluation.words import score_words
from spacy_unseg.general.build.corpus import TAGS, TaggedLine, own_text
from spacy_unseg.general.build.recipe import train_general
from spacy_unseg.general.entities import train_default_recognizer
from spacy_unseg.general.heads import train_default_heads
from spacy_unseg.models.encoder.word_scores import mark_scores
from spacy_unseg.models.entities.model import Recognizer
from spacy_unseg.text.lexical.descriptions import Words
from spacy_unseg.text.scan.folding import default_folding
from spacy_unseg.text.splitter import no_entries
from spacy_unseg.tokenizers.cutters.cutter import Cutter
from spacy_unseg.tokenizers.cutters.precise import PreciseCutter

RUN = 14
FOLDS = 2


def cuts_of_strings(lines: list[TaggedLine]) -> dict[str, Counter[str]]:
    """For each word, how often the same string is one word, or each run of words."""
    found: dict[str, Counter[str]] = {w: Counter() for line in lines for w in line.words}
    for words, *_ in lines:
        for start in range(len(words)):
            for end in range(start + 1, min(start + 4, len(words)) + 1):
                if (text := "".join(words[start:end])) in found:
                    found[text][" ".join(words[start:end])] += 1
    return found


def tags_of_words(lines: list[TaggedLine]) -> dict[str, Counter[str]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for words, tags, _ in lines:
        for word, tag in zip(words, tags, strict=True):
            found[word][f"{word}/{tag}"] += 1
    return found


def in_two_ways(found: dict[str, Counter[str]]) -> list[str]:
    """Those with the most occurrences in a minority go first."""
    mixed = [ways.most_common() for ways in found.values() if len(ways) > 1]
    mixed.sort(key=lambda ways: -sum(count for _, count in ways[1:]))
    return [", ".join(f"{way} {count}" for way, count in ways) for ways in mixed]


def labels_of_names(lines: list[TaggedLine]) -> dict[str, Counter[str]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for words, _, entities in lines:
        for start, end, label in entities:
            found["".join(words[start:end])][f"[{' '.join(words[start:end])}]{label}"] += 1
    return found


def disagreements(texts: dict[str, list[TaggedLine]], encoder: bool) -> Iterator[tuple[int, str]]:
    """By cross-validation: how many gaps and entities the models differ on, and which."""
    ours, theirs = [], []
    for fold in range(FOLDS):
        held = {
            name: lines[len(lines) * fold // FOLDS : len(lines) * (fold + 1) // FOLDS]
            for name, lines in texts.items()
        }
        is_held = {id(line) for lines in held.values() for line in lines}
        rest = [[line for line in lines if id(line) not in is_held] for lines in texts.values()]
        lines = [line for text in rest for line in text]
        cutter, recognizer = train_general(rest), train_default_recognizer(lines)
        if encoder:
            cutter = PreciseCutter.of(cutter, train_default_heads(lines))
        for name, line in ((name, line) for name, lines in held.items() for line in lines):
            ours.append(line.words)
            theirs.append(cutter.cut("".join(line.words), no_entries()))
            found = [*other_cuts(line.words, theirs[-1]), *other_entities(line, recognizer, cutter)]
            yield len(found), f"{name}: {''.join(line.words)[:20]}\n  " + "\n  ".join(found)
    f1 = score_words(theirs, ours).f1
    print(f"\nWord F1 by cross-validation, with no corpus: {100 * f1:.2f}")


def other_cuts(ours: list[str], theirs: list[str]) -> Iterator[str]:
    for kind, a, b, c, d in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        if kind != "equal":
            yield f"text {' '.join(ours[a:b])}, model {' '.join(theirs[c:d])}"


def other_entities(line: TaggedLine, model: Recognizer, cutter: Cutter) -> Iterator[str]:
    words, extra = Words.of(line.words), None
    if cutter.heads:
        extra = mark_scores(cutter.heads, "".join(line.words), *words[1:], model.labels)
    found = {(a, b, model.labels[n]) for a, b, n in model.find(words, extra=extra).tolist()}
    for entity in sorted(found ^ set(line.entities)):
        start, end, label = entity
        yield f"{'model' if entity in found else 'text'} [{' '.join(line.words[start:end])}]{label}"


def shared_runs(lines: list[TaggedLine], paths: Iterable[Path]) -> list[str]:
    def runs(texts: list[str]) -> set[str]:
        keys = default_folding().keys(texts)
        return {key[i : i + RUN] for key in keys for i in range(len(key) - RUN + 1)}

    own = runs(["".join(line.words) for line in lines])
    return [
        f"{path}: {run}"
        for path in paths
        for run in sorted(own & runs(path.read_text("utf-8").replace(" ", "").splitlines()))
    ]


def show(title: str, rows: list[str], top: int) -> None:
    print(f"\n{title}: {len(rows)}", *rows[:top], sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--top", type=int, default=50)
    parser.add_argument("--encoder", action="store_true")
    parser.add_argument("--against", type=Path, nargs="+")
    options, texts = parser.parse_args(), own_text()
    lines = [line for file in texts.values() for line in file]
    if options.against:
        show("Shared runs", shared_runs(lines, options.against), options.top)
        return
    tokens = (token for line in lines for token in zip(line.words, line.tags, strict=True))
    bad = [f"{w}/{tag}" for w, tag in tokens if tag not in TAGS and (tag or w.isalpha())]
    show("Bad tags", bad, options.top)
    show("Cut in two ways", in_two_ways(cuts_of_strings(lines)), options.top)
    show("Tagged in two ways", in_two_ways(tags_of_words(lines)), options.top)
    show("Marked in two ways", in_two_ways(labels_of_names(lines)), options.top)
    worst = [row for n, row in sorted(disagreements(texts, options.encoder), reverse=True) if n]
    show("Lines on which the models disagree", worst, options.top)


if __name__ == "__main__":
    main()
