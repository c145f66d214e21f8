"""Running a pipeline over a stream of documents."""

from collections.abc import Iterable, Iterator
from itertools import tee

from spacy.language import Language
from spacy.tokens import Doc

from ..bridge.docs import in_memory_zones
from ..bridge.domains import suggest_domain
from ..components.cutting import tokenizing_pipes
from ..components.tagger import PartOfSpeechTagger
from ..files import Document


def annotate(nlp: Language, documents: Iterable[Document]) -> Iterator[Doc]:
    """Run the pipeline in flat memory. A Doc is valid only until the next is asked for."""
    for text, domain in in_memory_zones(nlp, documents):
        yield nlp(suggest_domain(nlp.tokenizer(text), domain))  # `make_doc` refuses a long line


def annotate_tagged(nlp: Language, documents: Iterable[Document]) -> Iterator[Doc]:
    """Like `annotate`. Our tagger runs once more if a later component makes new tokens."""
    early = (nlp.get_pipe(name) for name in tokenizing_pipes(nlp))
    tagger = next((pipe for pipe in early if isinstance(pipe, PartOfSpeechTagger)), None)
    return map(tagger, annotate(nlp, documents)) if tagger else annotate(nlp, documents)


def cut(nlp: Language, documents: Iterable[Document]) -> Iterator[tuple[Document, list[str]]]:
    """Give each document its words, running no more of the pipeline than can change them."""
    with nlp.select_pipes(disable=nlp.pipe_names[len(tokenizing_pipes(nlp)) :]):
        if not nlp.pipe_names and hasattr(nlp.tokenizer, "cut"):
            yield from ((document, nlp.tokenizer.cut(document.text)) for document in documents)
        else:
            documents, copies = tee(documents)
            for doc, document in zip(annotate(nlp, copies), documents, strict=True):
                yield document, [token.text for token in doc if not token.is_space]
