"""The callback `spacy-unseg.BatchedPipe.v1`: an `nlp.pipe` that tokenizes in batches."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import tee
from typing import Any

from spacy.lang.zh import Chinese
from spacy.language import Language
from spacy.util import registry

from ..bridge.docs import make_docs
from ..errors import InputError
from ..runtime.ahead import map_ahead
from ..text.batches import groups
from .tokenizer import JointTokenizer

NAME = "spacy-unseg.BatchedPipe.v1"
_GROUPS_HELD = 3  # by `map_ahead` with one thread
_FEWEST = 64  # texts that are worth a thread


@registry.callbacks(NAME)
def create_batched_pipe() -> Callable[[Language], Language]:
    """Make an `after_creation` callback. It leaves a pipeline of any class but Chinese as it is."""

    def batched_pipe(nlp: Language) -> Language:
        if type(nlp) is Chinese:
            nlp.__class__ = BatchedChinese
        return nlp

    return batched_pipe


class BatchedChinese(Chinese):
    """`Language.pipe` takes Docs as well as texts, so this class only gives it the Docs."""

    def pipe(  # type: ignore[override]
        self,
        texts: Iterable[Any],
        *,
        as_tuples: bool = False,
        batch_size: int | None = None,
        n_process: int = 1,
        **options: Any,
    ) -> Iterator[Any]:
        """As in spaCy, but a second thread decodes the next texts while Docs are made.

        A stream may have to wait for its next text, so it is read ahead only by `batch_size`.
        """
        most = len(texts) if isinstance(texts, Collection) else batch_size or 0
        if most >= _FEWEST and n_process == 1 and self._can_batch():
            if as_tuples:
                first, second = tee(texts)
                docs = self._docs((text for text, _ in first), most)
                texts = zip(docs, (context for _, context in second), strict=True)
            else:
                texts = self._docs(texts, most)
        options |= {"as_tuples": as_tuples, "batch_size": batch_size, "n_process": n_process}
        return super().pipe(texts, **options)

    def _can_batch(self) -> bool:
        """Whether `make_doc` is just a call of our tokenizer, with a fast model."""
        tokenizer = self.tokenizer
        return (
            getattr(self.make_doc, "__func__", None) is Language.make_doc
            and type(tokenizer) is JointTokenizer
            and tokenizer.is_trained
            and not tokenizer.learned.is_slow
        )

    def _docs(self, items: Iterable[Any], most: int) -> Iterator[Any]:
        """A group with anything but good texts is passed on, for spaCy to take or to refuse."""
        from ..tokenizers.cutters.tokens import describe_batch

        tokenizer: Any = self.tokenizer
        cutter, dictionary = tokenizer.cutter(), tokenizer.dictionary

        def decode(group: list[Any]) -> Iterable[Any]:
            if set(map(type, group)) != {str} or max(map(len, group)) > self.max_length:
                return group
            try:
                tokens, bounds = describe_batch(*cutter.decode_all(group, dictionary))
            except InputError:
                return group
            return make_docs(tokenizer.vocab, group, tokens, bounds, tokenizer)

        for docs in map_ahead(decode, groups(items, most=most // _GROUPS_HELD), 1):
            yield from docs
