"""The component `unseg_sentences`: sentence boundaries by rule, behind any tokenizer."""

from collections.abc import Callable
from functools import cache

from spacy.language import Language
from spacy.tokens import Doc


@Language.component("unseg_sentences", assigns=["token.is_sent_start", "doc.sents"])
def set_sentences(doc: Doc) -> Doc:
    """Mark the tokens that begin a sentence. A token whose mark is set already keeps it."""
    _marker()(doc)
    return doc


@cache
def _marker() -> Callable[[Doc], None]:
    from ..bridge.sentences import mark_sentences

    return mark_sentences
