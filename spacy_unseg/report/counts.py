"""Word counts as one page that needs no network."""

from itertools import chain
from typing import Any

from ..bulk.counts import WordCounts
from .page import fill_page

_SCRIPTS = ("elements", "labels", "frame", "cloud", "counts")


def render_counts(counts: WordCounts, *, title: str = "spacy-unseg", top: int = 100) -> str:
    """A word cloud, a bar chart for each domain, and examples. Each list has `top` words."""
    commonest: list[tuple[str, float]] = [(word.word, word.count) for word in counts.commonest(top)]
    lists = [
        [(word.word, round(word.score, 2)) for word in counts.distinctive(domain, top)]
        for domain in counts.domains
        if len(counts.domains) > 1
    ]
    # Where each word occurs: a domain's number, the count, the documents, and examples
    found: dict[str, list[Any]] = {word: [] for word, _ in chain(commonest, *lists)}
    tallies = [counts.tallies[domain] for domain in counts.domains]
    for number, tally in enumerate(tallies):
        for word in tally.counts.keys() & found.keys():
            row = number, tally.counts[word], tally.documents[word], tally.examples[word]
            found[word].append(row)
    data = {
        "title": title,
        "documents": counts.total.size,
        "occurrences": counts.total.counts.total(),
        "vocabulary": len(counts.total.counts),
        "commonest": commonest,
        "domains": [
            {"name": name, "documents": tally.size, "words": words}
            for name, tally, words in zip(counts.domains, tallies, lists, strict=False)
        ],
        "found": list(found.items()),
    }
    return fill_page(data, _SCRIPTS, ["page", "counts"], "word counts")
