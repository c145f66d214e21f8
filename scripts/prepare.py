"""Write the demo's data to corpus/demo, from the package's own segmented and tagged text.

That text is model-written and model-labelled. It has whole documents and single sentences.
Every tenth of both is held out here, but the base `general` was trained on all of it.
"""

import json
import shutil
from collections.abc import Iterable, Iterator
from importlib.resources import files
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import spacy
import typer
from spacy.tokens import Doc, DocBin, Span

from spacy_unseg.general.build import corpus

DEMO = Path("corpus/demo")
DOMAINS = {
    "医学": "documents-medicine lines-medicine",
    "科技": "documents-technology documents-textbook lines-science lines-fields",
    "法律": "documents-law documents-statutes",
    "新闻": "documents-press documents-hongkong lines-press lines-news lines-taiwan",
    "小说": "documents-fiction documents-webfiction documents-vernacular lines-fiction",
    "网络": "documents-reviews documents-social lines-reviews lines-social lines-informal",
}
# Another tag set for the tagger to learn, by the first letter of the built-in tag
CLASSES = {"NOUN": "nstf", "VERB": "vil", "ADJ": "abz", "ADV": "d", "PRON": "r", "NUM": "mq"}

app = typer.Typer(add_completion=False, rich_markup_mode=None)


class Text(NamedTuple):
    """A document, or a single sentence."""

    domain: str
    lines: list[corpus.TaggedLine]

    def raw(self) -> list[str]:
        return ["".join(line.words) for line in self.lines]

    def segmented(self) -> list[str]:
        return [" ".join(line.words) for line in self.lines]

    def tagged(self) -> list[str]:
        return [" ".join(map(with_class, line.words, line.tags)) for line in self.lines]

    def as_json(self) -> str:
        record = {"text": "\n".join(self.raw()), "domain": self.domain}
        return json.dumps(record, ensure_ascii=False)


def with_class(word: str, tag: str) -> str:
    classes = (name for name, letters in CLASSES.items() if tag[0] in letters)
    return f"{word}/{next(classes, 'FUNC') if tag else 'PUNCT'}"


def read_texts() -> Iterator[Text]:
    """In a file of documents, a blank line ends each."""
    own = corpus.own_text()
    for domain, names in DOMAINS.items():
        for name in names.split():
            content = (corpus.FOLDER / f"{name}.txt").read_text("utf-8").strip()
            lines = iter(own[name])
            for part in content.split("\n\n" if name.startswith("documents") else "\n"):
                yield Text(domain, list(islice(lines, len(part.splitlines()))))


def split() -> tuple[list[Text], list[Text]]:
    """The texts to train on, and those that are held out. No document is in both."""
    texts = list(read_texts())
    return [text for number, text in enumerate(texts) if number % 10], texts[::10]


def write_lines(name: str, lines: Iterable[str]) -> None:
    content = "".join(f"{line}\n" for line in lines)
    (DEMO / name).write_text(content, encoding="utf-8")
    print(f"{DEMO / name}: {len(content.splitlines()):,} lines")


@app.callback()
def make_folder() -> None:
    DEMO.mkdir(parents=True, exist_ok=True)


@app.command()
def text() -> None:
    """Write raw text, segmented sentences, held-out text and a word list."""
    training, held_out = split()
    documents = [text for text in training if len(text.lines) > 1]
    sentences = [text for text in training if len(text.lines) == 1]
    write_lines("raw.jsonl", map(Text.as_json, documents + sentences))
    write_lines("documents.jsonl", map(Text.as_json, documents))
    write_lines("sentences.seg.txt", (line for text in sentences for line in text.segmented()))
    write_lines("held-out.seg.txt", (line for text in held_out for line in text.segmented()))
    print(f"{shutil.copy(str(files('jieba') / 'dict.txt'), DEMO / 'jieba.txt')}: jieba's words")


@app.command()
def tags() -> None:
    """Write some of the text as word/tag, with a few broad classes as its tags."""
    for name, texts in zip(("train.tag.txt", "dev.tag.txt"), split(), strict=True):
        write_lines(name, (line for text in texts[::4] for line in text.tagged()))


@app.command()
def entities() -> None:
    """Write some of the text as Docs with entities, for `spacy train`."""
    vocab = spacy.blank("zh").vocab
    for name, texts in zip(("train.entities.spacy", "dev.entities.spacy"), split(), strict=True):
        docs = DocBin()
        for words, _, spans in (line for text in texts[::4] for line in text.lines):
            doc = Doc(vocab, words, [False] * len(words))
            doc.set_ents([Span(doc, *span) for span in spans])
            docs.add(doc)
        docs.to_disk(DEMO / name)
        print(f"{DEMO / name}: {len(docs):,} paragraphs")


@app.command()
def labels() -> None:
    """Write each paragraph with its domain as its category, for `spacy train`."""
    nlp = spacy.blank("zh")  # A classifier's gold Docs may be cut in any way.
    for name, texts in zip(("train.spacy", "dev.spacy"), split(), strict=True):
        docs = DocBin(attrs=["ORTH"])
        for text in texts:
            for doc in nlp.pipe(text.raw()):
                doc.cats = {domain: float(domain == text.domain) for domain in DOMAINS}
                docs.add(doc)
        docs.to_disk(DEMO / name)
        print(f"{DEMO / name}: {len(docs):,} paragraphs")


if __name__ == "__main__":
    app()
