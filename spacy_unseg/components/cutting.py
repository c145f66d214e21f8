"""The training text of a component, cut and tagged as it will be when it gets there."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..bridge.docs import CutBatch, CutText, in_batches, in_memory_zones, read_doc
from .overlap import OverlapResolver
from .sentences import set_sentences
from .sharing import keep, kept, shared
from .tokenizer import JointTokenizer

if TYPE_CHECKING:
    from ..models.tagger.model import Tagger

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


def read_by_tagger(nlp: Language, texts: list[str], before: str, tagger: "Tagger") -> "Tagger":
    """The tagger once it has read the texts. Its tags are kept for `tagged_batches`."""
    from ..bridge.tags import as_words
    from ..models.tagger.corpus import read_corpus

    batches = in_batches(cut_texts(nlp, texts, before))
    tagger, ids = read_corpus(tagger, (as_words(batch.joined) for batch in batches))
    keep((tagger, tokenizing_pipes(nlp, before), texts), ids)
    return tagger


def tagged_batches(
    nlp: Language, texts: list[str], before: str, tagger: "Tagger"
) -> Iterator[tuple[CutBatch, np.ndarray]]:
    """`cut_texts` with the tag id of each token. What the tagger has read is not tagged again."""
    earlier = kept((tagger, tokenizing_pipes(nlp, before), texts))
    for number, batch in enumerate(in_batches(cut_texts(nlp, texts, before))):
        yield batch, earlier[number] if earlier else tagger.tag_text(*batch.joined)


def cut_without_docs(
    tokenizer: Any, texts: Iterable[str], overlap: Any = None
) -> Iterator[CutText]:
    """Most of the time that a Doc takes goes to spaCy's lexemes, which training does not need.

    Only a text that `overlap` may change becomes a Doc, with a vocab that has no attributes.
    """
    cutter, dictionary, vocab = tokenizer.cutter(), tokenizer.dictionary, Vocab()
    is_standard, cutter = cutter is tokenizer.learned, cutter.without_encoder()
    if (cuts := kept(tokenizer)) and is_standard and not len(dictionary):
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
