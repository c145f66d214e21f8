"""Running a pipeline over a stream of documents."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, tee

from spacy.language import Language
from spacy.tokens import Doc

from ..components.sources import tokenizing_pipes
from ..text.files import DOMAIN_KEY, Document

DOCS_PER_ZONE = 1000


def annotate(nlp: Language, documents: Iterable[Document]) -> Iterator[Doc]:
    """Run the pipeline in flat memory. A Doc is valid only until the next is asked for."""
    documents = iter(documents)
    for first in documents:
        with nlp.memory_zone():
            for text, domain in chain([first], islice(documents, DOCS_PER_ZONE - 1)):
                doc = nlp.tokenizer(text)  # `make_doc` would refuse a long line
                if domain is not None:
                    doc.user_data[DOMAIN_KEY] = domain
                yield nlp(doc)


def cut(nlp: Language, documents: Iterable[Document]) -> Iterator[tuple[Document, list[str]]]:
    """Give each document its words, running no more of the pipeline than can change them."""
    with nlp.select_pipes(disable=nlp.pipe_names[len(tokenizing_pipes(nlp)) :]):
        if not nlp.pipe_names and hasattr(nlp.tokenizer, "cut"):
            yield from ((document, nlp.tokenizer.cut(document.text)) for document in documents)
        else:
            documents, copies = tee(documents)
            for doc, document in zip(annotate(nlp, copies), documents, strict=True):
                yield document, [token.text for token in doc if not token.is_space]
