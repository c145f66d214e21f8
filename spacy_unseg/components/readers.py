"""The corpus readers for configs."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..errors import NotTrainedError, SettingsError
from ..files import DOMAIN_KEY, Corpus, ReadOptions, read_tagged
from ..models.tagger.labels import TaggedWords


class ExampleCorpus(Corpus):
    """A corpus that yields Documents when iterated, and Examples when called."""

    def __call__(self, nlp: Language) -> Iterator[Example]:
        """Yield an unannotated Example for each document."""
        for text, domain in self:
            doc = _tokenize(nlp, text)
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


@registry.readers("spacy-unseg.TaggedCorpus.v1")
def create_tagged_corpus(
    path: str | Path | list[str | Path] | None, encoding: str | None = None, skip_bad: bool = False
) -> Callable[[Language], Iterator[Example]]:
    """Make Examples of word/tag text, CoNLL-U or DocBins, for any tagger."""

    def examples(nlp: Language) -> Iterator[Example]:
        if path is None:
            raise SettingsError("No tagged text is named. Give --paths.train and --paths.dev.")
        for sentence in read_tagged(path, ReadOptions(encoding=encoding, skip_bad=skip_bad)):
            words, labels = TaggedWords.of(*sentence)
            spaces = [(a[-1] + b[0]).encode().isalnum() for a, b in pairwise(words)] + [False]
            tags, pos = map(list, zip(*labels, strict=True))
            if not any(sentence.pos):  # or the scorer would judge by the punctuation alone
                pos = [""] * len(words)
            reference = Doc(nlp.vocab, list(words), spaces, tags=tags, pos=pos)
            yield Example(_tokenize(nlp, reference.text), reference)

    return examples


def _tokenize(nlp: Language, text: str) -> Doc:
    """While the tokenizer is still to learn from the examples, a text is one token."""
    try:
        return nlp.tokenizer(text)  # `make_doc` would refuse a long line
    except NotTrainedError:
        return Doc(nlp.vocab, words=[text], spaces=[False])
