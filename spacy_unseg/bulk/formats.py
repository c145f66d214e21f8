"""The output formats: documents in, pieces of a file out."""

import json
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from typing import Any, BinaryIO

from spacy.language import Language
from spacy.tokens import Doc, DocBin

from ..bridge.docs import cutter_of
from ..components.cutting import tokenizing_pipes
from ..components.sentences import set_sentences
from ..errors import SettingsError
from ..files import DOMAIN_KEY, Document
from ..text.batches import groups
from .docs import annotate, annotate_tagged, cut

Piece = str | DocBin


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    docbin = "docbin"

    @property
    def suffix(self) -> str:
        return {"text": ".txt", "docbin": ".spacy"}.get(self.value, f".{self.value}")


def render(
    nlp: Language,
    documents: Iterable[Document],
    format: Format,
    first: int = 1,
    *,
    search: bool = False,
    characters: bool = False,
    tags: bool = False,
    eager: bool = False,
) -> Iterator[Piece]:
    """Strings of one or more documents, or one DocBin of all. `first` is the first one's number.

    search, characters: Give the words of `cut_for_search`, with its option `characters`.
    tags: Give the tags. Those of `unseg_tagger` come unasked in every format but text.
    eager: Answer each document before the next is read.
    """
    factories = [nlp.get_pipe_meta(name).factory for name in nlp.pipe_names]
    results = [_RESULTS[factory] for factory in factories if factory in _RESULTS]
    entities = any("doc.ents" in nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names)
    tags = tags or ("unseg_tagger" in factories and format is not Format.text)
    docs = (annotate_tagged if tags else annotate)(nlp, documents)
    if search:
        yield from (_for_search(nlp, document, format, characters) for document in documents)
    elif tags and format is Format.text:
        yield from (" ".join(tagged_words(doc)) + "\n" for doc in docs)
    elif format is Format.conllu:
        yield from (_as_conllu(number, doc, tags) for number, doc in enumerate(docs, first))
    elif (
        format is Format.text
        and not eager
        and cutter_of(nlp.tokenizer)
        and not tokenizing_pipes(nlp)
    ):
        tokenizer: Any = nlp.tokenizer
        for group in groups(document.text for document in documents):
            yield tokenizer.cutter().cut_lines(group, tokenizer.dictionary)
    elif format is Format.docbin:
        # Our components set no other token attributes, which would take most of the room.
        ours = all(factory.startswith("unseg_") for factory in factories)
        kept = ["ORTH", "SENT_START", *["TAG", "POS", "LEMMA"] * tags]
        kept += ["ENT_IOB", "ENT_TYPE"] * entities
        attributes: dict[str, Any] = {"attrs": kept} if ours else {}
        yield DocBin(store_user_data=True, docs=docs, **attributes)
    elif format is Format.jsonl and (results := [_tags] * tags + [_entities] * entities + results):
        yield from (_with_results(doc, results) for doc in docs)
    else:
        for document, words in cut(nlp, documents):
            yield _as_text(words) if format is Format.text else _as_jsonl(document, words)


def write(pieces: Iterable[Piece], stream: BinaryIO, *, flush: bool = False) -> None:
    """Write text as it comes. DocBins can only be written as one, at the end."""
    whole = None
    for piece in pieces:
        if isinstance(piece, str):
            stream.write(piece.encode("utf-8", "backslashreplace"))
            if flush:
                stream.flush()
            continue
        piece.store_user_data = True  # a pickled DocBin keeps the data but forgets this
        if whole is None:
            whole = piece
        else:
            whole.merge(piece)
    if whole is not None:
        stream.write(whole.to_bytes())


def word_offsets(text: str, words: list[str]) -> Iterator[tuple[int, int]]:
    end = 0
    for word in words:
        start = text.index(word, end)
        end = start + len(word)
        yield start, end


def _as_text(words: list[str]) -> str:
    return " ".join(words) + "\n"


