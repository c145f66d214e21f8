"""What every trained tokenizer holds, whichever model cuts its words."""

from abc import ABC, abstractmethod
from codecs import utf_32_le_decode
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ...kernels.buffers import BUFFER
from ...kernels.packed import Packed, specialize
from ...models.segmenter.settings import SegmenterSettings
from ...text.batches import as_lines, groups, line_starts
from ...text.scan.characters import checked_text, code_points, to_text, utf_32
from ...text.scan.known import KnownWords, word_cost
from ...text.scan.units import JOIN, Units
from ...text.splitter import ScannedText, Splitter, no_entries
from ...text.user.dictionary import UserDictionary
from ...text.user.matching import MODES, NO_SPANS, PREFERRED
from ..answers.corrected import apply_corrections, mark_corrections
from ..grain.search import function_characters, search_spans
from .forms import STARTS, WORDS
from .lexicon import Lexicon
from .origin import Origin
from .preferred import arbitrate
from .tokens import encode_words, spaced_lines, tokens_by_text

if TYPE_CHECKING:
    from ...models.encoder.heads import Heads

State = tuple[dict[str, Any], dict[str, np.ndarray]]


class BaseCutter(ABC):
    """The ways to ask for the words of a text. All of them rest on `decode`."""

    splitter: Splitter

    @abstractmethod
    def decode(self, text: str, dictionary: UserDictionary, form: int) -> bytes:
        """The text's words in one of the `forms`."""

    def without_encoder(self) -> "BaseCutter":
        """What reads a whole corpus in training. The encoder is too slow for that."""
        return self

    def tokens_of_all(
        self, texts: Iterable[str], dictionary: UserDictionary, batch_size: int
    ) -> Iterator[tuple[str, np.ndarray]]:
        """Each text with its TOKENS, as rows. Up to `batch_size` are decoded in one call."""
        for group in groups(map(checked_text, texts), most=batch_size):
            yield from tokens_by_text(group, *self.decode_all(group, dictionary))

    def decode_all(
        self, texts: list[str], dictionary: UserDictionary
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The code points and word starts of the texts, a line each, and where each text starts.

        A line end is whitespace, which no model looks across, so each text is cut as it is alone.
        """
        firsts = line_starts(texts)
        codes = code_points(joined := as_lines(texts))
        if dictionary.patterns or dictionary.has_line_end:
            parts = [self.word_starts(text, dictionary) for text in texts]
            shifted = [part + first for part, first in zip(parts, firsts, strict=False)]
            return codes, np.concatenate([*shifted, firsts[-1:]]).astype(np.int32), firsts
        return codes, self.word_starts(joined, dictionary), firsts

    def cut(self, text: str, dictionary: UserDictionary) -> list[str]:
        """The words, without whitespace."""
        separated = self.decode(text, dictionary, WORDS)
        if "\0" in text:
            words = (text[a:b] for a, b in pairwise(self.word_starts(text, dictionary).tolist()))
            return [word for word in words if not word.isspace()]
        return utf_32_le_decode(separated)[0].split("\0") if separated else []

    def cut_lines(self, texts: list[str], dictionary: UserDictionary) -> str:
        """A line for each text: its words, with spaces between them. One call decodes them all."""
        decoded, classes = self.decode_all(texts, dictionary), self.splitter.scanner.classes
        return to_text(spaced_lines(*decoded, classes, ord(" "), ord("\n")))

    def word_starts(self, text: str, dictionary: UserDictionary | None = None) -> np.ndarray:
        """The character offset at which each word starts, then the text's length."""
        entries = no_entries() if dictionary is None else dictionary
        return _offsets(self.decode(text, entries, STARTS))


@dataclass(frozen=True)
class Cutter(BaseCutter):
    """A splitter, a model, and the words of the corpus as these cut it."""

    settings: SegmenterSettings
    splitter: Splitter
    lexicon: Lexicon
    summary: dict[str, Any]  # a report for the user. Nothing depends on it.
    model: Any
    origin: Origin = field(default=Origin(), kw_only=True)
    weighs_preferred = False  # whether the model decides on preferred words, or else `arbitrate`
    is_slow = False  # if it is, `nlp.pipe` gives it one text at a time

    @property
    def heads(self) -> "Heads | None":
        """Those of the encoder, if it uses one."""
        return None

    @property
    def is_supervised(self) -> bool:
        """Whether it, or its base, has learned from segmented text."""
        return self.origin.segmented

    def search_spans(self, text: str, dictionary: UserDictionary, characters: bool) -> np.ndarray:
        """(2, n): the start and end of each term for an index, by start, and the shorter first."""
        starts, units = self.word_starts(text, dictionary), self.splitter(text, dictionary)
        spans = self._searcher(code_points(text), units, starts, bool(characters))
        return np.array(np.divmod(np.unique(spans @ [len(text) + 1, 1]), len(text) + 1))

    def listed_spans(self, text: str, dictionary: UserDictionary) -> np.ndarray:
        """(n, 2): the listed and the user's words of several units, wherever the cuts are."""
        units = self.splitter(text, dictionary)
        listed = self._searcher(code_points(text), units, units.starts, False)
        bounds = units.starts[units.gaps != JOIN]
        spans = np.vstack([listed, np.stack([bounds[:-1], bounds[1:]], axis=1)])
        firsts, ends = np.searchsorted(units.starts, spans).T
        return spans[np.isin(spans, units.starts).all(axis=1) & (ends - firsts > 1)]

    def shares(self, words: Sequence[str]) -> np.ndarray:
        """The share that each word has of running text, or 0 if it is not known."""
        symbols, offsets = self.splitter.spell(words)
        places = pairwise(offsets.tolist())
        costs = [word_cost(self.known, symbols, a, b) if a < b else np.inf for a, b in places]
        return np.exp(-np.array(costs))

    def likeliest_parts(self, word: str) -> list[str]:
        """How the model would cut this string if it had to. A single unit stays whole."""
        starts = self.word_starts(word).tolist()
        gaps = self.splitter.without_rules(word).starts[1:-1]
        if len(starts) == 2 and len(gaps):
            starts.insert(1, gaps[self.cut_chances(word, no_entries(), MODES)[gaps].argmax()])
        return [word[start:end] for start, end in pairwise(starts)]

    @cached_property
    def _searcher(self) -> Callable[..., np.ndarray]:
        classes = self.splitter.scanner.classes
        tables = Packed((self.known, self.listed(), classes, function_characters()))
        examples = code_points(""), self.splitter(""), np.zeros(1, np.int32), False
        return partial(specialize(search_spans, tables, *examples), tables)

    @abstractmethod
    def listed(self) -> np.ndarray:
        """bool: which of the `known` words a word list has."""

    def decode(self, text: str, dictionary: UserDictionary, form: int) -> bytes:
        """As a rule, this is one compiled call."""
        run, splitter, model = self._compiled
        codes, entries = utf_32(text), dictionary.matcher
        spans = dictionary.spans(text) if dictionary.patterns else NO_SPANS
        arbitrates = dictionary.has_preferred and not self.weighs_preferred
        if not (arbitrates or dictionary.has_corrections):
            return run(codes, splitter, entries, spans, PREFERRED, model, form)
        starts = _offsets(run(codes, splitter, entries, spans, PREFERRED, model, STARTS))
        if arbitrates:
            forced = _offsets(run(codes, splitter, entries, spans, MODES, model, STARTS))
            starts = arbitrate(text, starts, forced, dictionary, self.splitter, self.known)
        if dictionary.has_corrections:
            starts = apply_corrections(text, starts, dictionary, self.splitter)[0]
        return encode_words(code_points(text), starts, self.splitter.scanner.classes, form)

    def settled_units(self, text: str, dictionary: UserDictionary) -> Units:
        """The units, with the gaps that the rules, the dictionary and its corrections settle."""
        units = self.splitter(text, dictionary)
        if dictionary.has_corrections:
            starts = self.word_starts(text, dictionary)
            mark_corrections(units, text, starts, dictionary, self.splitter)
        return units

    def cut_chances(self, text: str, dictionary: UserDictionary, modes: int) -> np.ndarray:
        """The model's probability of a boundary before each character, and after the last."""
        scanned = self._model_splitter.read(text, dictionary, modes)
        return by_character(scanned, *self._cut_chances(scanned), len(text))

    @cached_property
    def _model_splitter(self) -> Splitter:
        return self._parts()[1]

    @abstractmethod
    def _cut_chances(self, text: ScannedText) -> tuple[np.ndarray, np.ndarray]:
        """Offsets in the folded text, and for each the probability of words that start there."""

    @cached_property
    def _compiled(self) -> tuple[Callable[..., bytes], Packed, Packed]:
        function, splitter, model = self._parts()
        examples = BUFFER, splitter.packed, no_entries().matcher, NO_SPANS, 0, model, 0
        return specialize(function, *examples), splitter.packed, model

    @abstractmethod
    def _parts(self) -> tuple[Any, Splitter, Packed]:
        """The kernel that cuts a text, the splitter as the model uses it, and the model.

        The kernel takes the arguments of `read_codes`, the model, and one of the `forms`.
        """

    @property
    @abstractmethod
    def known(self) -> KnownWords:
        """The words of the corpus and of any word list."""

    @abstractmethod
    def _model_state(self) -> State: ...

    def state(self) -> State:
        (meta, arrays), (rules, scripts) = self._model_state(), self.splitter.state()
        history = {"summary": self.summary, "origin": asdict(self.origin)}
        return meta | rules | history, arrays | scripts | self.lexicon.state()


def by_character(
    text: ScannedText, starts: np.ndarray, found: np.ndarray, length: int
) -> np.ndarray:
    """What `_cut_chances` gives, for each gap of the original text, which has this `length`."""
    chances = np.bincount(starts, found, text.units.starts[-1] + 1).clip(0, 1)
    chances[[0, -1]] = 1
    if len(text.places):
        return chances[np.searchsorted(text.places, np.arange(length + 1))]
    return chances


def _offsets(starts: bytes) -> np.ndarray:
    return np.frombuffer(starts, np.int32).copy()  # kernels are compiled for writable arrays
