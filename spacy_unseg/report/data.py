"""What the report shows of a pipeline, as plain data."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import chain, islice
from typing import Any, TypeVar

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from ..bridge.docs import heads_of
from ..bridge.domains import suggest_domain
from ..bulk.docs import annotate
from ..components.entities import EntityFinder
from ..components.overlap import OverlapResolver
from ..components.senses import SenseTagger
from ..components.terms import TermExtractor
from ..components.tokenizer import JointTokenizer
from ..components.word_tags import tags_by_kind, usual_tags
from ..evaluation.summary import summarize
from ..evaluation.words import align
from ..files import Document, spreadsheet_safe
from ..files.lists.answers import COLUMNS
from ..general.lists.merged import general_lists
from ..text.lexical.entities import LABELS
from ..tokenizers.answers.doubts import Doubt

T = TypeVar("T")

SAMPLE_DOCUMENTS = 50
SAMPLE_LENGTH = 2000  # characters of each
DOUBTS_LENGTH = 2_000_000  # characters of the sample that the questions and the entities come from
ENCODED_LENGTH = 100_000  # in its place, where the encoder must read them
TERMS = 50  # of each domain, and names of each label
ERRORS = 30
LONGEST = 8  # in the chart of word lengths, it stands for longer words too
_AFTER_ENTITIES = (TermExtractor, SenseTagger)


def collect(
    nlp: Language,
    *,
    title: str = "spacy-unseg",
    sample: Iterable[Document | str] = (),
    gold: Iterable[Sequence[str]] = (),
) -> dict[str, Any]:
    """The sections of the report by name. One that the pipeline can't fill is left out.

    `sample` is text to show as the pipeline annotates it and to ask about, and `gold` segmented
    sentences to score it on. Without a sample, the gold sentences are shown.
    """
    sentences = list(gold)
    texts = ["".join(words) for words in sentences]
    documents = (Document(item) if isinstance(item, str) else item for item in sample)
    first = list(islice(documents, SAMPLE_DOCUMENTS))
    shown = first or map(Document, texts[:SAMPLE_DOCUMENTS])
    data: dict[str, Any] = {"title": title, "components": nlp.pipe_names}
    length = ENCODED_LENGTH if heads_of(nlp.tokenizer) else DOUBTS_LENGTH
    beginning = list(_beginning(chain(first, documents), length))
    if isinstance(nlp.tokenizer, JointTokenizer):
        data |= {"training": _training(nlp.tokenizer), "lexicon": _lexicon(nlp, nlp.tokenizer)}
        if first:
            data["doubts"] = questions(nlp.tokenizer.doubts(beginning))
    if first and _find(nlp, EntityFinder):
        data["entities"] = _entities(nlp, beginning)
    data["sample"] = [_document(nlp, document) for document in shown]
    if (terms := _find(nlp, TermExtractor)) and terms.learned.has_corpus:
        data["terms"] = [
            {"domain": domain, "terms": [term._asdict() for term in terms.terms(domain, TERMS)]}
            for domain in terms.domains
        ]
    if senses := _find(nlp, SenseTagger):
        data["senses"] = [
            {"word": word, "senses": [asdict(sense) for sense in senses.senses(word)]}
            for word in senses.targets
        ]
    if sentences:
        predicted = ([token.text for token in doc] for doc in nlp.pipe(texts))
        data["scores"] = summarize(list(align(predicted, sentences)), top_errors=ERRORS)
    return {name: section for name, section in data.items() if section}


def questions(doubts: Sequence[Doubt]) -> dict[str, Any]:
    """The section of doubts. A browser keeps the answers under its `id`."""
    asked = [
        {
            "before": doubt.example[: doubt.start],
            "text": doubt.text,
            "after": doubt.example[doubt.start + len(doubt.text) :],
            "choices": [doubt.words, *doubt.alternatives],
            "count": doubt.count,
            "row": [spreadsheet_safe(c) if isinstance(c, str) else str(c) for c in doubt.row()],
        }
        for doubt in doubts
    ]
    digest = hashlib.sha256(ascii([doubt.text for doubt in doubts]).encode()).hexdigest()
    return {"id": digest[:16], "columns": COLUMNS, "questions": asked}


def _beginning(documents: Iterable[Document], length: int) -> Iterator[str]:
    for document in documents:
        yield document.text[:length]
        if (length := length - len(document.text) - 1) <= 0:
            return


def _entities(nlp: Language, texts: list[str]) -> list[dict[str, Any]]:
    """The commonest names of each label."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with nlp.select_pipes(disable=[n for n, p in nlp.pipeline if isinstance(p, _AFTER_ENTITIES)]):
        for doc in annotate(nlp, map(Document, texts)):
            for entity in doc.ents:
                counts[entity.label_][entity.text] += 1
    labels = [*(label for label in LABELS if label in counts), *sorted(set(counts) - set(LABELS))]
    return [{"label": label, "names": counts[label].most_common(TERMS)} for label in labels]


