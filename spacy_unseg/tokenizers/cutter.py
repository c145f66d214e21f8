"""What every trained tokenizer holds, whichever model cuts its words."""

from abc import ABC, abstractmethod
from codecs import utf_32_le_decode
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..kernels.packed import Packed, specialize
from ..models.segmenter.settings import SegmenterSettings
from ..text.batches import as_lines, groups
from ..text.characters import checked_text, code_points, to_text
from ..text.dictionary import UserDictionary
from ..text.known import KnownWords
from ..text.matching import MODES, NO_SPANS, PREFERRED
from ..text.splitter import Splitter, no_entries
from .lexicon import Lexicon
from .preferred import arbitrate
from .search import search_spans
from .tokens import describe_batch, spaced_lines, token_describer, word_separator

State = tuple[dict[str, Any], dict[str, np.ndarray]]


@dataclass(frozen=True)
class Cutter(ABC):
    """A splitter, a model, and the words of the corpus as these cut it."""

    settings: SegmenterSettings
    splitter: Splitter
    lexicon: Lexicon
    summary: dict[str, Any]

    @property
    def is_supervised(self) -> bool:
        """Whether it, or its base, has learned from segmented text."""
        return "segmented" in self.summary

    def tokens(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        """The text's tokens, as `describe_tokens` gives them."""
        codes = code_points(text)
        return token_describer()(codes, self.decode(text, codes, dictionary))

    def tokens_of_all(
        self, texts: Iterable[str], dictionary: UserDictionary, batch_size: int
    ) -> Iterator[tuple[str, np.ndarray]]:
        """Each text with its `tokens`. Up to `batch_size` are decoded in one call."""
        for group in groups(map(checked_text, texts), most=batch_size):
            codes, starts, firsts = self.decode_all(group, dictionary)
            tokens, bounds = describe_batch(codes, starts, firsts)
            for text, (first, end) in zip(group, pairwise(bounds.tolist()), strict=True):
                yield text, tokens[:, first:end]

    def decode_all(
        self, texts: list[str], dictionary: UserDictionary
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The code points and word starts of the texts, a line each, and where each text starts.

        A line end is whitespace, which no model looks across, so each text is cut as it is alone.
        """
        firsts = np.cumsum([0, *(len(text) + 1 for text in texts)], dtype=np.int64)
        codes = code_points(joined := as_lines(texts))
        if dictionary.patterns or dictionary.has_line_end:
            parts = [self.word_starts(text, dictionary) for text in texts]
            shifted = [part + first for part, first in zip(parts, firsts, strict=False)]
            return codes, np.concatenate([*shifted, firsts[-1:]]).astype(np.int32), firsts
        return codes, self.decode(joined, codes, dictionary), firsts

    def cut(self, text: str, dictionary: UserDictionary) -> list[str]:
        """The words, without whitespace."""
        codes = code_points(text)
        starts = self.decode(text, codes, dictionary)
        if "\0" in text:
            words = (text[start:end] for start, end in pairwise(starts.tolist()))
            return [word for word in words if not word.isspace()]
        separated = word_separator()(codes, starts, self.splitter.scanner.classes, 0)
        return utf_32_le_decode(separated)[0].split("\0") if len(separated) else []

    def cut_lines(self, texts: list[str], dictionary: UserDictionary) -> str:
        """A line for each text: its words, with spaces between them. One call decodes them all."""
        codes, starts, firsts = self.decode_all(texts, dictionary)
        return to_text(spaced_lines(codes, starts, firsts, self.splitter.scanner.classes))

    def search_spans(self, text: str, dictionary: UserDictionary) -> list[list[int]]:
        """The start and end of each word for a search index, by start, and the shorter first."""
        starts = self.word_starts(text, dictionary)
        symbols, offsets, _ = self.splitter(text, dictionary)
        others = self._searcher(symbols, offsets, starts).tolist()
        words = [
            [start, end] for start, end in pairwise(starts.tolist()) if not text[start].isspace()
        ]
        return sorted(words + others)

    @cached_property
    def _searcher(self) -> Callable[..., np.ndarray]:
        words, numbers = Packed((self.known, self._listed())), np.zeros(1, np.int32)
        return partial(specialize(search_spans, words, numbers, numbers, numbers), words)

    @abstractmethod
    def _listed(self) -> np.ndarray:
        """bool: which of the `known` words a word list has."""

    def word_starts(self, text: str, dictionary: UserDictionary | None = None) -> np.ndarray:
        """The character offset at which each word starts, then the text's length."""
        return self.decode(
            text, code_points(text), no_entries() if dictionary is None else dictionary
        )

    def decode(self, text: str, codes: np.ndarray, dictionary: UserDictionary) -> np.ndarray:
        """`word_starts`, for a caller that has the text's code points."""
        run, splitter, model = self._compiled
        spans = dictionary.spans(text) if dictionary.patterns else NO_SPANS
        starts = run(codes, splitter, dictionary.matcher, spans, PREFERRED, model)
        if dictionary.has_preferred:
            others = run(codes, splitter, dictionary.matcher, spans, MODES, model)
            return arbitrate(text, starts, others, dictionary, self.splitter, self.known)
        return starts

    @cached_property
    def _compiled(self) -> tuple[Callable[..., np.ndarray], Packed, Packed]:
        function, splitter, model = self._parts()
        examples = code_points(""), splitter.packed, no_entries().matcher, NO_SPANS, 0, model
        return specialize(function, *examples), splitter.packed, model

    @abstractmethod
    def _parts(self) -> tuple[Any, Splitter, Packed]:
        """The kernel that cuts a text, the splitter as the model uses it, and the model.

        The kernel takes the arguments of `read_codes`, and then the model.
        """

    @property
    @abstractmethod
    def known(self) -> KnownWords:
        """The words of the corpus and of any word list."""

    @abstractmethod
    def _model_state(self) -> State: ...

    def state(self) -> State:
        (meta, arrays), (rules, scripts) = self._model_state(), self.splitter.state()
        return meta | rules | {"summary": self.summary}, arrays | scripts | self.lexicon.state()
