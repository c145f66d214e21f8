"""The training text of a component, cut as it will be when it reaches that component."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..bridge.docs import CutText, in_memory_zones, read_doc
from .overlap import OverlapResolver
from .sentences import set_sentences
from .sharing import kept, shared
from .tokenizer import JointTokenizer

_BATCH = 1000


def cut_texts(nlp: Language, texts: list[str], before: str) -> Iterator[CutText]:
    """The tokens that the component `before` will see. Components that see the same share them."""
    pipes = [nlp.get_pipe(name) for name in tokenizing_pipes(nlp, before)]
    reviewers = [pipe for pipe in pipes if pipe is not set_sentences]
    if (
        isinstance(nlp.tokenizer, JointTokenizer)
        and len(reviewers) <= 1
        and all(isinstance(pipe, OverlapResolver) for pipe in reviewers)
    ):
        return shared((pipes, texts), lambda: cut_without_docs(nlp.tokenizer, texts, *reviewers))
    return shared((pipes, texts), lambda: _cut_as_docs(nlp, texts, pipes))


def cut_without_docs(
    tokenizer: Any, texts: Iterable[str], overlap: Any = None
) -> Iterator[CutText]:
    """Most of the time that a Doc takes goes to spaCy's lexemes, which training does not need.

    Only a text that `overlap` may change becomes a Doc, with a vocab that has no attributes.
    """
    cutter, dictionary, vocab = tokenizer.cutter(), tokenizer.dictionary, Vocab()
    if (cuts := kept(tokenizer)) and cutter is tokenizer.learned and not len(dictionary):
        found = cuts.tokens_of_all(cutter, texts)
    else:
        found = cutter.tokens_of_all(texts, dictionary, _BATCH)
    for text, tokens in found:
        if overlap and overlap.reviewer.may_change(tokens[:, :2].copy(), tokenizer):
            words = [text[start:end] for start, end in tokens[:, 2:].tolist()]
            overlap.reviewer(doc := Doc(vocab, words, tokens[:, 1].tolist()), tokenizer)
            yield read_doc(doc)
        else:
            yield CutText(text, tokens[:, 2].astype(np.int64), tokens[:, 3].astype(np.int64))


def _cut_as_docs(nlp: Language, texts: list[str], pipes: list[Any]) -> Iterator[CutText]:
    for text in in_memory_zones(nlp, texts):
        doc = nlp.tokenizer(text)  # `make_doc` would refuse a long line
        for pipe in pipes:
            doc = pipe(doc)
        yield read_doc(doc)


def tokenizing_pipes(nlp: Language, before: str | None = None) -> list[str]:
    """The pipeline's components, up to the last that changes tokens and comes `before` one."""
    names = nlp.pipe_names
    if before in names:
        names = names[: names.index(before)]
    while names and not (
        nlp.get_pipe_meta(names[-1]).retokenizes or nlp.get_pipe_config(names[-1]).get("retokenize")
    ):
        names = names[:-1]
    return list(names)
