"""Where the tokenizer and the components get their training text, its tokens and their seed."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..errors import InputError
from ..models.budget import within_budget
from ..text.files import DOMAIN_KEY, Corpus, Document

GetExamples = Callable[[], Iterable[Example]]

_DUMMY = ["x", "y", "z"]  # the Doc that `nlp.initialize()` makes up when it is given no examples


def training_documents(
    corpus: Iterable[Document | str] | str | Path | None,
    get_examples: GetExamples | None,
    block: str,
) -> Iterator[Document]:
    """The documents of `corpus` (or of the file it names), or else those of the examples.

    `block` is the config block that the user is sent to if there are neither.
    """
    if corpus is None:
        for doc in reference_docs(get_examples, block):
            yield Document(doc.text, doc.user_data.get(DOMAIN_KEY))
        return
    for item in Corpus(corpus) if isinstance(corpus, str | Path) else corpus:
        if not isinstance(item, str | Document):
            raise InputError(f"A corpus is made of strings, but this one has {item!r:.60}.")
        yield Document(item) if isinstance(item, str) else item


def training_sample(
    corpus: Any, get_examples: GetExamples | None, name: str, budget: int, seed: int
) -> list[Document]:
    """The documents for the component `name`, or past `budget` characters a uniform sample."""
    documents = training_documents(corpus, get_examples, f"[initialize.components.{name}]")
    advice = f"To give {name} more, raise its setting `budget`."
    return within_budget(documents, budget, seed, advice=advice)


def tokenizing_pipes(nlp: Language, before: str | None = None) -> list[str]:
    """The pipeline's components, up to the last that changes tokens and stands `before` one."""
    names = nlp.pipe_names
    if before in names:
        names = names[: names.index(before)]
    while names and not (
        nlp.get_pipe_meta(names[-1]).retokenizes or nlp.get_pipe_config(names[-1]).get("retokenize")
    ):
        names = names[:-1]
    return list(names)


def reference_docs(get_examples: GetExamples | None, block: str) -> Iterator[Doc]:
    """The examples' reference Docs, never spaCy's dummy."""
    found = False
    for example in get_examples() if get_examples else ():
        if found or [token.text for token in example.reference] != _DUMMY:
            found = True
            yield example.reference
    if not found:
        raise InputError(
            f"There is no text to learn from. Set `corpus` in {block}, or pass examples to "
            "nlp.initialize()."
        )


def training_seed(seed: int | None, nlp: Language | None) -> int:
    """`seed` if it is set, else the seed of the config."""
    if seed is None and nlp is not None:
        seed = nlp.config.interpolate()["training"].get("seed")
    return seed or 0
