"""The steps of project.yml that print what a pipeline finds."""

import random
import subprocess
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import spacy
import typer
from spacy.language import Language
from spacy.tokens import Span

from spacy_unseg.bulk import count_words
from spacy_unseg.bulk.counts import WordCounts
from spacy_unseg.errors import UnsegError
from spacy_unseg.files import read_documents
from spacy_unseg.report import collect, render
from spacy_unseg.text.scan.folding import default_folding

DEMO = Path("corpus/demo")
UNSEEN = Path(__file__).with_name("unseen.txt")  # a few paragraphs that no model is trained on
AMBIGUOUS = "点"

app = typer.Typer(add_completion=False, rich_markup_mode=None)


def texts_of(corpus: Path) -> Iterator[str]:
    return (document.text for document in read_documents(corpus))


def pick(texts: Iterable[str], n: int, shortest: int, longest: int) -> list[str]:
    """A few of the first texts, if possible of a handy length."""
    texts = list(islice(texts, 2000))
    texts = [text for text in texts if shortest <= len(text) <= longest] or texts
    return [text[:longest] for text in random.Random(0).sample(texts, min(n, len(texts)))]


def heading(title: str) -> None:
    print()
    typer.secho(title, bold=True)


@app.command()
def tour(model: Path, corpus: Path, out: Path) -> None:
    """Show the cuts, tags, entities, keywords, counts and doubts of MODEL, and write the report."""
    nlp = spacy.load(model)
    is_demo = corpus.parent == DEMO
    texts = list(texts_of(UNSEEN)) if is_demo else pick(texts_of(corpus), 50, 60, 1000)
    sentences = [sentence for doc in nlp.pipe(texts) for sentence in doc.sents]
    data = collect(nlp, title=model.name, sample=read_documents(UNSEEN if is_demo else corpus))
    if is_demo:
        print(f"The base was trained on the text of {corpus}, and would cut it too well.")
        print(f"So all down to the doubts is of {UNSEEN.name}, which it has never seen.")
    heading("Cuts, where jieba's differ")
    print_cuts(nlp, [sentence.text for sentence in sentences if len(sentence.text) <= 60])
    heading("Tags (docs/standard.md lists them)")
    for sentence in sentences[::4][:3]:
        print_tags(sentence)
    heading("Entities")
    for label in data.get("entities", ())[:8]:
        print(f"{label['label']}:", *(name for name, _ in label["names"][:6]))
    heading("Keywords")
    print_keywords(nlp, texts[:4])
    heading("Doubts. Answer them in the report, and give the answers to `spacy unseg correct`")
    for doubt in data.get("doubts", {}).get("questions", [])[:5]:
        choices = " or ".join(map("/".join, doubt["choices"][:2]))
        print(f"{choices}?  {doubt['before']}【{doubt['text']}】{doubt['after']}")
    heading(f"New words in {corpus.name}, which the general word lists lack")
    print_new_words(data.get("lexicon", {}))
    heading(f"The commonest words in {corpus.name}, as `spacy unseg count` gives them")
    print_counts(count_words(nlp, read_documents(corpus)))
    heading(f"Terms in {corpus.name}")
    for domain in data.get("terms", ()):
        print(f"{domain['domain'] or 'all'}:", *(term["text"] for term in domain["terms"][:8]))
    out.write_text(render(data), encoding="utf-8")
    print(f"\nWrote {out}. Open it in a browser.")
    if is_demo:
        print("For your own text: make demo TEXT=notes.txt")


def print_cuts(nlp: Language, sentences: list[str]) -> None:
    """jieba gets Simplified characters, as our model does."""
    import jieba

    jieba.setLogLevel("WARNING")
    simplified = dict(default_folding().strict.scripts.tolist())

    def by_jieba(text: str) -> list[str]:
        found = jieba.tokenize(text.translate(simplified))
        return " ".join(text[start:end] for _, start, end in found).split()

    pairs = ((nlp.tokenizer.cut(text), by_jieba(text)) for text in sentences)
    differing = [(ours, theirs) for ours, theirs in pairs if ours != theirs]
    for ours, theirs in differing[:: len(differing) // 6 or 1][:6]:
        print(f"unseg  {' '.join(ours)}\njieba  {' '.join(theirs)}\n")
    print(f"The two differ on {len(differing)} of {len(sentences)} sentences.")


def print_counts(counts: WordCounts) -> None:
    print(*(f"{word.word} {word.count:,} " for word in counts.commonest(10)))
    for domain in counts.domains if len(counts.domains) > 1 else ():
        print(f"Typical of {domain}:", *(word.word for word in counts.distinctive(domain, 8)))


def print_tags(sentence: Span) -> None:
    words = (token for token in sentence[:40] if not token.is_space)
    print(*(word.text if word.is_punct else f"{word.text}/{word.tag_}" for word in words))


def print_keywords(nlp: Language, texts: list[str]) -> None:
    for doc in nlp.pipe(texts):
        print(f"{' '.join(doc.text.split())[:30]}…\n   ", *(k for k, _ in doc._.keywords[:5]))


def print_new_words(lexicon: dict[str, Any]) -> None:
    """A phrase is a string that the tokenizer cuts into several words."""
    kinds: dict[str, list[str]] = {"People": [], "Places": [], "Other words": [], "Phrases": []}
    phrases = set(lexicon.get("phrases", ()))
    for row in lexicon.get("new", ()):
        kind = {"nr": "People", "ns": "Places"}.get(lexicon["tags"][row], "Other words")
        kinds["Phrases" if row in phrases else kind].append(lexicon["words"][row])
    for kind, words in kinds.items():
        if words:
            print(f"{kind}:", *words[:10])


@app.command()
def cuts(model: Path, corpus: Path, lines: int = 5) -> None:
    """Show how MODEL cuts some lines from the start of CORPUS."""
    tokenizer = spacy.load(model).tokenizer
    every = (line for text in texts_of(corpus) for line in text.splitlines() if line.strip())
    for line in pick(every, lines, 20, 60):
        print(*(token.text for token in tokenizer(line) if not token.is_space))


@app.command()
def overlaps(model: Path, corpus: Path, lines: int = 5) -> None:
    """Show the first ambiguities that MODEL corrects in CORPUS."""
    nlp = spacy.load(model, enable=["unseg_overlap"])
    docs = nlp.pipe(text[: nlp.max_length] for text in islice(texts_of(corpus), 2000))
    changed = (span for doc in docs for span in doc.spans["overlaps"] if span._.overlap.changed)
    for span in islice(changed, lines):
        found = span._.overlap
        before, after = span.doc[max(span.start - 3, 0) : span.start], span.doc[span.end :][:3]
        shown = f"{before}【{'/'.join(found.winner)}】{after}"
        print(*shown.split(), f" {max(found.votes)} votes of 9")


@app.command()
def keywords(model: Path, corpus: Path, lines: int = 4) -> None:
    """Show the keywords of some documents."""
    print_keywords(spacy.load(model), pick(texts_of(corpus), lines, 100, 3000))


@app.command()
def senses(model: Path, word: str) -> None:
    """Show the senses of WORD. If that is "", take the demo's word or else the first target."""
    targets = spacy.load(model).get_pipe("unseg_senses").targets
    if word or targets:
        word = word or (AMBIGUOUS if AMBIGUOUS in targets else targets[0])
        sys.exit(subprocess.call([sys.executable, "-m", "spacy", "unseg", "senses", model, word]))
    print("No word is frequent enough to have senses.")


if __name__ == "__main__":
    try:
        app()
    except UnsegError as error:
        sys.exit(f"Error: {error}")
