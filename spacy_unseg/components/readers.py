"""The corpus reader for configs."""

from collections.abc import Iterator
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..errors import NotTrainedError
from ..files import DOMAIN_KEY, Corpus, ReadOptions


class ExampleCorpus(Corpus):
    """A corpus that yields Documents when iterated, and Examples when called."""

    def __call__(self, nlp: Language) -> Iterator[Example]:
        """Yield an unannotated Example for each document.

        While the tokenizer is still to learn from these examples, a text is one token.
        """
        for text, domain in self:
            try:
                doc = nlp.tokenizer(text)  # `make_doc` would refuse a long line
            except NotTrainedError:
                doc = Doc(nlp.vocab, words=[text], spaces=[False])
            if domain is not None:
                doc.user_data[DOMAIN_KEY] = domain
            yield Example(doc, doc.copy())


@registry.readers("spacy-unseg.Corpus.v1")
def create_corpus(
    path: str | Path | list[str | Path] | None,
    encoding: str | None = None,
    text_field: str | None = None,
    domain_field: str | None = None,
    skip_bad: bool = False,
    unwrap: bool = False,
) -> ExampleCorpus | None:
    """Make a corpus of one or more files or folders; None without a path."""
    if path is None:
        return None
    return ExampleCorpus(path, ReadOptions(encoding, text_field, domain_field, skip_bad, unwrap))