def _find(nlp: Language, kind: type[T]) -> T | None:
    return next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, kind)), None)


def _training(tokenizer: JointTokenizer) -> dict[str, Any]:
    lengths = Counter(min(len(word), LONGEST) for word in tokenizer.lexicon.words)
    return {
        **tokenizer.learned.summary,
        "lengths": [lengths[length] for length in range(1, LONGEST + 1)],
    }


def _lexicon(nlp: Language, tokenizer: JointTokenizer) -> dict[str, Any]:
    """In columns, which a browser parses and sorts fastest. `new` and `phrases` list rows."""
    lexicon = tokenizer.lexicon
    known = general_lists().words
    rows = {word: row for row, word in enumerate(lexicon.words)}
    return {
        "new": [rows[word.text] for word in lexicon.new_words(known) if word.confidence > 0],
        "phrases": np.flatnonzero(~lexicon.is_token).tolist(),
        "words": lexicon.words,
        "counts": lexicon.counts.tolist(),
        "confidences": lexicon.confidences.astype(float).round(2).tolist(),
        "tags": usual_tags(nlp, list(lexicon)),
        "kinds": tags_by_kind(nlp),
        "examples": lexicon.examples,
        "places": lexicon.places.tolist(),
    }


def _document(nlp: Language, document: Document) -> dict[str, Any]:
    doc = nlp(suggest_domain(nlp.make_doc(document.text[:SAMPLE_LENGTH]), document.domain))
    shown = {"tokens": _tokens(nlp, doc), "shortened": len(document.text) > SAMPLE_LENGTH}
    if _find(nlp, TermExtractor):
        shown |= {"domain": doc._.domain, "keywords": [text for text, _ in doc._.keywords]}
    return shown


def _tokens(nlp: Language, doc: Doc) -> list[dict[str, Any]]:
    """Each token's text, the kinds of span that it is in, and what a tooltip says of it."""
    tokens: list[dict[str, Any]] = [
        {"text": token.text_with_ws, "marks": [], "notes": []} for token in doc
    ]

    def mark(start: int, end: int, kind: str, note: str) -> None:
        for token in tokens[start:end]:
            token["marks"].append(kind)
            token["notes"].append(note)

    for entity in doc.ents:
        mark(entity.start, entity.end, "entity", f"entity: {entity.text} ({entity.label_})")
    for kind in ("term", "keyword"):
        for span in doc.spans.get(f"{kind}s", ()):
            mark(span.start, span.end, kind, f"{kind}: {span.text}")
    if _find(nlp, OverlapResolver):
        for span in doc.spans["overlaps"]:
            if (found := span._.overlap) and found.changed:
                readings = zip(found.candidates, found.votes, strict=True)
                votes = ", ".join(f"{'/'.join(words)} {n}" for words, n in readings)
                mark(span.start, span.end, "corrected", f"corrected; votes: {votes}")
    if _find(nlp, SenseTagger):
        for token in doc:
            if token._.sense:
                mark(token.i, token.i + 1, "sense", f"sense: {token._.sense}")
    return tokens
