"""Base noun phrases from parts of speech, for `doc.noun_chunks`."""

import re
from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc, Span, Token

# Each token is one letter. A tag of the built-in set goes before the part of speech.
_BY_WORD = {"的": "e", "嘅": "e"}
_BY_TAG = {"q": "Q", "k": "K", "t": "-", "f": "-"}
_BY_POS = {"NOUN": "N", "PROPN": "N", "PRON": "P", "DET": "D", "NUM": "M", "ADJ": "A", "ADV": "v"}
_CHUNK = re.compile(
    r"""
      (?:Pe)?            # an owner: 我的
      (?:D?M*Q|D|M+)?    # which and how many: 这三本
      (?:v{0,2}Ae|A){0,4}  # adjectives: 很好的, 新
      N+K?               # nouns, and a suffix: 语文老师们
    | P
    """,
    re.VERBOSE,
)


def offer_chunks(vocab: Any, doc: Any = None) -> None:
    """Give chunks to the Docs of this vocab, and an earlier one, unless they have their own."""
    vocab.get_noun_chunks = vocab.get_noun_chunks or noun_chunks
    if doc is not None and doc.noun_chunks_iterator is None:
        doc.noun_chunks_iterator = noun_chunks


def noun_chunks(doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """The start, end and label of each chunk, as spaCy's syntax iterators give them."""
    doc, first = doclike.doc, doclike.start if isinstance(doclike, Span) else 0
    if not doc.has_annotation("POS"):
        raise ValueError("noun_chunks needs parts of speech. Run the component unseg_tagger first.")
    label = doc.vocab.strings.add("NP")
    for match in _CHUNK.finditer("".join(map(_letter, doclike))):
        yield first + match.start(), first + match.end(), label


def _letter(token: Token) -> str:
    return _BY_WORD.get(token.text) or _BY_TAG.get(token.tag_) or _BY_POS.get(token.pos_, "-")