def _as_jsonl(document: Document, words: list[str], /, **results: Any) -> str:
    text, domain = document
    record = {"text": text, "words": words, "offsets": list(word_offsets(text, words))}
    if domain is not None:
        record["domain"] = domain
    return json.dumps(record | results, ensure_ascii=False) + "\n"


def check_search(nlp: Language, format: Format, search: bool, characters: bool) -> None:
    if characters and not search:
        raise SettingsError("--characters adds to the words for a search. Give --search too.")
    if not search:
        return
    if format not in (Format.text, Format.jsonl):
        raise SettingsError(
            "Words for a search overlap, so they are written as text or jsonl only."
        )
    if not cutter_of(nlp.tokenizer):
        raise SettingsError("--search needs a tokenizer that `spacy unseg train` made.")


def has_tagger(nlp: Language) -> bool:
    return any("token.tag" in nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names)


def check_tags(nlp: Language, search: bool) -> None:
    if search:
        raise SettingsError("Words for a search overlap, so they have no tags. Drop one option.")
    if not has_tagger(nlp):
        raise SettingsError("The pipeline has no tagger. Add the component unseg_tagger.")


def tagged_words(doc: Doc) -> list[str]:
    return [f"{token.text}/{token.tag_}" for token in doc if not token.is_space]


def _for_search(nlp: Language, document: Document, format: Format, characters: bool) -> str:
    tokenizer: Any = nlp.tokenizer
    found = tokenizer.cut_for_search(document.text, offsets=True, characters=characters)
    words = [word for word, _, _ in found]
    if format is Format.text:
        return _as_text(words)
    return _as_jsonl(document, [], words=words, offsets=[span[1:] for span in found])


def _with_results(doc: Doc, results: Iterable[Callable[[Doc], dict[str, Any]]]) -> str:
    found = {key: value for result in results for key, value in result(doc).items()}
    words = [token.text for token in doc if not token.is_space]
    return _as_jsonl(Document(doc.text, doc.user_data.get(DOMAIN_KEY)), words, **found)


def _tags(doc: Doc) -> dict[str, Any]:
    tokens = [token for token in doc if not token.is_space]
    return {"tags": [token.tag_ for token in tokens], "pos": [token.pos_ for token in tokens]}


def _entities(doc: Doc) -> dict[str, Any]:
    return {"entities": [[e.text, e.label_, e.start_char, e.end_char] for e in doc.ents]}


def _terms(doc: Doc) -> dict[str, Any]:
    terms = [[span.text, span.start_char, span.end_char] for span in doc.spans.get("terms", ())]
    return {"domain": doc._.domain, "keywords": doc._.keywords, "terms": terms}


def _senses(doc: Doc) -> dict[str, Any]:
    return {"senses": [token._.sense for token in doc if not token.is_space]}


def _as_conllu(number: int, doc: Doc, tags: bool) -> str:
    """The sentences of a document. Its number is their `sent_id`, with -1, -2 if there are several.

    CoNLL-U has no empty sentence, so a blank line shows only as a gap in the numbers.
    """
    spans = (doc if doc.has_annotation("SENT_START") else set_sentences(doc)).sents
    sentences = [span for span in spans if span.text.strip()]
    text, rows = doc.text, []
    for place, sentence in enumerate(sentences, 1):
        rows.append(f"# sent_id = {number}" + f"-{place}" * (len(sentences) > 1))
        rows.append(f"# text = {' '.join(sentence.text.split())}")
        for index, token in enumerate((token for token in sentence if not token.is_space), 1):
            end = token.idx + len(token)
            labels = (token.lemma_, token.pos_, token.tag_) if tags else ("", "", "")
            cells = (" ".join(cell.split()) or "_" for cell in (token.text, *labels))
            misc = "SpaceAfter=No" if text[end : end + 1].strip() else "_"
            rows.append("\t".join([str(index), *cells, *"____", misc]))
        rows.append("")
    return "".join(f"{row}\n" for row in rows)


_RESULTS = {"unseg_terms": _terms, "unseg_senses": _senses}
