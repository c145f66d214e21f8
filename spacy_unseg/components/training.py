"""Where the tokenizer and the components get their training text and their seed."""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.training import Example

from ..errors import InputError
from ..files import DOMAIN_KEY, Corpus, Document, ReadOptions
from ..runtime.budget import within_budget
from .sharing import shared

GetExamples = Callable[[], Iterable[Example]]

_DUMMY = ["x", "y", "z"]  # the Doc that `nlp.initialize()` makes up when it is given no examples


class TrainingText:
    """What one call of `initialize` learns from: its `corpus`, or else the examples.

    `name` is the component's, or None for the tokenizer.
    """

    def __init__(
        self,
        name: str | None,
        corpus: Any,
        get_examples: GetExamples | None,
        nlp: Language | None,
        options: ReadOptions,
        seed: int | None,
    ) -> None:
        self.name, self.get_examples, self.options = name, get_examples, options
        self.corpus = Corpus(corpus, options) if _names_files(corpus) else corpus
        if seed is None and nlp is not None:
            seed = nlp.config.interpolate()["training"].get("seed")
        self.seed = seed or 0

    @property
    def block(self) -> str:
        """The block of the config that holds the arguments."""
        return f"[initialize.components.{self.name}]" if self.name else "[initialize.tokenizer]"

    def documents(self, *, required: bool = True) -> Iterator[Document]:
        if self.corpus is None:
            yield from self._from_examples(required)
            return
        if isinstance(self.corpus, Corpus):
            yield from shared((self.corpus.paths, self.corpus.options), self.corpus.__iter__)
            return
        for item in self.corpus:
            document = Document(item) if isinstance(item, str) else item
            if not isinstance(document, Document):
                raise InputError(f"A corpus is made of strings, but this one has {item!r:.60}.")
            if not isinstance(domain := document.domain, str | None):
                raise InputError(f"A domain is a string, but a document has {domain!r:.60}.")
            yield document

    def sample(self, budget: int, *, required: bool = True) -> list[Document]:
        """The documents that are not blank, or past `budget` characters a uniform sample."""
        advice = f"To give {self.name} more, raise its setting `budget`."
        documents = (d for d in self.documents(required=required) if not d.text.isspace())
        return within_budget(documents, budget, self.seed, advice=advice)

    def _from_examples(self, required: bool) -> Iterator[Document]:
        """The examples' reference Docs, never spaCy's dummy."""
        found = False
        for example in self.get_examples() if self.get_examples else ():
            if found or [token.text for token in example.reference] != _DUMMY:
                found = True
                yield Document(example.reference.text, example.reference.user_data.get(DOMAIN_KEY))
        if required and not found:
            raise InputError(
                f"There is no text to learn from. Set `corpus` in {self.block}, or pass examples "
                "to nlp.initialize()."
            )


def _names_files(corpus: Any) -> bool:
    if isinstance(corpus, list | tuple) and corpus:
        return all(isinstance(item, os.PathLike) for item in corpus)
    return isinstance(corpus, str | os.PathLike)
