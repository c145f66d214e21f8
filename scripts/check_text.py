"""List what to settle in the package's own text.

    python scripts/check_text.py [--top N] [--against FILE...]

It prints bad tags, strings that are cut or tagged in two ways, and the lines on which a model
trained on the other files disagrees most. With --against, it prints instead the runs of 14
characters that the text shares with those files.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path

from spacy_unseg.evaluation.words import score_words
from spacy_unseg.general.build.corpus import TAGS, TaggedLine, own_text
from spacy_unseg.general.build.recipe import train_general
from spacy_unseg.text.scan.folding import default_folding
from spacy_unseg.text.splitter import no_entries

RUN = 14
FOLDS = 4


def cuts_of_strings(lines: list[TaggedLine]) -> dict[str, Counter[str]]:
    """For each word, how often the same string is one word, or each run of words."""
    found: dict[str, Counter[str]] = {w: Counter() for line in lines for w in line.words}
    for words, _ in lines:
        for start in range(len(words)):
            for end in range(start + 1, min(start + 4, len(words)) + 1):
                if (text := "".join(words[start:end])) in found:
                    found[text][" ".join(words[start:end])] += 1
    return found


def tags_of_words(lines: list[TaggedLine]) -> dict[str, Counter[str]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for words, tags in lines:
        for word, tag in zip(words, tags, strict=True):
            found[word][f"{word}/{tag}"] += 1
    return found


def in_two_ways(found: dict[str, Counter[str]]) -> list[str]:
    """Those with the most occurrences in a minority go first."""
    mixed = [ways.most_common() for ways in found.values() if len(ways) > 1]
    mixed.sort(key=lambda ways: -sum(count for _, count in ways[1:]))
    return [", ".join(f"{way} {count}" for way, count in ways) for ways in mixed]


def disagreements(texts: dict[str, list[TaggedLine]]) -> Iterator[tuple[int, str]]:
    """By cross-validation: the number of gaps on which the model differs, and both cuts."""
    names, ours, theirs = list(texts), [], []
    for fold in range(FOLDS):
        held = names[fold::FOLDS]
        cutter = train_general([texts[name] for name in names if name not in held])
        for name in held:
            for words, _ in texts[name]:
                cut = cutter.cut("".join(words), no_entries())
                ours.append(words)
                theirs.append(cut)
                gaps = set(accumulate(map(len, words))) ^ set(accumulate(map(len, cut)))
                yield len(gaps), f"{name}\n  text  {' '.join(words)}\n  model {' '.join(cut)}"
    print(
        f"\nWord F1 by cross-validation, with no corpus: {100 * score_words(theirs, ours).f1:.2f}"
    )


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
    parser.add_argument("--against", type=Path, nargs="+")
    options, texts = parser.parse_args(), own_text()
    lines = [line for file in texts.values() for line in file]
    if options.against:
        show("Shared runs", shared_runs(lines, options.against), options.top)
        return
    tokens = (token for line in lines for token in zip(*line, strict=True))
    bad = [f"{w}/{tag}" for w, tag in tokens if tag not in TAGS and (tag or w.isalpha())]
    show("Bad tags", bad, options.top)
    show("Cut in two ways", in_two_ways(cuts_of_strings(lines)), options.top)
    show("Tagged in two ways", in_two_ways(tags_of_words(lines)), options.top)
    worst = [row for gaps, row in sorted(disagreements(texts), reverse=True) if gaps]
    show("Lines on which the model disagrees", worst, options.top)


if __name__ == "__main__":
    main()
